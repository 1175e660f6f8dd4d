import type { Queryable } from '../../database/connection.js';
import type { CycleKey, GtnAmounts, Message, PayCycle } from '../../interface/types.js';
import { cycleName, payCycleOf, sameCycle } from '../../payroll/cycles.js';
import { message } from '../../payroll/messages.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { isOtherLocation } from '../amounts/location.js';
import { rememberSsns } from '../amounts/ssns.js';
import { hasUnaskedDifference } from './corrections.js';
import { listCycles, type Cycle } from './stored-cycles.js';
import { cycleErased, cyclesLoaded, holdBacksFollowIds, registerCycles } from './transitions.js';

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
  await holdBacksFollowIds(tx);
  const fresh = await registerCycles(tx);
  const loaded: Parameters<typeof cyclesLoaded>[1] = [];
  const known = await listCycles(tx);
  for (const cycle of known) {
    const payrollCents = named.find((key) => sameCycle(key, cycle))?.centsByGtn;
    if (!payrollCents) continue;
    const differs = cycle.booked ? await hasUnaskedDifference(tx, cycle, rule) : cycle.processed;
    loaded.push({ ...cycle, payrollCents, differs });
  }
  const unnamed = known.filter(
    (cycle) => cycle.standing === 'unsent' && !named.some((key) => sameCycle(key, cycle)),
  );
  // The campus's own export has come back, and what another campus's left behind must not go out with it.
  const isOwnAgain = named.length > 0 && !(await isOtherLocation(tx));
  const strangers = unnamed.filter(({ fromOtherLocation }) => fromOtherLocation && isOwnAgain);
  for (const cycle of strangers) await cycleErased(tx, cycle);
  const isSpanned = ({ endDate }: Cycle): boolean =>
    named.some((key) => key.endDate < endDate) && named.some((key) => key.endDate > endDate);
  const passedOver = unnamed.filter((cycle) => isSpanned(cycle) && !strangers.includes(cycle));
  await cyclesLoaded(tx, loaded, rule);

  return {
    cycles: loaded.map((cycle) => {
      const waiting = fresh.some((key) => sameCycle(key, cycle)) ? 'new' : 'unprocessed';
      const sent = cycle.differs ? 'processed, changed' : 'processed, unchanged';
      return { ...payCycleOf(cycle), state: cycle.processed ? sent : waiting };
    }),
    messages: [
      ...loaded.flatMap((cycle) => {
        if (cycle.standing === 'before-cut-over') return [message('paidBeforeCutOver', cycleName(cycle))];
        if (cycle.standing === 'sent-elsewhere') return [message('sentElsewhere', cycleName(cycle))];
        return cycle.differs ? [message('sentCycleChanged', cycleName(cycle))] : [];
      }),
      ...strangers.map((cycle) => message('strangerRemoved', cycleName(cycle))),
      ...passedOver.map((cycle) => message('cycleNotNamed', cycleName(cycle))),
    ],
  };
}
