// The one rule for money: a run owes what payroll holds, less what the ledger says was sent.
import { queryOne, type Queryable } from '../../database/connection.js';
import type { Cents, CycleKey, Gtn } from '../../interface/types.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { payrollOf } from './deductions.js';
import { allOf, asEntries, entriesOf, ENTRY_COLUMNS, perGtn, type Entries } from './entries.js';
import { FORMER_IDS, underCurrentIds } from './ssns.js';

/** A cycle, as far as its amounts go. */
export interface BookedPayroll extends CycleKey {
  id: number | null;
  present: boolean;
  /** `period` is null for a cut-over or a settlement. */
  bookings: { id: number; period: string | null }[];
}

/** The IDs of all the cycle's live bookings. */
export const bookingsOf = ({ bookings }: Pick<BookedPayroll, 'bookings'>): number[] =>
  bookings.map(({ id }) => id);

/** The IDs of the bookings by which a period's live files carried the cycle. */
export const bookingsIn = ({ bookings }: BookedPayroll, period: string | undefined): number[] =>
  bookings.filter((booking) => booking.period === period).map(({ id }) => id);

const difference = (gtn: Gtn): string => `coalesce(payroll_${gtn}, 0) - coalesce(sent_${gtn}, 0)`;

/** Each person's amounts in payroll, beside those that count as sent. */
const payrollBeside = (cycle: CycleKey, sent: Entries, rule: RecordTypeRule): string => `(
  with former_ids as materialized (${FORMER_IDS})
  select employee_id, ${perGtn((gtn) => `payroll.cents_${gtn} as payroll_${gtn}, sent.cents_${gtn} as sent_${gtn}`)}
  from (${underCurrentIds(payrollOf(cycle, rule), 'former_ids')}) payroll
  full join (${underCurrentIds(sent, 'former_ids')}) sent using (employee_id)
) compared`;

/**
 * What a run owes for one cycle, as entries: null where the employee has neither a row nor a difference.
 * When rebuilding a period, its own earlier booking does not count as sent.
 */
export function owedEntries(cycle: BookedPayroll, rule: RecordTypeRule, period?: string): Entries {
  const own = bookingsIn(cycle, period);
  const others = bookingsOf(cycle).filter((id) => !own.includes(id));
  // Payroll has purged it, so the discarded files are the only record of what is owed.
  if (!cycle.present) return entriesOf(own);
  if (others.length === 0) return payrollOf(cycle, rule);

  const active = (gtn: Gtn): string => `payroll_${gtn} is not null or sent_${gtn} <> 0`;
  return asEntries`
    select employee_id, ${perGtn((gtn) => `case when ${active(gtn)} then ${difference(gtn)} end as cents_${gtn}`)}
    from ${payrollBeside(cycle, entriesOf(others), rule)}
    where ${perGtn(active, ' or ')}`;
}

export interface GtnComparison {
  gtn: Gtn;
  payrollCents: Cents;
  ledgerCents: Cents;
  /** Two errors can cancel in a total, so employees are counted too. */
  employeesDiffering: number;
}

/** Payroll against the ledger for a cycle that is present. */
export async function compareCycle(
  db: Queryable,
  cycle: BookedPayroll,
  rule: RecordTypeRule,
): Promise<GtnComparison[]> {
  const comparison = (gtn: Gtn): string => `json_build_object(
    'gtn', '${gtn}',
    'payrollCents', coalesce(sum(payroll_${gtn}), 0),
    'ledgerCents', coalesce(sum(sent_${gtn}), 0),
    'employeesDiffering', count(*) filter (where ${difference(gtn)} <> 0))`;
  const from = payrollBeside(cycle, entriesOf(bookingsOf(cycle)), rule);
  return (
    await queryOne<{ plans: GtnComparison[] }>(
      db,
      `select json_build_array(${perGtn(comparison)}) as plans from ${from}`,
    )
  ).plans;
}

export const differs = (plans: GtnComparison[]): boolean => plans.some((plan) => plan.employeesDiffering > 0);

/** Payroll less the ledger, and less `besides`, for a cycle that is present: only for employees who differ. */
export const differenceEntries = (
  cycle: BookedPayroll,
  rule: RecordTypeRule,
  ...besides: Entries[]
): Entries => asEntries`
  select employee_id, ${perGtn((gtn) => `${difference(gtn)} as cents_${gtn}`)}
  from ${payrollBeside(cycle, allOf([entriesOf(bookingsOf(cycle)), ...besides]), rule)}
  where ${perGtn((gtn) => `${difference(gtn)} <> 0`, ' or ')}`;

/** Whether payroll has the cycle, and differs from the ledger under any of these GTNs. */
export const differsUnder = async (
  db: Queryable,
  cycle: BookedPayroll,
  gtns: readonly Gtn[],
  rule: RecordTypeRule,
): Promise<boolean> =>
  cycle.present && differs((await compareCycle(db, cycle, rule)).filter(({ gtn }) => gtns.includes(gtn)));

/** Payroll less the ledger: worked out if payroll has the cycle, and otherwise as last remembered. */
export const outstandingEntries = (cycle: BookedPayroll, rule: RecordTypeRule): Entries =>
  cycle.present
    ? differenceEntries(cycle, rule)
    : asEntries`select ${ENTRY_COLUMNS} from fsa.owed where cycle_id = ${cycle.id ?? 'null'}`;
