import type { CycleKey, GtnAmounts } from '../../interface/types.js';
import { GTNS, type RecordTypeRule } from '../../payroll/plans.js';
import type { Queryable } from '../../database/connection.js';
import { IS_FSA_GTN, recordTypeTaken, SOURCE_COUNTS } from '../../ledger/amounts/deductions.js';
import { perGtn } from '../../ledger/amounts/entries.js';

export interface Deductions {
  employees: number;
  centsByGtn: GtnAmounts;
}

/** A cycle's FSA deductions in payroll: those that count, and by reason those that no file will carry. */
export interface CycleFigures extends Deductions {
  uncounted: (Deductions & { reason: string })[];
}

type Row = GtnAmounts & { reason: string | null; employees: number };

const deductionsOf = (row?: Row): Deductions => ({
  employees: row?.employees ?? 0,
  centsByGtn: Object.fromEntries(GTNS.map((gtn) => [gtn, row?.[gtn] ?? 0])) as GtnAmounts,
});

export async function cycleFigures(
  tx: Queryable,
  cycle: CycleKey,
  rule: RecordTypeRule,
): Promise<CycleFigures> {
  const rows = await tx.query<Row>(
    `select case when not (${recordTypeTaken(rule)}) then 'record type ' || record_type
                 when ${SOURCE_COUNTS} then null
                 when ded_source_code = 'P' then 'source P, refunded'
                 else 'source ' || ded_source_code || ', which is not blank, D, R or P' end as reason,
            count(distinct employee_id) as employees,
            ${perGtn((gtn) => `(100 * sum(gtn_amt) filter (where gtn_number = '${gtn}'))::bigint as "${gtn}"`)}
     from pps.pppdrc
     where pay_cycle_end_date = $1 and pay_cycle_code = $2 and gtn_number ${IS_FSA_GTN}
     group by 1 order by 1`,
    [cycle.endDate, cycle.code],
  );
  return {
    ...deductionsOf(rows.find(({ reason }) => reason === null)),
    uncounted: rows.flatMap((row) =>
      row.reason === null ? [] : [{ reason: row.reason, ...deductionsOf(row) }],
    ),
  };
}
