// A plan year's money as postings: amounts of one cycle, each with the columns of the books that it adds to.
import type { Queryable } from '../../database/connection.js';
import type { Cents } from '../../interface/types.js';
import type { VendorPlan, Whereabouts } from '../../payroll/account-checks.js';
import { yearOf } from '../../payroll/dates.js';
import { PLANS, PROGRAMS, VENDORS } from '../../payroll/plans.js';
import { allOf, entriesOf, less, type Entries, type SsnEntries } from '../amounts/entries.js';
import { acceptedGaps } from '../amounts/gaps.js';
import { bookingsOf } from '../amounts/owed.js';
import type { Cycle, LiveBooking } from '../cycles/stored-cycles.js';
import { paidIn, sealedComparisons } from '../sealing/tie-out.js';

export const COLUMNS = ['deducted', 'by_us', 'by_mainframe', 'settled', 'pending'] as const;
export type Column = (typeof COLUMNS)[number];

export interface Posting {
  cycle: Cycle;
  /** Absent if the ledger does not have it yet. */
  booking?: LiveBooking;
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

type Sender = 'by_us' | 'by_mainframe' | 'settled';

const senderOf = ({ period, settles }: LiveBooking): Sender =>
  period ? 'by_us' : settles ? 'settled' : 'by_mainframe';

/** Money that the vendors should hold, and who sent it. */
export interface SentMoney {
  sender: Sender;
  cycle: Cycle;
  booking: LiveBooking;
  entries: SsnEntries;
}

/**
 * What the vendors should hold for a plan year, by the ledger. With `outsideLedger`, this is the one definition of it:
 * the books, a period's report and a statement all start here.
 */
export const sentFor = (cycles: Cycle[], year: number): SentMoney[] =>
  cycles.flatMap((cycle) =>
    cycle.bookings
      .filter((booking) => booking.year === year)
      .map((booking) => ({ sender: senderOf(booking), cycle, booking, entries: entriesOf([booking.id]) })),
  );

/**
 * What only payroll's balances show that the vendors hold. `opening` is what the mainframe sent in cycles that were never
 * loaded here. `byHand` is what a balance was adjusted by, which the vendor may or may not have been told to follow.
 */
export async function outsideLedger(
  db: Queryable,
  cycles: Cycle[],
  year: number,
): Promise<Record<'opening' | 'byHand', Entries>> {
  const compared = (await sealedComparisons(db)).find((comparison) => comparison.year === year);
  if (!compared?.trusted) return { opening: allOf([]), byHand: allOf([]) };
  const loadedSince = paidIn(cycles, year).filter(({ checkDate }) => checkDate < compared.from);
  const unsettled = acceptedGaps(year, 's.settles is null');
  return {
    opening: less(unsettled, entriesOf(loadedSince.flatMap(bookingsOf))),
    byHand: less(acceptedGaps(year), unsettled),
  };
}

/**
 * Money counts as sent in the year that it was sent for, and as deducted there too. But if its check date has since
 * moved to another year, it is that year's deduction, and is open in both.
 */
export function bookedPostings(cycles: Cycle[], year: number): Posting[] {
  const years = [...new Set(cycles.flatMap(yearsOf))];
  return years
    .flatMap((its) => sentFor(cycles, its))
    .flatMap(({ sender, cycle, booking, entries }) => {
      const hasMoved = ![booking.year, booking.paidYear].includes(yearOf(cycle.checkDate));
      const addsTo: Column[] = [];
      if ((hasMoved ? cycle.planYear : booking.year) === year) addsTo.push('deducted');
      if (booking.year === year) addsTo.push(sender);
      return addsTo.length > 0 ? [{ cycle, booking, entries, addsTo }] : [];
    });
}

/** The plan years whose books a cycle is in. */
export const yearsOf = ({ planYear, bookings }: Cycle): number[] => [
  planYear,
  ...bookings.map(({ year }) => year),
];
