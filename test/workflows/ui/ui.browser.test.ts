// With FSA_SCREENSHOTS set to a folder, the pages are saved there. docs/temporal-ui.png is front-page.png.
import { expect, inject } from 'vitest';
import { report } from '../../../client/commands/report.js';
import { openPage } from '../../support/browser.js';
import { eventually, PERIOD } from '../../support/campus.js';
import { CONEXIS, SHPS } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { cycle } from '../../support/payroll.js';
import { adjustCycle } from '../../support/requests.js';
import {
  inputEditor,
  moreActions,
  rendered,
  screenshot,
  sendSignal,
  show,
} from '../../support/temporal-ui.js';

const MARKUP = '<b>bold</b> [link](http://127.0.0.1/x) www.example.com';

const nextRun = (campus, earlier) =>
  eventually(async () => {
    const { runId, status } = await campus.handle().describe();
    expect([runId === earlier, status.name]).toEqual([false, 'COMPLETED']);
    return runId;
  });

test('an operator retries, reruns, resets and reprocesses from the Temporal UI alone', async ({
  campus,
  defer,
}) => {
  const page = await openPage(defer);
  await campus.db.query(`update pps.ppppay set ssn = '' where employee_id = '000050001'`);
  await campus.run();
  await show(page, campus);
  await rendered(page, 'Waiting for an operator');
  await screenshot(page, 'waiting-run');
  await campus.db.query(`update pps.ppppay set ssn = '001000001' where employee_id = '000050001'`);
  await sendSignal(page, 'retry');
  const first = await nextRun(campus);
  campus.drop.collect();

  await show(page, campus);
  await rendered(page, `${CONEXIS}, delivered`);
  await moreActions(page, 'Start Workflow Like This One');
  await inputEditor(page).getByText(`"period": "${PERIOD}"`).waitFor();
  await page.getByRole('button', { name: 'Start Workflow', exact: true }).click();
  const second = await nextRun(campus, first);
  expect((await campus.handle().result()).alreadyDone).toBe(true);

  await show(page, campus);
  await page.getByRole('button', { name: 'Reset', exact: true }).click();
  const reset = page.getByRole('dialog', { name: 'Reset Workflow' });
  await reset
    .getByRole('button')
    .filter({ has: page.getByRole('textbox') })
    .click();
  await page.getByRole('option').first().click();
  await reset.getByRole('button', { name: 'Confirm' }).click();
  await nextRun(campus, second);

  await campus.loadExample('second-load');
  await show(page, campus, 'ops');
  await sendSignal(page, 'reprocessCycle', { cycleCode: 'MO', cycleEndDate: '2008-12-31', reason: MARKUP });
  await eventually(async () => expect(await campus.details('ops')).toContain('will be reprocessed'));
  await show(page, campus, 'ops');
  const details = await rendered(page, MARKUP);
  expect(await details.locator('li b, li a').count()).toBe(0);
  await screenshot(page, 'desk');

  await campus.run('2009-01-S2', { runDate: '2009-02-01' });
  await campus.expectDeliveredOnce([SHPS, CONEXIS, 'SHPS466.S2JAN09', 'FSA467.S2JAN09']);
});

test('an operator sees why a run is held on its first tab, and approves it with the input that the UI shows', async ({
  idle,
  defer,
}) => {
  const page = await openPage(defer);
  await idle.loadExample('first-load');
  await idle.startWorker({ FSA_REVIEW: 'always' });
  await idle.run();
  const { workflowId, runId } = await idle.handle().describe();
  await page.goto(`${inject('servers').uiUrl}/namespaces/default/workflows/${workflowId}/${runId}`);
  await rendered(page, 'Waiting for an operator: FSA-411');
  await screenshot(page, 'first-tab');

  await show(page, idle);
  const text = await (await rendered(page, '"ticket"')).locator('body').innerText();
  expect(text).not.toMatch(/[“”–—]/);
  await sendSignal(page, 'approve', {
    ...JSON.parse(/\{"ticket".*?\}/.exec(text)[0]),
    reason: 'asked payroll',
  });
  await idle.handle().result();
  await idle.expectDeliveredOnce();
});

test('the report page draws its chart, keeps markup as text, and asks for nothing', async ({
  store,
  defer,
}) => {
  await store.loadExample('first-load');
  const periods = ['01', '02', '03', '04', '05', '06', '07'].flatMap((month) => [
    `2009-${month}-S1`,
    `2009-${month}-S2`,
  ]);
  for (const [at, period] of periods.entries()) {
    const paid = `2009-01-${10 + at}`;
    await store.load(
      cycle(
        'SM',
        paid,
        paid,
        ['338', '335', '226', '227'].map((gtn, n) => [
          50001,
          gtn,
          at === 5 ? '-80.00' : `${200 + 9 * at + 130 * (n % 2)}.00`,
        ]),
      ),
    );
    if (period === periods.at(-1))
      await adjustCycle(store.db, {
        cycle: { code: 'MO', endDate: '2008-12-31' },
        reason: MARKUP,
        requestedBy: 'ops',
      });
    await store.seal(period);
  }
  const page = await openPage(defer, { width: 900, height: 900 });
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.setContent((await report({ DATABASE_URL: store.url }, periods.at(-1), { html: true })).text);
  await screenshot(page, 'report', { fullPage: true });

  expect(await page.getByRole('cell', { name: MARKUP }).count()).toBe(1);
  expect(await page.locator('a, td b').count()).toBe(0);
  const heights = await page
    .locator('rect')
    .evaluateAll((bars) => bars.map((bar) => bar.getBoundingClientRect().height));
  expect(heights.filter((height) => height > 1)).toHaveLength(periods.length * 4);
  expect(requests).toEqual([]);
});
