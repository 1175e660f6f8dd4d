// The example from end to end, through the real commands.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { fsa } from '../support/cli.js';
import { BOUNDARIES, createRig } from '../support/faults.js';
import { CONEXIS, examplePath, expectedFile, SHPS } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { cycle } from '../support/payroll.js';

test.concurrent(
  'the example gives its four files, with the worker and the commands in opposite time zones',
  async ({ idle }) => {
    await idle.spawnWorker({ TZ: 'Pacific/Kiritimati' });
    const command = (...args) => fsa(args, { ...idle.env, TZ: 'Pacific/Pago_Pago' });

    expect((await command('load', examplePath('first-load'))).code).toBe(0);
    const first = await command('run', '2009-01-S1', '--run-date', '2009-01-16');
    expect(first.code).toBe(0);
    expect(first.stdout).toMatch(
      /2009-01-S1 is delivered[^]*PPP466 Errors and Run Controls[^]*10 employees, 12 records[^]*Health +190\.45/,
    );
    expect(first.stdout).toMatch(/B1 2008-12-06 +2008-12-17 +left: paid in an earlier year/);

    expect((await command('load', examplePath('second-load'))).stdout).toContain('46-506 (MO 2008-12-31)');
    const drifted = await command('reconcile');
    expect(drifted).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('fsa reprocess MO 2008-12-31'),
    });

    const reprocessed = await command('reprocess', 'mo', '2008-12-31', '--reason', 'corrected compute');
    expect(reprocessed.code).toBe(0);
    expect(reprocessed.stdout).toMatch(/CONEXIS health +150\.45 +165\.45 +-15\.00 +2/);
    const second = await command('run', '2009-01-S2', '--run-date', '2009-02-01', '--json');
    expect(JSON.parse(second.stdout)).toMatchObject({
      status: 'delivered',
      period: '2009-01-S2',
      revision: 1,
      alreadyDone: false,
    });

    await idle.expectDeliveredOnce(readdirSync(examplePath('expected')));
    expect(await idle.indicators()).toEqual({
      'B1 2008-12-06': 'N',
      'MO 2008-12-31': 'Y',
      'B1 2009-01-03': 'Y',
      'B2 2009-01-17': 'Y',
    });
  },
);

test.concurrent('a second run sends nothing and reports the earlier result', async ({ campus }) => {
  const first = await campus.run();
  campus.drop.collect();
  await campus.loadExample('second-load');
  const logins = campus.drop.logins;

  const again = await campus.run('2009-01-s1', { runDate: '2009-03-01' });
  expect(again.json).toEqual({ ...first.json, alreadyDone: true });
  expect(again.text).toContain('already delivered. Nothing was sent.');
  expect(campus.drop.logins).toBe(logins);
  expect(await campus.indicators()).toMatchObject({ 'B2 2009-01-17': 'N' });
});

test.concurrent(
  'preview writes the same files with only the database, and changes nothing',
  async ({ store, folder }) => {
    await store.loadExample('first-load');
    const before = await store.payroll();
    const { code } = await fsa(['preview', '2009-01-S1', '--run-date', '2009-01-16', '--out', folder], {
      DATABASE_URL: store.url,
      TZ: 'Asia/Kathmandu',
    });
    expect(code).toBe(0);
    expect(readdirSync(folder).toSorted()).toEqual([CONEXIS, SHPS]);
    for (const name of [CONEXIS, SHPS]) {
      expect(readFileSync(path.join(folder, name)).equals(expectedFile(name))).toBe(true);
      expect(statSync(path.join(folder, name)).mode & 0o777).toBe(0o600);
    }
    expect(await store.payroll()).toEqual(before);
    expect(await store.db.query('select from fsa.snapshot')).toEqual([]);
  },
);

test.concurrent('a cycle loaded during a run stays N and goes into the next one', async ({ idle, defer }) => {
  const rig = await createRig(defer, idle);
  await idle.loadExample('first-load');
  await idle.startWorker(rig.settings);
  BOUNDARIES['after a file is recorded'](rig, () =>
    idle.load(cycle('B2', '2009-01-10', '2009-01-14', [[50001, '226', '7.00']])),
  );

  await idle.run();
  await idle.expectDeliveredOnce();
  expect(await idle.indicators()).toMatchObject({ 'B2 2009-01-10': 'N' });
  const next = await idle.run('2009-01-S2');
  expect(next.json.files[1].totals.health.activityCents).toBe(700);
  expect(await idle.indicators()).toMatchObject({ 'B2 2009-01-10': 'Y' });
});

test.concurrent('a period that has not ended needs --early', async ({ campus }) => {
  expect(await campus.fsa('run', '2999-01-S1')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--early'),
  });
  await expect((await campus.start({ period: '2999-01-S1' })).result()).rejects.toHaveProperty(
    'cause.message',
    expect.stringContaining('has not ended'),
  );
  expect(await campus.db.query('select from fsa.run')).toEqual([]);
  expect((await campus.run('2999-01-S1', { early: true })).json.status).toBe('delivered');
  expect((await campus.run('2999-01-S1', {})).json.alreadyDone).toBe(true);
});
