import { isoDate, isRealDay, MONTH_NAMES } from '../../payroll/dates.js';
import { meansNoDate } from '../../payroll/people/plausible.js';
import { BadCell, bare, type CellReader } from './cells.js';

const MIDNIGHT =
  /(?:[ T:-]+00?[:.]00(?:[:.]00(?:[.,]0+)?)?(?: ?(?:Z|UTC|[+-]\d\d(?::?\d\d)?))?|\s+12[:.]00(?:[:.]00(?:\.0+)?)? ?AM)$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/;
const DAY_MONTH_NAME = /^(\d\d?)[- /]?([a-z]{3,9})\.?[- /]?(\d{4})$/i;
const MONTH_NAME_DAY = /^([a-z]{3,9})\.? +(\d\d?),? +(\d{4})$/i;

const NOT_A_DATE = new BadCell('expected a date such as 2009-01-31, 1/31/2009, 20090131 or 31-JAN-2009');
const A_NUMBER = new BadCell(
  "expected a date, but the cell is a number; if it is a spreadsheet's count of days, format the column as dates and save again",
);
const NO_SUCH_DAY = new BadCell('the calendar has no such day');
const SHORT_YEAR = new BadCell('a two-digit year is ambiguous; export four-digit years');
const TIME_OF_DAY = new BadCell(
  'it has a time other than midnight, so a time zone may have shifted the day; export dates alone',
);
const MIXED_ORDER = new BadCell('the file has both month-first and day-first dates; export them one way');

const END_OF_TIME = /^(9999-12-31|12\/31\/9999)[ T-]/;

function day(year = '', month: string | number = '', dayOfMonth = ''): string | BadCell {
  const [y, m, d] = [Number(year), Number(month), Number(dayOfMonth)];
  const iso = isoDate(y, m, d);
  if (meansNoDate(iso)) return '';
  return y >= 1000 && isRealDay(y, m, d) ? iso : NO_SUCH_DAY;
}

const monthNumber = (name = ''): number => MONTH_NAMES.indexOf(name.slice(0, 3).toUpperCase()) + 1;

export const date: CellReader = (cell, conventions) => {
  const value = cell.length > 10 ? cell.replace(MIDNIGHT, '') : cell;
  const yearFirst = YEAR_FIRST.exec(value);
  if (yearFirst) return day(yearFirst[1], yearFirst[3], yearFirst[4]);
  const compact = COMPACT.exec(bare(value));
  if (compact) return day(compact[1], compact[2], compact[3]);
  const dayFirst = DAY_MONTH_NAME.exec(value);
  if (dayFirst) return day(dayFirst[3], monthNumber(dayFirst[2]), dayFirst[1]);
  const monthFirst = MONTH_NAME_DAY.exec(value);
  if (monthFirst) return day(monthFirst[3], monthNumber(monthFirst[1]), monthFirst[2]);
  const yearLast = YEAR_LAST.exec(value);
  if (yearLast) {
    const [, first, separator, second, year] = yearLast;
    // Dots are DB2's European format, which is always day first.
    const order = separator === '.' ? 'dmy' : conventions.dateOrder();
    if (order === 'mixed') return MIXED_ORDER;
    return order === 'mdy' ? day(year, first, second) : day(year, second, first);
  }
  if (END_OF_TIME.test(value)) return '';
  if (/^\d{1,5}(?:[.,]\d+)?$/.test(value)) return A_NUMBER;
  if (/^\d\d?(?:[-/. ]\d\d?[-/. ]|[-/. ]?[a-z]{3}[-/. ]?)\d\d(?!\d)/i.test(value)) return SHORT_YEAR;
  return /\d[ T]+\d\d?:\d\d/.test(cell) ? TIME_OF_DAY : NOT_A_DATE;
};

/** The order that a cell proves, if it proves one. */
export function dateOrderShown(cell: string): 'mdy' | 'dmy' | undefined {
  const match = YEAR_LAST.exec(cell.replace(MIDNIGHT, ''));
  if (!match || match[2] === '.') return undefined;
  const [first, second] = [Number(match[1]), Number(match[3])];
  if (first > 12 && second <= 12) return 'dmy';
  return second > 12 && first <= 12 ? 'mdy' : undefined;
}
