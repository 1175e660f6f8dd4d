// What has happened on the invented campus of `fsa dev --sample` by a given day.
import type { IsoDate, PayCycle } from '../../interface/types.js';
import { isInClosure } from '../../payroll/coming-runs.js';
import { addDays, dayOf, daysBetween, isoDate, yearOf } from '../../payroll/dates.js';
import { periodAfter, periodScheduledBy, type Period } from '../../payroll/periods.js';
import { workingDayFrom } from '../../payroll/working-days.js';

export interface SampleCycle extends PayCycle {
  code: 'MO' | 'SM';
  beginDate: IsoDate;
}

export interface SampleRun {
  period: Period;
  runDate: IsoDate;
  cycles: SampleCycle[];
}

export interface SampleCalendar {
  year: number;
  /** The year's periods before the campus went live, if there are any. */
  mainframe: SampleRun[];
  /** Those since, in the Schedule's order. All are delivered but `held`. */
  runs: SampleRun[];
  /** The latest that is not an S3. Its export lacks a department. */
  held: SampleRun;
  /** The one before it in its plan year. A vendor rejected a few of its records, and payroll has since corrected it. */
  previous: SampleRun;
  /** The cycles of the period after `held`, if its run is so near that payroll has computed them. */
  ahead: SampleCycle[];
}

/** Each takes a second or two to load and run. */
const MOST_RUNS = 6;

/** A pay period that ended the day before `next` began. */
function cycleBefore(next: IsoDate, code: SampleCycle['code']): SampleCycle {
  const endDate = addDays(next, -1);
  return {
    code,
    beginDate: endDate.slice(0, 8) + (code === 'SM' && dayOf(endDate) > 15 ? '16' : '01'),
    endDate,
    checkDate: workingDayFrom(addDays(endDate, code === 'MO' ? 1 : 8)),
  };
}

/** December's monthly pay is computed before the closure and paid in January, so S3 has it if there was one. */
function cyclesOf({ id, from, to }: Period, isFirst: boolean): SampleCycle[] {
  if (id.endsWith('S3')) return [cycleBefore(addDays(to, 1), 'MO')];
  const paysMonthly = id.endsWith('S1') && (isFirst || !id.endsWith('01-S1'));
  return [...(paysMonthly ? [cycleBefore(from, 'MO')] : []), cycleBefore(from, 'SM')];
}

const runDaysOf = (year: number, decemberRunDay: number): IsoDate[] => [
  ...Array.from({ length: 12 }, (_, at) => [isoDate(year, at + 1, 1), isoDate(year, at + 1, 16)]).flat(),
  isoDate(year, 12, decemberRunDay),
];

export function planSample(today: IsoDate, decemberRunDay: number): SampleCalendar {
  const year = yearOf(today);
  // Early in the year there is too little of it to show, so the campus has last year behind it too.
  const firstYear = today < isoDate(year, 2, 16) ? year - 1 : year;
  const all = [...new Set([firstYear, year])]
    .flatMap((each) => runDaysOf(each, decemberRunDay))
    .filter((day) => day >= isoDate(firstYear, 1, 16) && day <= today)
    .map((runDate, at) => {
      const period = periodScheduledBy(runDate, decemberRunDay);
      return { period, runDate, cycles: cyclesOf(period, at === 0) };
    });

  const [mainframe, runs] = [all.slice(0, -MOST_RUNS), all.slice(-MOST_RUNS)];
  const held = runs.findLast(({ period }) => !period.id.endsWith('S3'))!;
  const previous = runs.findLast(
    ({ period, runDate }) => runDate < held.runDate && period.reportingYear === held.period.reportingYear,
  )!;
  const next = periodAfter(held.period);
  const isNear = daysBetween(today, next.opensOn) <= 3 || isInClosure(next.opensOn);
  const ahead = isNear && next.reportingYear === held.period.reportingYear ? cyclesOf(next, false) : [];
  return { year, mainframe, runs, held, previous, ahead };
}
