import { BadCell, type CellReader } from './cells.js';

const PLAIN = /^-?(?:0|[1-9]\d{0,10})\.\d\d$/;
/** A sign, if any, in front, behind or as parentheses, and perhaps a dollar sign. */
const SIGNED = /^\$? ?([-+(]?) ?\$? ?([\d.,][\d.,' ]*?) ?([-+)]?)$/;
/** `1,200` or `1.200`: twelve hundred, or a dollar twenty. */
const OPEN_TO_DOUBT = /^[1-9]\d{0,2}[.,]\d{3}$/;
const NUMBER = {
  '.': /^(\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+)(?:\.(\d*))?$/,
  ',': /^(\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,(\d*))?$/,
};

/** Cents as a mainframe unloads them: zeros in front, or the sign punched over the last digit. */
const ZERO_FILLED = /^[-+]? ?0+[1-9]\d*[-+]?$/;
const OVERPUNCHED = /^(\d{3,})([{A-I}J-R])$/;
const LAST_DIGITS = '{ABCDEFGHI}JKLMNOPQR';
const DIGITS_ALONE = /^[-+]? ?\d+[-+]?$/;

/** What binary arithmetic leaves after the cents: 5000 - 4979.17 gives 20.829999999999927. */
const FLOAT_NOISE = /^\d\d(?:0{5}|9{5})\d/;

const IMPLIED_DECIMALS = new BadCell(
  'it is filled with zeros but has no decimal point; if its last two digits are cents, add --implied-decimals, and otherwise export amounts with two decimals',
);
const MIXED_UNITS = new BadCell(
  'the file has amounts both with and without a decimal point; export amounts with two decimals',
);
const NOT_AN_AMOUNT = new BadCell('expected an amount such as 1200.00, $1,200.00, (40.05) or 40.05-');
const SCIENTIFIC = new BadCell('scientific notation may have lost digits; export amounts with two decimals');
const FRACTION = new BadCell('it has a fraction of a cent; export amounts with two decimals');
const DOUBTFUL = new BadCell(
  'its separator could mark thousands or a fraction of a cent, and the file does not show which; export amounts with two decimals',
);
const MIXED_MARKS = new BadCell(
  'the file has both decimal points and decimal commas; export amounts one way',
);
const TOO_LARGE = new BadCell('it is too large to be an amount');

function split(cell: string): { negative: boolean; digits: string } | undefined {
  const [, before, digits = '', after] = SIGNED.exec(cell.replace(/\s+/g, ' ').replace('\u2212', '-')) ?? [];
  const sign = `${before}${after}`;
  const wellSigned = sign === '()' || /^[-+]?$/.test(sign);
  return wellSigned && /\d/.test(digits) ? { negative: sign === '()' || sign === '-', digits } : undefined;
}

/** The decimal mark that a cell proves, if it proves one. */
export function decimalMarkShown(cell: string): '.' | ',' | undefined {
  const digits = split(cell)?.digits;
  if (digits === undefined) return undefined;
  if (OPEN_TO_DOUBT.test(digits)) return cell.includes('$') && digits.includes(',') ? '.' : undefined;
  const [point, comma] = [NUMBER['.'].test(digits), NUMBER[','].test(digits)];
  return point === comma ? undefined : point ? '.' : ',';
}

/** How a cell is written, which is the only evidence of whether a file counts dollars or cents. */
export function amountStyleShown(cell: string): 'zero-filled' | 'digits' | 'decimal' | undefined {
  if (ZERO_FILLED.test(cell) || OVERPUNCHED.test(cell)) return 'zero-filled';
  if (!/[1-9]/.test(cell)) return undefined;
  return DIGITS_ALONE.test(cell) ? 'digits' : 'decimal';
}

function withDecimalPoint(cents: string): string {
  const [, front, punch] = OVERPUNCHED.exec(cents) ?? [];
  const punched = punch === undefined ? -1 : LAST_DIGITS.indexOf(punch);
  const digits = (punch === undefined ? cents.replace(/\D/g, '') : `${front}${punched % 10}`).padStart(
    3,
    '0',
  );
  const negative = punched >= 10 || cents.includes('-');
  return `${negative ? '-' : ''}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

export const amount: CellReader = (cell, conventions) => {
  if (PLAIN.test(cell)) return cell;
  const style = amountStyleShown(cell);
  if (style === 'zero-filled' || style === 'digits') {
    const unit = conventions.unit();
    if (unit === 'cents') return amount(withDecimalPoint(cell), conventions);
    if (style === 'zero-filled') return unit === 'mixed' ? MIXED_UNITS : IMPLIED_DECIMALS;
  }
  if (/^\$? *-$/.test(cell)) return '0'; // a spreadsheet's accounting format
  const parts = split(cell);
  if (!parts) return /^[-+]?[\d.,]+E[-+]?\d+$/i.test(cell) ? SCIENTIFIC : NOT_AN_AMOUNT;

  const { negative, digits } = parts;
  const settled = /^[\d' ]+$/.test(digits) || decimalMarkShown(cell) === '.';
  const mark = settled ? '.' : conventions.decimalMark();
  if (mark === 'mixed') return MIXED_MARKS;
  if (mark === 'unknown') return OPEN_TO_DOUBT.test(digits) ? DOUBTFUL : NOT_AN_AMOUNT;

  const match = NUMBER[mark].exec(digits);
  if (!match) return NOT_AN_AMOUNT;
  const whole = (match[1] ?? '').replace(/\D/g, '');
  const fraction = (match[2] ?? '').replace(/0+$/, '');
  if (fraction.length > 2 && !FLOAT_NOISE.test(fraction)) return FRACTION;
  const size = Number(`0${whole}.${fraction}`).toFixed(2);
  return Number(size) >= 1e11 ? TOO_LARGE : `${negative ? '-' : ''}${size}`;
};
