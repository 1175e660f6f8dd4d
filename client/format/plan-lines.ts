// A request's plan as text.
import type { PlannedMoney, RequestPlan } from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import { employeeList } from '../../payroll/messages.js';
import { accountName } from '../../payroll/requests/plan-words.js';
import { dollars } from '../../payroll/wording/money.js';
import { table, wrapped } from './text-layout.js';

const hasBothSigns = ({ cents, grossCents }: PlannedMoney): boolean => Math.abs(cents) !== grossCents;

export const planLines = (plan: RequestPlan): string[] => [
  ...wrapped(plan.summary),
  ...table(
    ['Account', 'In all', ...(plan.money.some(hasBothSigns) ? ['Ignoring signs'] : [])],
    plan.money.map((part) => [
      `${accountName(part)} ${part.year}`,
      dollars(part.cents),
      hasBothSigns(part) ? dollars(part.grossCents) : '',
    ]),
  ),
  ...(plan.employeeCount > 0 ? wrapped(`Employees: ${employeeList(plan)}`) : []),
  ...(plan.cycles.length > 0
    ? wrapped(
        `Pay cycles: ${plan.cycles.map((cycle) => `${cycleName(cycle)}, paid ${cycle.checkDate}`).join('; ')}`,
      )
    : []),
  ...plan.files.map(
    ({ name, revision, sha256 }) => `${name}, revision ${revision}, SHA-256 ${sha256.slice(0, 16)}...`,
  ),
  `Ticket: ${plan.ticket}`,
];
