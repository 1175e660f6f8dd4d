// npm run soak. FSA_SOAK_SEED picks the faults and FSA_SOAK_FAULTS says how many must strike.
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect } from 'vitest';
import { recoverCommand } from '../../../client/commands/recover.js';
import { liveFiles } from '../../../ledger/sealing/vendor-files.js';
import { migrate } from '../../../database/migrate.js';
import { reconcile } from '../../../reports/reconcile.js';
import { readVendorFile } from '../../../payroll/files/read-file.js';
import { plainAmount } from '../../../payroll/wording/money.js';
import { backUp, temporalOnDisk, ucopsCopies } from '../../support/backups.js';
import { createCampus, eventually } from '../../support/campus.js';
import { BOUNDARIES, createRig, DROP_MISBEHAVIOUR, seeThrough } from '../../support/faults.js';
import { inPieces } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { cycle, people } from '../../support/payroll.js';
import { startSystemPostgres } from '../../support/system-postgres.js';

const SEED = Number(process.env.FSA_SOAK_SEED ?? 1);
const FAULTS = Number(process.env.FSA_SOAK_FAULTS ?? 500);
const CAMPUSES = 4;
const EMPLOYEES = Array.from({ length: 40 }, (_, at) => at + 1);

const fault = fc.record({
  kind: fc.constantFrom(
    'worker killed',
    'worker frozen',
    'database cut',
    'SFTP cut',
    'Temporal restarted',
    'database crashed',
    'drop misbehaved',
    'drop misbehaved',
    'database cut',
    'SFTP cut',
  ),
  boundary: fc.constantFrom(...Object.keys(BOUNDARIES)),
  misbehaviour: fc.constantFrom(...Object.keys(DROP_MISBEHAVIOUR)),
});
const periodPlan = fc.record({
  faults: fc.array(fault, { minLength: 1, maxLength: 3 }),
  cents: fc.integer({ min: 1, max: 9999 }),
  restored: fc.constantFrom('database', 'machine', ...Array(7).fill(undefined)),
});

async function soakCampus(defer, folder, seed, tally) {
  const server = await temporalOnDisk(defer);
  let restarts = Promise.resolve();
  defer(() => restarts);
  const temporal = {
    address: server.address,
    restart: (whileOff) =>
      (restarts = restarts
        .then(() => server.stop())
        .then(whileOff)
        .then(() => server.start())
        .catch(tally.fail)),
  };
  // The server's own commits are lazy, so a crash would lose any of ours that were too.
  const postgres = await startSystemPostgres(defer, { synchronous_commit: 'off', wal_writer_delay: '10s' });
  const campus = await createCampus(defer, {
    temporalAddress: temporal.address,
    template: 'template0',
    postgresUrl: postgres.url,
  });
  await migrate(campus.db);
  let crashes = Promise.resolve();
  const rig = await createRig(defer, campus);
  await campus.load(people(EMPLOYEES));
  async function spawn() {
    const worker = await campus.spawnWorker(rig.settings).catch(tally.fail);
    void worker.ended.then(async ({ code, stdout, stderr }) => {
      if (code === null) return;
      // Frozen inside workflow code, it is interrupted by the SDK's time limit, and Node exits. A supervisor restarts it.
      if (!stderr.includes('async hook stack has become corrupted'))
        return tally.fail(
          new Error(`A worker exited by itself with ${code}:\n${stdout.slice(-4000)}${stderr}`),
        );
      tally.exitsAfterFreeze++;
      const next = await spawn();
      workers = [...workers.filter((other) => other !== worker), next];
    });
    return worker;
  }
  let workers = [await spawn(), await spawn()];
  const recoveries: Promise<unknown>[] = [];

  const strikes = {
    'worker killed'() {
      for (const { child } of workers) child.kill('SIGKILL');
      recoveries.push(
        Promise.all([1, 2].map(() => spawn())).then(
          (started) => (workers = [...workers.filter(({ child }) => child.signalCode === null), ...started]),
        ),
      );
      return 'cut';
    },
    // Past the heartbeat timeout, so that its attempts run on beside their retries.
    'worker frozen'() {
      const frozen = workers;
      for (const { child } of frozen) child.kill('SIGSTOP');
      recoveries.push(sleep(12_000).then(() => frozen.forEach(({ child }) => child.kill('SIGCONT'))));
    },
    'database cut': () => rig.database.cut(),
    'database crashed'() {
      crashes = crashes.then(() => postgres.crash()).catch(tally.fail);
      recoveries.push(crashes);
      return crashes;
    },
    'SFTP cut': () => (rig.network.cut(), 'cut'),
    'Temporal restarted': () => temporal.restart(),
  };

  async function switchedOff(work) {
    await Promise.all(workers.map(({ child, ended }) => (child.kill('SIGKILL'), ended)));
    await temporal.restart(work);
    workers = [await spawn(), await spawn()];
  }
  async function snapshotMachine() {
    let restores;
    await switchedOff(async () => (restores = [server.backUp(), await backUp(campus, folder)]));
    return () => switchedOff(() => Promise.all(restores.map(async (restore) => restore())));
  }

  let deducted = 0;
  for (const [at, { faults, cents, restored }] of fc
    .sample(periodPlan, { seed, numRuns: 288, unbiased: true })
    .entries()) {
    if (tally.faults >= FAULTS) break;
    const month = `${2009 + Math.floor(at / 24)}-${String(1 + ((at >> 1) % 12)).padStart(2, '0')}`;
    const [period, paid] = at % 2 ? [`${month}-S2`, `${month}-20`] : [`${month}-S1`, `${month}-10`];
    const restore = restored && (await (restored === 'machine' ? snapshotMachine() : backUp(campus, folder)));
    const load = () =>
      campus.load(
        cycle(
          'MO',
          paid,
          paid,
          EMPLOYEES.flatMap((n) => ['338', '226'].map((gtn) => [n, gtn, plainAmount(cents + n)])),
        ),
      );
    await load();
    deducted += 2 * EMPLOYEES.reduce((sum, n) => sum + cents + n, 0);

    for (const { kind, boundary, misbehaviour } of faults) {
      const struck = () => (tally.faults++, (tally.kinds[kind] = (tally.kinds[kind] ?? 0) + 1));
      if (kind === 'drop misbehaved') DROP_MISBEHAVIOUR[misbehaviour](rig, struck);
      else BOUNDARIES[boundary](rig, () => (struck(), strikes[kind]()));
    }
    for (let done = false; !done;) {
      // The command itself fails while Temporal or the database is down. An operator types it again.
      done = await campus
        .run(period, {})
        .then((result) => seeThrough(campus, result))
        .then(
          (answers) => (answers.forEach((answer) => tally[answer]++), true),
          (error) => (expect(error.message).toMatch(/Temporal|PostgreSQL/), false),
        );
    }
    rig.database.disarm();
    rig.drop.disarm();
    await Promise.all(recoveries.splice(0));
    if (++tally.periods % 25 === 0) console.log(`${tally.periods} periods, ${tally.faults} faults`);

    if (!restore) continue;
    await restore();
    await campus.db.query('checkpoint');
    await load();
    if (restored === 'database')
      await eventually(() => expect(campus.run(period, {})).rejects.toThrow('fsa recover'));
    await eventually(() =>
      recoverCommand(campus.env, { from: ucopsCopies(campus.drop, folder), reason: 'soak', yes: true }),
    );
    tally.faults++;
    tally.kinds[`${restored} restored`] = (tally.kinds[`${restored} restored`] ?? 0) + 1;
  }

  const sealed = (await liveFiles(campus.db)).map(
    ({ name, state, controls }) => `${name} ${state} ${controls.sha256}`,
  );
  expect(
    rig.drop.collected
      .map(({ name, bytes }) => `${name} delivered ${createHash('sha256').update(bytes).digest('hex')}`)
      .toSorted(),
  ).toEqual(sealed.toSorted());
  let received = 0;
  for (const { bytes } of rig.drop.collected)
    for await (const { activity } of (await readVendorFile(inPieces(bytes, 1e6))).records)
      received += activity?.health ?? 0;
  expect(received).toBe(deducted);
  expect(await reconcile(campus.db, 'except-65')).toMatchObject({ balanced: true, openItems: [] });
  tally.files += sealed.length;
  tally.leftovers += rig.drop.names().length;
}

test(
  `${FAULTS} random faults from seed ${SEED}: every file is collected once and whole`,
  { timeout: 6 * 3_600_000 },
  async ({ defer, folder }) => {
    const tally = {
      faults: 0,
      kinds: {},
      periods: 0,
      files: 0,
      confirm: 0,
      resend: 0,
      leftovers: 0,
      exitsAfterFreeze: 0,
    };
    const failed = new Promise((_, fail) => Object.defineProperty(tally, 'fail', { value: fail }));
    const campuses = Array.from({ length: CAMPUSES }, (_, n) =>
      soakCampus(defer, folder, SEED * 100 + n, tally),
    );
    await Promise.race([failed, Promise.all(campuses)]);
    console.log(tally);
    expect(tally.faults).toBeGreaterThanOrEqual(FAULTS);
  },
);
