// An analyst who has only the Temporal UI. Every input is taken from the page that offers it.
import { expect, inject } from 'vitest';
import { initCycles } from '../../../client/commands/init-cycles.js';
import { reconcile } from '../../../client/commands/reconcile.js';
import { report } from '../../../client/commands/report.js';
import { schedule } from '../../../client/commands/schedule.js';
import { voidCommand } from '../../../client/commands/void.js';
import { auditTrail } from '../../../database/audit.js';
import { openPage } from '../../support/browser.js';
import { eventually, PERIOD } from '../../support/campus.js';
import { test } from '../../support/fixtures.js';
import { cycle, people } from '../../support/payroll.js';
import {
  detailsOf,
  failedStep,
  inputAfter,
  rendered,
  screenshot,
  sendSignal,
  show,
} from '../../support/temporal-ui.js';

async function showTimeline(page, campus, suffix) {
  const { workflowId, runId } = await campus.handle(suffix).describe();
  await page.goto(`${inject('servers').uiUrl}/namespaces/default/workflows/${workflowId}/${runId}`);
}

test('a stop, a hold, a correction and an open item are found on the desk, and ended with its inputs', async ({
  idle,
  defer,
}) => {
  const page = await openPage(defer, { width: 1400, height: 1200 });
  const desk = (pattern) => detailsOf(page, idle, 'ops', pattern);
  await idle.loadExample('first-load');
  await idle.db.query(`update pps.ppppay set ssn = '' where employee_id = '000050001'`);
  await schedule(idle.env, 'apply');
  await idle.startWorker({ FSA_REVIEW: 'always' });
  await idle.start();

  const stopped = await desk(/Needs a person\s+2009-01-S1 is held[^]*FSA-101/);
  expect(stopped).toMatch(/Needs a person[^]*Coming runs[^]*Last periods[^]*How to ask/);
  expect(stopped).toContain(`${idle.taskQueue}-${PERIOD}`);
  await screenshot(page, 'desk-stopped');
  const run = await detailsOf(page, idle, PERIOD, /send everyone else now/);
  await sendSignal(page, 'retry', inputAfter(run, 'send everyone else now'));

  const approval = inputAfter(await desk(/If the figures are right/), 'If the figures are right');
  await screenshot(page, 'front-page');
  await show(page, idle);
  await sendSignal(page, 'approve', approval);
  await detailsOf(page, idle, PERIOD, /Waiting for an operator[^]*still the placeholder TEXT/);
  await sendSignal(page, 'approve', { ...approval, reason: 'payroll confirmed it', requestedBy: 'analyst' });
  await idle.handle().result();

  await idle.db.query(`update pps.ppppay set ssn = '001000001' where employee_id = '000050001'`);
  await idle.load(cycle('B1', '2009-01-03', '2009-01-14', [[50002, '226', '1.00']]));
  const changed = await desk(/B1 2009-01-03: payroll differs from what was sent/);
  await screenshot(page, 'desk-items', { fullPage: true });
  expect(changed).not.toMatch(/[“”–—]/);
  const personal = await idle.db.query(
    'select last_name, ssn, address_line1, birth_date from pps.pppper join pps.ppppay using (employee_id)',
  );
  for (const value of personal.flatMap(Object.values).filter(Boolean)) expect(changed).not.toContain(value);
  await sendSignal(page, 'reprocessCycle', {
    ...inputAfter(changed, 'If payroll is right'),
    reason: 'corrected compute',
  });
  const reprocessed = await desk(/Pending corrections\s+[^\n]*B1 2009-01-03/);
  expect(reprocessed).not.toMatch(/payroll differs|adjust|set to N/i);

  const settlement = inputAfter(reprocessed.slice(reprocessed.indexOf('B1 2008-12-06:')), 'by other means');
  await sendSignal(page, 'settleItem', settlement);
  await desk(/Latest answer\s+[^\n]*refused[^]*B1 2008-12-06:/);
  await sendSignal(page, 'settleItem', { ...settlement, reason: 'the vendor has it' });
  await desk(/^(?![^]*Needs a person[^]*B1 2008-12-06:[^]*Requests, newest)[^]*Settled:/);
  expect(
    (await auditTrail(idle.db, null))
      .filter(({ accepted, reason }) => accepted && reason)
      .map(({ action, reason }) => [action, reason]),
  ).toEqual([
    ['approve', 'payroll confirmed it'],
    ['adjust', 'corrected compute'],
    ['settle', 'the vendor has it'],
  ]);
});

test('a held step and a refused request are red, the wait is legible, and a cancellation is audited', async ({
  idle,
  defer,
}) => {
  const page = await openPage(defer);
  await idle.loadExample('first-load');
  await idle.startWorker({ FSA_REVIEW: 'always' });
  await idle.run();
  await showTimeline(page, idle);
  await rendered(page, 'Waiting for an operator: FSA-411');
  await screenshot(page, 'timeline-held');
  await failedStep(page, 'sealPeriod').waitFor();
  // The timeline draws itself again now and then, and the label has no box meanwhile.
  await eventually(async () => {
    const wait = await page.getByText('Waiting for an operator: FSA-411, held').first().boundingBox();
    expect([wait.x > 290, wait.x + wait.width < 1360]).toEqual([true, true]);
  });

  await idle
    .handle('ops')
    .executeUpdate('voidPeriod', { args: [{ period: PERIOD, revision: 1, reason: 'a slip' }] });
  await showTimeline(page, idle, 'ops');
  await failedStep(page, 'serveRequest').waitFor();
  await screenshot(page, 'timeline-refused');

  await show(page, idle);
  await page.getByRole('button', { name: 'Request Cancellation' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Confirm' }).click();
  expect(await detailsOf(page, idle, PERIOD, /This run was cancelled/)).not.toContain('approve');
  await eventually(async () =>
    expect(await auditTrail(idle.db, 1)).toMatchObject([
      { action: 'cancel', subject: PERIOD, outcome: expect.stringContaining('Request Cancellation') },
    ]),
  );
});

test('a rerun says that it sent nothing and what still waits, and the desk shows a void', async ({
  campus,
  defer,
}) => {
  const page = await openPage(defer);
  await campus.run();
  expect(await detailsOf(page, campus, PERIOD, /2009-01-S1: Delivered/)).toMatch(
    /As of \d{4}-\d\d-\d\d \d\d:\d\d Pacific[^\n]*later void/,
  );
  await campus.loadExample('second-load');
  expect((await campus.run()).text).toMatch(/Nothing was sent\.\nMO 2008-12-31 has changed in payroll/);
  await detailsOf(
    page,
    campus,
    PERIOD,
    /This run sent nothing[^]*Still not sent\s+MO 2008-12-31 has changed[^]*B2 2009-01-17 waits/,
  );
  await screenshot(page, 'rerun');

  await voidCommand(campus.env, PERIOD, { reason: 'discarded', yes: true });
  await detailsOf(page, campus, 'ops', /Last periods\s+2009-01-S1: Void/);
  expect((await reconcile(campus.env)).text).toContain('still to send');
});

test("the report opens with its verdict, names the mainframe's money, and gives an empty vendor one line", async ({
  store,
  defer,
}) => {
  const env = { DATABASE_URL: store.url };
  await store.load({
    ...people([1]),
    pppdbl: ['000000001,226,U,1200.00'],
    ...cycle('MO', '2009-01-31', '2009-02-01', [[1, '226', '70.00']]),
  });
  await initCycles(env, { before: '2009-02-16', update: true });
  await store.load(cycle('MO', '2009-02-28', '2009-03-01', [[1, '226', '100.00']]));
  await store.seal('2009-03-S1');
  const page = await openPage(defer, { width: 900, height: 900 });
  await page.setContent((await report(env, '2009-03-S1', { html: true })).text);
  await screenshot(page, 'report-one-vendor', { fullPage: true });

  expect(await page.locator('h1 + p').innerText()).toMatch(/^Not delivered: SHPS466.S1MAR09 is pending/);
  expect(await page.locator('figcaption').allInnerTexts()).toEqual([
    expect.stringMatching(/^Dollars in our files.*Health 100\.00/),
  ]);
  const text = await page.locator('body').innerText();
  expect(text).toMatch(/what the mainframe sent for 2009[^\n]*Health 70\.00/);
  expect(text).toContain('SHPS has no participants: SHPS466.S1MAR09, pending.');
  expect(text).not.toContain('PPP466');
});
