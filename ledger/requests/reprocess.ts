// Asking a run to send the difference between payroll and the ledger.
import { cycleName, isUnknownToLedger } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { askingFor, cycleAsked } from '../../payroll/requests/forms.js';
import { refusal } from '../../payroll/requests/remedies.js';
import { figuresOf } from '../amounts/entries.js';
import { differenceEntries } from '../amounts/owed.js';
import { withPayrollSsn } from '../amounts/ssns.js';
import { cycleAmong, requireCycle } from '../cycles/stored-cycles.js';
import { amountsShown, cyclesReopened } from '../cycles/transitions.js';
import { whoSends } from '../open-items/item.js';
import { whyAskVendors } from '../open-items/owed-items.js';
import type { Entry } from './entry.js';

export const reprocessing: Entry<'reprocess', 'adjust'> = {
  action: 'adjust',

  async survey(books, ask) {
    const { tx, rule } = books;
    const cycle = cycleAmong(books.cycles, cycleAsked(ask));
    const name = cycleName(cycle);
    if (!cycle.present)
      throw new InputError(`${name} has been purged from payroll. Load it again, then reprocess it.`);
    const isUnknown = isUnknownToLedger(cycle);
    if (isUnknown && !ask.sendInFull)
      throw refusal(
        `${name} was ${cycle.standing === 'before-cut-over' ? 'paid before the cut-over' : 'marked processed'}, but the ledger does not know what was sent, so all of it would go again.`,
        { when: 'If the vendor has it, settle it. To see its open item', errand: 'reconcile' },
        { when: 'If not', request: 'reprocess', ask: { ...askingFor(cycle), sendInFull: true } },
      );

    const difference = differenceEntries(cycle, rule);
    const isWaiting = cycle.standing === 'unsent' || cycle.standing === 'reopened';
    const sends =
      (await figuresOf(tx, difference)).employees === 0
        ? 'Payroll does not differ from what was sent, so there is no difference to send.'
        : whoSends(books, cycle.planYear, cycle.booked ? 'the difference' : 'all of it');
    return {
      subject: name,
      summary:
        `${name} ${isWaiting ? 'is already waiting for a run' : 'would be reprocessed'}. ${sends} ${isWaiting ? '' : whyAskVendors(cycle)}`.trim(),
      amounts: [{ year: cycle.planYear, cycle, entries: withPayrollSsn(difference) }],
      cycles: [cycle],
      terms: isUnknown,
      async apply({ isBound }) {
        await amountsShown(tx, [cycle], rule, isBound && cycle.standing !== 'unsent');
        if (isWaiting)
          return { outcome: `${name} was already waiting for the next run. Nothing changed. ${sends}` };
        await cyclesReopened(tx, [cycle], rule);
        return {
          outcome: `${name} will be reprocessed. ${sends}`,
          event: { kind: 'adjust', cycle: cycleAsked(ask) },
        };
      },
    };
  },

  restore: {
    async adjust(tx, event, rule) {
      await cyclesReopened(tx, [await requireCycle(tx, event.cycle)], rule);
      return true;
    },
  },
};
