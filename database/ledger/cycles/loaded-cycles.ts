import type { CycleKey, GtnAmounts, Message, PayCycle } from '../../../interface/types.js';
import { cycleName, payCycleOf, sameCycle } from '../../../payroll/cycles.js';
import { message } from '../../../payroll/messages.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import type { Queryable } from '../../connection.js';
import { rememberSsns } from '../amounts/ssns.js';
import { differsUnexpectedly, listCycles } from './cycles.js';
import { cyclesLoaded, registerCycles } from './transitions.js';

export interface LoadedCycle extends PayCycle {
  state: 'new' | 'unprocessed' | 'processed, unchanged' | 'processed, changed';
}

/** Tells the ledger that a load has replaced these cycles' deductions. */
export async function noteLoadedCycles(
  tx: Queryable,
  named: (CycleKey & { centsByGtn: GtnAmounts })[],
  rule: RecordTypeRule,
): Promise<{ cycles: LoadedCycle[]; messages: Message[] }> {
  await rememberSsns(tx);
  const fresh = await registerCycles(tx);
  const loaded: Parameters<typeof cyclesLoaded>[1] = [];
  for (const cycle of await listCycles(tx)) {
    const payrollCents = named.find((key) => sameCycle(key, cycle))?.centsByGtn;
    if (!payrollCents) continue;
    const differs = cycle.booked ? await differsUnexpectedly(tx, cycle, rule) : cycle.processed;
    loaded.push({ ...cycle, payrollCents, differs });
  }
  await cyclesLoaded(tx, loaded, rule);

  return {
    cycles: loaded.map((cycle) => {
      const waiting = fresh.some((key) => sameCycle(key, cycle)) ? 'new' : 'unprocessed';
      const sent = cycle.differs ? 'processed, changed' : 'processed, unchanged';
      return { ...payCycleOf(cycle), state: cycle.processed ? sent : waiting };
    }),
    messages: loaded.flatMap((cycle) => {
      if (cycle.differs) return [message('sentCycleChanged', cycleName(cycle))];
      return cycle.standing === 'before-cut-over' ? [message('paidBeforeCutOver', cycleName(cycle))] : [];
    }),
  };
}
