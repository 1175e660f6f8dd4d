// The Temporal client, and the calls on it that the worker and the commands share.
import {
  Client,
  Connection,
  defaultGrpcRetryOptions,
  isGrpcServiceError,
  makeGrpcRetryInterceptor,
  WorkflowNotFoundError,
} from '@temporalio/client';
import type { WorkflowHandle } from '@temporalio/client';
import type { Queryable } from '../database/connection.js';
import { packageFile } from '../database/package-files.js';
import { recordedRuns } from '../database/ledger/runs.js';
import { FsaError } from '../payroll/errors.js';
import { deskIdOf, retrySignal, runIdOf, runLabels, taskQueueOf } from '../workflows/interface.js';
import type { RetryRequest, RunRequest } from '../workflows/interface.js';
import type { periodRun } from '../workflows/period-run.js';
import type { Settings } from './settings.js';

export const WORKFLOW_BUNDLE = packageFile('dist/workflow-bundle.js');

export interface Temporal {
  client: Client;
  campus: string;
  taskQueue: string;
  close(): Promise<void>;
}

export type RunHandle = WorkflowHandle<typeof periodRun>;

const GRPC = { notFound: 5, permissionDenied: 7, unauthenticated: 16 };

type Interceptor = ReturnType<typeof makeGrpcRetryInterceptor>;

/** The SDK's retries, except that one falling due after the close is dropped. The SDK's would crash the process. */
function retryUnless(isClosed: () => boolean): Interceptor {
  const retrying = makeGrpcRetryInterceptor(defaultGrpcRetryOptions());
  const dropped = { start() {}, sendMessage() {}, halfClose() {} } as unknown as ReturnType<Interceptor>;
  return (options, nextCall) => retrying(options, (again) => (isClosed() ? dropped : nextCall(again)));
}

export async function connectTemporal({
  temporal,
  campus,
}: Pick<Settings, 'temporal' | 'campus'>): Promise<Temporal> {
  const { namespace, ...options } = temporal;
  let connection: Connection | undefined;
  let closed = false;
  const close = async (): Promise<void> => {
    closed = true;
    await connection?.close();
  };
  try {
    connection = await Connection.connect({
      ...options,
      connectTimeout: '5s',
      interceptors: [retryUnless(() => closed)],
    });
    const opened = connection;
    await opened.withDeadline(Date.now() + 10_000, () =>
      opened.workflowService.describeNamespace({ namespace }),
    );
    return {
      client: new Client({ connection, namespace }),
      campus,
      taskQueue: taskQueueOf(campus),
      close,
    };
  } catch (error) {
    await close();
    const failure = [error, error instanceof Error ? error.cause : undefined].find(isGrpcServiceError);
    const code = Number(failure?.code);
    if (code === GRPC.notFound)
      throw new FsaError(`Temporal has no namespace ${namespace}. Create it, or correct TEMPORAL_NAMESPACE.`);
    if (code === GRPC.permissionDenied || code === GRPC.unauthenticated) {
      throw new FsaError(
        `Temporal refused access to namespace ${namespace}. Check TEMPORAL_API_KEY or the client certificate.`,
      );
    }
    throw new FsaError(
      `No connection to Temporal at ${options.address}. Check TEMPORAL_ADDRESS, the TLS settings, and that the server is up.`,
    );
  }
}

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

export function ensureDesk({ client, taskQueue }: Temporal): Promise<WorkflowHandle> {
  return client.workflow.start('opsDesk', {
    taskQueue,
    workflowId: deskIdOf(taskQueue),
    workflowIdConflictPolicy: 'USE_EXISTING',
    staticSummary: 'Operations desk: send reprocessCycle here',
  });
}

/** Temporal lists a worker for minutes after it has gone, but a live one polls at least once a minute. */
export async function isPolled({ client, taskQueue }: Temporal): Promise<boolean> {
  const { pollers } = await client.workflowService.describeTaskQueue({
    namespace: client.options.namespace,
    taskQueue: { name: taskQueue },
  });
  return pollers.some(({ lastAccessTime }) => Date.now() / 1000 - Number(lastAccessTime?.seconds) < 90);
}
