import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { load } from '../../client/commands/load.js';
import { replace } from '../../client/commands/replace.js';
import { run } from '../../client/commands/run.js';
import { assertSchemaCurrent, claimForCampus, migrate } from '../../database/migrate.js';
import { packageFile } from '../../database/package-files.js';
import { createDatabase } from '../support/database.js';
import { examplePath } from '../support/files.js';
import { test } from '../support/fixtures.js';

test('migrate can run twice at once, and nothing works before it or on a newer schema', async ({ defer }) => {
  const { db } = await createDatabase(defer, 'template0');
  await expect(assertSchemaCurrent(db)).rejects.toThrow('Run fsa migrate');
  const [first, second] = await Promise.all([migrate(db), migrate(db)]);
  expect(first.applied.length + second.applied.length).toBe(await assertSchemaCurrent(db));

  await db.query('insert into fsa.schema_version (version) values (999)');
  await expect(assertSchemaCurrent(db)).rejects.toThrow('Upgrade fsa');
  await expect(migrate(db)).rejects.toThrow('Upgrade fsa');
});

// Add a line for each new migration. Never change one: a campus has applied it.
test('released migrations are as they were released', async ({ store }) => {
  expect(
    await store.db.query('select version, md5 from fsa.schema_version where version > 0 order by 1'),
  ).toEqual([
    { version: 1, md5: '7507e8a52b393fc55b15147e6708f6ce' },
    { version: 2, md5: '3682adf1ac7acee8d3b642becd73c01a' },
    { version: 3, md5: '31cd666d9ea812ee08922676c09e0500' },
    { version: 4, md5: '73179b42ea7395951a5e30b198675479' },
    { version: 5, md5: '629ac503d0f8f37bb56733656191dcf9' },
    { version: 6, md5: '25e86e75abfb3d82098856aa8cafe5ac' },
    { version: 7, md5: '1483ba8f918e6914e1912f8d9b5aaf97' },
    { version: 8, md5: '4b1963aeca4b1ec533954d8c27c9e939' },
    { version: 9, md5: 'c0e512fbdc988ff640b7aa37ea2ce326' },
    { version: 10, md5: 'f5483988b20512825ccd7951c6f7fee3' },
  ]);
});

test('a database serves one campus', async ({ store }) => {
  await claimForCampus(store.db, '1');
  await expect(claimForCampus(store.db, '3')).rejects.toThrow('belongs to campus 1');
});

test.for(["update fsa.audit set reason = ''", 'delete from fsa.audit', 'truncate fsa.audit'])(
  '%s is refused',
  async (sql, { store }) => {
    await expect(store.db.query(sql)).rejects.toThrow('append-only');
  },
);

test('the privileges in the docs are enough to load, run and deliver', async ({ idle }) => {
  const [, grants] = /```sql\n(grant usage[^`]*)```/.exec(
    readFileSync(packageFile('docs/deployment.md'), 'utf8'),
  );
  const url = Object.assign(new URL(idle.url), { username: `worker_${idle.id}`, password: 'secret' });
  await idle.db.query(
    `create role ${url.username} login password 'secret'; ${grants.replaceAll('fsa_worker', url.username)}`,
  );
  const env = { ...idle.env, DATABASE_URL: url.href };

  await load(env, examplePath('first-load'), {});
  await idle.startWorker(env);
  await run(env, '2009-01-S1', { runDate: '2009-01-16' });
  await idle.expectDeliveredOnce();
  expect((await replace(env, '2009-01-S1', { reason: 'x', yes: true })).json.revision).toBe(2);
});
