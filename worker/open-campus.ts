import type { Campus } from '../activities/campus.js';
import { settingOf } from '../activities/requests.js';
import type { Database } from '../database/connection.js';
import { finishAbandoned } from '../ledger/requests/carry-out.js';
import { listUnfinished } from '../database/unfinished.js';
import { recordUptime } from '../database/uptime.js';
import { unlessWrongDatabase } from '../payroll/errors.js';
import { describeDeployment } from '../runtime/deployment.js';
import { endRuns, senderOf, wake, wasEndedByDesk } from '../runtime/period-workflows.js';
import type { Settings } from '../runtime/settings.js';
import { ensureDesk, type Temporal } from '../runtime/temporal.js';
import { consultWitness } from '../runtime/ask-witness.js';

export function campusOf(settings: Settings, db: Database, temporal: Temporal): Campus {
  return {
    id: settings.campus,
    db,
    rules: settings.rules,
    review: settings.review,
    send: settings.send,
    drop: settings.drop,
    calendar: settings.calendar,
    webhookUrl: settings.service.webhookUrl,
    consultWitness: () => consultWitness(temporal, db, 'worker'),
    endRuns: (period) => endRuns(temporal, db, period),
    wasEndedByDesk: (workflowId, runId) => wasEndedByDesk(temporal, workflowId, runId),
    senderOf: (sent, workflowId, runId) => senderOf(temporal, sent, workflowId, runId),
    describeDeployment: () => describeDeployment(temporal, db, settings.calendar),
    wake: (subject, askedBy) => wake(temporal, db, subject, askedBy),
  };
}

/** Starts the workflows that must always be running. The worker calls it when it starts, and now and then. */
export async function keepWatch(campus: Campus, temporal: Temporal): Promise<void> {
  await ensureDesk(temporal);
  await recordUptime(campus.db);
  // A worker with the wrong database keeps running, so that its runs can say why they wait.
  await campus.consultWitness().catch(unlessWrongDatabase);
}

/** Finishes what a command or another worker decided, and then died over. */
export async function finishForOthers(campus: Campus): Promise<void> {
  if ((await listUnfinished(campus.db)).length === 0) return;
  await campus.consultWitness();
  await finishAbandoned(
    settingOf({ ...campus, workflowId: '', signal: AbortSignal.timeout(600_000), progress() {} }),
  );
}
