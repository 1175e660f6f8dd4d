import { expect } from 'vitest';
import { status } from '../../client/commands/status.js';
import { eventually, PERIOD } from '../support/campus.js';
import { test } from '../support/fixtures.js';
import { cycle, idOf, people } from '../support/payroll.js';

const breakSsn = (campus) =>
  campus.db.query(`update pps.ppppay set ssn = '000000000' where employee_id = '000050001'`);
const mendSsn = (campus) =>
  campus.db.query(`update pps.ppppay set ssn = '001000001' where employee_id = '000050001'`);

test.concurrent(
  'a stop marks and sends nothing, exits 3 with the next step, and retry finishes the run',
  async ({ campus }) => {
    await breakSsn(campus);
    const { code, stdout } = await campus.fsa('run', PERIOD, '--run-date', '2009-01-16');
    expect(code).toBe(3);
    expect(stdout).toMatch(/FSA-101[^]*Employees: 000050001[^]*fsa retry 2009-01-S1 --hold-back 000050001/);
    expect(Object.values(await campus.indicators())).toEqual(['N', 'N', 'N']);
    expect(campus.drop.logins).toBe(0);
    expect(await campus.details()).toMatch(
      /Waiting for an operator[^]*Due 2009-01-17[^]*FSA-101[^]*"holdBack":\["000050001"\][^]*MO 2008-12-31/,
    );
    expect((await status(campus.env, {})).json.periods).toMatchObject([
      { period: PERIOD, state: 'waiting', late: true },
    ]);
    await expect(campus.run(PERIOD, { year: '2010' })).rejects.toThrow('already running with other options');

    expect((await campus.retry()).exitCode).toBe(3);
    await mendSsn(campus);
    expect((await campus.fsa('retry', PERIOD)).code).toBe(0);
    await campus.expectDeliveredOnce();
    await expect(campus.retry()).rejects.toThrow('is not running');
  },
);

test.concurrent('a stopped run checks again by itself', async ({ campus }) => {
  await breakSsn(campus);
  expect((await campus.run()).exitCode).toBe(3);
  await mendSsn(campus);
  await campus.handle().result();
  await campus.expectDeliveredOnce();
});

test.concurrent(
  'a held-back employee is left out, their cycles stay N, and the next run sends only what they are owed',
  async ({ campus }) => {
    await breakSsn(campus);
    await campus.run();
    await expect(campus.retry({ holdBack: ['50002'] })).rejects.toThrow(
      'Nothing that holds the run names 000050002',
    );
    const held = await campus.retry({ holdBack: ['50001'] });
    expect(held.json).toMatchObject({ status: 'delivered', heldBack: ['000050001'] });
    expect(held.json.files[1].totals.health.activityCents).toBe(19_045 - 10_000);
    expect(await campus.indicators()).toMatchObject({ 'MO 2008-12-31': 'N', 'B1 2009-01-03': 'Y' });

    await mendSsn(campus);
    const next = await campus.run('2009-01-S2');
    expect(next.json.files.map(({ totals }) => totals.health.activityCents)).toEqual([10_000, 10_000]);
    expect(await campus.indicators()).toMatchObject({ 'MO 2008-12-31': 'Y' });
  },
);

test.concurrent(
  'the command lists every affected employee, while history holds only a sample',
  async ({ idle }) => {
    const numbers = Array.from({ length: 300 }, (_, at) => at + 1);
    await idle.load({
      ...people(numbers),
      ppppay: people([1]).ppppay,
      ...cycle('MO', '2009-01-10', '2009-01-10', [[1, '226', '1.00']]),
    });
    await idle.startWorker();
    const { json } = await idle.run();
    expect(json.stops.map(({ code, employeeIds }) => [code, employeeIds])).toEqual(
      ['46-603', '46-703'].map((code) => [code, numbers.slice(1).map(idOf)]),
    );
    expect((await idle.handle().query('status')).stops[0]).toMatchObject({
      employeeCount: 299,
      employeeIds: { length: 20 },
    });
  },
);

test.concurrent(
  "an SQL error that will not pass stops the run with the University's numbers",
  async ({ campus }) => {
    const stopsWhileRenamed = async (object, act) => {
      await campus.db.query(`alter table ${object} rename to hidden`);
      const { json } = await act();
      await campus.db.query(`alter table ${object.split('.')[0]}.hidden rename to ${object.split('.')[1]}`);
      return json.stops.map(({ code }) => code);
    };
    expect(await stopsWhileRenamed('pps.pppvzper_per', campus.run)).toEqual(['46-601', '46-701']);
    expect(await stopsWhileRenamed('pps.pppvzdrc_drc', campus.retry)).toEqual(['46-605', '46-705']);
    expect(await stopsWhileRenamed('pps.pppvzccr_ccr', campus.retry)).toEqual(['46-606', '46-706']);
    await campus.retry();
    await campus.expectDeliveredOnce();
  },
);

test.concurrent(
  'malformed and misspelled signals show in Current Details and do no harm',
  async ({ campus }) => {
    await breakSsn(campus);
    await campus.run();
    const run = campus.handle();
    await run.signal('retry', { holdBack: 'everyone' });
    await run.signal('confirm');
    await run.signal('<b>Retry</b>');
    await eventually(async () =>
      expect(await campus.details()).toMatch(
        /holdBack must be a list[^]*must be one JSON object[^]*` <b>Retry<\/b> `: Ignored/,
      ),
    );
    await mendSsn(campus);
    await run.signal('retry');
    await run.result();
    await campus.expectDeliveredOnce();
  },
);
