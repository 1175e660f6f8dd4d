// Amounts in the short form that the journal has room for.
import type { Queryable } from '../../database/connection.js';
import { GTNS } from '../../payroll/plans.js';
import type { JournalRow } from '../../payroll/recovery/journal-events.js';
import { literalEntries, rowsOf, type Entries, type EntryRow } from './entries.js';

/** The witness has room for the amounts of this many employees in each of its entries. */
export const MOST_JOURNAL_ROWS = 50;

export const journalRowsOf = async (db: Queryable, entries: Entries): Promise<JournalRow[]> =>
  (await rowsOf(db, entries)).map((row) => [row.employee_id, ...GTNS.map((gtn) => row[`cents_${gtn}`])]);

export const journaledEntries = (rows: JournalRow[]): Entries =>
  literalEntries(
    rows.map(
      ([id, ...cents]) =>
        Object.fromEntries([
          ['employee_id', id],
          ...GTNS.map((gtn, at) => [`cents_${gtn}`, cents[at]]),
        ]) as EntryRow,
    ),
  );
