import type { Cents } from '../../interface/types.js';

/** `-1200.50`: for files that a program or a spreadsheet reads. */
export function plainAmount(cents: Cents): string {
  const digits = String(Math.abs(cents)).padStart(3, '0');
  return `${cents < 0 ? '-' : ''}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

/** `-1,200.50`: for people. */
export function dollars(cents: Cents): string {
  return plainAmount(cents).replace(/\B(?=(\d{3})+\.)/g, ',');
}

/** `+10.00`: for a difference. */
export function signedDollars(cents: Cents): string {
  return `${cents > 0 ? '+' : ''}${dollars(cents)}`;
}

/** `-25.00 (75.00 ignoring signs)`. The second figure is given only if some amounts cancel others. */
export const netAndGross = ({ cents, grossCents }: { cents: Cents; grossCents: Cents }, net = ''): string =>
  `${dollars(cents)}${net}${grossCents === Math.abs(cents) ? '' : ` (${dollars(grossCents)} ignoring signs)`}`;
