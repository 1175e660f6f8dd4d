import type { IsoDate } from '../interface/types.js';

export const CAMPUS_TIME_ZONE = 'America/Los_Angeles';
export const MONTH_NAMES = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');

export function isoDate(year: number, month: number, day: number): IsoDate {
  return `${String(year).padStart(4, '0')}-${month < 10 ? '0' : ''}${month}-${day < 10 ? '0' : ''}${day}`;
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

export function isRealDay(year: number, month: number, day: number): boolean {
  return year >= 1 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

export const yearOf = (date: IsoDate): number => Number(date.slice(0, 4));
export const monthOf = (date: IsoDate): number => Number(date.slice(5, 7));

export function isIsoDate(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && isRealDay(yearOf(text), monthOf(text), Number(text.slice(8)));
}

export function firstOfNextMonth(date: IsoDate): IsoDate {
  const month = monthOf(date);
  return month === 12 ? isoDate(yearOf(date) + 1, 1, 1) : isoDate(yearOf(date), month + 1, 1);
}

export function addDays(date: IsoDate, days: number): IsoDate {
  return new Date(Date.parse(`${date}T00:00:00Z`) + days * 86_400_000).toISOString().slice(0, 10);
}

export const dayOf = (date: IsoDate): number => Number(date.slice(8));
export const endOfMonth = (date: IsoDate): IsoDate => addDays(firstOfNextMonth(date), -1);
export const daysBetween = (from: IsoDate, to: IsoDate): number =>
  (Date.parse(to) - Date.parse(from)) / 86_400_000;

let campusClock: Intl.DateTimeFormat | undefined;

/** The wall clock on campus at an instant, as `2009-01-16 06:00`, whatever the host's zone. */
export function campusTime(instant: Date): string {
  campusClock ??= new Intl.DateTimeFormat('en-US', {
    timeZone: CAMPUS_TIME_ZONE,
    year: 'numeric',
    month: '2-digit',
    day: '2-digit',
    hour: '2-digit',
    minute: '2-digit',
    hourCycle: 'h23',
  });
  const part = Object.fromEntries(campusClock.formatToParts(instant).map(({ type, value }) => [type, value]));
  return `${part.year}-${part.month}-${part.day} ${part.hour}:${part.minute}`;
}

export const campusDate = (instant: Date): IsoDate => campusTime(instant).slice(0, 10);
