// What is known of where the mainframe stopped.
import type { IsoDate, PayCycle } from '../interface/types.js';
import { hasDoubtfulDate, LONG_AFTER_DAYS } from './cycles.js';
import { addDays, daysBetween } from './dates.js';
import { periodsRunFrom, runDayOf } from './periods.js';
import type { Period } from './periods.js';

/** The days of the mainframe's runs that its own PPPSHP table accounts for. */
export interface TableSpan {
  from: IsoDate;
  through: IsoDate;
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
