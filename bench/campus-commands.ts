// One campus on the benchmark's servers, driven through the real commands as separate processes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openDatabase, type Database } from '../database/connection.js';
import { packageFile } from '../database/package-files.js';
import { FsaError } from '../payroll/errors.js';
import { parsePeriod, runDayOf } from '../payroll/periods.js';
import type { Environment } from '../runtime/setting-reader.js';
import { readSettings } from '../runtime/settings.js';
import { connectTemporal } from '../runtime/temporal.js';
import { deskIdOf, runIdOf } from '../workflows/interface.js';
import { reservePort } from '../dev/ports.js';

const QUIET_SECONDS = 8;

export interface RunFigures {
  seconds: number;
  /** Seconds by step. The two deliveries overlap, so the longer one is given. */
  steps: Record<string, number>;
  workerPeakMb: number;
  longestLoopDelayMs: number;
  historyEvents: number;
  historyBytes: number;
}

export interface Deployment {
  db: Database;
  fsa(...args: string[]): Promise<{ seconds: number; peakMb: number }>;
  exitingWith(code: number, ...args: string[]): ReturnType<Deployment['fsa']>;
  /** Runs a period on a new worker, which has started and gone idle before the clock starts. */
  run(period: string, settings?: Environment): Promise<RunFigures>;
  untilIdle(): Promise<void>;
  /** Lends `use` a quicker way to run periods that are not measured: one worker for all, and no read-back. */
  unmeasured(use: (run: (period: string) => Promise<unknown>) => Promise<void>): Promise<void>;
}

function peakMb(pid: number | undefined): number {
  try {
    return (
      (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) * 1024) / 1e6
    );
  } catch {
    return 0;
  }
}

/** `BENCH_CHECKOUT` is the build to measure, if it is not this one. */
function start(env: Environment, args: string[]) {
  const main = path.join(env.BENCH_CHECKOUT ?? packageFile(), 'dist/client/main.js');
  const child = spawn(process.execPath, [main, ...args], {
    env: { PATH: process.env.PATH, ...env },
  });
  const started = { child, output: '', exited: once(child, 'close') };
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text: Buffer) => (started.output += text.toString()));
  return started;
}

async function command(
  env: Environment,
  args: string[],
  expected = 0,
): Promise<{ seconds: number; peakMb: number }> {
  const begun = performance.now();
  const running = start(env, args);
  let peak = 0;
  const watch = setInterval(() => (peak = Math.max(peak, peakMb(running.child.pid))), 50);
  const [code] = await running.exited.finally(() => clearInterval(watch));
  if (code !== expected) throw new FsaError(`fsa ${args.join(' ')} failed:\n${running.output}`);
  return { seconds: (performance.now() - begun) / 1000, peakMb: peak };
}

function stepSeconds(log: string): Record<string, number> {
  const done = log
    .split('\n')
    .filter((line) => line.includes('"Step done"'))
    .map((line) => JSON.parse(line) as { step: string; workflowId: string; seconds: number });
  const longest = (step: string, inId = ''): number =>
    Math.max(
      0,
      ...done
        .filter((line) => line.step === step && line.workflowId.includes(inId))
        .map(({ seconds }) => seconds),
    );
  return {
    snapshot: longest('snapshotPayroll'),
    PPP466: longest('writeFile', 'ppp466'),
    PPP467: longest('writeFile', 'ppp467'),
    seal: longest('sealPeriod'),
    deliver: longest('deliverFile'),
  };
}

/** On the day that the Schedule would. */
function runPeriod(env: Environment, id: string): ReturnType<typeof command> {
  return command(env, ['run', id, '--run-date', runDayOf(parsePeriod(id))]);
}

async function withWorker<T>(
  env: Environment,
  use: (worker: ReturnType<typeof start>, httpPort: number) => Promise<T>,
): Promise<T> {
  const port = await reservePort();
  const worker = start({ ...env, FSA_HTTP_PORT: String(port) }, ['worker']);
  try {
    while (!worker.output.includes('Worker started')) {
      if (worker.child.exitCode !== null) throw new FsaError(`The worker did not start:\n${worker.output}`);
      await sleep(100);
    }
    return await use(worker, port);
  } finally {
    worker.child.kill();
    await worker.exited;
  }
}

/** Each reading starts the worker's record of delays afresh. */
async function loopDelayMs(port: number): Promise<number> {
  const metrics = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
  return 1000 * Number(/^nodejs_eventloop_lag_max_seconds\S* (\S+)/m.exec(metrics)?.[1]);
}

async function historyOf(
  env: Environment,
  period: string,
): Promise<Pick<RunFigures, 'historyEvents' | 'historyBytes'>> {
  const temporal = await connectTemporal(readSettings(env, ['campus', 'temporal']));
  const { historyLength, historySize } = await temporal.client.workflow
    .getHandle(runIdOf(temporal.taskQueue, period))
    .describe()
    .finally(() => temporal.close());
  return { historyEvents: historyLength, historyBytes: historySize ?? 0 };
}

/** A new worker has the desk read its page, within a few seconds. That is no part of a run. */
async function untilIdle(env: Environment): Promise<void> {
  const temporal = await connectTemporal(readSettings(env, ['campus', 'temporal']));
  const desk = temporal.client.workflow.getHandle(deskIdOf(temporal.taskQueue));
  try {
    for (let quietSeconds = 0; quietSeconds < QUIET_SECONDS; quietSeconds++) {
      await sleep(1000);
      if ((await desk.describe()).raw.pendingActivities?.length) quietSeconds = -1;
    }
  } finally {
    await temporal.close();
  }
}

function measureRun(env: Environment, period: string): Promise<RunFigures> {
  return withWorker(env, async (worker, port) => {
    await untilIdle(env);
    await loopDelayMs(port);
    const { seconds } = await runPeriod(env, period);
    return {
      seconds,
      steps: stepSeconds(worker.output),
      workerPeakMb: peakMb(worker.child.pid),
      longestLoopDelayMs: await loopDelayMs(port),
      ...(await historyOf(env, period)),
    };
  });
}

let campuses = 0;

/** Runs `use` with a new, migrated database, and drops it afterwards. */
export async function withDeployment<T>(
  servers: Environment & { DATABASE_URL: string },
  use: (deployment: Deployment) => Promise<T>,
): Promise<T> {
  const campus = String(++campuses);
  const env = {
    ...servers,
    FSA_CAMPUS_ID: campus,
    DATABASE_URL: servers.DATABASE_URL.replace(/\w+$/, `campus${campus}`),
  };
  const [admin, db] = [openDatabase(servers.DATABASE_URL), openDatabase(env.DATABASE_URL)];
  try {
    await admin.query(`create database campus${campus}`);
    await command(env, ['migrate']);
    return await use({
      db,
      fsa: (...args) => command(env, args),
      exitingWith: (code, ...args) => command(env, args, code),
      run: (period, settings) => measureRun({ ...env, ...settings }, period),
      untilIdle: () => untilIdle(env),
      unmeasured: (work) =>
        withWorker({ ...env, FSA_SFTP_VERIFY: 'size' }, () => work((period) => runPeriod(env, period))),
    });
  } finally {
    await db.close();
    await admin.query(`drop database if exists campus${campus} with (force)`).finally(() => admin.close());
  }
}
