import { expect } from 'vitest';
import { alertsAt, checkAlerts } from '../support/alerts.js';
import { CONEXIS } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { startWebhook } from '../support/webhook.js';

test.for([
  ['2009-01-16T22:59Z', []],
  ['2009-01-16T23:00Z', ['2009-01-S1 is due tomorrow and is not delivered (not run).']],
  ['2009-01-17T08:00Z', ['2009-01-S1 is due today and is not delivered (not run).']],
  ['2009-01-18T08:00Z', ['2009-01-S1 is late: it was due 2009-01-17 and is not delivered (not run).']],
])('at %s, a period that nobody has run', async ([now, headlines], { store }) => {
  await store.db.query(`insert into fsa.campus values ('1', '2009-01-03')`);
  expect((await alertsAt(store.db, now, ['overdue'])).map((text) => text.split('\n')[0])).toEqual(headlines);
});

test.concurrent(
  'waiting, late and delivered are each announced once, as text that Slack will not read as markup',
  async ({ idle, defer }) => {
    const webhook = await startWebhook(defer);
    await idle.loadExample('first-load');
    await idle.startWorker({
      FSA_ALERT_WEBHOOK_URL: webhook.url,
      FSA_SFTP_DIR: '/<!channel>',
      FSA_SFTP_SHPS_DIR: idle.env.FSA_SFTP_DIR,
    });
    await idle.run();
    await idle.retry();
    await idle.fsa('confirm', CONEXIS);
    await idle.run();

    expect(webhook.bodies.map(({ text }) => text)).toEqual([
      expect.stringMatching(
        new RegExp(
          `^FSA campus ${idle.id}: 2009-01-S1 is waiting for an operator[^]*no folder /&lt;!channel&gt;[^]*2009-01-S1 is late`,
        ),
      ),
      expect.stringMatching(/2009-01-S1 is delivered[^]*FSA467.S1JAN09: 9 employees, health 190\.45/),
    ]);
  },
);

test.concurrent(
  'a failing webhook does not fail the run, and the alert is kept for the next check',
  async ({ idle, defer }) => {
    const webhook = await startWebhook(defer);
    webhook.status = 500;
    await idle.loadExample('first-load');
    const { httpPort } = await idle.startWorker({ FSA_ALERT_WEBHOOK_URL: webhook.url });
    expect((await idle.run()).json.status).toBe('delivered');
    expect(webhook.bodies).toHaveLength(1);
    const metrics = await (await fetch(`http://127.0.0.1:${httpPort}/metrics`)).text();
    expect(metrics).toMatch(/^fsa_alert_failures_total\S* [1-9]/m);
    // The example's cycle of 2008.
    expect(metrics).toMatch(/^fsa_open_items\S* 1\n[^]*^fsa_open_items_cents\S* 199800$/m);

    webhook.status = 200;
    const check = () => checkAlerts(idle, webhook, { period: '2009-01-S1' });
    expect([await check(), await check()]).toEqual([1, 0]);
  },
);
