// A booking is a cycle as one snapshot took it. Its entries join the ledger when the snapshot goes live.
import type { BookedCycle, Program } from '../../interface/types.js';
import type { Figures } from '../../payroll/review/facts.js';
import { queryOne, type Queryable } from '../../database/connection.js';
import { ENTRY_COLUMNS, inBookings, type SsnEntries } from '../amounts/entries.js';
import type { Cycle, LiveBooking } from './stored-cycles.js';

export type BookedYears = Pick<LiveBooking, 'year' | 'paidYear'>;

export interface BookingSummary extends Pick<BookedCycle, 'indicator' | 'centsByGtn'> {
  /** The employees who are left owed. */
  heldBack: string[];
  /** The programs whose money is left owed, because their vendor got no file. */
  vendorsLeft?: Program[];
  /** The whole cycle, as payroll has it. Null if it is purged. */
  figures: Figures | null;
}

/** Returns the booking's ID. */
export async function book(
  tx: Queryable,
  snapshotId: string,
  cycle: Cycle,
  { year, paidYear }: BookedYears,
  entries: SsnEntries,
): Promise<number> {
  const { id } = await queryOne<{ id: number }>(
    tx,
    `insert into fsa.booking (snapshot_id, cycle_id, cycle_version, check_date, year, paid_year)
     values ($1, $2, $3, $4, $5, $6) returning id`,
    [snapshotId, cycle.id, cycle.version, cycle.checkDate, year, paidYear],
  );
  await addEntries(tx, id, entries);
  return id;
}

export async function addEntries(tx: Queryable, bookingId: number, entries: SsnEntries): Promise<void> {
  await tx.query(
    `insert into fsa.entry (booking_id, ${ENTRY_COLUMNS}, ssn) select ${bookingId}, ${ENTRY_COLUMNS}, ssn from (${entries}) entries`,
  );
}

export async function closeBooking(
  tx: Queryable,
  id: number,
  { indicator, centsByGtn, heldBack, vendorsLeft = [], figures }: BookingSummary,
): Promise<void> {
  await tx.query(
    'update fsa.booking set indicator = $2, totals = $3, held_back = $4, figures = $5, vendors_left = $6 where id = $1',
    [id, indicator, centsByGtn, heldBack, figures, vendorsLeft],
  );
}

export async function deleteBookings(tx: Queryable, ids: number[]): Promise<void> {
  await tx.query(`delete from fsa.entry where ${inBookings(ids)}`);
  await tx.query('delete from fsa.booking where id = any ($1)', [ids]);
}
