// Which of payroll's deductions count.
import type { CycleKey } from '../../interface/types.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { literal } from '../../database/connection.js';
import { asEntries, perGtn, type Entries } from './entries.js';

export const IS_FSA_GTN = `in (${perGtn(literal)})`;

/** A `pppdrc` row of another record type is left out of both selection and sums. */
export function recordTypeTaken(rule: RecordTypeRule): string {
  const except65 = `record_type is distinct from '65'`;
  if (rule === 'except-65') return except65;
  return `case when gtn_number in ('226', '227') then coalesce(record_type, '') collate "C" <= '65' else ${except65} end`;
}

/** Blank, D (from a suspended balance), R (a receivable), or P (a prepayment) unless it is a refund. */
export const SOURCE_COUNTS = `(ded_source_code is null or ded_source_code in ('', ' ', 'D', 'R')
  or (ded_source_code = 'P' and trans_type is distinct from 'R'))`;

export function payrollOf(cycle: CycleKey, rule: RecordTypeRule): Entries {
  const cents = `case when ${SOURCE_COUNTS} then (gtn_amt * 100)::bigint else 0 end`;
  return asEntries`
    select employee_id::text collate "C" as employee_id,
           ${perGtn((gtn) => `(sum(${cents}) filter (where gtn_number = '${gtn}'))::bigint as cents_${gtn}`)}
    from pps.pppvzdrc_drc
    where pay_cycle_end_date = ${literal(cycle.endDate)} and pay_cycle_code = ${literal(cycle.code)}
      and gtn_number ${IS_FSA_GTN} and ${recordTypeTaken(rule)}
    group by 1`;
}
