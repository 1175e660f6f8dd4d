import { activityInfo } from '@temporalio/activity';
import { writeAudit } from '../database/audit.js';
import { forgetRuns } from '../ledger/requests/cancel.js';
import { selectFiles } from '../database/outbox/files.js';
import { UNNAMED_REQUESTER } from '../payroll/wording/placeholders.js';
import type { Step } from './step.js';

/**
 * Audits a Request Cancellation, and lets `fsa status` and the alerts stop asking about the run. `period` may also be
 * one of the other interface files.
 */
export async function recordCancellation(step: Step, { period }: { period: string }): Promise<void> {
  const { db, workflowId } = step;
  const { runId } = activityInfo().workflowExecution ?? {};
  // The desk audits the request for which it ended a run.
  const byDesk = await step.wasEndedByDesk(workflowId, runId);
  await db.transaction(async (tx) => {
    await forgetRuns(tx, period, workflowId);
    if (byDesk) return;
    const stored = await selectFiles(tx, `f.subject = $1 and f.state <> 'withdrawn'`, [period]);
    const effect =
      stored.length > 0
        ? 'No file was taken back, and an open delivery or replacement stays open.'
        : 'Nothing was marked or sent.';
    await writeAudit(
      tx,
      {
        action: 'cancel',
        subject: period,
        requestedBy: UNNAMED_REQUESTER,
        logins: [],
        reason: '',
        key: `cancel/${runId}`,
      },
      { accepted: true, outcome: `Its workflow was ended with Request Cancellation. ${effect}` },
    );
  });
}
