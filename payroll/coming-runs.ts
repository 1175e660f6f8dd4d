// Which scheduled runs a person should look ahead to.
import type { ComingRun, IsoDate } from '../interface/types.js';
import { addDays, campusDate, campusTime } from './dates.js';
import { periodScheduledBy } from './periods.js';
import { isWorkingDay } from './working-days.js';

export interface Calendar {
  runHour: number;
  decemberRunDay: number;
}

/** Campuses close from about December 24 to January 1. */
export const isInClosure = (date: IsoDate): boolean =>
  date.slice(5, 10) >= '12-24' || date.slice(5, 10) === '01-01';

export function isLastDayBeforeClosure(date: IsoDate): boolean {
  let next = addDays(date, 1);
  while (!isWorkingDay(next) && !isInClosure(next)) next = addDays(next, 1);
  return isWorkingDay(date) && !isInClosure(date) && isInClosure(next);
}

/** The next run that has anything to do. After S3 comes S2, with nobody there in between, so S3 brings S2 with it. */
export function comingRuns(now: Date, { runHour, decemberRunDay }: Calendar, sealed: string[]): ComingRun[] {
  const runs: ComingRun[] = [];
  const [time, hour] = [campusTime(now), String(runHour).padStart(2, '0')];
  for (let day = campusDate(now); ; day = addDays(day, 1)) {
    const { id, dueDate } = periodScheduledBy(day, decemberRunDay);
    const at = `${day} ${hour}:00`;
    if (id === periodScheduledBy(addDays(day, -1), decemberRunDay).id || at <= time) continue;
    if (!sealed.includes(id)) runs.push({ period: id, campusTime: at, dueDate });
    if (runs.length > 0 && !id.endsWith('S3')) return runs;
  }
}
