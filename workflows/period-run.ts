import {
  allHandlersFinished,
  ApplicationFailure,
  condition,
  continueAsNew,
  isCancellation,
} from '@temporalio/workflow';
import type { PeriodReport } from '../database/reports/period-report.js';
import { buildAndSeal } from './building.js';
import { deliver } from './delivering.js';
import { runInput } from './inputs.js';
import type { RunRequest, RunResult } from './interface.js';
import { backoff, historyIsLong, trackRun } from './run-state.js';
import { causeOf, requireInput, sendAlerts, step } from './activities.js';

/** What a run hands on when its history has grown long. */
interface Carried {
  holdBack: string[];
}

/**
 * Gets one period's files built, sealed and delivered. Each turn asks the database what is left to do, so a
 * rerun, a Reset or a second run at the same time can only finish the work, never repeat it.
 */
export async function periodRun(input: RunRequest, carried?: Carried): Promise<RunResult> {
  const request = requireInput(runInput, input);
  const run = trackRun(request, carried?.holdBack ?? []);
  let alreadyDone = !carried;

  for (let stopped = 0; ;) {
    await condition(allHandlersFinished);
    if (historyIsLong()) await continueAsNew<typeof periodRun>(request, { holdBack: run.status.holdBack });
    const wakeUps = run.wakeUps;
    run.update({ step: 'starting', stops: [] });
    const sealed = await readPeriod(request);

    if (!sealed) {
      alreadyDone = false;
      const stops = await buildAndSeal(run);
      if (stops.length === 0) continue;
      await step('Record why the run stopped').recordStop({ period: request.period, stops });
      await sendAlerts(request.period);
      if (run.wakeUps === wakeUps) run.update({ step: 'stopped', stops });
      await run.pause(wakeUps, backoff(stopped++, 30, 1800));
    } else if (sealed.files.some((file) => file.state !== 'delivered')) {
      alreadyDone = false;
      run.update({ step: 'deliver', report: sealed, holdBack: [] });
      await Promise.all(sealed.files.map((file) => deliver(run, sealed, file)));
    } else {
      run.update({ step: 'done', report: sealed, holdBack: [] });
      if (!alreadyDone) await sendAlerts(request.period);
      // A signal that came in meanwhile may announce a replacement.
      if (run.wakeUps === wakeUps && allHandlersFinished()) return { ...sealed, alreadyDone };
    }
  }
}

/** The step fails only for a period that has not ended. Its message becomes the run's own. */
async function readPeriod(request: RunRequest): Promise<PeriodReport | null> {
  try {
    return await step('Check what is already done').readPeriod(request);
  } catch (error) {
    throw isCancellation(error) ? error : ApplicationFailure.nonRetryable(causeOf(error), 'InputError');
  }
}
