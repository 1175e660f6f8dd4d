// Every screen opens with the period's verdict, as a person sees it.
import { expect } from 'vitest';
import { approve } from '../../../client/commands/approve.js';
import { replace } from '../../../client/commands/replace.js';
import { report } from '../../../client/commands/report.js';
import { openPage } from '../../support/browser.js';
import { PERIOD } from '../../support/campus.js';
import { test } from '../../support/fixtures.js';
import { cycle, idOf, people } from '../../support/payroll.js';
import { reset, resetPoints } from '../../support/resets.js';
import { paid, sure } from '../../support/restoring.js';
import { detailsOf, inputAfter, screenshot, sendSignal } from '../../support/temporal-ui.js';

const STAFF = people([1, 2, 3]);

test('accounts that differ and an approved finding stay on the page and in the report', async ({
  idle,
  defer,
}) => {
  const page = await openPage(defer);
  const withBalances = (day, balances) => ({
    ...STAFF,
    pppdbl: [...STAFF.pppdbl, ...balances.map((amount, at) => `${idOf(at + 1)},226,Y,${amount}`)],
    ...cycle(
      'XX',
      day,
      day,
      [1, 2, 3].map((n) => [n, '226', '10.00']),
    ),
  });
  await idle.load(withBalances('2009-01-10', ['10.00', '10.00', '10.00']));
  await idle.startWorker({ FSA_REVIEW: 'always' });
  await idle.run().then(() => approve(idle.env, PERIOD, { reason: 'first' }));
  await idle.load(withBalances('2009-01-25', ['520.00', '520.00', '20.00']));
  await idle
    .run('2009-01-S2')
    .then(() => approve(idle.env, '2009-01-S2', { reason: 'payroll is looking into it' }));

  const shown = await detailsOf(page, idle, '2009-01-S2', /^\s*2009-01-S2: Not balanced: 1,000\.00/);
  expect([/Nothing\./.test(shown), /fsa settle \w+ .*--ticket/.test(shown)]).toEqual([false, true]);
  await screenshot(page, 'run-not-balanced');
  await detailsOf(page, idle, 'ops', /Pacific\s+2009-01-S2: Not balanced: 1,000\.00/);
  await screenshot(page, 'desk-not-balanced');

  await page.setContent((await report(idle.env, '2009-01-S2', { html: true })).text);
  await page.emulateMedia({ media: 'print' });
  await screenshot(page, 'report-not-balanced', { fullPage: true });
  const verdict = page.locator('h1 + p');
  expect(await verdict.innerText()).toMatch(/^Not balanced: 1,000\.00/);
  expect(
    await verdict.evaluate((element) => element.computedStyleMap().get('border-left-width').value),
  ).toBeGreaterThan(10);
});

test("after replace --only, the report keeps the approval under which the other vendor's file went", async ({
  idle,
  defer,
}) => {
  const page = await openPage(defer);
  await idle.load({ ...STAFF, ...paid('XX', '2009-01-10', { 1: '10.00' }) });
  const worker = await idle.startWorker({ FSA_REVIEW: 'always' });
  await idle.run().then(() => approve(idle.env, PERIOD, { reason: 'payroll confirmed it' }));
  await worker.drain().then(() => idle.startWorker());
  await replace(idle.env, PERIOD, { ...sure, only: 'conexis' });
  await page.setContent((await report(idle.env, PERIOD, { html: true })).text);
  expect(await page.locator('body').innerText()).toMatch(
    /1 approved hold[^]*Revision 2[^]*FSA-411[^]*Approved by .*payroll confirmed it/,
  );
});

test("a run's page names a hold-back, says after any Reset that it sent nothing, and says why a start failed", async ({
  idle,
  defer,
}) => {
  const page = await openPage(defer);
  await idle.load({ ...STAFF, ...paid('XX', '2009-01-10', { 1: '10.00', 2: '20.00' }) });
  await idle.db.query(`update pps.ppppay set ssn = '' where employee_id = $1`, [idOf(1)]);
  await idle.startWorker({ FSA_AUTO_HOLD_BACK: '1' });
  const first = await idle.start();
  await first.result();
  await detailsOf(page, idle, PERIOD, /^\s*2009-01-S1: Not balanced: 20\.00[^]*000000001 was held back/);
  for (const point of (await resetPoints(first)).slice(-3)) {
    expect((await (await reset(idle, first, point)).result()).alreadyDone).toBe(true);
    await detailsOf(page, idle, PERIOD, /^\s*2009-01-S1: This run sent nothing/);
  }
  expect(idle.drop.published).toHaveLength(2);

  await (await idle.start({ period: 'January' }, `${idle.taskQueue}-typo`)).result().catch(() => {});
  await detailsOf(page, idle, 'typo', /did nothing, because of its input\s+Bad input: period must be/);
});

test('a dry run on the desk gives the dollars, the run that will send them, and the input to paste', async ({
  idle,
  defer,
}) => {
  const page = await openPage(defer);
  await idle.load({ ...STAFF, ...paid('XX', '2009-12-10', { 1: '10.00' }) });
  await idle.startWorker();
  await idle.run('2009-12-S1');
  await idle.load(paid('XX', '2009-12-10', { 1: '15.00' }));
  await detailsOf(page, idle, 'ops', /payroll differs/);
  await sendSignal(page, 'reprocessCycle', { cycleCode: 'XX', cycleEndDate: '2009-12-10', dryRun: true });
  const plan = await detailsOf(page, idle, 'ops', /Latest answer[^]*dry run/);
  await screenshot(page, 'desk-dry-run');
  await sendSignal(page, 'reprocessCycle', {
    ...inputAfter(plan, 'To do exactly this'),
    reason: 'corrected',
  });
  await detailsOf(
    page,
    idle,
    'ops',
    /accepted[^\n]*that is 2009-12-S2, and not S3[^\n]*In all, 10\.00\. Employees: 000000001/,
  );
});
