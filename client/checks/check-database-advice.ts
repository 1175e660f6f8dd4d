// Things about the database that work today and may do harm one day.
import { queryOne, type Database, type Queryable } from '../../database/connection.js';
import { ENCODING_FIX } from '../../database/faults-explained.js';
import { GUARD_LOG, UNGUARDED } from '../../database/server-log.js';
import { ignoredParameters } from '../../database/url.js';

interface Risk {
  setting: string;
  isRisky: (value: string) => boolean;
  harm: string;
  fix: string;
}

const isOff = (value: string): boolean => value === 'off';

/** A hosted server's administrator is no superuser, and changes its settings outside SQL. */
const hostedOrNot = (settings: string, statements: string): string =>
  `On a hosted server, set ${settings} in the provider's settings. Elsewhere, have a superuser run: ${statements}`;

const forTheServer = (setting: string, value: string): string =>
  hostedOrNot(`${setting} = ${value}`, `alter system set ${setting} = ${value}; select pg_reload_conf();`);

const unsafeDisk = (setting: string): Risk => ({
  setting,
  isRisky: isOff,
  harm: 'a power cut can damage the record of what was sent, unless the storage itself prevents that',
  fix: forTheServer(setting, 'on'),
});

/** A role's setting for one database outranks every other, and touches nobody else. */
const forOurRole = (setting: string, value: string): string =>
  `Have its administrator run: alter role {role} in database {database} set ${setting} = ${value};`;

const timeLimit = (setting: string, cuts: string): Risk => ({
  setting,
  isRisky: (value) => value !== '0',
  harm: `${cuts} that takes longer fails every time`,
  fix: forOurRole(setting, '0'),
});

const RISKS: Risk[] = [
  unsafeDisk('fsync'),
  unsafeDisk('full_page_writes'),
  {
    setting: 'autovacuum',
    isRisky: isOff,
    harm: 'the payroll tables grow with every load',
    fix: forTheServer('autovacuum', 'on'),
  },
  timeLimit('statement_timeout', 'a load or a snapshot'),
  timeLimit('transaction_timeout', 'a load or a snapshot'),
  timeLimit('lock_timeout', 'a wait behind a load'),
  {
    setting: 'server_encoding',
    isRisky: (value) => value !== 'UTF8',
    harm: 'a name with an accent or in another script may not load',
    fix: ENCODING_FIX,
  },
];

export async function serverAdvice(db: Queryable): Promise<string[]> {
  const found = await db.query<{ name: string; value: string | null; role: string; database: string }>(
    `select name, current_setting(name, true) as value,
            quote_ident(session_user) as role, quote_ident(current_database()) as database
     from unnest($1::text[]) name`,
    [RISKS.map(({ setting }) => setting)],
  );
  return found.flatMap(({ name, value, role, database }) => {
    const risk = RISKS.find(({ setting }) => setting === name);
    if (value === null || !risk?.isRisky(value)) return [];
    const fix = risk.fix.replace('{role}', () => role).replace('{database}', () => database);
    return [`PostgreSQL's ${name} is ${value}, so ${risk.harm}. ${fix}`];
  });
}

export const logAdvice = (db: Database): Promise<string[]> =>
  db.transaction(async (tx) => {
    await tx.query(GUARD_LOG.beforeCopy);
    const unguarded = await tx.query<{ setting: string; forServer: string }>(UNGUARDED);
    if (unguarded.length === 0) return [];
    const settings = unguarded.map(({ setting }) => setting).join(', ');
    // A login with a default role has that role's rights, and not its own.
    const { role } = await queryOne<{ role: string }>(tx, 'select quote_ident(current_user) as role');
    return [
      `PostgreSQL's log can get SSNs from a logged statement or a cancelled load, because ${role} may not change ${settings}. ` +
        hostedOrNot(
          unguarded.map(({ forServer }) => forServer).join(', '),
          `grant set on parameter ${settings} to ${role};`,
        ),
    ];
  });

export const urlAdvice = (url: string): string[] =>
  ignoredParameters(url).map(
    (name) => `DATABASE_URL has ${name}, which psql acts on and fsa does not. Do not rely on it.`,
  );
