// Reads one cell as people's tools write it. No message here may quote a cell: it could be an SSN.

/** A cell that cannot be read. Returned rather than thrown, since a damaged file can have a million. */
export class BadCell {
  constructor(readonly cause: string) {}
}

/** What a whole file shows about spellings that one cell leaves open. `mixed` means that it shows both. */
export interface Conventions {
  dateOrder(): 'mdy' | 'dmy' | 'mixed';
  decimalMark(): '.' | ',' | 'mixed' | 'unknown';
  /** What an amount without a decimal mark counts. */
  unit(): 'dollars' | 'cents' | 'mixed';
}

/** Turns a trimmed, non-empty cell into the text that PostgreSQL gets; empty for null. */
export type CellReader = (cell: string, conventions: Conventions) => string | BadCell;

const DIGITS = /^\d+$/;
const SCIENTIFIC = /^\d(?:[.,]\d+E[+-]?|E[+-])\d+$/i;
const LOST_DIGITS = new BadCell(
  'a spreadsheet turned it into scientific notation and lost digits; format the column as text and export it again',
);

const STRAY_QUOTE = new BadCell('it has a stray quotation mark; remove it');

/** Takes off what spreadsheets put around digits: `="0123"`, `'0123`, `123.0`, `123,0`. */
export function bare(cell: string): string {
  return DIGITS.test(cell)
    ? cell
    : cell
        .replace(/^="(.*)"$/, '$1')
        .replace(/^'/, '')
        .replace(/^(\d+)[.,]0{1,2}$/, '$1');
}

/** A code of digits or letters. Digits get back the leading zeros that a spreadsheet dropped. */
export function identifier(width: number, allowed: 'digits' | 'letters or digits'): CellReader {
  const pattern = new RegExp(`^[0-9${allowed === 'digits' ? '' : 'A-Za-z'}]{1,${width}}$`);
  const bad = new BadCell(`expected up to ${width} ${allowed}`);
  return (cell) => {
    if (cell.length === width && DIGITS.test(cell)) return cell;
    const value = bare(cell);
    if (!pattern.test(value)) return SCIENTIFIC.test(value) ? LOST_DIGITS : bad;
    return DIGITS.test(value) ? value.padStart(width, '0') : value.toUpperCase();
  };
}

/** Without the apostrophe that keeps a cell as text, the full stop of an abbreviation, or a number's `.0`. */
const bareCode = (cell: string): string =>
  cell.replace(/^'(?=.)|(?<=^[a-z]+)\.$|(?<=^'?\d+)[.,]0{1,2}$/gi, '');

export function code(width: number): CellReader {
  const bad = new BadCell(`expected a code of at most ${width} character${width === 1 ? '' : 's'}`);
  return (cell) => {
    const value = bareCode(cell);
    if (value.includes('"')) return STRAY_QUOTE;
    return value.length <= width ? escapeText(value.toUpperCase()) : bad;
  };
}

/** Control characters are blanks in the vendor files, so only the backslash needs escaping for COPY. */
function escapeText(cell: string): string {
  return /[\p{Cc}\\]/u.test(cell) ? cell.replace(/\p{Cc}/gu, ' ').replaceAll('\\', '\\\\') : cell;
}

export const text: CellReader = escapeText;
export const upperText: CellReader = (cell) => escapeText(bareCode(cell).toUpperCase());

/** Any other SSN loads as it is and stops a run, where the one employee can be held back. */
export const ssn: CellReader = (cell) => {
  const value = bare(cell);
  if (/^\d{7,9}$/.test(value)) return value.padStart(9, '0');
  if (/^\d{3}[- ]\d\d[- ]\d{4}$/.test(value)) return value.replace(/\D/g, '');
  return SCIENTIFIC.test(value) ? LOST_DIGITS : escapeText(value);
};

export const zip: CellReader = (cell) => {
  const value = bare(cell);
  if (/^\d{3,5}$/.test(value)) return value.padStart(5, '0');
  // A spreadsheet's ZIP+4 format shows 94704 as 00009-4704, and no ZIP starts with four zeros.
  if (/^0000\d-\d{4}$/.test(value)) return value.slice(4).replace('-', '');
  if (/^\d{7,9}$|^\d{3,5}[- ]\d{4}$/.test(value)) return value.replace(/\D/g, '').padStart(9, '0');
  return postalCode(value);
};

export function postalCode(cell: string): string | BadCell {
  return SCIENTIFIC.test(cell) ? LOST_DIGITS : escapeText(bare(cell).toUpperCase());
}
