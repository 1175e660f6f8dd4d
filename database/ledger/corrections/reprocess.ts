// Asking the next run to send the difference between payroll and the ledger.
import type { CycleKey } from '../../../interface/types.js';
import { cycleName, isUnknownToLedger } from '../../../payroll/cycles.js';
import { InputError } from '../../../payroll/errors.js';
import { requireCycle } from '../cycles/cycles.js';
import { cyclesReopened } from '../cycles/transitions.js';
import type { Correction } from './correction.js';

export const reprocessing: Correction<{ cycle: CycleKey; sendInFull?: boolean }, 'adjust'> = {
  action: 'adjust',
  subject: ({ cycle }) => cycleName(cycle),

  async act(tx, request, rule) {
    const cycle = await requireCycle(tx, request.cycle);
    const name = cycleName(cycle);
    if (!cycle.present)
      throw new InputError(`${name} has been purged from payroll. Load it again, then reprocess it.`);
    if (isUnknownToLedger(cycle) && !request.sendInFull) {
      throw new InputError(
        `${name} was ${cycle.standing === 'before-cut-over' ? 'paid before the cut-over' : 'marked processed'}, but the ledger does not know what was sent, so all of it would go again. ` +
          'If the vendor has it, settle it: fsa reconcile lists it as an open item. If not, add --send-in-full ("sendInFull": true).',
      );
    }
    if (cycle.standing === 'unsent' || cycle.standing === 'reopened')
      return { outcome: `${name} was already waiting for the next run. Nothing changed.` };

    await cyclesReopened(tx, [cycle], rule);
    return {
      outcome: `${name} is set to N. The next run sends ${isUnknownToLedger(cycle) ? 'all of it' : 'the difference'}.`,
      event: { kind: 'adjust', cycle: { code: cycle.code, endDate: cycle.endDate } },
    };
  },

  async restore(tx, event, rule) {
    await cyclesReopened(tx, [await requireCycle(tx, event.cycle)], rule);
    return true;
  },
};
