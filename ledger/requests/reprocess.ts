// Asking a run to send the difference between payroll and the ledger.
import { cycleName, isUnknownToLedger } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { employeeList } from '../../payroll/messages.js';
import { askingFor, cycleAsked } from '../../payroll/requests/forms.js';
import { refusal } from '../../payroll/requests/remedies.js';
import { netAndGross } from '../../payroll/wording/money.js';
import { allOf, figuresOf, tally } from '../amounts/entries.js';
import { differenceEntries } from '../amounts/owed.js';
import { withPayrollSsn } from '../amounts/ssns.js';
import { latestShowing, notShownYet, restoreCorrection } from '../cycles/corrections.js';
import { goneUnasked } from '../cycles/left-owed.js';
import { cycleAmong, requireCycle } from '../cycles/stored-cycles.js';
import { cyclesReopened } from '../cycles/transitions.js';
import { whoSends } from '../open-items/item.js';
import { differencesIn, including, whyAskVendors } from '../open-items/owed-items.js';
import type { Entry } from './entry.js';

export const reprocessing: Entry<'reprocess', 'adjust'> = {
  action: 'adjust',

  async survey(view, ask) {
    const { tx, rule } = view;
    const cycle = cycleAmong(view.cycles, cycleAsked(ask));
    const name = cycleName(cycle);
    if (!cycle.present)
      throw new InputError(`${name} has been purged from payroll. Load it again, then reprocess it.`);
    const isUnknown = isUnknownToLedger(cycle);
    if (isUnknown && !ask.sendInFull)
      throw refusal(
        `${name} was ${cycle.standing === 'before-cut-over' ? 'paid before the cut-over' : 'marked processed'}, but the ledger does not know what was sent, so all of it would go again.`,
        { when: 'If the vendor has it, settle it. To see its item', errand: 'reconcile' },
        { when: 'If not', request: 'reprocess', ask: { ...askingFor(cycle), sendInFull: true } },
      );

    const entries = withPayrollSsn(
      cycle.standing === 'reopened' ? notShownYet(cycle, rule) : differenceEntries(cycle, rule),
    );
    const amounts = [{ year: cycle.planYear, cycle, entries }];
    const isWaiting = cycle.standing === 'unsent' || cycle.standing === 'reopened';
    const hasMoney = (await figuresOf(tx, entries)).employees > 0;
    const pending = cycle.corrections.map(({ correction }) => correction).join(' and ');
    const sends = hasMoney
      ? whoSends(view, cycle.planYear, cycle.booked ? 'the difference' : 'all of it')
      : pending
        ? `Correction ${pending} has asked for all that differs.`
        : 'Payroll does not differ from what was sent, so there is no difference to send.';
    const gone = await tally(tx, goneUnasked(cycle, rule) ?? allOf([]));
    const drops =
      gone.employeeCount === 0
        ? ''
        : ` That accepts a change of ${netAndGross(gone)} in what was left to send for ${employeeList(gone)}.`;
    const isNews = !isWaiting || (cycle.standing === 'reopened' && (hasMoney || drops !== ''));
    const latest = latestShowing(cycle);
    return {
      subject: name,
      summary:
        `${name} ${isNews ? 'would be reprocessed' : 'is already waiting for a run'}. ${sends}${drops} ${isNews ? whyAskVendors(cycle) : ''}`.trim(),
      amounts,
      cycles: [cycle],
      openItems: including(await differencesIn(view, [cycle])).openItems,
      terms: drops || isUnknown,
      // A ticket also puts a limit on a cycle that had none.
      leaves: (isBound) =>
        isNews || (isBound && latest?.boundTo === null) ? { kind: 'reprocess', amounts, isBound } : undefined,
      async apply({ correction }) {
        if (!correction)
          return {
            outcome: `${name} was already waiting for the next run. Nothing changed. ${sends}`,
            correction: latest?.kind === 'reprocess' ? latest.correction : undefined,
          };
        await cyclesReopened(tx, [await requireCycle(tx, cycle)], rule);
        return {
          outcome: `${name} will be reprocessed. ${sends}`,
          event: { kind: 'adjust', cycle: cycleAsked(ask) },
        };
      },
    };
  },
  restore: {
    async adjust(tx, event, rule) {
      const cycle = await requireCycle(tx, event.cycle);
      await restoreCorrection(tx, event.correction, { kind: 'reprocess', subject: cycleName(cycle) }, [
        { cycle },
      ]);
      await cyclesReopened(tx, [cycle], rule);
      return true;
    },
  },
};
