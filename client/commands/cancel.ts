import { liveRevision, replacementOf } from '../../database/ledger/revisions.js';
import { parsePeriod } from '../../payroll/periods.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { reasonArgument } from '../arguments.js';
import { requireYesOnTerminal } from '../confirmation.js';
import { withBoth } from '../connections.js';
import { askDesk } from '../desk.js';
import { say } from '../terminal.js';
import type { Result } from '../terminal.js';

export function cancel(
  env: Environment,
  periodText: string,
  flags: { reason: string; yes?: boolean },
): Promise<Result> {
  const period = parsePeriod(periodText).id;
  const reason = reasonArgument(flags.reason);
  return withBoth(env, async ({ db, temporal }) => {
    const live = await liveRevision(db, period);
    if (live && (await replacementOf(db, live))) {
      say(`Revision ${live.revision} of ${period} will stand, and its money will count as sent.`);
      await requireYesOnTerminal(
        flags,
        'Will the vendors load its files after all?',
        `If UCOP has discarded them, finish the replacement with fsa run ${period}, or use fsa void ${period}.`,
      );
    }
    const { accepted, outcome } = await askDesk({ temporal, db }, 'cancelPeriod', { period, reason });
    return { json: { accepted, outcome, period }, text: outcome };
  });
}
