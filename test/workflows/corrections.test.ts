// Corrections by command and by signal, with a worker and a drop.
import { expect } from 'vitest';
import { cancel } from '../../client/commands/cancel.js';
import { replace } from '../../client/commands/replace.js';
import { reprocess } from '../../client/commands/reprocess.js';
import { voidCommand } from '../../client/commands/void.js';
import { askDesk } from '../../client/requesting.js';
import { pendingCorrections } from '../../ledger/cycles/corrections.js';
import { eventually, PERIOD } from '../support/campus.js';
import { test } from '../support/fixtures.js';
import { people } from '../support/payroll.js';
import { accountsOf, paid, sure } from '../support/restoring.js';
import { createVendors } from '../support/simulation/vendors.js';

const DAY = '2009-01-10';

async function delivered(campus, settings) {
  const vendors = createVendors();
  campus.drop.onCollect = vendors.receive;
  await campus.load({ ...people([1, 2, 3]), ...paid('XX', DAY, { 1: '10.00', 2: '20.00' }) });
  await campus.startWorker(settings);
  await campus.run();
  return vendors;
}

test.concurrent("a withdrawn void's files go back on the drop", async ({ idle }) => {
  const vendors = await delivered(idle);
  await voidCommand(idle.env, PERIOD, { ...sure, only: 'conexis', employee: ['1'] });
  const { json, text } = await voidCommand(idle.env, PERIOD, sure);
  // The record that was taken back is a correction of its own.
  expect([json.plan.cents, json.cycles]).toMatchObject([5000, [{ centsByGtn: { 226: 2000, 338: 3000 } }]]);
  expect(text).toMatch(/To be sent again[^]*30.00 +0.00 +20.00/);
  expect(idle.drop.names()).toEqual([]);

  const { code, stdout, stderr } = await idle.fsa(
    'cancel',
    '--correction',
    json.correction,
    '--reason',
    'by mistake',
  );
  expect([code, stderr, stdout.includes('would')]).toEqual([0, '', false]);
  await eventually(() => expect(idle.drop.names()).toHaveLength(2));
  const [{ id }] = await pendingCorrections(idle.db);
  await idle.handle('ops').signal('cancelPeriod', { correction: id, reason: 'posted by hand' });
  await eventually(async () => expect(await pendingCorrections(idle.db)).toEqual([]));
  await idle.run('2009-01-S2');
  idle.drop.collect();
  expect(vendors.accounts()).toEqual(accountsOf({ 1: 1000, 2: 2000 }));
});

test.concurrent('a held replacement can be withdrawn, and its run then ends', async ({ idle }) => {
  await delivered(idle);
  await idle.db.query(`update pps.ppppay set ssn = '' where employee_id = '000000001'`);
  const { json } = await replace(idle.env, PERIOD, sure);
  await cancel(idle.env, undefined, { correction: json.correction, reason: 'they kept the files' });
  expect(await idle.handle().result()).toMatchObject({ revision: 1 });
  expect(idle.drop.published).toHaveLength(2);
});

test.concurrent('a held run looks again after a void of an earlier period', async ({ idle }) => {
  await delivered(idle);
  await idle.load({ pppccr: ['04'] });
  expect((await idle.run('2009-01-S2')).json.reviewTicket).toBeDefined();
  // Its own timer would wake it too, so the test looks for the signal.
  await voidCommand(idle.env, PERIOD, sure);
  const { events } = await idle.handle('2009-01-S2').fetchHistory();
  expect(events.filter((event) => event.workflowExecutionSignaledEventAttributes)).toHaveLength(1);
});

test.concurrent('a cancelled run says that nothing was sent', async ({ idle }) => {
  await delivered(idle, { FSA_REVIEW: 'always' });
  await cancel(idle.env, PERIOD, { reason: 'wrong' });
  expect(await idle.details()).toContain('This run was cancelled. Nothing was sent.');
});

test.concurrent("an update that the desk's validator rejects gives its reason", async ({ campus }) => {
  const asking = askDesk(
    { ...campus, temporal: campus },
    { name: 'reprocess', ask: { cycleCode: 'MO' } },
    { reason: 'x', requestedBy: 'test' },
  );
  await expect(asking).rejects.toThrow('needs cycleCode and cycleEndDate');
});

test.concurrent('a Backfill over a delivered period says that it sent nothing', async ({ campus }) => {
  await campus.run();
  const { json } = await reprocess(campus.env, 'MO', '2008-12-31', { reason: 'x' });
  expect(json.correction).toMatch(/^[0-9a-f]{8}$/);
  await campus.fsa('schedule', 'apply');
  await campus.client.schedule
    .getHandle(`${campus.taskQueue}-semi-monthly`)
    .backfill({ start: new Date('2009-01-16T00:00Z'), end: new Date('2009-01-16T23:00Z') });
  const { action } = await eventually(async () => {
    const [recent] = (await campus.client.schedule.getHandle(`${campus.taskQueue}-semi-monthly`).describe())
      .info.recentActions;
    expect(recent).toBeDefined();
    return recent;
  });
  const scheduled = campus.client.workflow.getHandle(action.workflow.workflowId);
  expect(await scheduled.result()).toEqual({ period: PERIOD, outcome: 'delivered', alreadyDone: true });
  expect((await scheduled.query('__temporal_workflow_metadata')).currentDetails).toContain(
    'Nothing was sent',
  );
});
