import { expect, inject, vi } from 'vitest';
import { retry } from '../../client/commands/retry.js';
import { run } from '../../client/commands/run.js';
import { reconcile } from '../../reports/reconcile.js';
import { startLogging } from '../../runtime/logging.js';
import { ALL_SETTINGS, readSettings } from '../../runtime/settings.js';
import { connectTemporal } from '../../runtime/temporal.js';
import { startWorker } from '../../worker/worker.js';
import { fsa, startFsa } from './cli.js';
import { createDatabase } from './database.js';
import { createDrop } from './drop.js';
import { CONEXIS, expectedFile, SHPS } from './files.js';

export const PERIOD = '2009-01-S1';
export const FIRST_RUN = { period: PERIOD, runDate: '2009-01-16' };

/** Repeats `check` until it passes, and returns what it returns. */
export const eventually = (check) => vi.waitFor(check, { timeout: 240_000, interval: 400 });

const logger = startLogging('silent');

/** Everything that one campus has. Workers get `env`, and whatever they are started with. */
export async function createCampus(
  defer,
  { dropRoot, template, postgresUrl, temporalAddress = inject('servers').temporalAddress } = {},
) {
  const store = await createDatabase(defer, template, postgresUrl);
  const drop = await createDrop(defer, store.id, dropRoot);
  const env = {
    ...drop.env,
    DATABASE_URL: store.url,
    TEMPORAL_ADDRESS: temporalAddress,
    FSA_CAMPUS_ID: store.id,
    FSA_HTTP_PORT: '0',
  };
  const temporal = await connectTemporal(readSettings(env, ['campus', 'temporal']));
  defer(() => temporal.close());
  const { client, taskQueue } = temporal;

  const campus = {
    ...store,
    ...temporal,
    drop,
    env,
    /** The real command, as a process. */
    fsa: (...args) => fsa(args, env),
    /** What `fsa run` and `fsa retry` do, without the cost of a process. */
    run: (period = PERIOD, flags = { runDate: FIRST_RUN.runDate }) => run(env, period, flags),
    retry: (flags = {}) => retry(env, PERIOD, flags),
    /** As the Temporal UI starts a run. */
    start: (input = FIRST_RUN, workflowId = `${taskQueue}-${input?.period}`) =>
      client.workflow.start('periodRun', { taskQueue, workflowId, args: [input] }),
    handle: (suffix = PERIOD) => client.workflow.getHandle(`${taskQueue}-${suffix}`),
    /** Current Details, as the UI fetches them. */
    details: async (suffix) =>
      (await campus.handle(suffix).query('__temporal_workflow_metadata')).currentDetails,

    async startWorker(settings = {}) {
      const worker = await startWorker(readSettings({ ...env, ...settings }, ALL_SETTINGS), logger);
      defer(() => worker.drain());
      return worker;
    },
    async spawnWorker(settings = {}, options = {}) {
      const worker = startFsa(['worker'], { ...env, ...settings }, options);
      defer(() => (worker.child.kill('SIGKILL'), worker.ended));
      await eventually(() =>
        expect(worker.child.exitCode !== null || worker.stdout.includes('Worker started')).toBe(true),
      );
      expect(worker.stdout + worker.stderr).toContain('Worker started');
      return Object.assign(worker, { httpPort: /"httpPort":(\d+)/.exec(worker.stdout)?.[1] });
    },

    /** UCOP has had each of the example's first files once, and whole, and the books balance. */
    async expectDeliveredOnce(names = [CONEXIS, SHPS]) {
      drop.collect();
      expect(drop.collected.map(({ name }) => name).toSorted()).toEqual(names.toSorted());
      for (const { name, bytes } of drop.collected) expect(bytes.equals(expectedFile(name)), name).toBe(true);
      const books = await reconcile(store.db, 'except-65');
      expect(books.balanced).toBe(true);
      expect(books.files.map(({ state }) => state)).toEqual(names.map(() => 'delivered'));
    },
  };
  return campus;
}
