// What only Temporal can say about a campus, for the list of concerns.
import type { Deployment } from '../reports/concerns/kind.js';
import type { Queryable } from '../database/connection.js';
import type { Calendar } from '../payroll/coming-runs.js';
import { describeSchedule, type ScheduleState } from './schedule.js';
import type { Temporal } from './temporal.js';
import { askWitness, objectionOf } from './ask-witness.js';

export async function describeDeployment(
  temporal: Temporal,
  db: Queryable,
  calendar: Calendar,
): Promise<Omit<Deployment, 'schedule'> & { schedule: ScheduleState | null }> {
  const [schedule = null, testimony] = await Promise.all([
    describeSchedule(temporal, calendar),
    askWitness(temporal, db),
  ]);
  return { schedule, objection: objectionOf(testimony) };
}
