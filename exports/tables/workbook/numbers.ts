// A workbook holds a date as a count of days, and a code without its zeros. Only the cell's format shows them.
import { parseWhole, unescaped } from './xml.js';

/** Turns a cell's stored number into its text. It never rounds an amount, as the sheet may. */
export type NumberFormat = (value: string) => string;

const DAY_MS = 86_400_000;
/** Excel counts a February 29 in 1900, so its days before March of that year are one off. */
const PHANTOM_LEAP_DAY = 60;

const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);

/** The other built-in formats that say something about a value: those with decimals, and percentages. */
const BUILT_IN = { '0.00': [2, 4, 7, 8, 39, 40, 43, 44], '0%': [9, 10] };

const builtInCode = (id: number): string =>
  isBuiltInDate(id) ? 'yyyy' : (Object.entries(BUILT_IN).find(([, ids]) => ids.includes(id))?.[0] ?? '');

/** In a format's code: quoted or escaped text, a colour, locale or condition, and padding. */
const NOT_A_SYMBOL = /"[^"]*"|\[[^\]]*\]|[\\_*]./g;

/** Puts digits in the places of a format such as `00000`, `000\-00\-0000` or `"D-"00000`. */
function inPlaces(digits: string, code: string): string {
  const pieces = code.match(new RegExp(`${NOT_A_SYMBOL.source}|.`, 'g')) ?? [];
  const first = pieces.findIndex((piece) => piece === '0' || piece === '#');
  let left = digits.length;
  return pieces.reduceRight((text, piece, at) => {
    if (piece !== '0' && piece !== '#') return piece.replace(/^[[_*].*|^\\|"/g, '') + text;
    const taken = digits.slice(at === first ? 0 : Math.max(0, left - 1), left);
    left -= taken.length;
    return (taken || piece.replace('#', '')) + text;
  }, '');
}

/** `0.00 USD` has a day's and a second's letter too, but no date has places for digits. */
const showsDate = (symbols: string): boolean =>
  /[dyhs]|mmm/i.test(symbols) && !/#|(?<!s\.0*)0/i.test(symbols);

function formatOf(code: string, countsFrom1904: boolean): NumberFormat {
  const sections = code.replace(NOT_A_SYMBOL, '').split(';');
  const [symbols = ''] = sections;
  if (sections.some(showsDate)) return (value) => dateText(value, countsFrom1904);
  if (symbols.includes('%')) return (value) => `${numberText(String(100 * Number(value)))}%`;
  // The decimals tell dollars from cents.
  if (symbols.includes('.0'))
    return (value) => {
      const text = numberText(value);
      return /^-?\d+$/.test(text) ? `${text}.00` : text;
    };
  if (!/^[^,.?/E]*00[^,.?/E]*$/i.test(symbols)) return numberText;
  // `[<=99999]00000;00000-0000` has one section for short codes and one for long ones.
  const [short = '', long = short] = code.split(';');
  const limit = Number(/\[<=(\d+)\]/.exec(short)?.[1] ?? Infinity);
  return (value) => {
    const text = numberText(value);
    return /^\d+$/.test(text) ? inPlaces(text, Number(text) <= limit ? short : long) : text;
  };
}

/** The format of each style that a cell can have. */
export async function readFormats(
  bytes: AsyncIterable<Buffer>,
  countsFrom1904: boolean,
): Promise<NumberFormat[]> {
  const ownCodes = new Map<number, string>();
  const formats: NumberFormat[] = [];
  let section = '';
  await parseWhole(bytes, {
    open(name, attributes) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      const { numFmtId = '0', formatCode = '' } = attributes();
      const id = Number(numFmtId);
      if (section === 'numFmts' && name === 'numFmt') ownCodes.set(id, unescaped(formatCode));
      if (section === 'cellXfs' && name === 'xf')
        formats.push(formatOf(ownCodes.get(id) ?? builtInCode(id), countsFrom1904));
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  return formats;
}

/** `2009-01-31`, with the time if it is not midnight. */
function dateText(value: string, countsFrom1904: boolean): string {
  const days = Number(value);
  const dayZero = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const correction = !countsFrom1904 && days >= 1 && days < PHANTOM_LEAP_DAY ? 1 : 0;
  const instant = new Date(dayZero + Math.round(((days + correction) * DAY_MS) / 1000) * 1000);
  if (Number.isNaN(instant.getTime())) return value;
  return instant.toISOString().replace(/T00:00:00\.000Z$|\.000Z$/, '');
}

/** As the spreadsheet shows it: to fifteen digits, so that 416.67000000000002 is 416.67. */
export function numberText(value: string): string {
  if (/^-?\d{1,13}(?:\.\d\d?)?$/.test(value)) return value;
  const text = String(Number(Number(value).toPrecision(15)));
  if (text === 'NaN') return '#NUM!';
  if (text.includes('e-')) return Number(text).toFixed(15);
  // A fourth decimal keeps 1.234 from passing for a thousands separator.
  return /\.\d{3}$/.test(text) ? `${text}0` : text;
}
