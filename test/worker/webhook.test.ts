import { expect } from 'vitest';
import { post } from '../../activities/webhook.js';
import { doctor } from '../../client/commands/doctor.js';
import { test } from '../support/fixtures.js';
import { startWebhook } from '../support/webhook.js';

const TEXT = 'No folder <users/all> & more\n\nSecond line';
const SLACK = { text: 'No folder &lt;users/all&gt; &amp; more\n\nSecond line', mrkdwn: false };
const TEAMS = {
  ...SLACK,
  type: 'message',
  attachments: [
    {
      contentType: 'application/vnd.microsoft.card.adaptive',
      content: {
        type: 'AdaptiveCard',
        version: '1.2',
        body: [
          { type: 'RichTextBlock', inlines: [{ type: 'TextRun', text: 'No folder <users/all> & more' }] },
          { type: 'RichTextBlock', inlines: [{ type: 'TextRun', text: 'Second line' }] },
        ],
      },
    },
  ],
};

test.for([
  ['/services/T0/B0/token', SLACK],
  ['/workflows/T0/A0/1/token', SLACK],
  ['/v1/spaces/AAAA/messages?key=k&token=t%3D', { text: 'No folder ‹users/all› & more\n\nSecond line' }],
  ['/workflows/0a1b/triggers/manual/paths/invoke?api-version=2016-06-01&sig=s', TEAMS],
  ['/powerautomate/automations/direct/workflows/0a1b/triggers/manual/paths/invoke?sig=s', TEAMS],
])('a hook at %s gets the form that its service takes', async ([path, body], { defer }) => {
  const webhook = await startWebhook(defer);
  expect(await post(new URL(path, webhook.url).href, TEXT)).toBe(true);
  expect([webhook.bodies, webhook.requests]).toEqual([[body], [{ url: path }]]);
});

test('a user and password in the address log in, and a refusal is false outside an activity too', async ({
  defer,
}) => {
  const webhook = await startWebhook(defer);
  webhook.status = 401;
  expect(await post(webhook.url.replace('//', '//fsa:p%40ss%@'), TEXT)).toBe(false);
  expect(webhook.requests).toEqual([{ url: '/hooks/token', authorization: `Basic ${btoa('fsa:p@ss%')}` }]);
});

test('doctor sends a test alert only when asked, and says why one failed without the address', async ({
  defer,
}) => {
  const webhook = await startWebhook(defer, 'HookSecret');
  // A bad TEMPORAL_ADDRESS keeps doctor from looking for a server.
  const env = { FSA_CAMPUS_ID: '1', TEMPORAL_ADDRESS: 'not one', FSA_ALERT_WEBHOOK_URL: webhook.url };
  const alert = async (settings, flags = { testAlert: true }) =>
    (await doctor({ ...env, ...settings }, flags)).json.checks.find(({ name }) => name === 'alert');

  expect(await alert({}, {})).toBeUndefined();
  expect((await alert()).status).toBe('ok');
  expect(webhook.bodies).toMatchObject([{ text: expect.stringContaining('FSA campus 1: This is a test') }]);
  webhook.status = 404;
  const refused = await alert();
  expect(refused).toMatchObject({ status: 'failed', detail: expect.stringContaining('answered 404') });
  expect(refused.detail).not.toContain('HookSecret');
  expect((await alert({ FSA_ALERT_WEBHOOK_URL: '' })).detail).toContain('Set FSA_ALERT_WEBHOOK_URL');
});
