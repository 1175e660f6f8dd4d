// npm run test:upgrade. Each earlier release's own worker starts the workflows, and this one finishes them.
import { expect } from 'vitest';
import { reprocess } from '../../client/commands/reprocess.js';
import { createCampus, eventually, PERIOD } from '../support/campus.js';
import { startFsa } from '../support/cli.js';
import { examplePath, folderWith } from '../support/files.js';
import { csvFiles, people, ssnOf } from '../support/payroll.js';
import { accountsOf, paid } from '../support/restoring.js';
import { createVendors } from '../support/simulation/vendors.js';
import { test } from '../support/fixtures.js';
import { historiesOf } from '../support/histories.js';
import { buildRelease, RELEASES } from '../support/release.js';

test.for(Object.keys(RELEASES))(
  'a waiting run, the desk and the Schedule of %s carry on after an upgrade',
  async (version, { defer }) => {
    const main = await buildRelease(version);
    const campus = await createCampus(defer, { template: 'template0' });
    const released = async (...args) => (await startFsa(args, campus.env, { main }).ended).code;
    const runIds = () =>
      Promise.all([PERIOD, 'ops'].map(async (suffix) => (await campus.handle(suffix).describe()).runId));

    expect([await released('migrate'), await released('load', examplePath('first-load'))]).toEqual([0, 0]);
    await campus.db.query(`update pps.ppppay set ssn = '' where employee_id = '000050001'`);
    const old = await campus.spawnWorker({}, { main });
    expect([
      await released('schedule', 'apply'),
      await released('schedule', 'pause'),
      await released('run', PERIOD, '--run-date', '2009-01-16'),
      await released('reprocess', 'MO', '2008-12-31', '--reason', 'before the upgrade'),
    ]).toEqual([0, 0, 3, 0]);
    const before = await runIds();
    old.child.kill('SIGTERM');
    await old.ended;

    expect((await campus.fsa('migrate')).code).toBe(0);
    await campus.startWorker();
    // A query replays the history, so a workflow that has changed unguarded fails here.
    expect(await campus.details()).toContain('FSA-101');
    expect(await campus.details('ops')).toContain('before the upgrade');
    await eventually(async () =>
      expect(await campus.details('ops')).toMatch(/Needs a person[^]*2009-01-S1 is held/),
    );

    await campus.db.query(`update pps.ppppay set ssn = '001000001' where employee_id = '000050001'`);
    expect((await campus.retry()).json.status).toBe('delivered');
    await campus.expectDeliveredOnce();

    await campus.loadExample('second-load');
    await reprocess(campus.env, 'MO', '2008-12-31', { reason: 'after the upgrade' });
    await campus.client.schedule
      .getHandle(`${campus.taskQueue}-semi-monthly`)
      .backfill({ start: new Date('2009-02-01T00:00Z'), end: new Date('2009-02-01T23:00Z') });
    const { files } = await eventually(() => campus.handle('2009-01-S2').result());
    expect(files.map(({ totals }) => totals.health.activityCents)).toEqual([1000, 1000]);

    expect(await runIds()).toEqual(before);
    const events = (await historiesOf(campus)).flatMap(({ history }) => history.events);
    expect(events.filter((event) => event.workflowTaskFailedEventAttributes)).toEqual([]);
  },
);

test.for(['held', 'approved'])(
  'a run that 1.2.0 had %s is finished with its own ticket',
  async (state, { defer }) => {
    const main = await buildRelease('1.2.0');
    const campus = await createCampus(defer, { template: 'template0' });
    const released = (...args) => startFsa(args, campus.env, { main }).ended;
    await released('migrate');
    await released('load', examplePath('first-load'));
    const old = await campus.spawnWorker({ FSA_REVIEW: 'always' }, { main });
    const { reviewTicket: ticket } = JSON.parse(
      (await released('run', PERIOD, '--run-date', '2009-01-16', '--json')).stdout,
    );
    // Inputs that 1.2.0 refused and this release takes, which a replay must still refuse.
    await campus.handle('ops').signal('approve', { period: PERIOD, ticket, reason: 'to the wrong workflow' });
    await campus.handle('ops').signal('purge', { before: '2009-01-01', dryRun: true, reason: 'x' });
    await campus.handle().signal('retry', { release: ['1'] });
    await eventually(async () =>
      expect([await campus.details('ops'), await campus.details()]).toEqual([
        expect.stringContaining('Bad input'),
        expect.stringContaining('Bad input'),
      ]),
    );
    old.child.kill('SIGTERM');
    await old.ended;
    // What 1.2.0's fsa approve writes before it wakes the run.
    if (state === 'approved')
      await campus.db.query(
        `update fsa.hold set approved_at = now(), approved_by = 'ops', reason = 'checked'`,
      );

    expect((await campus.fsa('migrate')).code).toBe(0);
    await campus.startWorker({ FSA_REVIEW: 'always' });
    if (state === 'held')
      expect((await campus.fsa('approve', PERIOD, '--reason', 'checked', '--ticket', ticket)).code).toBe(0);
    expect((await campus.run()).json).toMatchObject({ status: 'delivered', approval: { ticket } });
    await campus.expectDeliveredOnce();
    expect(
      await campus.handle('ops').executeUpdate('purge', { args: [{ before: '2008-01-01', dryRun: true }] }),
    ).toMatchObject({ dryRun: true });
  },
);

test('corrections that 1.3.0 left pending go as they would have, with no hold', async ({ defer, folder }) => {
  const main = await buildRelease('1.3.0');
  const campus = await createCampus(defer, { template: 'template0' });
  const vendors = createVendors();
  Object.assign(campus.drop, { collectsAtOnce: true, onCollect: vendors.receive });
  async function released(...args) {
    const { code, stdout, stderr } = await startFsa(args, campus.env, { main }).ended;
    expect(code, stderr).toBe(0);
    return stdout;
  }
  async function withTicket(...args) {
    const { ticket } = JSON.parse(await released(...args, '--dry-run', '--json'));
    await released(...args, '--reason', 'before the upgrade', '--ticket', ticket);
  }
  const load = (tables) => released('load', folderWith(folder, csvFiles(tables)));
  await released('migrate');
  await load({ ...people([1, 2, 3]), ...paid('XX', '2009-01-10', { 1: '10.00', 2: '20.00' }) });
  const old = await campus.spawnWorker({}, { main });
  await released('run', PERIOD, '--run-date', '2009-01-16');
  await load(paid('XX', '2009-01-20', { 3: '3.00' }));
  await released('run', '2009-01-S2', '--run-date', '2009-02-01');

  vendors.reject('FSA467.S1JAN09', [ssnOf(2)]);
  await withTicket('void', PERIOD, '--only', 'conexis', '--employee', '2');
  await load(paid('XX', '2009-01-10', { 1: '15.00', 2: '20.00' }));
  await withTicket('reprocess', 'XX', '2009-01-10');
  for (const name of ['SHPS466.S2JAN09', 'FSA467.S2JAN09']) vendors.discard(name);
  await withTicket('void', '2009-01-S2');
  old.child.kill('SIGTERM');
  await old.ended;

  expect((await campus.fsa('migrate')).code).toBe(0);
  await campus.startWorker();
  expect((await campus.run('2009-02-S1')).json.status).toBe('delivered');
  expect(vendors.accounts()).toEqual(accountsOf({ 1: 1500, 2: 2000, 3: 300 }));
  expect((await campus.fsa('reconcile')).stdout).toMatch(/Balanced\.\n$/);
});
