// The database and Temporal go back together, as with a virtual machine's snapshot.

import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { reconcile } from '../../../client/commands/reconcile.js';
import { recoverCommand } from '../../../client/commands/recover.js';
import { retry } from '../../../client/commands/retry.js';
import { schedule } from '../../../client/commands/schedule.js';
import { recordUptime, wasMissed } from '../../../database/uptime.js';
import { campusDate } from '../../../payroll/dates.js';
import { periodScheduledBy, runDayOf } from '../../../payroll/periods.js';
import { backUp, temporalOnDisk, ucopsCopies } from '../../support/backups.js';
import { eventually } from '../../support/campus.js';
import { folderWith } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { idOf } from '../../support/payroll.js';
import { deployed, paid, sure } from '../../support/restoring.js';

/** `snapshot()` returns the way to put the whole machine back. */
async function machine(defer, folder) {
  const server = await temporalOnDisk(defer);
  const deployment = await deployed(defer, { temporalAddress: server.address });
  let { campus, worker } = deployment;
  async function whileOff(work) {
    await worker.drain();
    await server.stop();
    const result = await work();
    await server.start();
    worker = await campus.startWorker();
    return result;
  }
  const snapshot = () =>
    whileOff(async () => {
      const restoreTemporal = server.backUp();
      const restoreDatabase = await backUp(campus, folder);
      return (before) =>
        whileOff(async () => {
          await before?.();
          restoreTemporal();
          await restoreDatabase();
        });
    });
  return { ...deployment, snapshot };
}

test.concurrent(
  "the next period is held, and UCOP's copies are booked only if cycles add up to them",
  async ({ defer, folder }) => {
    const { campus, snapshot, expectBooks } = await machine(defer, folder);
    const restore = await snapshot();
    const lost = (amount) => campus.load(paid('XX', '2009-01-20', { 1: amount, 2: '2.00', 3: '3.00' }));
    await lost('1.00');
    await campus.db.query(`update pps.ppppay set ssn = '' where employee_id = '${idOf(3)}'`);
    await campus.run('2009-01-S2');
    await retry(campus.env, '2009-01-S2', { holdBack: ['3'] });

    await restore();
    await lost('1.50');
    await campus.load(paid('XX', '2009-02-10', { 1: '1.00', 2: '2.00' }));
    expect((await recoverCommand(campus.env, sure)).text).toContain('cannot know what came later');
    expect((await campus.run('2009-02-S1')).json.stops).toMatchObject([
      { code: 'FSA-416', detail: expect.stringContaining('2009-01-S2') },
    ]);

    const from = ucopsCopies(campus.drop, folder);
    await campus.load(paid('XX', '2009-02-10', { 1: '4.00', 2: '2.00' }));
    await expect(recoverCommand(campus.env, { ...sure, from })).rejects.toThrow(
      'SHPS466.S2JAN09 and FSA467.S2JAN09 cannot be booked',
    );
    await lost('1.00');
    expect((await recoverCommand(campus.env, { ...sure, from })).text).toContain(
      `2009-01-S2 is booked from UCOP's copies, which leave out ${idOf(3)}`,
    );
    await campus.handle('2009-02-S1').result();
    await expectBooks({ 1: 1500, 2: 2400, 3: 300 });
    expect((await recoverCommand(campus.env, { ...sure, from })).json.recovered).toBe(false);
  },
);

test.concurrent(
  'if UCOP has only one file of a lost period, the other is built again',
  async ({ defer, folder }) => {
    const { campus, vendors, snapshot, expectBooks } = await machine(defer, folder);
    await campus.load(paid('XX', '2009-01-20', { 3: '3.00' }));
    const restore = await snapshot();
    await campus.run('2009-01-S2');
    vendors.discard('SHPS466.S2JAN09');
    await restore();
    const { name, bytes } = campus.drop.collected.find((file) => file.name === 'FSA467.S2JAN09');
    await recoverCommand(campus.env, { ...sure, from: folderWith(folder, { [name]: bytes }) });
    await campus.handle('2009-01-S2').result();
    await expectBooks({ 1: 1000, 2: 2000, 3: 300 });
  },
);

test.concurrent("the Schedule's catch-up is held, and sends nothing twice", async ({ defer, folder }) => {
  const { campus, snapshot } = await machine(defer, folder);
  const period = periodScheduledBy(campusDate(new Date()), 28);
  // The mainframe ran every period before it.
  await campus.db.query('update pps.pppbrs set ded_eff_date = null');
  await campus.db.query(
    `insert into fsa.cut_over (table_from, table_through) values ('2009-01-01', $1::date - 1)`,
    [runDayOf(period)],
  );
  await campus.load(
    paid('XX', period.id.endsWith('S3') ? `${period.reportingYear}-01-02` : period.to, { 3: '3.00' }),
  );
  // The real Schedule's action, at a time that a test can wait for.
  await schedule(campus.env, 'apply');
  const at = new Date(Date.now() + 45_000);
  const calendar = {
    year: at.getUTCFullYear(),
    month: '*',
    dayOfMonth: at.getUTCDate(),
    hour: at.getUTCHours(),
    minute: at.getUTCMinutes(),
    second: at.getUTCSeconds(),
  };
  const handle = campus.client.schedule.getHandle(`${campus.taskQueue}-semi-monthly`);
  await handle.update((known) => ({ ...known, spec: { calendars: [calendar] } }));
  // The snapshot must hold the update as done, not as still to do.
  await eventually(async () => expect((await handle.describe()).spec.calendars).toHaveLength(1));
  const restore = await snapshot();
  await eventually(() => campus.handle(period.id).result());
  const delivered = campus.drop.collected.length;

  await restore(() => sleep(at.getTime() + 62_000 - Date.now()));
  await eventually(async () =>
    expect((await campus.handle(period.id).query('status')).stops).toMatchObject([{ code: 'FSA-418' }]),
  );
  await recoverCommand(campus.env, { ...sure, from: ucopsCopies(campus.drop, folder) });
  await campus.handle(period.id).result();
  expect([delivered, campus.drop.collected.length]).toEqual([4, 4]);
  expect((await reconcile(campus.env)).json).toMatchObject({ balanced: true, openItems: [], pending: [] });
});

test.concurrent(
  'a Backfill, and a worker that was down while Temporal ran, are no missed start',
  async ({ store: { db } }) => {
    const ago = (hours) => new Date(Date.now() - hours * 3_600_000).toISOString();
    const missed = (at, startedAt = 0) => wasMissed(db, { at: ago(at), startedAt: ago(startedAt) });
    await db.query(`insert into fsa.uptime (since, until, seen_by) values ($1, $2, 'worker')`, [
      ago(900),
      ago(800),
    ]);
    await recordUptime(db);
    expect({
      beforeTheRecord: await missed(1000),
      whilePaused: await missed(850),
      inTheHole: await missed(700),
    }).toEqual({
      beforeTheRecord: false,
      whilePaused: false,
      inTheHole: true,
    });
    expect({ onTime: await missed(600, 600), queuedBehindIt: await missed(300) }).toEqual({
      onTime: false,
      queuedBehindIt: false,
    });
    await db.query(`update fsa.uptime set since = $1 where until > $1`, [ago(2)]);
    expect(await missed(700), 'a Backfill, two hours after the return').toBe(false);
  },
);
