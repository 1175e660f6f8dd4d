import type { Cents, OpenItem } from '../../interface/types.js';
import { employeeList } from '../messages.js';
import { GTN_NAMES, GTNS } from '../plans.js';
import { counted } from './counted.js';
import { dollars, netAndGross } from './money.js';

/** `3f9a1c2e MO 2008-12-31: payroll differs from what was sent. -15.00, 2 employees, 12 days old.` */
export function itemLine({ id, subject, what, cents, grossCents, employeeCount, ageDays }: OpenItem): string {
  const amount =
    employeeCount > 0
      ? `${netAndGross({ cents, grossCents })}, ${counted(employeeCount, 'employee')}`
      : cents === 0
        ? 'No known amount'
        : dollars(cents);
  return `${id} ${subject}: ${what}. ${amount}, ${counted(ageDays, 'day')} old.`;
}

/** Its amount with each vendor, and its employees. */
export const itemDetails = (item: OpenItem): string[] =>
  [
    GTNS.filter((gtn) => item.centsByGtn[gtn] !== 0)
      .map((gtn) => `${GTN_NAMES[gtn]} ${dollars(item.centsByGtn[gtn])}`)
      .join('; '),
    item.employeeCount > 0 && item.kind !== 'undelivered' ? `Employees: ${employeeList(item)}` : '',
  ].filter(Boolean);

/** `2 items, 1,200.00 in all` */
export function itemsSummary(items: Pick<OpenItem, 'cents' | 'grossCents'>[]): string {
  const sum = (name: 'cents' | 'grossCents'): Cents => items.reduce((all, item) => all + item[name], 0);
  return `${counted(items.length, 'item')}, ${netAndGross({ cents: sum('cents'), grossCents: sum('grossCents') }, ' in all')}`;
}
