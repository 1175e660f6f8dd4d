// The one rule for money: a run owes what payroll holds, less what the ledger says was sent.
import type { Cents, CycleKey, Gtn, GtnAmounts } from '../../../interface/types.js';
import { GTNS } from '../../../payroll/plans.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import type { Figures } from '../../../payroll/review/facts.js';
import { literal, queryOne } from '../../connection.js';
import type { Queryable } from '../../connection.js';
import { bookingsIn } from '../cycles/cycles.js';
import type { Cycle } from '../cycles/cycles.js';
import { isValidSsn } from './ssns.js';

/** Repeats an SQL expression for each of the four GTNs. */
export const perGtn = (expression: (gtn: Gtn) => string, separator = ', '): string =>
  GTNS.map(expression).join(separator);

export const IS_FSA_GTN = `in (${perGtn(literal)})`;
export const ENTRY_COLUMNS = `employee_id, ${perGtn((gtn) => `cents_${gtn}`)}`;

/** A `pppdrc` row of another record type is left out of both selection and sums. */
export function recordTypeTaken(rule: RecordTypeRule): string {
  const except65 = `record_type is distinct from '65'`;
  if (rule === 'except-65') return except65;
  return `case when gtn_number in ('226', '227') then coalesce(record_type, '') collate "C" <= '65' else ${except65} end`;
}

/** Blank, D (from a suspended balance), R (a receivable), or P (a prepayment) unless it is a refund. */
export const SOURCE_COUNTS = `(ded_source_code is null or ded_source_code in ('', ' ', 'D', 'R')
  or (ded_source_code = 'P' and trans_type is distinct from 'R'))`;

// These fragments end up inside COPY, which takes no parameters, so their values are escaped literals.

export const inBookings = (bookingIds: number[]): string =>
  `booking_id = any (${literal(`{${bookingIds.join(',')}}`)}::int[])`;

export const entriesOf = (bookingIds: number[]): string =>
  `select ${ENTRY_COLUMNS} from fsa.entry where ${inBookings(bookingIds)}`;

/** One row per employee from rows shaped like entries. */
export function sumByEmployee(entries: string): string {
  return `select employee_id, ${perGtn((gtn) => `sum(cents_${gtn})::bigint as cents_${gtn}`)} from (${entries}) entries group by employee_id`;
}

/** The rest of a `select` that sums a cycle's deductions by GTN. */
export function deductionsOf(cycle: CycleKey, rule: RecordTypeRule): string {
  const cents = `case when ${SOURCE_COUNTS} then (gtn_amt * 100)::bigint else 0 end`;
  return `${perGtn((gtn) => `(sum(${cents}) filter (where gtn_number = '${gtn}'))::bigint as cents_${gtn}`)}
    from pps.pppvzdrc_drc
    where pay_cycle_end_date = ${literal(cycle.endDate)} and pay_cycle_code = ${literal(cycle.code)}
      and gtn_number ${IS_FSA_GTN} and ${recordTypeTaken(rule)}`;
}

export const payrollOf = (cycle: CycleKey, rule: RecordTypeRule): string =>
  `select employee_id::text collate "C" as employee_id, ${deductionsOf(cycle, rule)} group by 1`;

const difference = (gtn: Gtn): string => `coalesce(payroll_${gtn}, 0) - coalesce(sent_${gtn}, 0)`;

/**
 * The vendors know people by SSN. So when an employee ID has left payroll and its SSN is now another ID's, the old
 * ID's amounts count as the new one's. The change then moves no money, and has no two halves to come apart.
 */
function payrollBesideLedger(cycle: CycleKey, bookingIds: number[], rule: RecordTypeRule): string {
  const underCurrentIds = (entries: string): string =>
    sumByEmployee(`select coalesce(new_id, employee_id) as employee_id, ${perGtn((gtn) => `cents_${gtn}`)}
                   from (${entries}) entries left join renamed using (employee_id)`);
  return `(
    with renamed as materialized (
      select gone.employee_id, min(pay.employee_id) as new_id
      from (select employee_id, ssn from fsa.entry where ${inBookings(bookingIds)}
            union all select employee_id, ssn from fsa.last_ssn) gone
      join (select employee_id::text collate "C" as employee_id, rtrim(ssn) collate "C" as ssn from pps.pppvzpay_pay where ${isValidSsn('ssn')}
            union all select last.employee_id, last.ssn from fsa.last_ssn last
                      join pps.pppvzpay_pay pay using (employee_id) where ${isValidSsn('pay.ssn')} is not true) pay using (ssn)
      where not exists (select from pps.pppvzpay_pay old where old.employee_id = gone.employee_id)
      group by 1
    )
    select employee_id, ${perGtn((gtn) => `payroll.cents_${gtn} as payroll_${gtn}, sent.cents_${gtn} as sent_${gtn}`)}
    from (${underCurrentIds(payrollOf(cycle, rule))}) payroll
    full join (${underCurrentIds(entriesOf(bookingIds))}) sent using (employee_id)
  ) compared`;
}

/**
 * What a run owes for one cycle, as entries: null where the employee has neither a row nor a difference.
 * When rebuilding a period, its own earlier booking does not count as sent.
 */
export function owedEntries(cycle: Cycle, rule: RecordTypeRule, period?: string): string {
  const own = bookingsIn(cycle, period);
  const others = cycle.bookings.map(({ id }) => id).filter((id) => !own.includes(id));
  // Payroll has purged it, so the discarded files are the only record of what is owed.
  if (!cycle.present) return entriesOf(own);
  if (others.length === 0) return payrollOf(cycle, rule);

  const active = (gtn: Gtn): string => `payroll_${gtn} is not null or sent_${gtn} <> 0`;
  return `
    select employee_id, ${perGtn((gtn) => `case when ${active(gtn)} then ${difference(gtn)} end as cents_${gtn}`)}
    from ${payrollBesideLedger(cycle, others, rule)}
    where ${perGtn(active, ' or ')}`;
}

export function totalsOf(db: Queryable, entries: string): Promise<GtnAmounts> {
  return queryOne(
    db,
    `select ${perGtn((gtn) => `coalesce(sum(cents_${gtn}), 0)::bigint as "${gtn}"`)} from (${entries}) entries`,
  );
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
  cycle: Cycle,
  rule: RecordTypeRule,
): Promise<GtnComparison[]> {
  const comparison = (gtn: Gtn): string => `json_build_object(
    'gtn', '${gtn}',
    'payrollCents', coalesce(sum(payroll_${gtn}), 0),
    'ledgerCents', coalesce(sum(sent_${gtn}), 0),
    'employeesDiffering', count(*) filter (where ${difference(gtn)} <> 0))`;
  const from = payrollBesideLedger(
    cycle,
    cycle.bookings.map(({ id }) => id),
    rule,
  );
  return (
    await queryOne<{ plans: GtnComparison[] }>(
      db,
      `select json_build_array(${perGtn(comparison)}) as plans from ${from}`,
    )
  ).plans;
}

export const differs = (plans: GtnComparison[]): boolean => plans.some((plan) => plan.employeesDiffering > 0);

/** Payroll less the ledger for a cycle that is present, as entries: only for employees who differ. */
export function differenceEntries(cycle: Cycle, rule: RecordTypeRule): string {
  return `
    select employee_id, ${perGtn((gtn) => `${difference(gtn)} as cents_${gtn}`)}
    from ${payrollBesideLedger(
      cycle,
      cycle.bookings.map(({ id }) => id),
      rule,
    )}
    where ${perGtn((gtn) => `${difference(gtn)} <> 0`, ' or ')}`;
}

export const isOneOf = (employeeIds: string[]): string =>
  `employee_id = any (array[${employeeIds.map(literal).join(', ')}]::text[])`;

export const entriesWhere = (entries: string, condition: string): string =>
  `select * from (${entries}) entries where ${condition}`;

/** What is owed to a held-back employee is no news. */
export async function differsUnexpectedly(
  db: Queryable,
  cycle: Cycle,
  rule: RecordTypeRule,
): Promise<boolean> {
  const expected = cycle.processed ? [] : cycle.heldBack;
  return (
    (await db.query(`${entriesWhere(differenceEntries(cycle, rule), `not ${isOneOf(expected)}`)} limit 1`))
      .length > 0
  );
}

/** How many employees have money among the entries, and how much in all. */
export function figuresOf(db: Queryable, entries: string): Promise<Figures> {
  return queryOne(
    db,
    `select count(*) as employees, coalesce(sum(${perGtn((gtn) => `coalesce(cents_${gtn}, 0)`, ' + ')}), 0)::bigint as cents
     from (${entries}) entries where ${HAS_MONEY}`,
  );
}

export const refundsIn = (entries: string): string =>
  `select employee_id, ${perGtn((gtn) => `least(cents_${gtn}, 0) as cents_${gtn}`)} from (${entries}) entries`;

export const allOf = (entries: string[]): string =>
  [entriesOf([]), ...entries].map((sql) => `(${sql})`).join(' union all ');

/** Only the amounts of these GTNs, and only the entries that have any. */
export const onlyGtns = (entries: string, gtns: readonly Gtn[], alsoColumns = ''): string => `
  select employee_id, ${perGtn((gtn) => (gtns.includes(gtn) ? `cents_${gtn}` : `null::bigint as cents_${gtn}`))}${alsoColumns}
  from (${entries}) entries where ${gtns.map((gtn) => `cents_${gtn} is not null`).join(' or ')}`;

export const HAS_MONEY = `(${perGtn((gtn) => `cents_${gtn} <> 0`, ' or ')})`;
