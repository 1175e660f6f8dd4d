import {
  allHandlersFinished,
  ApplicationFailure,
  patched,
  workflowInfo,
  condition,
  continueAsNew,
  isCancellation,
} from '@temporalio/workflow';
import type { Stoppable } from '../activities/build.js';
import type { ScheduledStart } from '../database/uptime.js';
import type { PeriodReport, RunRequest, RunResult } from '../interface/types.js';
import { activity, causeOf, recordCancellation, requireStart, sendAlerts } from './activities.js';
import { buildAndSeal } from './building.js';
import { deliverFiles } from './delivering.js';
import { runInput } from './inputs.js';
import { handleSignals } from './run-signals.js';
import { trackRun, type RunMemory, type Run } from './run-state.js';
import { backoff, historyIsLong, type Listener } from './waiting.js';

/**
 * Gets one period's files built, sealed and delivered. Each turn asks the database what is left to do, so a
 * rerun, a Reset or a second run at the same time can only finish the work, never repeat it.
 */
export async function periodRun(input: RunRequest, carried?: RunMemory): Promise<RunResult> {
  const run = trackRun(requireStart(runInput, input), carried);
  handleSignals(run);
  try {
    return await untilDelivered(run, carried === undefined);
  } catch (error) {
    if (isCancellation(error)) {
      const mayHaveSent = run.hasDelivered || run.status.step === 'deliver';
      run.update({
        endedBy: `This run was cancelled${mayHaveSent ? ' while it was delivering' : '. Nothing was sent'}.`,
      });
      if (patched('record-cancellation')) await recordCancellation(run.status.request.period);
    } else if (error instanceof ApplicationFailure)
      run.update({ endedBy: `This run failed. ${error.message}` });
    throw error;
  }
}

async function untilDelivered(run: Run, isFirstRun: boolean): Promise<RunResult> {
  const { request } = run.status;
  let alreadyDone = isFirstRun;

  for (;;) {
    const operator = await beginTurn(run);
    const sealed = await readPeriod(request);
    alreadyDone &&= isDelivered(sealed);

    if (!sealed) {
      const built = await buildAndSeal(run);
      if (built.stops.length > 0) await waitForCorrection(run, operator, built);
    } else if (!isDelivered(sealed)) {
      await deliverFiles(run, sealed);
    } else {
      const leftUnsent = alreadyDone ? await readLeftUnsent(sealed) : undefined;
      const standing = patched('read-concerns')
        ? await activity('Read what needs a person').readConcerns({ period: request.period })
        : {};
      const sentNothing = !run.hasDelivered;
      run.update({ step: 'done', report: sealed, holdBack: [], leftUnsent, sentNothing, ...standing });
      if (!alreadyDone) await sendAlerts(request.period);
      // A signal that came in meanwhile may announce a replacement.
      if (!operator.wasWoken() && allHandlersFinished())
        return { ...sealed, alreadyDone: alreadyDone || sentNothing, verdict: standing.verdict };
    }
  }
}

const isDelivered = (sealed: PeriodReport | null): boolean =>
  sealed !== null && sealed.files.every(({ state }) => state === 'delivered');

async function beginTurn(run: Run): Promise<Listener> {
  await condition(allHandlersFinished);
  const { request, holdBack, heldBy } = run.status;
  if (historyIsLong())
    await continueAsNew<typeof periodRun>(request, {
      holdBack,
      heldBy,
      holdBackSignals: run.holdBackSignals,
    });
  run.update({
    step: 'starting',
    stops: [],
    reviewTicket: undefined,
    concerns: undefined,
    concernsRead: undefined,
    verdict: undefined,
  });
  return run.listenForOperator();
}

/** Says why the run has stopped, then waits for an operator, looking again now and then. */
async function waitForCorrection(
  run: Run,
  operator: Listener,
  { stops, reviewTicket }: Stoppable<unknown>,
): Promise<void> {
  const { period } = run.status.request;
  const standing = await activity('Record why the run is held').recordStop({ period, stops, reviewTicket });
  await sendAlerts(period);
  if (!operator.wasWoken()) run.update({ step: 'stopped', stops, reviewTicket, ...standing });
  await operator.sleep(backoff(run.timesStopped++, 30, 1800));
}

async function readLeftUnsent({ year }: PeriodReport): Promise<string[]> {
  if (!patched('left-unsent')) return [];
  return activity('Nothing to send: the period is already delivered').readLeftUnsent({ year });
}

/** The step fails only for a period that has not ended. Its message becomes the run's own. */
async function readPeriod(request: RunRequest): Promise<PeriodReport | null> {
  const { parent, memo, firstExecutionRunId } = workflowInfo();
  const startedInUi = parent || memo?.startedBy ? undefined : firstExecutionRunId;
  try {
    return await activity('Check what is already done').readPeriod({
      ...request,
      startedInUi,
      scheduled: memo?.scheduled as ScheduledStart | undefined,
    });
  } catch (error) {
    throw isCancellation(error) ? error : ApplicationFailure.nonRetryable(causeOf(error), 'InputError');
  }
}
