import type { Message, PayCycle } from '../../../interface/types.js';
import { cycleName } from '../../../payroll/cycles.js';
import { message } from '../../../payroll/messages.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import type { Queryable } from '../../connection.js';
import { listCycles, registerCycles, sameCycle } from './cycles.js';
import { differsUnexpectedly } from '../amounts/owed.js';
import { rememberOwedOn } from './transitions.js';
import type { TotalledCycle } from './transitions.js';
import { rememberSsns } from '../amounts/ssns.js';

export interface LoadedCycle extends PayCycle {
  state: 'new' | 'unprocessed' | 'processed, unchanged' | 'processed, changed';
}

/** Tells the ledger that a load has replaced these cycles' deductions. */
export async function noteLoadedCycles(
  tx: Queryable,
  named: TotalledCycle[],
  rule: RecordTypeRule,
): Promise<{ cycles: LoadedCycle[]; messages: Message[] }> {
  await rememberSsns(tx);
  const fresh = await registerCycles(tx);
  const cycles: LoadedCycle[] = [];
  const messages: Message[] = [];
  for (const cycle of await listCycles(tx)) {
    if (!named.some((key) => sameCycle(key, cycle))) continue;
    const changed = cycle.bookings.length > 0 ? await differsUnexpectedly(tx, cycle, rule) : cycle.processed;
    // The new version makes a run that has this cycle in its snapshot start over.
    await tx.query('update fsa.cycle set version = version + 1, payroll_changed = $2 where id = $1', [
      cycle.id,
      changed || !cycle.processed,
    ]);
    const waiting = fresh.some((key) => sameCycle(key, cycle)) ? 'new' : 'unprocessed';
    const { code, endDate, checkDate } = cycle;
    cycles.push({
      code,
      endDate,
      checkDate,
      state: !cycle.processed ? waiting : changed ? 'processed, changed' : 'processed, unchanged',
    });
    if (changed) messages.push(message('sentCycleChanged', cycleName(cycle)));
    else if (cycle.sentElsewhere && cycle.beforeCutOver)
      messages.push(message('paidBeforeCutOver', cycleName(cycle)));
  }
  await rememberOwedOn(tx, named, rule);
  return { cycles, messages };
}
