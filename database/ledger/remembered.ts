// What is owed on a cycle must not be forgotten when someone deletes the cycle from payroll.
import type { CycleKey } from '../../interface/types.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { Queryable } from '../connection.js';
import { listCycles, sameCycle } from './cycles.js';
import type { Cycle } from './cycles.js';
import { deductionsOf, differenceEntries, ENTRY_COLUMNS } from './owed.js';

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
export async function rememberOwed(tx: Queryable, cycle: Cycle, rule: RecordTypeRule): Promise<void> {
  await forgetOwed(tx, cycle);
  await tx.query('update fsa.cycle set check_date = $2 where id = $1', [cycle.id, cycle.checkDate]);
  if (cycle.processed && !cycle.payrollChanged) return;
  const owed =
    cycle.bookings.length > 0
      ? differenceEntries(cycle, rule)
      : `select ${WHOLE_CYCLE}, ${deductionsOf(cycle, rule)}`;
  await tx.query(`insert into fsa.owed select ${cycle.id}, * from (${owed}) owed`);
}

/** After their part of the ledger has changed. */
export async function rememberOwedOn(tx: Queryable, cycles: CycleKey[], rule: RecordTypeRule): Promise<void> {
  for (const cycle of await listCycles(tx))
    if (cycle.present && cycle.id !== null && cycles.some((key) => sameCycle(key, cycle)))
      await rememberOwed(tx, cycle, rule);
}
