// The University's working days.
import type { IsoDate } from '../interface/types.js';
import { addDays, isoDate, yearOf } from './dates.js';

const [MONDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY] = [1, 4, 5, 6, 0];

export const weekdayOf = (date: IsoDate): number => new Date(date).getUTCDay();

/** The first such weekday on or after a date. */
export const onOrAfter = (date: IsoDate, weekday: number): IsoDate =>
  addDays(date, (weekday - weekdayOf(date) + 7) % 7);

const observed = (date: IsoDate): IsoDate =>
  addDays(date, weekdayOf(date) === SATURDAY ? -1 : weekdayOf(date) === SUNDAY ? 1 : 0);

const holidaysByYear = new Map<number, IsoDate[]>();

function holidaysOf(year: number): IsoDate[] {
  const holidays = holidaysByYear.get(year) ?? workOutHolidays(year);
  holidaysByYear.set(year, holidays);
  return holidays;
}

function workOutHolidays(year: number): IsoDate[] {
  const day = (month: number, dayOfMonth: number): IsoDate => isoDate(year, month, dayOfMonth);
  const thanksgiving = onOrAfter(day(11, 22), THURSDAY);
  return [
    ...[day(1, 1), day(6, 19), day(7, 4), day(11, 11), day(12, 24), day(12, 25), day(12, 31)].map(observed),
    onOrAfter(day(1, 15), MONDAY), // the third
    onOrAfter(day(2, 15), MONDAY), // the third
    onOrAfter(day(3, 25), FRIDAY), // the last
    onOrAfter(day(5, 25), MONDAY), // the last
    onOrAfter(day(9, 1), MONDAY), // the first
    thanksgiving,
    addDays(thanksgiving, 1),
  ];
}

/** A campus's own changes to the calendar. */
export interface HolidayChanges {
  added: IsoDate[];
  removed: IsoDate[];
}

export function isWorkingDay(date: IsoDate, changes?: HolidayChanges): boolean {
  if (weekdayOf(date) === SATURDAY || weekdayOf(date) === SUNDAY || changes?.added.includes(date))
    return false;
  if (changes?.removed.includes(date)) return true;
  // A holiday can be observed in the year before its own, or the year after.
  return ![-1, 0, 1].some((offset) => holidaysOf(yearOf(date) + offset).includes(date));
}

export function workingDayFrom(date: IsoDate, changes?: HolidayChanges): IsoDate {
  return isWorkingDay(date, changes) ? date : workingDayFrom(addDays(date, 1), changes);
}
