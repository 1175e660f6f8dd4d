// Will the next run happen?
import { queryOne } from '../database/connection.js';
import type { Database, Queryable } from '../database/connection.js';
import { allOf } from '../database/ledger/amounts/entries.js';
import { owedEntries } from '../database/ledger/amounts/owed.js';
import { listCycles } from '../database/ledger/cycles/cycles.js';
import { unsendable } from '../database/ledger/sealing/hold-backs.js';
import { campusHistory } from '../database/ledger/sealing/review-facts.js';
import { atOneInstant } from '../database/transactions.js';
import type { IsoDate } from '../interface/types.js';
import { cycleName, isDue } from '../payroll/cycles.js';
import { addDays, campusDate, campusTime } from '../payroll/dates.js';
import { safeMessage } from '../payroll/errors.js';
import { SAMPLE_SIZE } from '../payroll/messages.js';
import { parsePeriod, periodScheduledBy } from '../payroll/periods.js';
import type { RecordTypeRule } from '../payroll/plans.js';
import { missingCycles } from '../payroll/review/rhythm.js';
import type { Environment } from '../runtime/setting-reader.js';
import { readSettings } from '../runtime/settings.js';
import type { Settings } from '../runtime/settings.js';
import type { Temporal } from '../runtime/temporal.js';
import { withTemporal } from './connections.js';
import type { Connected } from './connections.js';
import { block } from './format/text.js';

export interface Readiness {
  campus: string | null;
  nextRun: { period: string; campusTime: string; dueDate: IsoDate };
  /** Each says what would stop the run, and how to mend it. */
  obstacles: string[];
  /** Regular cycles that the run will need. They may not have been computed yet. */
  notLoadedYet: string[];
  /** False if the settings name no Temporal to ask. */
  temporalChecked: boolean;
}

function nextRunBy(now: Date, { runHour, decemberRunDay }: Settings['calendar']): Readiness['nextRun'] {
  for (let day = campusDate(now); ; day = addDays(day, 1)) {
    const { id, dueDate } = periodScheduledBy(day, decemberRunDay);
    const at = `${day} ${String(runHour).padStart(2, '0')}:00`;
    if (id !== periodScheduledBy(addDays(day, -1), decemberRunDay).id && at > campusTime(now))
      return { period: id, campusTime: at, dueDate };
  }
}

async function obstaclesInTemporal(
  temporal: Temporal,
  db: Queryable,
  readiness: Readiness,
): Promise<string[]> {
  const [{ describeSchedule }, { askWitness, objectionOf }, { workerAnswers }] = await Promise.all([
    import('../runtime/schedule.js'),
    import('../runtime/witness.js'),
    import('../runtime/runs.js'),
  ]);
  const schedule = await describeSchedule(temporal);
  if (schedule?.nextRuns[0]) readiness.nextRun = schedule.nextRuns[0];
  return [
    objectionOf(await askWitness(temporal, db)),
    !schedule && 'There is no Schedule. Run fsa schedule apply.',
    schedule?.paused && 'The Schedule is paused. Run fsa schedule resume.',
    !(await workerAnswers(temporal)) && 'No worker answers. Start one with fsa worker.',
  ].filter((obstacle) => typeof obstacle === 'string');
}

async function obstaclesInDatabase(db: Database, env: Environment, rule: RecordTypeRule): Promise<string[]> {
  const { policy, autoHoldBack } = readSettings(env, ['review']).review;
  const { readOnly } = await queryOne<{ readOnly: boolean }>(
    db,
    `select current_setting('transaction_read_only') = 'on' as "readOnly"`,
  );
  const blocking = await atOneInstant(db, 'read', async (tx) => {
    const owed = (await listCycles(tx)).filter(isDue).map((cycle) => owedEntries(cycle, rule));
    return unsendable(tx, allOf(owed), autoHoldBack + SAMPLE_SIZE);
  });
  return [
    readOnly && 'The database is read-only. Point DATABASE_URL at the primary.',
    blocking.length > autoHoldBack &&
      `Payroll has no personal row, or no usable SSN, for ${blocking.slice(0, SAMPLE_SIZE).join(', ')}.`,
    policy === 'always' && 'FSA_REVIEW is always, so it will wait for fsa approve.',
  ].filter((obstacle) => typeof obstacle === 'string');
}

/** It needs only the database. Temporal is asked if a setting names it or the campus. */
export async function readinessOf(env: Environment, { db, rules, calendar }: Connected): Promise<Readiness> {
  const [owner] = await db.query<{ id: string }>('select campus_id as id from fsa.campus');
  const campus = env.FSA_CAMPUS_ID?.trim() || owner?.id || null;
  const temporalChecked =
    campus !== null && Boolean(env.FSA_CAMPUS_ID?.trim() || env.TEMPORAL_ADDRESS?.trim());
  const readiness: Readiness = {
    campus,
    nextRun: nextRunBy(new Date(), calendar),
    obstacles: [],
    notLoadedYet: [],
    temporalChecked,
  };

  const inTemporal = !temporalChecked
    ? []
    : await withTemporal({ ...env, FSA_CAMPUS_ID: campus }, (temporal) =>
        obstaclesInTemporal(temporal, db, readiness),
      ).catch((error: unknown) => [safeMessage(error)]);
  // A broken payroll view must not hide the rest of the status.
  const inDatabase = await obstaclesInDatabase(db, env, rules.recordTypes).catch((error: unknown) => [
    safeMessage(error),
  ]);
  const missing = missingCycles(parsePeriod(readiness.nextRun.period), await campusHistory(db)).filter(
    ({ mayBeEmpty }) => !mayBeEmpty,
  );
  return {
    ...readiness,
    obstacles: [...inTemporal, ...inDatabase],
    notLoadedYet: missing.slice(0, 4).map(cycleName),
  };
}

export function readinessLines({
  campus,
  nextRun,
  obstacles,
  notLoadedYet,
  temporalChecked,
}: Readiness): string[] {
  return [
    `${campus ? `Campus ${campus}` : 'No campus yet'}. Next run: ${nextRun.period} at ${nextRun.campusTime} Pacific, due ${nextRun.dueDate}.`,
    ...block('What would stop it', obstacles),
    ...(temporalChecked
      ? []
      : ['The Schedule and the worker were not checked. To check them, set FSA_CAMPUS_ID.']),
    ...(notLoadedYet.length > 0 ? [`To load before then: ${notLoadedYet.join(', ')}.`] : []),
    ...(temporalChecked && obstacles.length + notLoadedYet.length === 0
      ? ['The Schedule is active, a worker answers, and nothing is known to stop it.']
      : []),
  ];
}
