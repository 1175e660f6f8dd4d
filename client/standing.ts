// The list of concerns, as a command reads it.
import type { Deployment } from '../reports/concerns/kind.js';
import type { ConcernSettings } from '../reports/concerns/list.js';
import { safeMessage } from '../payroll/errors.js';
import type { ScheduleState } from '../runtime/schedule.js';
import type { Environment } from '../runtime/setting-reader.js';
import { readSettings } from '../runtime/settings.js';
import { withTemporal, type Connected } from './connections.js';

/** It needs only the database. Temporal is asked if a setting names it or the campus. */
export async function askTemporal(
  env: Environment,
  { db, calendar }: Connected,
): Promise<{ campus: string | null; deployment?: Deployment & { schedule?: ScheduleState | null } }> {
  const [owner] = await db.query<{ id: string }>('select campus_id as id from fsa.campus');
  const campus = env.FSA_CAMPUS_ID?.trim() || owner?.id;
  if (!campus || !(env.FSA_CAMPUS_ID?.trim() || env.TEMPORAL_ADDRESS?.trim()))
    return { campus: campus ?? null };
  const [{ describeDeployment }, { workerAnswers }] = await Promise.all([
    import('../runtime/deployment.js'),
    import('../runtime/period-workflows.js'),
  ]);
  const deployment = await withTemporal({ ...env, FSA_CAMPUS_ID: campus }, async (temporal) => {
    const [described, answers] = await Promise.all([
      describeDeployment(temporal, db, calendar),
      workerAnswers(temporal),
    ]);
    return { ...described, workerAnswers: answers };
  }).catch((error: unknown) => ({ unreachable: safeMessage(error) }));
  return { campus, deployment };
}

export const concernSettings = (env: Environment): ConcernSettings =>
  readSettings(env, ['rules', 'review', 'calendar', 'send']);
