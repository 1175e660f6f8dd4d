import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApplicationFailure, WorkflowFailedError } from '@temporalio/client';
import type { Queryable } from '../database/connection.js';
import { findSnapshot } from '../database/ledger/revisions.js';
import { periodReport } from '../database/reports/period-report.js';
import type { Message, RunResult, RunStatus } from '../interface/types.js';
import { FsaError, InputError } from '../payroll/errors.js';
import { stopsIn } from '../payroll/messages.js';
import { handlesFor } from '../runtime/runs.js';
import type { RunHandle } from '../runtime/runs.js';
import { isPolled } from '../runtime/temporal.js';
import type { Temporal } from '../runtime/temporal.js';
import { statusQuery } from '../workflows/interface.js';
import { adviceFor, isWaiting } from '../workflows/ui/advice.js';
import { STEP_NAMES } from '../workflows/ui/run-details.js';
import { fileState, heldLines, reportText } from './format/controls.js';
import { adviceLines, block, messageLines, paragraphs } from './format/text.js';
import { EXIT, say } from './terminal.js';
import type { Result } from './terminal.js';

/** Each look costs the worker a query, so they thin out while a run goes on. */
const msUntilLook = (looks: number): number => Math.min(500 * 1.5 ** looks, 4000);

/** Undefined if no worker answers in time. */
export function statusOf({ client }: Temporal, run: RunHandle): Promise<RunStatus | undefined> {
  return client.withDeadline(Date.now() + 5000, () => run.query(statusQuery)).catch(() => undefined);
}

/** Shows a run's progress until it is delivered or waits for an operator. Ending the command leaves it running. */
export async function followRun(
  temporal: Temporal,
  db: Queryable,
  run: RunHandle,
  headline?: (result: RunResult) => string,
): Promise<Result> {
  const over = new AbortController();
  setMaxListeners(0, over.signal); // the SDK adds one for each long poll
  const said = new Set<string>();
  function sayOnce(text: string): void {
    if (!over.signal.aborted && !said.has(text)) say(text);
    said.add(text);
  }

  async function untilWaiting(): Promise<Result> {
    for (let looks = 0; ; looks++) {
      await sleep(msUntilLook(looks), undefined, { signal: over.signal });
      const status = await statusOf(temporal, run);
      if (status && isWaiting(status)) return waitingResult(db, status);
      if (status && status.step !== 'done') sayOnce(`${STEP_NAMES[status.step]}...`);
      const troubles = await troublesOf(temporal, run, status).catch(() => []);
      for (const trouble of troubles) sayOnce(`${trouble} The run keeps trying, even if you press Ctrl-C.`);
    }
  }

  async function untilDelivered(): Promise<Result> {
    const result = await temporal.client
      .withAbortSignal(over.signal, () => run.result())
      .catch((error: unknown) => {
        throw error instanceof WorkflowFailedError ? failureOf(run, error) : error;
      });
    const usual = `${result.period} ${result.alreadyDone ? 'was already delivered. Nothing was sent.' : 'is delivered.'}`;
    return {
      json: { status: 'delivered', ...result },
      text: reportText(headline?.(result) ?? usual, result),
    };
  }

  return Promise.race([untilDelivered(), untilWaiting()]).finally(() => over.abort());
}

async function troublesOf(
  temporal: Temporal,
  run: RunHandle,
  status: RunStatus | undefined,
): Promise<string[]> {
  if (!status)
    return (await isPolled(temporal))
      ? ['The worker is not answering.']
      : [`No worker serves ${temporal.taskQueue}. Start one with fsa worker.`];
  const failures =
    (await run.describe()).raw.pendingActivities?.map(({ lastFailure }) => lastFailure?.message) ?? [];
  const problems = status.report?.files.map((file) => (file.needsOperator ? null : file.problem)) ?? [];
  return [...failures, ...problems].filter((text) => typeof text === 'string');
}

function failureOf(run: RunHandle, { cause }: WorkflowFailedError): FsaError {
  if (cause instanceof ApplicationFailure && cause.type === 'InputError')
    return new InputError(cause.message);
  return new FsaError(
    `The workflow ${run.workflowId} was ended (${cause?.message}). Running the period again is safe, and finishes it.`,
  );
}

/** The run's stopping messages with every employee listed. History holds only a sample. */
export async function allStops(db: Queryable, { snapshotId, stops }: RunStatus): Promise<Message[]> {
  const snapshot = snapshotId && (await findSnapshot(db, snapshotId));
  if (!snapshot) return stops;
  const { files } = await periodReport(db, snapshot, ({ severity }) => severity === 'stop');
  const inFull = stopsIn(files.flatMap((file) => file.messages));
  const sameStop = (a: Message, b: Message): boolean =>
    a.code === b.code &&
    a.detail === b.detail &&
    a.employeeCount === b.employeeCount &&
    a.employeeIds.every((id, at) => id === b.employeeIds[at]);
  const listed = stops.map((stop) => inFull.find((full) => sameStop(stop, full)) ?? stop);
  return listed.filter((stop, at) => listed.findIndex((other) => sameStop(stop, other)) === at);
}

async function waitingResult(db: Queryable, status: RunStatus): Promise<Result> {
  const { period } = status.request;
  const stops = await allStops(db, status);
  const files = status.step === 'stopped' ? [] : (status.report?.files ?? []);
  const steps = adviceFor(status);
  return {
    exitCode: EXIT.waiting,
    json: { status: 'waiting', period, stops, files, reviewTicket: status.reviewTicket, nextSteps: steps },
    text: paragraphs(
      [
        `${period} is waiting for an operator.${status.step === 'stopped' ? ' Nothing has been marked or sent.' : ''}`,
      ],
      ...(status.reviewTicket ? heldLines(status) : [block('What to fix', messageLines(stops))]),
      files.flatMap((file) => [
        `${file.name}: ${fileState(file)}`,
        ...(file.problem ? [`  ${file.problem}`] : []),
      ]),
      adviceLines(steps),
    ),
  };
}

/** A stopped run looks at payroll again now and then, so one that is building is given time to finish. */
export async function stoppedRun(
  temporal: Temporal,
  db: Queryable,
  period: string,
): Promise<(RunStatus & { handle: RunHandle }) | undefined> {
  for (; ; await sleep(500)) {
    const statuses: (RunStatus & { handle: RunHandle })[] = [];
    for (const handle of await handlesFor(temporal, db, period)) {
      const running = await handle.describe().then(
        ({ status }) => status.name === 'RUNNING',
        () => false,
      );
      const status = running && (await statusOf(temporal, handle));
      if (status) statuses.push({ ...status, handle });
      else if (running)
        throw new FsaError('No worker answers, so nothing was changed. Check it with fsa doctor.');
    }
    const stopped = statuses.find(({ step }) => step === 'stopped');
    if (stopped || statuses.every(({ step }) => step === 'deliver' || step === 'done')) return stopped;
  }
}
