// A booking is a cycle as one snapshot took it. Its entries join the ledger when the snapshot goes live.
import { queryOne, type Queryable } from '../../database/connection.js';
import type { BookedCycle, Program } from '../../interface/types.js';
import { yearOf } from '../../payroll/dates.js';
import type { Figures } from '../../payroll/review/facts.js';
import { ENTRY_COLUMNS, type SsnEntries } from '../amounts/entries.js';
import type { Cycle, LiveBooking } from './stored-cycles.js';

export type BookedYears = Pick<LiveBooking, 'year' | 'paidYear'>;

export interface BookingSummary extends Pick<BookedCycle, 'indicator' | 'centsByGtn'> {
  /** The employees who are left owed. */
  heldBack: string[];
  /** The programs whose money is left owed, because their vendor got no file. */
  vendorsLeft?: Program[];
  isWhole?: boolean;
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
  { indicator, centsByGtn, heldBack, vendorsLeft = [], isWhole = false, figures }: BookingSummary,
): Promise<void> {
  await tx.query(
    'update fsa.booking set indicator = $2, totals = $3, held_back = $4, figures = $5, vendors_left = $6, is_whole = $7 where id = $1',
    [id, indicator, centsByGtn, heldBack, figures, vendorsLeft, isWhole],
  );
}

/**
 * Whether a period's booking gives its cycle its plan year: it leaves nobody out, and is the cycle's first sending or
 * completes one for another year than the check date's. A replacement is as whole as what it replaces.
 */
export function takesCycleWhole(cycle: Cycle, period: string, year: number, leavesOut: boolean): boolean {
  const others = cycle.bookings.filter((booking) => booking.period !== period);
  const completes =
    year !== yearOf(cycle.checkDate) && others.every((other) => other.year === year && !other.isWhole);
  return (
    cycle.bookings.some((booking) => booking.period === period && booking.isWhole) ||
    (!leavesOut && (others.length === 0 || completes))
  );
}

/** Takes a cut-over's bookings out of the ledger. Returns the void snapshot that keeps them. */
export async function giveBackBookings(tx: Queryable, bookings: LiveBooking[]): Promise<string> {
  const { id } = await queryOne<{ id: string }>(
    tx,
    `insert into fsa.snapshot (state, sealed_at, by_table) values ('void', now(), $1) returning id`,
    [bookings.some(({ byTable }) => byTable)],
  );
  await tx.query('update fsa.booking set snapshot_id = $1 where id = any ($2)', [
    id,
    bookings.map((booking) => booking.id),
  ]);
  return id;
}
