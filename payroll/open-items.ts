import type { Cents, OpenItem } from '../interface/types.js';
import { counted } from './counted.js';
import { dollars } from './money.js';
import { GTNS } from './plans.js';

/** `3f9a1c2e MO 2008-12-31: payroll differs from what was sent. -15.00, 2 employees, 12 days old.` */
export function itemLine({ id, subject, what, cents, employeeCount, ageDays }: OpenItem): string {
  const amount =
    employeeCount > 0
      ? `${dollars(cents)}, ${counted(employeeCount, 'employee')}`
      : cents === 0
        ? 'No known amount'
        : dollars(cents);
  return `${id} ${subject}: ${what}. ${amount}, ${counted(ageDays, 'day')} old.`;
}

/** Amounts owed and amounts overpaid must not cancel. */
export const centsAtStake = (items: OpenItem[]): Cents =>
  items.reduce(
    (sum, { centsByGtn }) => sum + GTNS.reduce((own, gtn) => own + Math.abs(centsByGtn[gtn]), 0),
    0,
  );

/** `2 open items, 1,200.00 in all` */
export const itemsSummary = (items: OpenItem[]): string =>
  `${counted(items.length, 'open item')}, ${dollars(centsAtStake(items))} in all`;
