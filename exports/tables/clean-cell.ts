import { unquoted } from '../../payroll/text.js';
import { amount } from './amounts.js';
import { BadCell, type Conventions } from './cells.js';
import { repairDoubleEncoding } from './decode.js';
import { meansNoValue } from './no-value.js';
import type { Column } from './tables.js';

export const MAX_CELL = 1000;

export const MISSING = new BadCell('it is blank, but required');
const TOO_LONG = new BadCell(`it is longer than ${MAX_CELL} characters`);
const LOW_VALUES = new BadCell('it has low-values in the middle of its value; export it again');
const FORMULA_FAILED = new BadCell(
  "it holds a spreadsheet's error, or a formula with no result; correct it there and save again",
);

/**
 * What a workbook's reader gives for cells that have no value to load. They matter only in a column that is read.
 * A total's result follows its mark.
 */
export const [NO_RESULT, TOTAL] = ['#NO RESULT!', '#TOTAL!'];
const UNLOADABLE = new Map([
  [
    NO_RESULT,
    new BadCell(
      'it holds a formula with no result; recalculate the workbook (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it, or export values in place of formulas',
    ),
  ],
  [TOTAL, new BadCell('it holds a total of other rows; remove the totals row')],
]);

/** Anything that `unwrapped` would have to look at. Most cells have none of it. */
const UNUSUAL = /^[=#]|['\\]|[^ -~]/;
const SPREADSHEET_ERROR = /^(?:#(?:REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#{2,})$|=.)/;
/** The no-break space, and the full-width letters and digits of an Asian keyboard. */
const WIDE_FORMS = /[\u00a0\uff01-\uff5e]/g;
// oxlint-disable-next-line no-control-regex -- a mainframe fills a field with low-values as with blanks
const PADDING = /^[\s\0\u200b]+|[\s\0\u200b]+$/g;

/** The cell without its padding, its single quotes, or the `="…"` that keeps a spreadsheet from changing it. */
export function unwrapped(raw: string): string {
  const cell = raw.trim();
  if (cell.length > MAX_CELL || !UNUSUAL.test(cell)) return cell;
  const plain = repairDoubleEncoding(raw)
    .normalize()
    .replace(WIDE_FORMS, (wide) => wide.normalize('NFKC'))
    .replace(PADDING, '')
    .replace(/^="(.*)"$/, '$1');
  return unquoted(plain).trim();
}

/** The text that PostgreSQL gets for a cell; empty for null. */
export function cleanCell(raw: string, column: Column, conventions: Conventions): string | BadCell {
  const cell = unwrapped(raw);
  if (cell.length > MAX_CELL) return TOO_LONG;
  if (meansNoValue(cell, column)) return column.required ? MISSING : '';
  const unloadable = cell[0] === '#' && UNLOADABLE.get(cell.startsWith(TOTAL) ? TOTAL : cell);
  if (unloadable) return unloadable;
  if ((cell[0] === '#' || cell[0] === '=') && SPREADSHEET_ERROR.test(cell)) return FORMULA_FAILED;
  // Low-values after an amount's first digits would stand where the rest of it was.
  if ((column.read === amount ? raw : cell).includes('\0')) return LOW_VALUES;
  const value = column.read(cell, conventions);
  return value === '' && column.required ? MISSING : value;
}
