// The marks that tools write where a cell has no value.
import type { Column } from './tables.js';

/** Marks for no value that cannot be a real name or code. */
const MARK = /^(?:[-\u2013\u2014]+|[?.]|\\N|NaN|NaT|#?[Nn]\/[Aa])$/;
const IN_BRACKETS = /^[([<{](?:null|nil|none|blank|empty|n\/?a)[)\]>}]$/i;
/** Only a row of dashes is a longer mark for no value. */
const LONGEST_MARK = '(blank)'.length;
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
  const first = cell.charAt(0);
  if (first >= '0' && first <= '9') return false;
  if (cell.length > LONGEST_MARK && first !== '-') return false;
  // A spreadsheet's accounting format shows a deduction of zero so.
  if (cell === '-' && column.name === 'gtn_amt' && column.required) return false;
  if (cell === '' || MARK.test(cell) || IN_BRACKETS.test(cell)) return true;
  if (!WORD.test(cell)) return false;
  const amongNames = WORDS_AMONG_NAMES[column.name];
  if (amongNames) return amongNames.includes(cell);
  return !(cell.length === 2 && TWO_LETTER_CODE.test(column.name));
}

/** Whether a word such as `NA` can be a value in this column. */
export const keepsWords = ({ name }: Column): boolean =>
  name in WORDS_AMONG_NAMES || TWO_LETTER_CODE.test(name);

/** A value that was kept, but would be a mark if many rows had it. */
export const mayMeanNoValue = (value: string): boolean =>
  value.length <= 4 && value[0] === 'N' && WORD.test(value);
