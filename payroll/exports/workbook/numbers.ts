// A workbook holds a date as a count of days, and only the cell's style tells it from an amount.
import { parseWhole, unescaped } from './xml.js';

const DAY_MS = 86_400_000;
/** Excel counts a February 29 in 1900, so its days before March of that year are one off. */
const PHANTOM_LEAP_DAY = 60;

const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);

const isDateFormat = (code: string): boolean =>
  /[dy]|mmm/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ''));

/** For each style that a cell can have, whether it shows a date. */
export async function readDateStyles(bytes: AsyncIterable<Buffer>): Promise<boolean[]> {
  const ownFormats = new Map<number, boolean>();
  const styles: boolean[] = [];
  let section = '';
  await parseWhole(bytes, {
    open(name, attributes) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      const { numFmtId = '0', formatCode = '' } = attributes();
      const id = Number(numFmtId);
      if (section === 'numFmts' && name === 'numFmt') ownFormats.set(id, isDateFormat(unescaped(formatCode)));
      if (section === 'cellXfs' && name === 'xf') styles.push(ownFormats.get(id) ?? isBuiltInDate(id));
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  return styles;
}

/** `2009-01-31`, with the time if it is not midnight. */
export function dateText(value: string, countsFrom1904: boolean): string {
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
  // A fourth decimal keeps 1.234 from passing for a thousands separator.
  return /\.\d{3}$/.test(text) ? `${text}0` : text;
}
