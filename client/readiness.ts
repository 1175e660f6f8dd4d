// Will the next run happen?
import { queryOne } from '../database/connection.js';
import type { Queryable } from '../database/connection.js';
import { forecastRuns, listComingRuns } from '../database/reports/forecast.js';
import type { ComingRun, RunForecast } from '../interface/types.js';
import { cycleName } from '../payroll/cycles.js';
import { safeMessage } from '../payroll/errors.js';
import { isClear, obstaclesTo } from '../payroll/wording/forecast.js';
import type { ScheduleState } from '../runtime/schedule.js';
import type { Environment } from '../runtime/setting-reader.js';
import { readSettings } from '../runtime/settings.js';
import type { Temporal } from '../runtime/temporal.js';
import { withTemporal } from './connections.js';
import type { Connected } from './connections.js';
import { forecastLines } from './format/forecast.js';
import { block } from './format/text.js';

export interface Readiness {
  campus: string | null;
  /** The next that has anything to do. */
  nextRun: ComingRun & { at?: string };
  /** Each says what would stop or hold a coming run, and how to mend it. */
  obstacles: string[];
  /** Regular cycles that the coming runs will need. They may not have been computed yet. */
  notLoadedYet: string[];
  /** False if the settings name no Temporal to ask. */
  temporalChecked: boolean;
  forecast: RunForecast[];
}

interface InTemporal {
  schedule?: ScheduleState;
  obstacles: (string | false | undefined)[];
}

async function askTemporal(temporal: Temporal, db: Queryable): Promise<InTemporal> {
  const [{ describeSchedule }, { askWitness, objectionOf }, { workerAnswers }] = await Promise.all([
    import('../runtime/schedule.js'),
    import('../runtime/witness.js'),
    import('../runtime/runs.js'),
  ]);
  const [schedule, testimony, answers] = await Promise.all([
    describeSchedule(temporal),
    askWitness(temporal, db),
    workerAnswers(temporal),
  ]);
  return {
    schedule,
    obstacles: [
      objectionOf(testimony),
      !schedule && 'There is no Schedule. Run fsa schedule apply.',
      schedule?.paused && 'The Schedule is paused. Run fsa schedule resume.',
      !answers && 'No worker answers. Start one with fsa worker.',
    ],
  };
}

/** It needs only the database. Temporal is asked if a setting names it or the campus. */
export async function readinessOf(env: Environment, { db, rules, calendar }: Connected): Promise<Readiness> {
  const settings = { rules, ...readSettings(env, ['review']) };
  const { owner, readOnly } = await queryOne<{ owner: string | null; readOnly: boolean }>(
    db,
    `select (select campus_id from fsa.campus) as owner, current_setting('transaction_read_only') = 'on' as "readOnly"`,
  );
  const campus = env.FSA_CAMPUS_ID?.trim() || owner;
  const temporalChecked =
    campus !== null && Boolean(env.FSA_CAMPUS_ID?.trim() || env.TEMPORAL_ADDRESS?.trim());

  const now = new Date();
  const bySettings = await listComingRuns(db, now, calendar);
  const [likely, { schedule, obstacles }] = await Promise.all([
    forecastRuns(db, settings, bySettings),
    temporalChecked
      ? withTemporal({ ...env, FSA_CAMPUS_ID: campus }, (temporal) => askTemporal(temporal, db)).catch(
          (error: unknown): InTemporal => ({ obstacles: [safeMessage(error)] }),
        )
      : ({ obstacles: [] } as InTemporal),
  ]);
  // The Schedule decides, and it may have been applied with other settings than this command has.
  const runs = schedule
    ? await listComingRuns(db, now, { ...schedule, runHour: schedule.runHour ?? calendar.runHour })
    : bySettings;
  const forecast =
    JSON.stringify(runs) === JSON.stringify(bySettings) ? likely : await forecastRuns(db, settings, runs);

  const inDeployment = [
    ...obstacles,
    readOnly && 'The database is read-only. Point DATABASE_URL at the primary.',
  ];
  return {
    campus,
    nextRun: schedule?.nextRuns.find(({ period }) => period === runs[0]!.period) ?? runs[0]!,
    obstacles: [
      ...inDeployment.filter((obstacle) => typeof obstacle === 'string'),
      ...new Set(forecast.flatMap(obstaclesTo)),
    ],
    notLoadedYet: forecast
      .flatMap(({ notLoaded }) => notLoaded)
      .slice(0, 4)
      .map(cycleName),
    temporalChecked,
    forecast,
  };
}

export const nextRunLine = ({ campus, nextRun }: Readiness): string =>
  `${campus ? `Campus ${campus}` : 'No campus yet'}. Next run: ${nextRun.period} at ${nextRun.campusTime} Pacific, due ${nextRun.dueDate}.`;

/** What no run gets past, whatever payroll holds. */
export function deploymentLines({ obstacles, forecast }: Readiness): string[] {
  const inPayroll = forecast.flatMap(obstaclesTo);
  return block(
    'What would stop it',
    obstacles.filter((obstacle) => !inPayroll.includes(obstacle)),
  );
}

/** `allElseIsWell` is false while a period waits, since that may be the very one that the Schedule is to start. */
export function outlookLines(
  { obstacles, forecast, temporalChecked }: Readiness,
  allElseIsWell: boolean,
): string[] {
  return [
    ...forecastLines(forecast),
    ...(!temporalChecked
      ? ['The Schedule and the worker were not checked. To check them, set FSA_CAMPUS_ID.']
      : allElseIsWell && obstacles.length === 0 && forecast.every(isClear)
        ? ['The Schedule is active, a worker answers, and nothing is known to stop it.']
        : []),
  ];
}
