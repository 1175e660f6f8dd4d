// What is owed on a cycle must not be forgotten when someone deletes the cycle from payroll.
import type { CycleKey, GtnAmounts } from '../../../interface/types.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import type { Queryable } from '../../connection.js';
import { listCycles, sameCycle } from './cycles.js';
import type { Cycle } from './cycles.js';
import { deductionsOf, differenceEntries, ENTRY_COLUMNS, perGtn } from '../amounts/owed.js';

/** Stands for the employee in the one row that a cycle never sent has. */
const WHOLE_CYCLE = `''`;

/** Payroll less the ledger, as entries: worked out if payroll has the cycle, and otherwise as last remembered. */
export function outstandingEntries(cycle: Cycle, rule: RecordTypeRule): string {
  return cycle.present
    ? differenceEntries(cycle, rule)
    : `select ${ENTRY_COLUMNS} from fsa.owed where cycle_id = ${cycle.id}`;
}

export async function forgetOwed(tx: Queryable, cycle: Pick<Cycle, 'id'>): Promise<void> {
  await tx.query('delete from fsa.owed where cycle_id = $1', [cycle.id]);
}

/** For a cycle that payroll has. The caller holds the ledger lock. */
async function rememberOwed(
  tx: Queryable,
  cycle: Cycle,
  rule: RecordTypeRule,
  inPayroll?: GtnAmounts,
): Promise<void> {
  await forgetOwed(tx, cycle);
  await tx.query('update fsa.cycle set check_date = $2 where id = $1', [cycle.id, cycle.checkDate]);
  if (cycle.processed && !cycle.payrollChanged) return;
  const totals = inPayroll ? perGtn((gtn) => `${inPayroll[gtn]}::bigint`) : deductionsOf(cycle, rule);
  const owed =
    cycle.bookings.length > 0 ? differenceEntries(cycle, rule) : `select ${WHOLE_CYCLE}, ${totals}`;
  await tx.query(`insert into fsa.owed select ${cycle.id}, * from (${owed}) owed`);
}

/** With payroll's totals, if the caller has just added them up. */
export type TotalledCycle = CycleKey & { payrollCents?: GtnAmounts };

/** After payroll's or the ledger's part of them has changed. */
export async function rememberOwedOn(
  tx: Queryable,
  cycles: TotalledCycle[],
  rule: RecordTypeRule,
): Promise<void> {
  for (const cycle of await listCycles(tx)) {
    const named = cycles.find((key) => sameCycle(key, cycle));
    if (named && cycle.present && cycle.id !== null) await rememberOwed(tx, cycle, rule, named.payrollCents);
  }
}
