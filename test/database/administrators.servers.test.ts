// A database that somebody else administers, set up by the manual's own statements.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { doctor } from '../../client/commands/doctor.js';
import { load } from '../../client/commands/load.js';
import { migrate } from '../../client/commands/migrate.js';
import { status } from '../../client/commands/status.js';
import { packageFile } from '../../database/package-files.js';
import { startPostgres } from '../../dev/postgres.js';
import { eventually } from '../support/campus.js';
import { asAdmin } from '../support/database.js';
import { examplePath } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { systemPostgresBin } from '../support/system-postgres.js';

const MANUAL = readFileSync(packageFile('docs/go-live.md'), 'utf8');
const sqlThatStarts = (words) => new RegExp(`\`\`\`sql\n(${words}[^\`]*)`).exec(MANUAL)[1];
const PASSWORDS = { fsa_owner: 'FIRST_PASSWORD', fsa_worker: 'SECOND_PASSWORD', ann: 'HER_PASSWORD' };

/** PostgreSQL 16 changed what it means to be a member of a role. */
const SERVERS = { "the system's": systemPostgresBin, 'the embedded': () => undefined };

async function goLive(defer, server, attributes) {
  const postgres = await startPostgres({}, SERVERS[server]());
  defer(() => postgres.stop());
  const { url } = postgres;
  await asAdmin(`create role admin login password 'secret' ${attributes}`, url);
  const urlOf = (username, pathname) =>
    Object.assign(new URL(url), { username, password: PASSWORDS[username] ?? 'secret', pathname }).href;
  async function administer(script) {
    for (const statement of script.split(';')) await asAdmin(statement, urlOf('admin', 'postgres'));
  }
  const as = (login) => ({ DATABASE_URL: urlOf(login, 'fsa') });
  await administer(sqlThatStarts('create role fsa_owner'));
  await migrate(as('fsa_owner'), { worker: 'fsa_worker', analysts: 'fsa_analysts', signatures: '2' });
  await administer(sqlThatStarts('create role ann'));
  const advice = async (login) => (await doctor(as(login))).json.advice;
  return { url, administer, as, advice };
}

test.for(Object.keys(SERVERS))(
  'on %s server, an administrator who is no superuser can follow the manual and the advice',
  async (server, { defer }) => {
    const { url, administer, as, advice } = await goLive(defer, server, 'createrole createdb');
    await load(as('fsa_worker'), examplePath('first-load'), {});
    await migrate(as('fsa_owner'));

    // As the provider's console would.
    const [, settings] = /On a hosted server, set (.*) in the provider's/.exec(
      (await advice('fsa_worker'))[0],
    );
    for (const setting of settings.split(', ')) {
      expect(MANUAL).toContain(setting);
      await asAdmin(`alter system set ${setting}`, url);
    }
    await asAdmin('select pg_reload_conf()', url);
    await eventually(async () => expect(await advice('fsa_worker')).toEqual([]));

    for (const [login, how] of [
      ['outsider', ''],
      ['aloof', 'noinherit in role fsa_analysts'],
    ]) {
      await administer(`create role ${login} login password 'secret' ${how}`);
      const refusal = await status(as(login), {}).catch(({ message }) => message);
      expect(refusal).toContain(`${login} lacks the analysts' rights`);
      await administer(refusal.split(' run: ')[1]);
      expect((await status(as(login), {})).text).toBe((await status(as('ann'), {})).text);
    }

    await asAdmin('alter role ann noinherit; grant pg_write_all_data to ann', url);
    await expect(migrate(as('fsa_owner'))).rejects.toThrow(/role ann .* through pg_write_all_data/);
  },
);

test('a superuser can follow the manual, and the advice for a login that has a default role', async ({
  defer,
}) => {
  const { administer, advice } = await goLive(defer, "the system's", 'superuser');
  await administer(`alter role ann set role fsa_analysts; alter role ann set lock_timeout = '1min'`);
  const given = await advice('ann');
  expect(given).toHaveLength(2);
  for (const text of given) await administer(text.split(' run: ')[1]);
  expect(await advice('ann')).toEqual([]);

  await administer(sqlThatStarts('grant set on parameter'));
  expect([await advice('fsa_owner'), await advice('fsa_worker')]).toEqual([[], []]);
});
