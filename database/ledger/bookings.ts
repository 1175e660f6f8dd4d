import type { RecordTypeRule } from '../../payroll/plans.js';
import type { Figures } from '../../payroll/review/facts.js';
import { queryOne } from '../connection.js';
import type { Queryable } from '../connection.js';
import type { Cycle } from './cycles.js';
import { entriesOf, figuresOf, owedEntries, payrollOf, perGtn, totalsOf } from './owed.js';

export interface BookingTerms {
  snapshotId: string;
  recordTypes: RecordTypeRule;
  period?: string;
}

export interface Booking {
  id: number;
  cycle: Cycle;
  /** The whole cycle, as payroll has it. Null if it is purged. */
  figures: Figures | null;
}

/** Writes what is owed on a cycle as entries of a snapshot. They join the ledger when the snapshot goes live. */
export async function bookCycle(tx: Queryable, cycle: Cycle, terms: BookingTerms): Promise<Booking> {
  const { id } = await queryOne<{ id: number }>(
    tx,
    'insert into fsa.booking (snapshot_id, cycle_id, cycle_version, check_date) values ($1, $2, $3, $4) returning id',
    [terms.snapshotId, cycle.id, cycle.version, cycle.checkDate],
  );
  await tx.query(
    `insert into fsa.entry select ${id}, * from (${owedEntries(cycle, terms.recordTypes, terms.period)}) owed`,
  );
  // A cycle that is sent for the first time is its entries, which are quicker to read than payroll.
  const whole = cycle.bookings.length === 0 ? entriesOf([id]) : payrollOf(cycle, terms.recordTypes);
  return { id, cycle, figures: cycle.present ? await figuresOf(tx, whole) : null };
}

/** Takes out the held-back employees, and totals the rest. Returns those who are left owed. */
export async function closeBooking(
  tx: Queryable,
  { id, cycle, figures }: Booking,
  holdBack: string[] = [],
): Promise<string[]> {
  const held =
    holdBack.length > 0
      ? await tx.query<{ employeeId: string; owed: boolean | null }>(
          `delete from fsa.entry where booking_id = $1 and employee_id = any ($2)
         returning employee_id as "employeeId", ${perGtn((gtn) => `cents_${gtn} <> 0`, ' or ')} as owed`,
          [id, holdBack],
        )
      : [];
  const stillOwed = held.filter(({ owed }) => owed).map(({ employeeId }) => employeeId);
  const indicator = !cycle.present ? null : stillOwed.length > 0 ? 'N' : 'Y';
  await tx.query(
    'update fsa.booking set indicator = $2, totals = $3, held_back = $4, figures = $5 where id = $1',
    [id, indicator, await totalsOf(tx, entriesOf([id])), stillOwed, figures],
  );
  return stillOwed;
}
