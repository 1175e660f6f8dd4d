// Finding, starting and waking a period's workflows.
import { WorkflowExecutionAlreadyStartedError, WorkflowNotFoundError } from '@temporalio/client';
import type { WorkflowHandle } from '@temporalio/client';
import type { Queryable } from '../database/connection.js';
import { recordedRuns } from '../database/ledger/runs.js';
import type { RetryRequest, RunRequest } from '../interface/types.js';
import { retrySignal, runIdOf, runLabels } from '../workflows/interface.js';
import type { periodRun } from '../workflows/period-run.js';
import type { Temporal } from './temporal.js';

export type RunHandle = WorkflowHandle<typeof periodRun>;

export const runOptions = ({ taskQueue }: Temporal, request: RunRequest) => ({
  taskQueue,
  workflowId: runIdOf(taskQueue, request.period),
  args: [request] satisfies [RunRequest],
  ...runLabels(request.period),
});

/** Every workflow that may be running the period, whatever its ID. */
export async function handlesFor(
  { client, taskQueue }: Temporal,
  db: Queryable,
  period: string,
): Promise<RunHandle[]> {
  const recorded = (await recordedRuns(db))
    .filter((run) => run.period === period)
    .map(({ workflowId }) => workflowId);
  return [...new Set([runIdOf(taskQueue, period), ...recorded])].map((workflowId) =>
    client.workflow.getHandle(workflowId),
  );
}

/** Sends `retry` to each of the period's running workflows, and returns one of them. */
export async function signalRuns(
  temporal: Temporal,
  db: Queryable,
  period: string,
  retry: RetryRequest = {},
): Promise<RunHandle | undefined> {
  let running: RunHandle | undefined;
  for (const handle of await handlesFor(temporal, db, period)) {
    try {
      await handle.signal(retrySignal, retry);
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
