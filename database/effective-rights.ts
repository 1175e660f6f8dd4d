// What a role can really do. Besides its own grants, it has PUBLIC's and those of every role that it can act as.
import { FsaError } from '../payroll/errors.js';
import { commandFor } from '../payroll/requests/remedies.js';
import type { Queryable } from './connection.js';
import { ANALYSTS_CALL, ANALYSTS_INSERT, WORKER_MAY_NOT, type Duty } from './grants.js';

/** The analysts' role is the one that was granted columns of `fsa.proof`. Anyone may read that in the catalog. */
const UNREADABLE = `
  select quote_ident(current_user) as role,
         (select grantee::regrole::text from pg_class proof join pg_attribute on attrelid = proof.oid, aclexplode(attacl)
          where proof.relnamespace = versions.relnamespace and proof.relname = 'proof' and grantee <> 0 limit 1) as analysts
  from pg_class versions
  where relnamespace = to_regnamespace('fsa') and relname = 'schema_version'
    and not (has_schema_privilege(relnamespace, 'usage') and has_table_privilege(oid, 'select'))`;

/** To a role that may not read our tables, the database would look as if it had none. */
export async function assertMayRead(db: Queryable): Promise<void> {
  const [found] = await db.query<{ role: string; analysts: string | null }>(UNREADABLE);
  if (!found) return;
  const { role, analysts } = found;
  // From PostgreSQL 16, a membership keeps the INHERIT that its role had when it was granted.
  const fix = analysts
    ? `If it is an analyst's, have the administrator run: alter role ${role} inherit; revoke ${analysts} from ${role}; grant ${analysts} to ${role};`
    : `As the owner of the tables, run ${commandFor({ errand: 'migrate' })} with --worker and --analysts.`;
  throw new FsaError(`The role ${role} lacks the analysts' rights, so it cannot read this database. ${fix}`);
}

const actsAs = (role: string, other: string): string => `pg_has_role(${role}, ${other},
  case when current_setting('server_version_num')::int < 160000 then 'member' else 'usage, set' end)`;

/**
 * Every right to change the schema `fsa` that the worker, the analysts or an analyst's login has. A login that can act
 * as the owner or the worker is left out, since it is not meant to be bound. A right's first row names its source.
 */
const RIGHTS = `
  with owner as (select relowner as id from pg_class where oid = 'fsa.schema_version'::regclass),
  named as (select duty, oid as id from fsa.role join pg_roles on rolname = name where oid <> (table owner)),
  bound as (
    select duty, id, false as is_login from named
    union all
    select duty, oid, true from named, pg_roles
    where duty = 'analysts' and rolcanlogin and ${actsAs('oid', 'id')} and not ${actsAs('oid', '(table owner)')}
      and not exists (select from named worker where worker.duty = 'worker' and ${actsAs('oid', 'worker.id')})
  ),
  sources as (
    select rolname, oid, (select count(*) from pg_roles wider where ${actsAs('r.oid', 'wider.oid')}) as breadth from pg_roles r
    where exists (select from bound where ${actsAs('id', 'r.oid')})
    union all select 'public', null, 0
  ),
  rights as (
    select 'fsa.' || relname as object, c.oid, privilege, attname::text
    from pg_class c cross join unnest('{insert,update,delete,truncate,trigger}'::text[]) privilege
    left join pg_attribute on privilege in ('insert', 'update') and attrelid = c.oid and attnum > 0 and not attisdropped
    where relnamespace = 'fsa'::regnamespace and relkind in ('r', 'p', 'v') and relowner = (table owner)
    union all
    select 'fsa.' || proname, oid, 'execute', null from pg_proc
    where pronamespace = 'fsa'::regnamespace and prosecdef and proowner = (table owner)
  ),
  held as materialized (
    select sources.*, object, privilege, attname from sources, rights
    where case when privilege = 'execute' then has_function_privilege(rolname, rights.oid, privilege)
               when attname is null then has_table_privilege(rolname, rights.oid, privilege)
               else has_column_privilege(rolname, rights.oid, attname, privilege) end
  )
  select duty, pg_get_userbyid(id) as role, case when oid is null then 'PUBLIC' else rolname end as source,
         privilege, object, attname as column
  from bound join held on oid is null or ${actsAs('id', 'oid')}
  order by is_login, duty, breadth, role, object, privilege`;

interface Right {
  duty: Duty;
  role: string;
  source: string;
  privilege: string;
  object: string;
  column: string | null;
}

const lists = (list: string | undefined, word: string | null): boolean =>
  (list ?? '').split(', ').some((listed) => listed === word);

const isGranted = ({ duty, privilege, object, column }: Right): boolean =>
  duty === 'worker'
    ? !lists('truncate, trigger', privilege) && !lists(WORKER_MAY_NOT[object], privilege)
    : ANALYSTS_CALL.includes(object) || (privilege === 'insert' && lists(ANALYSTS_INSERT[object], column));

/** If the worker or an analyst can write more than `grantRoles` gives them, this says who, how, and what to do. */
export async function excessRight(db: Queryable): Promise<string | undefined> {
  const excess = (await db.query<Right>(RIGHTS)).find((right) => !isGranted(right));
  if (!excess) return undefined;
  const { duty, role, source, privilege, object } = excess;
  const isMember = source !== role && source !== 'PUBLIC';
  return (
    `The role ${role} has ${privilege} on ${object}${source === role ? '' : ` through ${source}`}, which the ${duty} must not have. ` +
    `Have the administrator ${isMember ? `take it out of ${source}` : `revoke that from ${source}, with any default privilege that gives it`}.`
  );
}
