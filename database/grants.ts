// What the worker's and the analysts' roles may do. Each migration takes it all away and grants it again, so that
// it covers whatever that migration added.
import pg from 'pg';
import { InputError } from '../payroll/errors.js';
import { queryOne, type Queryable } from './connection.js';

/**
 * All that an analyst may write: new rows, with these columns. The database fills in the others, and a trigger checks
 * an audit entry.
 */
export const ANALYSTS_INSERT: Record<string, string> = {
  'fsa.proof': 'request_id, request, ask, ticket, enclosure',
  'fsa.audit':
    'requested_by, logins, action, subject, reason, accepted, outcome, period, request_key, plan, facts',
};

/** The only `security definer` functions that are open to an analyst. Neither touches the ledger. */
export const ANALYSTS_CALL = ['fsa.keep_statement', 'fsa.forget_replaced_statements'];

/** The worker may insert, update and delete everything but these. */
export const WORKER_MAY_NOT: Record<string, string> = {
  'fsa.audit': 'update, delete',
  'fsa.schema_version': 'insert, update, delete',
  'fsa.role': 'insert, update, delete',
  'fsa.signing': 'insert, update, delete',
};

const DUTIES = ['worker', 'analysts'] as const;
export type Duty = (typeof DUTIES)[number];
export type Roles = Partial<Record<Duty, string>>;

export interface Granted {
  roles: Roles;
  /** What could not be granted, and what to do about it. */
  notes: string[];
}

interface Place {
  /** Quoted for SQL. */
  database: string;
  owner: string;
  isOwner: boolean;
  /** From PostgreSQL 17, a role can be allowed to refresh the statistics of a table that it does not own. */
  hasMaintain: boolean;
  /** These lists leave out what somebody else owns, such as an administrator's copy of a table. */
  tables: string[];
  sequences: string[];
  /** Functions that run with the owner's privileges, and those that run with the caller's. */
  definers: string[];
  invokers: string[];
}

const quoted = pg.escapeIdentifier;
const SCHEMAS = 'schema pps, fsa';

const relations = (kinds: string): string => `array(
  select format('%s.%I', relnamespace::regnamespace, relname) from pg_class
  where relnamespace in ('pps'::regnamespace, 'fsa'::regnamespace) and relkind = any ('{${kinds}}') and pg_has_role(relowner, 'usage'))`;

const functions = (definer: boolean): string => `array(
  select format('%s.%I(%s)', pronamespace::regnamespace, proname, pg_get_function_identity_arguments(oid)) from pg_proc
  where pronamespace in ('pps'::regnamespace, 'fsa'::regnamespace) and prosecdef = ${definer} and pg_has_role(proowner, 'usage'))`;

const PLACE = `
  select quote_ident(current_database()) as database, pg_get_userbyid(relowner) as owner,
         pg_has_role(relowner, 'usage') as "isOwner", current_setting('server_version_num')::int >= 170000 as "hasMaintain",
         ${relations('r,p,v,m,f')} as tables, ${relations('S')} as sequences,
         ${functions(true)} as definers, ${functions(false)} as invokers
  from pg_class where oid = 'fsa.schema_version'::regclass`;

const GRANTS: Record<Duty, (role: string, place: Place) => string[]> = {
  worker: (role, { database, hasMaintain, tables, sequences, definers, invokers }) => [
    // A load finds the lines of a repeated key in a temporary table.
    `grant connect, temporary on database ${database} to ${role}`,
    `grant usage on ${SCHEMAS} to ${role}`,
    ...tables.map((name) => {
      const maintain = hasMaintain && name.startsWith('pps.') ? ', maintain' : '';
      return `grant select, insert, update, delete${maintain} on ${name} to ${role}`;
    }),
    ...sequences.map((name) => `grant select, usage on ${name} to ${role}`),
    ...[...definers, ...invokers].map((name) => `grant execute on routine ${name} to ${role}`),
    ...Object.entries(WORKER_MAY_NOT).map(([name, rights]) => `revoke ${rights} on ${name} from ${role}`),
  ],
  analysts: (role, { database, tables, sequences, invokers }) => [
    // A vendor's statement is compared in a temporary table.
    `grant connect, temporary on database ${database} to ${role}`,
    `grant usage on ${SCHEMAS} to ${role}`,
    ...[...tables, ...sequences].map((name) => `grant select on ${name} to ${role}`),
    ...[...invokers, ...ANALYSTS_CALL].map((name) => `grant execute on routine ${name} to ${role}`),
    ...Object.entries(ANALYSTS_INSERT).map(
      ([name, columns]) => `grant insert (${columns}) on ${name} to ${role}`,
    ),
  ],
};

const revocations = (role: string, { database, tables, sequences, definers, invokers }: Place): string[] =>
  [
    `database ${database}`,
    SCHEMAS,
    ...tables,
    ...sequences,
    ...[...definers, ...invokers].map((name) => `routine ${name}`),
  ].map((object) => `revoke all on ${object} from ${role}`);

/** Remembers the `named` roles in place of earlier ones, and gives each remembered role exactly its privileges. */
export async function grantRoles(tx: Queryable, named: Roles): Promise<Granted> {
  const place = await queryOne<Place>(tx, PLACE);
  const given = DUTIES.flatMap((duty) => named[duty] ?? []);
  if (!place.isOwner) {
    if (given.length === 0) return { roles: {}, notes: [] };
    throw nothingChanged(
      `Only ${place.owner}, which owns the tables, can make grants. Put it in DATABASE_URL.`,
    );
  }

  const earlier = await tx.query<{ duty: Duty; name: string }>('select duty, name from fsa.role');
  const wanted: Roles = Object.fromEntries(earlier.map(({ duty, name }) => [duty, name]));
  for (const duty of DUTIES) if (named[duty] !== undefined) wanted[duty] = named[duty];
  const existing = await tx.query<{ name: string }>(
    'select rolname as name from pg_roles where rolname::text = any ($1)',
    [[...given, ...earlier.map(({ name }) => name)]],
  );
  const exists = (role: string): boolean => existing.some(({ name }) => name === role);
  const missing = given.find((role) => !exists(role));
  if (missing !== undefined)
    throw nothingChanged(
      `PostgreSQL has no role ${JSON.stringify(missing)}. Create it first, or correct its name.`,
    );
  if (given.length > 0) await assertSeparate(tx, wanted, place.owner);

  const granted: Granted = { roles: {}, notes: [] };
  // After a restore, a remembered role may own the tables. It must not lose its own privileges.
  const others = existing.filter(({ name }) => name !== place.owner);
  const statements = others.flatMap(({ name }) => revocations(quoted(name), place));
  // Everyone may run a new function, even as a trigger on a temporary table of their own.
  if (others.length > 0)
    statements.push(...place.definers.map((name) => `revoke all on routine ${name} from public`));
  await tx.query('delete from fsa.role');
  for (const duty of DUTIES) {
    const role = wanted[duty];
    if (role === undefined) continue;
    await tx.query('insert into fsa.role (duty, name) values ($1, $2)', [duty, role]);
    if (!exists(role)) {
      granted.notes.push(
        `The role ${role} no longer exists, so it got no grants. Create it, or name another for the ${duty}, and migrate again.`,
      );
    } else if (role !== place.owner) {
      statements.push(...GRANTS[duty](quoted(role), place));
      granted.roles[duty] = role;
    }
  }
  await tx.query(statements.join(';'));
  granted.notes.push(...(await withheldByDatabase(tx, granted.roles, place)));
  return granted;
}

const nothingChanged = (problem: string): InputError => new InputError(`${problem} Nothing was changed.`);

/** No grant can narrow a role that has wider privileges by membership. A superuser is a member of every role. */
async function assertSeparate(tx: Queryable, { worker, analysts }: Roles, owner: string): Promise<void> {
  const pairs = [
    [worker, [owner]],
    [analysts, [owner, worker]],
  ] as const;
  for (const [role, wider] of pairs) {
    const [found] = await tx.query<{ name: string }>(
      `select wide.rolname as name from pg_roles narrow, pg_roles wide
       where narrow.rolname = $1 and wide.rolname = any ($2) and pg_has_role(narrow.oid, wide.oid, 'member')`,
      [role, wider],
    );
    if (found)
      throw nothingChanged(
        `The role ${role} has all the privileges of ${found.name}, so no grant can narrow it. The owner, the worker and the analysts each need a role of their own.`,
      );
  }
}

/** Only a database's owner can grant these. Anyone else's grant draws a warning, and does nothing. */
async function withheldByDatabase(tx: Queryable, roles: Roles, { database }: Place): Promise<string[]> {
  const lacking = await tx.query<{ role: string; privilege: string }>(
    `select quote_ident(name) as role, privilege
     from (values ($1::text, 'connect'), ($1, 'temporary'), ($2, 'connect'), ($2, 'temporary')) needs (name, privilege)
     where not has_database_privilege(name, current_database(), privilege)`,
    [roles.worker, roles.analysts],
  );
  return lacking.map(
    ({ role, privilege }) =>
      `One grant is not this role's to make. Have the database's owner run: grant ${privilege} on database ${database} to ${role};`,
  );
}
