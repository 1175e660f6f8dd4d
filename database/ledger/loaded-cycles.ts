import type { CycleKey, Message, PayCycle } from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import { message } from '../../payroll/messages.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { Queryable } from '../connection.js';
import { listCycles, registerCycles, sameCycle } from './cycles.js';
import { compareCycle, differs } from './owed.js';

export interface LoadedCycle extends PayCycle {
  state: 'new' | 'unprocessed' | 'processed, unchanged' | 'processed, changed';
}

/** Tells the ledger that a load has replaced these cycles' deductions. */
export async function noteLoadedCycles(
  tx: Queryable,
  named: CycleKey[],
  rule: RecordTypeRule,
): Promise<{ cycles: LoadedCycle[]; messages: Message[] }> {
  const fresh = await registerCycles(tx);
  const loaded: LoadedCycle[] = [];
  for (const cycle of await listCycles(tx)) {
    if (!named.some((key) => sameCycle(key, cycle))) continue;
    const changed = cycle.processed && (cycle.sentElsewhere || differs(await compareCycle(tx, cycle, rule)));
    // The new version makes a run that has this cycle in its snapshot start over.
    await tx.query('update fsa.cycle set version = version + 1, payroll_changed = $2 where id = $1', [
      cycle.id,
      changed || !cycle.processed,
    ]);
    const waiting = fresh.some((key) => sameCycle(key, cycle)) ? 'new' : 'unprocessed';
    const { code, endDate, checkDate } = cycle;
    loaded.push({
      code,
      endDate,
      checkDate,
      state: !cycle.processed ? waiting : changed ? 'processed, changed' : 'processed, unchanged',
    });
  }
  const changed = loaded.filter(({ state }) => state === 'processed, changed');
  return { cycles: loaded, messages: changed.map((cycle) => message('sentCycleChanged', cycleName(cycle))) };
}
