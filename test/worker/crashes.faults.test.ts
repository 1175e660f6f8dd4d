import { describe, expect, vi } from 'vitest';
import { eventually, FIRST_RUN, PERIOD } from '../support/campus.js';
import { refusal } from '../support/drop.js';
import { BOUNDARIES, createRig, seeThrough } from '../support/faults.js';
import { CONEXIS } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { requestReplacement } from '../support/requests.js';

/** Starts the run on a worker process, and sends that process `signal` at the boundary. */
async function signalledAt(boundary, signal, campus, defer) {
  const rig = await createRig(defer, campus);
  await campus.loadExample('first-load');
  const worker = await campus.spawnWorker(rig.settings);
  const hit = vi.fn(async () => {
    worker.child.kill(signal);
    if (signal !== 'SIGKILL') return undefined;
    await worker.ended;
    return 'cut';
  });
  BOUNDARIES[boundary](rig, hit);
  const run = await campus.start();
  await eventually(() => expect(hit).toHaveBeenCalled());
  return { worker, run };
}

describe.concurrent('the worker is killed', () => {
  // The others leave the same state behind as one of these.
  const distinct = Object.keys(BOUNDARIES).filter(
    (name) =>
      !/at the open|at the close|verification|upload is recorded|before (a file|the rename|the delivery)/.test(
        name,
      ),
  );
  test.for(distinct)('%s', async (boundary, { idle, defer }) => {
    await signalledAt(boundary, 'SIGKILL', idle, defer);
    await idle.startWorker();
    const answers = await seeThrough(idle, await idle.run());
    if (boundary === 'after the rename') expect(answers).toContain('confirm');
    await idle.expectDeliveredOnce();
    expect(idle.drop.names()).toEqual([]);
  });
});

describe.concurrent('an attempt times out, and runs on after another worker has finished', () => {
  test.for(["before the seal's commit", 'before an upload is chosen', 'after an upload is chosen'])(
    'frozen %s',
    async (boundary, { idle, defer }) => {
      const { worker } = await signalledAt(boundary, 'SIGSTOP', idle, defer);
      idle.drop.always('remove', () => refusal('EACCES')); // so that its upload is still there to be renamed
      await idle.startWorker();
      await seeThrough(idle, await idle.run());

      worker.child.kill('SIGCONT');
      worker.child.kill('SIGTERM'); // it ends once its attempts have
      await worker.ended;
      await idle.expectDeliveredOnce();
    },
  );
});

describe.concurrent('two workers', () => {
  test('hold a verified upload each, and only one is published', async ({ campus }) => {
    await campus.startWorker();
    campus.drop.collectsAtOnce = true;
    campus.drop.always('remove', () => refusal('EACCES'));

    // The first upload is held in its verification until the second has been published and collected.
    const held = vi.fn((perform) =>
      eventually(() => expect(campus.drop.published).toContain(CONEXIS)).then(() => perform()),
    );
    campus.drop.once('read', held, CONEXIS);
    const first = await campus.start();
    await eventually(() => expect(held).toHaveBeenCalled());
    const second = await campus.start(FIRST_RUN, `${campus.taskQueue}-by-hand`);

    await Promise.all([first.result(), second.result()]);
    await campus.expectDeliveredOnce();
  });

  test('replace a file, and the one that comes late does not take the new file away', async ({ campus }) => {
    await campus.run();
    await requestReplacement(campus.db, {
      period: PERIOD,
      revision: 1,
      runDate: '2009-01-17',
      reason: 'x',
      requestedBy: 'test',
    });
    const published = () => expect(campus.drop.published.filter((name) => name === CONEXIS)).toHaveLength(2);
    const held = vi.fn((perform) => eventually(published).then(() => perform()));
    campus.drop.once('rename', held, `/${CONEXIS}`);
    const late = await campus.start();
    await eventually(() => expect(held).toHaveBeenCalled());
    campus.drop.collect(); // so that the other worker has nothing to set aside
    const other = await campus.start(FIRST_RUN, `${campus.taskQueue}-by-hand`);
    await Promise.all([late.result(), other.result()]);
    expect(campus.drop.read(CONEXIS).toString()).toContain('01/17/2009');
  });

  test('one gets SIGTERM in an upload, finishes it, and exits 0', async ({ idle, defer }) => {
    const { worker, run } = await signalledAt('in the upload', 'SIGTERM', idle, defer);
    expect((await worker.ended).code).toBe(0);
    expect(idle.drop.published.length).toBeGreaterThan(0);
    await idle.startWorker();
    await run.result();
    await idle.expectDeliveredOnce();
  });
});
