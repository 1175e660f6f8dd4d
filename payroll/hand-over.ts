// What is known of where the mainframe stopped.
import type { IsoDate, PayCycle } from '../interface/types.js';
import { cycleName, hasDoubtfulDate, LONG_AFTER_DAYS } from './cycles.js';
import { addDays, daysBetween } from './dates.js';
import { periodsRunFrom, runDayOf, type Period } from './periods.js';

/** The days of the mainframe's runs that its own PPPSHP table accounts for. */
export interface TableSpan {
  from: IsoDate;
  /** The day of its last run: as an operator stated it, or else `guess`. */
  through: IsoDate;
  /** The last run that the rows suggest. These three are absent before 1.3.0. */
  guess?: IsoDate | null;
  isStated?: boolean;
  /** The names of cycles that the mainframe may have sent, although they are not booked. */
  doubted?: string[];
  /** The names of those that it has as `N`. Only the journal keeps them. */
  unsent?: string[];
}

export interface HandOver {
  /** Cycles paid before this day were the mainframe's to send. */
  paidBefore: IsoDate | null;
  table: TableSpan | null;
  /** Periods that end on or after this day are ours to send. */
  oursFrom: IsoDate | null;
}

/** A row of the mainframe's PPPSHP. */
export interface MainframeCycle extends PayCycle {
  sent: boolean;
}

/** The mainframe sends a cycle once it is computed: six days before its payday, in Los Angeles's example. */
const DAYS_BEFORE_PAYDAY = 6;

/** The table has no dates of runs. Its last run is taken to be the first that could have had its newest sent cycle. */
export function lastRunIn(cycles: MainframeCycle[]): IsoDate | undefined {
  const paid = cycles
    .filter((cycle) => cycle.sent && !hasDoubtfulDate(cycle))
    .map(({ checkDate }) => checkDate);
  const newest = paid.toSorted().at(-1);
  return newest && runDayOf(periodsRunFrom(addDays(newest, -DAYS_BEFORE_PAYDAY)).next().value);
}

export const wasMainframes = (period: Period, { paidBefore, table }: HandOver): boolean =>
  (paidBefore !== null && period.to < paidBefore) ||
  (table !== null && table.from <= period.to && runDayOf(period) <= table.through);

/** It is paid after a cut-over's date, but the mainframe may have computed and sent it before. */
export const straddles = ({ endDate, checkDate }: PayCycle, before: IsoDate): boolean =>
  endDate < before && checkDate >= before && daysBetween(before, checkDate) <= LONG_AFTER_DAYS / 2;

/** It is paid after the mainframe's run on that day, but so soon after that it was probably computed by then. */
export const wasComputedBy = (cycle: PayCycle, day: IsoDate): boolean =>
  straddles(cycle, day) && daysBetween(day, cycle.checkDate) <= DAYS_BEFORE_PAYDAY;

/**
 * Whether the mainframe may have sent a cycle that its table does not book. A run sends every cycle that has been
 * computed, and one that is paid has been. A table with no trace of the stated last run may be from just before it, and
 * then says nothing of any cycle that this run could have taken.
 */
export const contradicts = (cycle: PayCycle, { through, guess, doubted = [] }: TableSpan): boolean =>
  cycle.checkDate < through ||
  doubted.includes(cycleName(cycle)) ||
  ((guess ?? through) < through &&
    (cycle.endDate < through || daysBetween(through, cycle.checkDate) <= DAYS_BEFORE_PAYDAY));
