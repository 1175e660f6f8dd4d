import type { Cents, OpenItem } from '../../interface/types.js';
import { counted } from './counted.js';
import { dollars } from './money.js';

/** `3f9a1c2e MO 2008-12-31: payroll differs from what was sent. -15.00, 2 employees, 12 days old.` */
export function itemLine({ id, subject, what, cents, grossCents, employeeCount, ageDays }: OpenItem): string {
  const gross = grossCents === Math.abs(cents) ? '' : ` net of ${dollars(grossCents)}`;
  const amount =
    employeeCount > 0
      ? `${dollars(cents)}${gross}, ${counted(employeeCount, 'employee')}`
      : cents === 0
        ? 'No known amount'
        : dollars(cents);
  return `${id} ${subject}: ${what}. ${amount}, ${counted(ageDays, 'day')} old.`;
}

export const centsAtStake = (items: OpenItem[]): Cents =>
  items.reduce((sum, { grossCents }) => sum + grossCents, 0);

/** `2 open items, 1,200.00 in all` */
export const itemsSummary = (items: OpenItem[]): string =>
  `${counted(items.length, 'open item')}, ${dollars(centsAtStake(items))} in all`;
