import { expect, test } from 'vitest';
import { announceOutages } from '../../worker/outages.js';

/** Plays one check for each character: `.` passes and `x` fails. Returns each alert with the number of its check. */
async function alertsIn(checks, refusedAt = []) {
  const over = new AbortController();
  const alerts = [];
  let number = 0;
  async function check() {
    if (number === checks.length) over.abort();
    if (checks[number++] === 'x') throw new Error('a row with an SSN');
  }
  async function send(text) {
    expect(text).not.toContain('SSN');
    alerts.push(`${number} ${text.includes('again') ? 'back' : 'out'}`);
    return !refusedAt.includes(number);
  }
  await announceOutages('the database', check, send, { everyMs: 0, signal: over.signal });
  return alerts;
}

test.for([
  ['short outages are not announced', 'xxxxxxxxx.xxxxxxxxx.', [], []],
  ['a long one is announced once, and so is its end', 'xxxxxxxxxxxxxx...', [], ['10 out', '15 back']],
  [
    'what the webhook refuses is sent again',
    'xxxxxxxxxxxx...',
    [10, 13],
    ['10 out', '11 out', '13 back', '14 back'],
  ],
])('%s', async ([, checks, refusedAt, alerts]) => {
  expect(await alertsIn(checks, refusedAt)).toEqual(alerts);
});
