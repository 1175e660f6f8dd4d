// Names, streets and cities. Each function gives the value to send, and reports what is doubtful under payroll's column.
import type { Report } from '../vendor-program.js';
import { meantText } from '../text.js';

/** Most values are plain words, which need no more than this one test. */
const PLAIN_NAME = /^[A-Za-z]+(?:[ '-][A-Za-z]+)*$/;
const PLAIN_STREET = /^[A-Za-z\d#.,-]+(?:[ '][A-Za-z\d#.,-]+)*$/;

/** In payroll's text: a character that was lost, UTF-8 that was read as another encoding, or a picture. */
const DAMAGED = /\ufffd|[ÃÂ][\u0080-\u00bf]|â€|\p{Extended_Pictographic}/u;
const STRAY_IN_NAME = /[!#$%*+:;<=>?@[\\\]^_{|}~]|^[^A-Za-z]+$/;
/** Signs, an entity, a terminal's colour code, or an escape. */
const STRAY_IN_STREET = /[$<=>?^{|}]|&#?\w+;|\[[\d;]+m|\\[\\nrt]/;
/** `121/2` is what is left of 12½. */
const RUN_ON_FRACTION = /^\d+(?:1\/[24]|3\/4) /;
const NO_MIDDLE_NAME = /^(?:NM[NI]|NOMIDDLE(?:NAME|INITIAL)?|NONE|NULL|UNKNOWN|N\/A)$/;

/** The name of a person or of a city, as a file can carry it. */
export function nameOf(stored: string, column: string, report: Report): string {
  if (stored === '' || PLAIN_NAME.test(stored)) return stored;
  const name = meantText(stored);
  if (DAMAGED.test(stored) || STRAY_IN_NAME.test(name)) report('strayCharacters', column);
  return name;
}

export function middleInitialOf(stored: string): string {
  const first = stored.charAt(0);
  if (first === '' || (first >= 'A' && first <= 'Z' && first !== 'N' && first !== 'U')) return first;
  const letters = (PLAIN_NAME.test(stored) ? stored : meantText(stored))
    .toUpperCase()
    .replace(/[^A-Z/]/g, '');
  return NO_MIDDLE_NAME.test(letters) ? '' : (/[A-Z]/.exec(letters)?.[0] ?? '');
}

export function streetOf(stored: string, column: string, report: Report): string {
  if (stored === '' || PLAIN_STREET.test(stored)) return stored;
  const street = meantText(stored);
  if (DAMAGED.test(stored) || STRAY_IN_STREET.test(street)) report('strayCharacters', column);
  if (RUN_ON_FRACTION.test(street)) report('runOnFraction', column);
  return street;
}
