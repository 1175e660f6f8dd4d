// Letting a held run go, with exactly the amounts that it showed.
import { refusal } from '../../payroll/requests/remedies.js';
import { approveHold, findingsOf, heldPlanNow, latestHold } from '../sealing/approvals.js';
import { recordedRuns } from '../sealing/runs.js';
import type { Entry } from './entry.js';

export const approving: Entry<'approve'> = {
  action: 'approve',

  async survey({ tx, rule }, { period }) {
    const hold = await latestHold(tx, period);
    const lookAgain = { when: 'To have the run look again and show what it would send now', retry: period };
    if (!hold) {
      const stopped = (await recordedRuns(tx)).some(
        (run) => run.period === period && run.stoppedBy && !run.reviewTicket,
      );
      const why = stopped
        ? 'What holds it cannot be approved, and must be corrected.'
        : 'There is nothing to approve.';
      throw refusal(`${period} is not waiting for an approval. ${why}`, {
        when: 'To see where it stands',
        errand: 'status',
      });
    }
    const { asked } = hold;
    if (!asked) throw refusal(`${period} was held by an earlier release, whose figures are gone.`, lookAgain);
    return {
      ...(await heldPlanNow(tx, period, asked, rule)),
      ticket(digest) {
        if (digest === hold.digest) return hold.ticket;
        throw refusal(
          `Nothing was approved, because the figures have changed since ${period} was held.`,
          lookAgain,
        );
      },
      async apply(by) {
        if (!(await approveHold(tx, hold, by)))
          return { outcome: `Ticket ${hold.ticket} was already approved. Nothing changed.`, wakes: period };
        return {
          outcome: `The figures of ticket ${hold.ticket} are approved. The run was held by ${findingsOf(asked)}.`,
          wakes: period,
        };
      },
    };
  },
};
