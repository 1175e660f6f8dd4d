import { expect, vi } from 'vitest';
import { publishSettings, withDevSettings } from '../../dev/published-settings.js';
import { readSettings } from '../../runtime/settings.js';
import { test } from '../support/fixtures.js';

const DEV = {
  DATABASE_URL: 'postgres://127.0.0.1:1/dev',
  TEMPORAL_ADDRESS: '127.0.0.1:2',
  FSA_CAMPUS_ID: '1',
};
const REAL_DATABASE = 'postgres://127.0.0.1:3/real';

async function besideDev(folder, given) {
  const env = { XDG_CACHE_HOME: folder, ...given };
  await publishSettings(env, DEV);
  const say = vi.fn();
  const settings = await withDevSettings(env, say);
  return { say, read: (groups = ['databaseUrl', 'temporal']) => readSettings(settings, groups) };
}

test.for([
  [{}],
  [{ DATABASE_URL: ' ', FSA_CAMPUS_ID: '1', TEMPORAL_NAMESPACE: 'default', FSA_ENCODING: 'ebcdic' }],
  [{ DATABASE_URL: DEV.DATABASE_URL }],
])('with %j a command uses all of fsa dev, and says so once', async ([given], { folder }) => {
  const { say, read } = await besideDev(folder, given);
  expect(read()).toMatchObject({
    databaseUrl: DEV.DATABASE_URL,
    temporal: { address: DEV.TEMPORAL_ADDRESS },
  });
  expect(say.mock.calls).toEqual([[expect.stringContaining('Using fsa dev')]]);
});

test.for([
  [{ TEMPORAL_ADDRESS: '127.0.0.1:4' }, 'TEMPORAL_ADDRESS'],
  [{ FSA_CAMPUS_ID: '4', FSA_SFTP_HOST: '127.0.0.4' }, 'FSA_CAMPUS_ID, FSA_SFTP_HOST'],
  [{ FSA_ALERT_WEBHOOK_URL: 'http://127.0.0.1:4/' }, 'FSA_ALERT_WEBHOOK_URL'],
  [{ DATABASE_URL: DEV.DATABASE_URL, TEMPORAL_API_KEY: 'key' }, 'TEMPORAL_API_KEY'],
  [{ DATABASE_URL: REAL_DATABASE, TEMPORAL_ADDRESS: DEV.TEMPORAL_ADDRESS }, 'DATABASE_URL'],
])('%j is not mixed with fsa dev', async ([given, names], { folder }) => {
  expect((await besideDev(folder, given)).read).toThrow(`another deployment: ${names}.`);
});

test('a command with its own database, or one that needs no server, is left alone', async ({ folder }) => {
  const own = await besideDev(folder, { DATABASE_URL: REAL_DATABASE });
  expect(own.read()).toMatchObject({ databaseUrl: REAL_DATABASE, temporal: { address: '127.0.0.1:7233' } });
  const offline = await besideDev(folder, { FSA_SFTP_HOST: '127.0.0.4' });
  offline.read(['rules']);
  expect([...own.say.mock.calls, ...offline.say.mock.calls]).toEqual([]);
});
