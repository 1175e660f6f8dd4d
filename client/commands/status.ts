import { auditTrail } from '../../database/audit.js';
import type { Concern } from '../../interface/types.js';
import { pendingCorrections } from '../../ledger/cycles/corrections.js';
import { changedSinceProcessed } from '../../ledger/sealing/run-plan.js';
import { cycleName, isUnknownToLedger, payCycleOf } from '../../payroll/cycles.js';
import { obstaclesTo } from '../../payroll/wording/forecast-words.js';
import { KINDS, withStanding, type CampusStanding } from '../../reports/concerns/list.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { withDatabase } from '../connections.js';
import { statusText } from '../format/status-text.js';
import { askTemporal, concernSettings } from '../standing.js';
import type { Result } from '../terminal.js';

const LATEST_REQUESTS = 5;
/** Audit entries that are not listed, since they would crowd out the corrections. */
const ROUTINE = ['load', 'run', 'send', 'preview'];

async function readAll({ view, concerns, offer, ...standing }: CampusStanding, all = false) {
  const { tx, rule, cycles } = view;
  const offered = await offer(concerns);
  return {
    ...standing,
    concerns: offered,
    unprocessedCycles: cycles
      .filter(({ processed }) => !processed)
      .map((cycle) => ({
        planYear: cycle.planYear,
        ...payCycleOf(cycle),
        present: cycle.present,
        sentElsewhere: isUnknownToLedger(cycle),
      })),
    corrections: await pendingCorrections(tx),
    messages: await changedSinceProcessed(tx, cycles, rule),
    openItems: (await view.items()).map(({ item }) => ({
      ...item,
      endWith: offered.find(({ id }) => id === `open-item/${item.id}`)!.remedies,
    })),
    requests: await auditTrail(tx, all ? null : LATEST_REQUESTS, undefined, all ? [] : ROUTINE),
  };
}

/** The witness's objection already says what to run. */
const obstacleIn = ({ kind, sentence, remedies: [first] }: Concern): string =>
  first && kind !== 'wrong-database' ? `${sentence} Run ${first.command}.` : sentence;

export function status(env: Environment, flags: { all?: boolean }): Promise<Result> {
  return withDatabase(env, async (connected) => {
    const { campus, deployment } = await askTemporal(env, connected);
    const all = await withStanding(
      connected.db,
      concernSettings(env),
      { deployment: deployment ?? {} },
      (standing) => readAll(standing, flags.all),
    );
    const {
      periods,
      concerns,
      forecast,
      unprocessedCycles,
      messages,
      openItems,
      requests,
      others,
      corrections,
    } = all;
    const { period: next, campusTime: nextTime, dueDate: nextDue } = forecast[0]!;
    const nextRun = deployment?.schedule?.nextRuns.find(({ period }) => period === next) ?? {
      period: next,
      campusTime: nextTime,
      dueDate: nextDue,
    };
    const stopping = concerns.filter(({ kind }) => KINDS[kind]!.stopsRuns);
    return {
      json: {
        campus,
        nextRun,
        obstacles: [...stopping.map(obstacleIn), ...new Set(forecast.flatMap(obstaclesTo))],
        notLoadedYet: forecast
          .flatMap(({ notLoaded }) => notLoaded)
          .slice(0, 4)
          .map(cycleName),
        temporalChecked: deployment !== undefined,
        forecast,
        concerns,
        periods,
        unprocessedCycles,
        messages,
        requests,
        openItems,
        corrections,
        otherFiles: others.files,
        deadlines: others.deadlines,
      },
      text: statusText({ ...all, campus, nextRun, isChecked: deployment !== undefined }, flags.all),
    };
  });
}
