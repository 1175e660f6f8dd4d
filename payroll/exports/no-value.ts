// The marks that tools write where a cell has no value.
import type { Column } from './tables.js';

/** Nobody's name and no code. */
const MARK = /^(?:[-\u2013\u2014]+|\\N|NaN|NaT|#?[Nn]\/[Aa]|<NA>|[([<{](?:null|NULL|Null)[)\]>}])$/;
/** Marks that are also names: Null, Nan, Nat, Na. */
const WORD = /^(?:null|nan|nat|none|na)$/i;

/** The words that are marks even among names. Null is a surname, so that column has none. */
const WORDS_AMONG_NAMES: Record<string, string[]> = {
  first_name: ['NULL', 'null', 'nan'],
  middle_name: ['NULL', 'null', 'nan', 'None', 'NONE', 'none'],
  last_name: [],
  address_city: ['NULL', 'null', 'nan', 'None', 'NA'],
};

/** `NA` is Namibia, and could be any other two-letter code. */
const TWO_LETTER_CODE = /_plan$|^(?:country|unit|pay_cycle)_code$|^pri_pay_sched$/;

export function meansNoValue(cell: string, column: Column): boolean {
  if (cell.length > 6 && !cell.startsWith('-')) return false;
  // A spreadsheet's accounting format shows a deduction of zero so.
  if (cell === '-' && column.name === 'gtn_amt' && column.required) return false;
  if (cell === '' || MARK.test(cell)) return true;
  if (!WORD.test(cell)) return false;
  const amongNames = WORDS_AMONG_NAMES[column.name];
  if (amongNames) return amongNames.includes(cell);
  return !(cell.length === 2 && TWO_LETTER_CODE.test(column.name));
}

/** A value that was kept, but would be a mark if many rows had it. */
export const mayMeanNoValue = (value: string): boolean =>
  value.length <= 4 && value[0] === 'N' && WORD.test(value);
