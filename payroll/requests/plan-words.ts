// A plan, worded once for the terminal, the Temporal UI and the audit table.
import type { PendingCorrection, PlannedMoney, RequestPlan } from '../../interface/types.js';
import { employeeList } from '../messages.js';
import { GTN_NAMES, VENDOR_PROGRAMS, VENDORS } from '../plans.js';
import { dollars, netAndGross } from '../wording/money.js';

export const accountName = ({ vendor, plan }: PlannedMoney): string =>
  GTN_NAMES[VENDORS[VENDOR_PROGRAMS[vendor]].gtn[plan]];

/** Whose money, and how much with each vendor. Empty if the plan names nobody and moves none. */
export function moneyLines(plan: RequestPlan): string[] {
  const each = plan.money.map((part) => `${accountName(part)} ${part.year}: ${netAndGross(part)}`);
  return [
    ...(each.length > 0
      ? [`${each.join('; ')}.${each.length > 1 ? ` In all, ${netAndGross(plan)}.` : ''}`]
      : []),
    ...(plan.employeeCount > 0 ? [`Employees: ${employeeList(plan)}.`] : []),
  ];
}

export const planLine = (plan: RequestPlan): string => [plan.summary, ...moneyLines(plan)].join(' ');

/**
 * A ticket is six digits of a digest of the whole plan, then two of a digest of each of these parts. So a ticket that is
 * out of date tells which parts have changed, although nobody has kept the plan that it was for.
 */
export const TICKET_PARTS = [
  'the amounts, or whose they are',
  'the pay cycles',
  'the files, or what has been decided since',
];

/** Which of `TICKET_PARTS` differ. */
export function changedParts(given: string, { ticket }: RequestPlan): number[] {
  const digitsOf = (whole: string, part: number): string => whole.slice(6 + 2 * part, 8 + 2 * part);
  return given.length === ticket.length
    ? [...TICKET_PARTS.keys()].filter((part) => digitsOf(given, part) !== digitsOf(ticket, part))
    : [];
}

/** `between` is a sentence about what came between, or is empty. */
export function staleTicketLine(given: string, plan: RequestPlan, between: string): string {
  const changed = changedParts(given, plan).map((part) => TICKET_PARTS[part]);
  const what = changed.length > 0 ? ` What differs: ${changed.join('; ')}.` : '';
  return `Nothing was changed, because ticket ${given} is out of date: the figures have changed since it was shown.${what}${between} It would now do this. ${planLine(plan)} Check it afresh before you ask again.`;
}

/** A file's ticket is a number. */
export const ticketAsTyped = ({ ticket }: Pick<RequestPlan, 'ticket'>): string | number =>
  ticket.length < 12 ? Number(ticket) : ticket;

/** `3f9a1c2e take-back of 2009-01-S1: 22.00, by ada` */
export const correctionLine = ({
  id,
  kind,
  subject,
  cents,
  employeeId,
  requestedBy,
}: PendingCorrection): string =>
  `${id} ${kind === 'replace' ? 'replacement' : kind} of ${subject}${cents === null ? '' : `: ${dollars(cents)}`}${employeeId ? ` for ${employeeId}` : ''}, by ${requestedBy}`;
