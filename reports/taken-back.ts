// What delivered files carried and their vendors rejected. It is no longer in the ledger, though it is in those files.
import type { Cents, Plan, Program } from '../interface/types.js';
import { VENDORS } from '../payroll/plans.js';
import type { Queryable } from '../database/connection.js';
import { perGtn } from '../ledger/amounts/entries.js';

export interface TakenBack {
  file: string;
  year: number;
  centsByPlan: Record<Plan, Cents>;
}

/** By file that still counts as sent, oldest first: everyone's, or one employee's. */
export async function takenBack(db: Queryable, employeeId?: string): Promise<TakenBack[]> {
  const rows = await db.query<{ file: string; year: number; program: Program } & Record<string, Cents>>(
    `select f.name as file, f.program, (s.details #>> '{spec,year}')::int as year,
            ${perGtn((gtn) => `coalesce(sum(cents_${gtn}), 0)::bigint as "${gtn}"`)}
     from fsa.rejected r join fsa.file f on f.id = r.file_id join fsa.snapshot s on s.id = f.snapshot_id
     where s.state = 'live' and employee_id = coalesce($1, employee_id) group by f.id, s.id order by f.id`,
    [employeeId],
  );
  return rows.map((row) => {
    const { health, dependentCare } = VENDORS[row.program].gtn;
    return {
      file: row.file,
      year: row.year,
      centsByPlan: { health: row[health]!, dependentCare: row[dependentCare]! },
    };
  });
}
