import type { CycleKey, Outcome } from '../../../interface/types.js';
import { cycleName } from '../../../payroll/cycles.js';
import { InputError } from '../../../payroll/errors.js';
import { audited } from '../../audit.js';
import type { Requester } from '../../audit.js';
import type { Database, Queryable } from '../../connection.js';
import { writeJournal } from '../../journal.js';
import { listCycles, reopenCycle, sameCycle } from '../cycles/cycles.js';
import type { Cycle } from '../cycles/cycles.js';
import { liveRevision } from '../sealing/revisions.js';
import type { Snapshot } from '../sealing/revisions.js';

export async function requireCycle(db: Queryable, key: CycleKey): Promise<Cycle> {
  const cycle = (await listCycles(db)).find((candidate) => sameCycle(candidate, key));
  if (!cycle)
    throw new InputError(
      `There is no pay cycle ${cycleName(key)}. Check the code and the end date; fsa reconcile lists the cycles.`,
    );
  return cycle;
}

export async function requireRevision(db: Queryable, period: string): Promise<Snapshot> {
  const live = await liveRevision(db, period);
  if (!live) throw new InputError(`${period} has not been sealed. Run it with fsa run ${period}.`);
  return live;
}

/** Sets a cycle to `N`, so that the next run sends the difference between payroll and the ledger. */
export function adjustCycle(
  db: Database,
  request: Requester & { cycle: CycleKey; sendInFull: boolean },
): Promise<Outcome> {
  const name = cycleName(request.cycle);
  return audited(db, { ...request, action: 'adjust', subject: name }, async (tx) => {
    const cycle = await requireCycle(tx, request.cycle);
    if (!cycle.present)
      throw new InputError(`${name} has been purged from payroll. Load it again, then reprocess it.`);
    if (cycle.sentElsewhere && !request.sendInFull) {
      throw new InputError(
        `${name} was ${cycle.beforeCutOver ? 'paid before the cut-over' : 'marked processed'}, but the ledger does not know what was sent, so all of it would go again. ` +
          'If the vendor has it, settle it: fsa reconcile lists it as an open item. If not, add --send-in-full ("sendInFull": true).',
      );
    }
    if (!cycle.processed && !cycle.sentElsewhere && !cycle.openForHoldBack)
      return { outcome: `${name} was already waiting for the next run. Nothing changed.` };

    await reopenCycle(tx, cycle);
    await writeJournal(tx, { kind: 'adjust', cycle: { code: cycle.code, endDate: cycle.endDate } });
    return {
      outcome: `${name} is set to N. The next run sends ${cycle.sentElsewhere ? 'all of it' : 'the difference'}.`,
    };
  });
}
