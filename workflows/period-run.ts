import {
  allHandlersFinished,
  ApplicationFailure,
  condition,
  continueAsNew,
  isCancellation,
} from '@temporalio/workflow';
import type { Message, PeriodReport, RunRequest, RunResult } from '../interface/types.js';
import { activity, causeOf, requireInput, sendAlerts } from './activities.js';
import { buildAndSeal } from './building.js';
import { deliverFiles } from './delivering.js';
import { runInput } from './inputs.js';
import { backoff, historyIsLong, trackRun } from './run-state.js';
import type { Listener, Run } from './run-state.js';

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

  for (;;) {
    const operator = await beginTurn(run);
    const sealed = await readPeriod(request);
    alreadyDone &&= isDelivered(sealed);

    if (!sealed) {
      const stops = await buildAndSeal(run);
      if (stops.length > 0) await waitForCorrection(run, operator, stops);
    } else if (!isDelivered(sealed)) {
      await deliverFiles(run, sealed);
    } else {
      run.update({ step: 'done', report: sealed, holdBack: [] });
      if (!alreadyDone) await sendAlerts(request.period);
      // A signal that came in meanwhile may announce a replacement.
      if (!operator.wasWoken() && allHandlersFinished()) return { ...sealed, alreadyDone };
    }
  }
}

const isDelivered = (sealed: PeriodReport | null): boolean =>
  sealed !== null && sealed.files.every(({ state }) => state === 'delivered');

async function beginTurn(run: Run): Promise<Listener> {
  await condition(allHandlersFinished);
  const { request, holdBack } = run.status;
  if (historyIsLong()) await continueAsNew<typeof periodRun>(request, { holdBack });
  run.update({ step: 'starting', stops: [] });
  return run.listenForOperator();
}

/** Says why the run has stopped, then waits for an operator, looking again now and then. */
async function waitForCorrection(run: Run, operator: Listener, stops: Message[]): Promise<void> {
  const { period } = run.status.request;
  await activity('Record why the run stopped').recordStop({ period, stops });
  await sendAlerts(period);
  if (!operator.wasWoken()) run.update({ step: 'stopped', stops });
  await operator.sleep(backoff(run.timesStopped++, 30, 1800));
}

/** The step fails only for a period that has not ended. Its message becomes the run's own. */
async function readPeriod(request: RunRequest): Promise<PeriodReport | null> {
  try {
    return await activity('Check what is already done').readPeriod(request);
  } catch (error) {
    throw isCancellation(error) ? error : ApplicationFailure.nonRetryable(causeOf(error), 'InputError');
  }
}
