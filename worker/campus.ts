import type { Campus } from '../activities/campus.js';
import type { Database } from '../database/connection.js';
import { recordUptime } from '../database/uptime.js';
import { unlessWrongDatabase } from '../payroll/errors.js';
import { endRuns, wakeRun } from '../runtime/runs.js';
import type { Settings } from '../runtime/settings.js';
import { ensureDesk } from '../runtime/temporal.js';
import type { Temporal } from '../runtime/temporal.js';
import { consultWitness } from '../runtime/witness.js';

export function campusOf(settings: Settings, db: Database, temporal: Temporal): Campus {
  return {
    id: settings.campus,
    db,
    rules: settings.rules,
    review: settings.review,
    send: settings.send,
    drop: settings.drop,
    decemberRunDay: settings.calendar.decemberRunDay,
    webhookUrl: settings.service.webhookUrl,
    consultWitness: () => consultWitness(temporal, db, 'worker'),
    endRuns: (period) => endRuns(temporal, db, period),
    wakeRun: (period) => wakeRun(temporal, db, period),
  };
}

/** Starts the workflows that must always be running. The worker calls it when it starts, and now and then. */
export async function keepWatch(campus: Campus, temporal: Temporal): Promise<void> {
  await ensureDesk(temporal);
  await recordUptime(campus.db);
  // A worker with the wrong database keeps running, so that its runs can say why they wait.
  await campus.consultWitness().catch(unlessWrongDatabase);
}
