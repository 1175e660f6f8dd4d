// The database's side of the witness.
import type { JournalEntry, JournalEvent } from '../payroll/recovery/journal-events.js';
import { ENTRIES_KEPT, type WitnessRecord } from '../payroll/recovery/witness-record.js';
import { queryOne, type Queryable } from './connection.js';

export async function writeJournal(tx: Queryable, event: JournalEvent): Promise<void> {
  await tx.query('insert into fsa.journal (event) values ($1)', [event]);
}

/** Even those that a recovery did not book again, since their files were discarded. */
export const sealsInJournal = (db: Queryable): Promise<{ period: string; sha256s: string[] }[]> =>
  db.query(
    `select event ->> 'period' as period, jsonb_path_query_array(event, '$.files[*].controls.sha256') as sha256s
     from fsa.journal where event ->> 'kind' = 'seal'`,
  );

/** A restore into a new database, or onto another server, changes it. A standby that takes over has the same. */
export async function databaseIdentity(db: Queryable): Promise<string> {
  const { oid, mayAsk } = await queryOne<{ oid: string; mayAsk: boolean }>(
    db,
    `select oid::text, has_function_privilege('pg_control_system()', 'execute') as "mayAsk" from pg_database where datname = current_database()`,
  );
  const [server] = mayAsk
    ? await db.query<{ id: string }>('select system_identifier::text as id from pg_control_system()')
    : [];
  return `${server?.id ?? 'server'}/${oid}`;
}

/** Those of the witness's entries that this database does not have. */
export async function forgottenEntries(db: Queryable, { entries }: WitnessRecord): Promise<JournalEntry[]> {
  const known = await db.query<{ mark: string }>('select mark from fsa.journal where mark = any ($1)', [
    entries.map(({ mark }) => mark),
  ]);
  const marks = new Set(known.map(({ mark }) => mark));
  return entries.filter(({ mark }) => !marks.has(mark));
}

/**
 * The latest entries that the witness lacks, and whether there are earlier ones. Only a file's last state counts, and
 * they are fewer than the witness keeps, so that none that it has dropped returns.
 */
export async function unwitnessedEntries(
  db: Queryable,
  record?: WitnessRecord,
): Promise<Pick<WitnessRecord, 'entries' | 'partial'>> {
  const most = ENTRIES_KEPT - 100;
  const entries = await db.query<JournalEntry>(
    `select mark, event from (
       select * from (
         select distinct on (case when event ->> 'kind' = 'file' then concat(event -> 'name', event -> 'version') else mark end) *
         from fsa.journal
         order by case when event ->> 'kind' = 'file' then concat(event -> 'name', event -> 'version') else mark end, serial desc
       ) current order by serial desc limit $1
     ) latest where mark <> all ($2) order by serial`,
    [most, record?.entries.map(({ mark }) => mark) ?? []],
  );
  return { entries, partial: entries.length === most };
}
