import { isoDate, isRealDay, MONTH_NAMES } from '../dates.js';
import { BadCell } from './cells.js';
import type { CellReader } from './cells.js';

const MIDNIGHT =
  /(?:[ T:-]+00?[:.]00(?:[:.]00(?:[.,]0+)?)?(?: ?(?:Z|UTC|[+-]\d\d(?::?\d\d)?))?|\s+12[:.]00(?:[:.]00(?:\.0+)?)? ?AM)$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/;
const DAY_MONTH_NAME = /^(\d\d?)[- /]?([a-z]{3,9})\.?[- /]?(\d{4})$/i;
const MONTH_NAME_DAY = /^([a-z]{3,9})\.? +(\d\d?),? +(\d{4})$/i;

const NOT_A_DATE = new BadCell('expected a date such as 2009-01-31, 1/31/2009, 20090131 or 31-JAN-2009');
const NO_SUCH_DAY = new BadCell('the calendar has no such day');
const SHORT_YEAR = new BadCell('a two-digit year is ambiguous; export four-digit years');
const TIME_OF_DAY = new BadCell(
  'it has a time other than midnight, so a time zone may have shifted the day; export dates alone',
);
const MIXED_ORDER = new BadCell('the file has both month-first and day-first dates; export them one way');

function day(year = '', month: string | number = '', dayOfMonth = ''): string | BadCell {
  const [y, m, d] = [Number(year), Number(month), Number(dayOfMonth)];
  if (y === 1 && m === 1 && d === 1) return ''; // DB2's empty date
  return y >= 1000 && isRealDay(y, m, d) ? isoDate(y, m, d) : NO_SUCH_DAY;
}

const monthNumber = (name = ''): number => MONTH_NAMES.indexOf(name.slice(0, 3).toUpperCase()) + 1;

export const date: CellReader = (cell, conventions) => {
  const value = cell.length > 10 ? cell.replace(MIDNIGHT, '') : cell;
  let match;
  if ((match = YEAR_FIRST.exec(value))) return day(match[1], match[3], match[4]);
  if ((match = COMPACT.exec(value))) return day(match[1], match[2], match[3]);
  if ((match = DAY_MONTH_NAME.exec(value))) return day(match[3], monthNumber(match[2]), match[1]);
  if ((match = MONTH_NAME_DAY.exec(value))) return day(match[3], monthNumber(match[1]), match[2]);
  if ((match = YEAR_LAST.exec(value))) {
    // Dots are DB2's European format, which is always day first.
    const order = match[2] === '.' ? 'dmy' : conventions.dateOrder();
    if (order === 'mixed') return MIXED_ORDER;
    return order === 'mdy' ? day(match[4], match[1], match[3]) : day(match[4], match[3], match[1]);
  }
  if (/^\d\d?(?:[-/. ]\d\d?[-/. ]|[-/. ]?[a-z]{3}[-/. ]?)\d\d(?!\d)/i.test(value)) return SHORT_YEAR;
  return /\d[ T]+\d\d?:\d\d/.test(cell) ? TIME_OF_DAY : NOT_A_DATE;
};

/** The order that a cell proves, if it proves one. */
export function dateOrderShown(cell: string): 'mdy' | 'dmy' | undefined {
  const match = YEAR_LAST.exec(cell.replace(MIDNIGHT, ''));
  if (!match || match[2] === '.') return undefined;
  const [first, second] = [Number(match[1]), Number(match[3])];
  return first > 12 === second > 12 ? undefined : first > 12 ? 'dmy' : 'mdy';
}
