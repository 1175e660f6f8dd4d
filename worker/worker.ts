import { NativeConnection, Worker } from '@temporalio/worker';
import type { Logger } from 'pino';
import { createActivities } from '../activities/index.js';
import { openDatabase } from '../database/connection.js';
import { assertSchemaCurrent, claimForCampus } from '../database/migrate.js';
import { safeMessage } from '../payroll/errors.js';
import type { Settings } from '../runtime/settings.js';
import { connectTemporal, WORKFLOW_BUNDLE } from '../runtime/temporal.js';
import { campusOf, keepWatch } from './campus.js';
import { serveHttp } from './http.js';
import { createMetrics } from './metrics.js';

export interface RunningWorker {
  httpPort: number;
  /** Settles when the worker has stopped and closed its connections. */
  stopped: Promise<void>;
  /** Takes no more work and lets running steps finish. Any still running after 25 s are left to another worker. */
  drain(): Promise<void>;
}

const DESK_CHECK_MS = 30_000;

export async function startWorker(settings: Settings, logger: Logger): Promise<RunningWorker> {
  const opened: (() => unknown)[] = [];
  const closeAll = async (): Promise<void> => {
    for (const close of opened.toReversed()) await close();
  };

  try {
    const db = openDatabase(settings.databaseUrl);
    opened.push(() => db.close());
    await assertSchemaCurrent(db);
    await claimForCampus(db, settings.campus);
    const temporal = await connectTemporal(settings);
    opened.push(() => temporal.close());
    const { namespace, ...address } = settings.temporal;
    const connection = await NativeConnection.connect(address);
    opened.push(() => connection.close());

    const campus = campusOf(settings, db, temporal);
    const metrics = createMetrics(campus, logger);
    let worker: Worker | undefined;
    const health = {
      polling: () =>
        worker?.getState() === 'RUNNING' ? Promise.resolve() : Promise.reject(new Error('not polling')),
      database: () => db.query('select'),
      temporal: () => temporal.client.workflowService.getSystemInfo({}),
    };
    const { server, port } = await serveHttp(settings.service, health, metrics);
    opened.push(() => server.close().closeAllConnections());

    await keepWatch(campus, temporal);
    const deskCheck = setInterval(() => {
      keepWatch(campus, temporal).catch((error: unknown) =>
        logger.warn({ error: safeMessage(error) }, 'Could not check that the desk is running'),
      );
    }, DESK_CHECK_MS);
    opened.push(() => clearInterval(deskCheck));

    const running = (worker = await Worker.create({
      connection,
      namespace,
      taskQueue: temporal.taskQueue,
      workflowBundle: { codePath: WORKFLOW_BUNDLE },
      activities: createActivities(campus),
      interceptors: { activity: [metrics.observeSteps] },
      // A snapshot holds one connection and writes through others, so the pool must outnumber the steps.
      maxConcurrentActivityTaskExecutions: 8,
      maxCachedWorkflows: 20,
      maxConcurrentWorkflowTaskExecutions: 10,
      // These bound what a dead worker costs. If its host dies silently, each open poll can swallow one task.
      maxConcurrentActivityTaskPolls: 1,
      maxConcurrentWorkflowTaskPolls: 2,
      stickyQueueScheduleToStartTimeout: '3s',
      maxHeartbeatThrottleInterval: '2s',
      shutdownGraceTime: '25s',
    }));
    const stopped = running.run().finally(closeAll);
    logger.info({ taskQueue: temporal.taskQueue, namespace, httpPort: port }, 'Worker started');
    return {
      httpPort: port,
      stopped,
      drain() {
        if (running.getState() === 'RUNNING') running.shutdown();
        return stopped;
      },
    };
  } catch (error) {
    await closeAll();
    throw error;
  }
}
