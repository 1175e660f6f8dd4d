import type { BookedCycle, Program } from '../../../interface/types.js';
import { yearOf } from '../../../payroll/dates.js';
import { gtnsOf, otherProgram } from '../../../payroll/plans.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import type { Figures } from '../../../payroll/review/facts.js';
import { queryOne } from '../../connection.js';
import type { Queryable } from '../../connection.js';
import { bookingsIn } from './cycles.js';
import type { Cycle, LiveBooking } from './cycles.js';
import {
  differenceEntries,
  entriesOf,
  figuresOf,
  HAS_MONEY,
  inBookings,
  onlyGtns,
  owedEntries,
  payrollOf,
  totalsOf,
} from '../amounts/owed.js';
import { withPayrollSsn } from '../amounts/ssns.js';

export interface BookingTerms {
  snapshotId: string;
  recordTypes: RecordTypeRule;
  period?: string;
  /** The plan year. By default, the check date's. */
  year?: number;
  /** A replacement keeps the year that the cycle was booked to, even if its check date has since left it. */
  keepsYear?: boolean;
  /** Only this vendor's amounts are worked out. The other's are carried over from the period's live revision. */
  only?: Program;
}

export interface Booking {
  id: number;
  cycle: Cycle;
  terms: BookingTerms;
  /** The whole cycle, as payroll has it. Null if it is purged. */
  figures: Figures | null;
}

export async function openBooking(
  tx: Queryable,
  snapshotId: string,
  cycle: Cycle,
  { year, paidYear }: Pick<LiveBooking, 'year' | 'paidYear'>,
): Promise<number> {
  const insert = `insert into fsa.booking (snapshot_id, cycle_id, cycle_version, check_date, year, paid_year)
                  values ($1, $2, $3, $4, $5, $6) returning id`;
  return (
    await queryOne<{ id: number }>(tx, insert, [
      snapshotId,
      cycle.id,
      cycle.version,
      cycle.checkDate,
      year,
      paidYear,
    ])
  ).id;
}

/** `entries` have the SSN after the amounts. */
export async function addEntries(tx: Queryable, bookingId: number, entries: string): Promise<void> {
  await tx.query(`insert into fsa.entry select ${bookingId}, * from (${entries}) entries`);
}

/** Copies the other vendor's entries as they are. True if payroll differs from them. */
async function carryOver(
  tx: Queryable,
  id: number,
  cycle: Cycle,
  { period, recordTypes }: BookingTerms,
  kept: Program,
): Promise<boolean> {
  await addEntries(
    tx,
    id,
    onlyGtns(`select * from fsa.entry where ${inBookings(bookingsIn(cycle, period))}`, gtnsOf(kept), ', ssn'),
  );
  return (
    cycle.present &&
    (await figuresOf(tx, onlyGtns(differenceEntries(cycle, recordTypes), gtnsOf(kept)))).employees > 0
  );
}

/** Writes what is owed on a cycle as entries of a snapshot. They join the ledger when the snapshot goes live. */
export async function bookCycle(tx: Queryable, cycle: Cycle, terms: BookingTerms): Promise<Booking> {
  const replaced = terms.keepsYear ? cycle.bookings.find(({ period }) => period === terms.period) : undefined;
  const paidYear = replaced?.paidYear ?? yearOf(cycle.checkDate);
  const id = await openBooking(tx, terms.snapshotId, cycle, { year: terms.year ?? paidYear, paidYear });
  const owed = owedEntries(cycle, terms.recordTypes, terms.period);
  await addEntries(tx, id, withPayrollSsn(terms.only ? onlyGtns(owed, gtnsOf(terms.only)) : owed));
  // A cycle that is sent for the first time is its entries, which are quicker to read than payroll.
  const whole =
    cycle.bookings.length === 0 && !terms.only ? entriesOf([id]) : payrollOf(cycle, terms.recordTypes);
  return { id, cycle, terms, figures: cycle.present ? await figuresOf(tx, whole) : null };
}

/** Takes out the held-back employees, and totals the rest. Returns those who are left owed. */
export async function closeBooking(
  tx: Queryable,
  { id, cycle, terms, figures }: Booking,
  holdBack: string[] = [],
): Promise<string[]> {
  const held =
    holdBack.length > 0
      ? await tx.query<{ employeeId: string; owed: boolean | null }>(
          `delete from fsa.entry where booking_id = $1 and employee_id = any ($2)
         returning employee_id as "employeeId", ${HAS_MONEY} as owed`,
          [id, holdBack],
        )
      : [];
  const stillOwed = held.filter(({ owed }) => owed).map(({ employeeId }) => employeeId);
  const keptDiffers =
    terms.only !== undefined && (await carryOver(tx, id, cycle, terms, otherProgram(terms.only)));
  const staysOpen = stillOwed.length > 0 || (keptDiffers && !cycle.processed);
  const indicator = !cycle.present ? null : staysOpen ? 'N' : 'Y';
  const heldBack = keptDiffers ? [...new Set([...stillOwed, ...cycle.heldBack])] : stillOwed;
  await totalBooking(tx, id, { indicator, heldBack, figures });
  return stillOwed;
}

export async function totalBooking(
  tx: Queryable,
  id: number,
  {
    indicator,
    heldBack,
    figures,
  }: { indicator: BookedCycle['indicator']; heldBack: string[]; figures: Figures | null },
): Promise<void> {
  await tx.query(
    'update fsa.booking set indicator = $2, totals = $3, held_back = $4, figures = $5 where id = $1',
    [id, indicator, await totalsOf(tx, entriesOf([id])), heldBack, figures],
  );
}
