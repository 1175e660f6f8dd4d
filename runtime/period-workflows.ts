// Finding, starting and waking a period's workflows.
import {
  Client,
  WorkflowExecutionAlreadyStartedError,
  WorkflowFailedError,
  WorkflowNotFoundError,
  type WorkflowHandle,
} from '@temporalio/client';
import { defaultPayloadConverter, fromPayloadsAtIndex } from '@temporalio/common';
import type { Sent } from '../activities/campus.js';
import type { Queryable } from '../database/connection.js';
import { liveRevision } from '../ledger/sealing/revisions.js';
import { recordedRuns } from '../ledger/sealing/runs.js';
import type { RetryRequest, RunRequest } from '../interface/types.js';
import { PERIOD_PATTERN } from '../payroll/periods.js';
import { deskIdOf, retrySignal, runIdOf, runLabels, STARTED_BY_FSA } from '../workflows/interface.js';
import type { periodRun } from '../workflows/period-run.js';
import { sendFile } from '../workflows/send-file.js';
import { isPolled, type Temporal } from './temporal.js';

export type RunHandle = WorkflowHandle<typeof periodRun>;

const runOptions = ({ taskQueue }: Temporal, request: RunRequest) => ({
  taskQueue,
  workflowId: runIdOf(taskQueue, request.period),
  args: [request] satisfies [RunRequest],
  memo: STARTED_BY_FSA,
  ...runLabels(request.period),
});

/** Every workflow that may be running the period, whatever its ID. */
export async function handlesFor(
  { client, taskQueue }: Temporal,
  db: Queryable,
  period: string,
): Promise<RunHandle[]> {
  const runs = await recordedRuns(db);
  const recorded = runs.filter((run) => run.period === period).map(({ workflowId }) => workflowId);
  // Someone may have started another period under this one's ID.
  const usualId = runIdOf(taskQueue, period);
  const borrowed = runs.some((run) => run.workflowId === usualId && run.period !== period && run.stoppedBy);
  return [...new Set([usualId, ...recorded])]
    .filter((workflowId) => workflowId !== usualId || !borrowed)
    .map((workflowId) => client.workflow.getHandle(workflowId));
}

/** Sends `retry` to each of the period's running workflows, and returns one of them. */
export async function signalRuns(
  temporal: Temporal,
  db: Queryable,
  period: string,
): Promise<RunHandle | undefined> {
  let running: RunHandle | undefined;
  for (const handle of await handlesFor(temporal, db, period)) {
    try {
      await handle.signal(retrySignal, {});
      running ??= handle;
    } catch (error) {
      if (!(error instanceof WorkflowNotFoundError)) throw error;
    }
  }
  return running;
}

/** Makes a sealed period's run look at the database again, starting one if none is running. */
export async function wakeRun(temporal: Temporal, db: Queryable, period: string): Promise<RunHandle> {
  return (
    (await signalRuns(temporal, db, period)) ??
    temporal.client.workflow.signalWithStart<typeof periodRun, [RetryRequest?]>('periodRun', {
      ...runOptions(temporal, { period }),
      signal: retrySignal,
      signalArgs: [],
    })
  );
}

export async function startOrJoin(
  temporal: Temporal,
  request: RunRequest,
): Promise<{ handle: RunHandle; joined: boolean }> {
  const options = runOptions(temporal, request);
  try {
    return { handle: await temporal.client.workflow.start('periodRun', options), joined: false };
  } catch (error) {
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    return { handle: temporal.client.workflow.getHandle(options.workflowId), joined: true };
  }
}

/** What a run was started with. It is read from the history, so that no worker has to answer. */
export async function optionsOf(handle: RunHandle): Promise<Partial<RunRequest>> {
  const started = (await handle.fetchHistory()).events?.[0]?.workflowExecutionStartedEventAttributes;
  return (
    fromPayloadsAtIndex<RunRequest | undefined>(defaultPayloadConverter, 0, started?.input?.payloads) ?? {}
  );
}

/** Whom a history names for a cancellation that an audited request caused. */
const DESK_IDENTITY = 'fsa desk';

export async function wasEndedByDesk(
  { client }: Temporal,
  workflowId: string,
  runId?: string,
): Promise<boolean> {
  const { events } = await client.workflow.getHandle(workflowId, runId).fetchHistory();
  return (events ?? []).some(
    (event) => event.workflowExecutionCancelRequestedEventAttributes?.identity === DESK_IDENTITY,
  );
}

export async function senderOf(
  { client }: Temporal,
  sent: Sent,
  workflowId: string,
  runId?: string,
): Promise<string | undefined> {
  const events = (await client.workflow.getHandle(workflowId, runId).fetchHistory()).events ?? [];
  const found =
    'updateId' in sent
      ? events
          .flatMap(
            (event) => event.workflowExecutionUpdateAcceptedEventAttributes?.acceptedRequest?.meta ?? [],
          )
          .find(({ updateId }) => updateId === sent.updateId)
      : events
          .flatMap((event) => event.workflowExecutionSignaledEventAttributes ?? [])
          .filter(({ signalName }) => signalName === sent.signal)[sent.nth - 1];
  return found?.identity ?? undefined;
}

export async function endRuns(temporal: Temporal, db: Queryable, period: string): Promise<void> {
  const { connection, options } = temporal.client;
  const client = new Client({ connection, namespace: options.namespace, identity: DESK_IDENTITY });
  for (const handle of await handlesFor({ ...temporal, client }, db, period)) {
    try {
      await handle.cancel();
      await handle.result();
    } catch (error) {
      if (!(error instanceof WorkflowNotFoundError || error instanceof WorkflowFailedError)) throw error;
    }
  }
}

/** Temporal lists a worker for a while after it has gone, so one that is listed must also answer a query. */
export async function workerAnswers(temporal: Temporal): Promise<boolean> {
  if (!(await isPolled(temporal))) return false;
  const desk = temporal.client.workflow.getHandle(deskIdOf(temporal.taskQueue));
  return temporal.client
    .withDeadline(Date.now() + 8000, () => desk.query('__temporal_workflow_metadata'))
    .then(
      () => true,
      (error: unknown) => error instanceof WorkflowNotFoundError,
    );
}

/** Makes the workflow of one of the other interface files look at the database again, starting it if need be. */
export function wakeSender(
  { client, taskQueue }: Temporal,
  file: string,
): Promise<WorkflowHandle<typeof sendFile>> {
  return client.workflow.signalWithStart<typeof sendFile, [RetryRequest?]>('sendFile', {
    taskQueue,
    workflowId: runIdOf(taskQueue, file),
    args: [{ file }],
    signal: retrySignal,
    signalArgs: [],
    staticSummary: `Deliver ${file}`,
  });
}

/** Only a sealed period's run is started, since another would lack its options. A workflow that asks wakes itself. */
export async function wake(
  temporal: Temporal,
  db: Queryable,
  subject: string,
  askedBy?: string,
): Promise<void> {
  if (!PERIOD_PATTERN.test(subject)) {
    if (askedBy !== runIdOf(temporal.taskQueue, subject)) await wakeSender(temporal, subject);
  } else if (
    !(await recordedRuns(db)).some(({ period, workflowId }) => period === subject && workflowId === askedBy)
  )
    await ((await liveRevision(db, subject)) ? wakeRun : signalRuns)(temporal, db, subject);
}
