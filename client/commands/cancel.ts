import { auditedOrThrow } from '../../database/audit.js';
import { liveRevision, replacementOf } from '../../database/ledger/sealing/revisions.js';
import { withdrawSubmitted } from '../../database/outbox/submit.js';
import { isOtherFile } from '../../payroll/other-files/interface-files.js';
import { parsePeriod } from '../../payroll/periods.js';
import { wakeSender } from '../../runtime/runs.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { reasonArgument } from '../arguments.js';
import { requireYesOnTerminal } from '../confirmation.js';
import { withBoth } from '../connections.js';
import { askDesk } from '../desk.js';
import { requireFile } from '../sealed-files.js';
import { operatorName, say } from '../terminal.js';
import type { Result } from '../terminal.js';

export function cancel(
  env: Environment,
  periodText: string,
  flags: { reason: string; yes?: boolean },
): Promise<Result> {
  const reason = reasonArgument(flags.reason);
  if (isOtherFile(periodText)) return cancelFile(env, periodText, reason);
  const period = parsePeriod(periodText).id;
  return withBoth(env, async ({ db, temporal }) => {
    const live = await liveRevision(db, period);
    const replacement = live && (await replacementOf(db, live));
    if (replacement) {
      // The other vendor has loaded its file, so a void would pay that one twice.
      const orVoid = replacement.only ? '' : `, or use fsa void ${period}`;
      say(`Revision ${replacement.live.revision} of ${period} will stand, and its money will count as sent.`);
      await requireYesOnTerminal(
        flags,
        'Will the vendors load its files after all?',
        `If UCOP has discarded them, finish the replacement with fsa run ${period}${orVoid}.`,
      );
    }
    const { accepted, outcome } = await askDesk({ temporal, db }, 'cancelPeriod', { period, reason });
    return { json: { accepted, outcome, period }, text: outcome };
  });
}

function cancelFile(env: Environment, name: string, reason: string): Promise<Result> {
  return withBoth(env, async ({ db, temporal }) => {
    const file = await requireFile(db, name);
    const request = { action: 'cancel', subject: file.subject, requestedBy: operatorName(), reason };
    const { outcome } = await auditedOrThrow(db, request, (tx) => withdrawSubmitted(tx, file));
    await wakeSender(temporal, file.subject);
    return { json: { accepted: true, outcome, subject: file.subject }, text: outcome };
  });
}
