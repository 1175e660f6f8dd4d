// A plan year's money as postings: amounts of one cycle, each with the columns of the books that it adds to.
import type { Cents } from '../../interface/types.js';
import type { VendorPlan, Whereabouts } from '../../payroll/account-checks.js';
import { yearOf } from '../../payroll/dates.js';
import { PLANS, PROGRAMS, VENDORS } from '../../payroll/plans.js';
import { entriesOf, type Entries } from '../amounts/entries.js';
import type { Cycle, LiveBooking } from '../cycles/stored-cycles.js';

export const COLUMNS = ['deducted', 'by_us', 'by_mainframe', 'settled', 'pending'] as const;
export type Column = (typeof COLUMNS)[number];

export interface Posting {
  cycle: Cycle;
  entries: Entries;
  addsTo: Column[];
}

export const VENDOR_PLANS = PROGRAMS.flatMap((program) =>
  PLANS.map((plan): VendorPlan => ({ vendor: VENDORS[program].name, plan, gtn: VENDORS[program].gtn[plan] })),
);

export function whereabouts(centsIn: (column: Column) => Cents): Whereabouts {
  const [deductedCents, pendingCents] = [centsIn('deducted'), centsIn('pending')];
  const [byUs, byMainframe, settledCents] = [centsIn('by_us'), centsIn('by_mainframe'), centsIn('settled')];
  const sentCents = byUs + byMainframe + settledCents;
  return {
    deductedCents,
    sentCents,
    sentByUsCents: byUs,
    sentByMainframeCents: byMainframe,
    settledCents,
    pendingCents,
    openCents: deductedCents - sentCents - pendingCents,
  };
}

const senderOf = ({ period, settles }: LiveBooking): Column =>
  period ? 'by_us' : settles ? 'settled' : 'by_mainframe';

/**
 * What the ledger has. Money counts as sent in the year that it was sent for, and as deducted there too. But if its
 * check date has since moved to another year, it is that year's deduction, and is open in both.
 */
export function bookedPostings(cycles: Cycle[], year: number): Posting[] {
  return cycles.flatMap((cycle) =>
    cycle.bookings.flatMap((booking) => {
      const hasMoved = ![booking.year, booking.paidYear].includes(yearOf(cycle.checkDate));
      const addsTo: Column[] = [];
      if ((hasMoved ? cycle.planYear : booking.year) === year) addsTo.push('deducted');
      if (booking.year === year) addsTo.push(senderOf(booking));
      return addsTo.length > 0 ? [{ cycle, entries: entriesOf([booking.id]), addsTo }] : [];
    }),
  );
}

/** The plan years whose books a cycle is in. */
export const yearsOf = ({ planYear, bookings }: Cycle): number[] => [
  planYear,
  ...bookings.map(({ year }) => year),
];
