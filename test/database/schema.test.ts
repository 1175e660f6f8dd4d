import pg from 'pg';
import { expect } from 'vitest';
import { doctor } from '../../client/commands/doctor.js';
import { load } from '../../client/commands/load.js';
import { migrate as migrateCommand } from '../../client/commands/migrate.js';
import { replace } from '../../client/commands/replace.js';
import { run } from '../../client/commands/run.js';
import { openDatabase } from '../../database/connection.js';
import { assertSchemaCurrent, claimForCampus, migrate } from '../../database/migrate.js';
import { createCampus } from '../support/campus.js';
import { createDatabase } from '../support/database.js';
import { examplePath, folderWith, scratchFolder } from '../support/files.js';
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
    await store.db.query(
      'select version, md5 from fsa.schema_version where version between 1 and 20 order by 1',
    ),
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
    { version: 11, md5: '3e831827405cd59bb915622a29532f7b' },
    { version: 12, md5: 'c7c2f0cb92f1ce6ae7d77972511b2cc7' },
    { version: 13, md5: '161a69b45fe68dd3e5ade0c2a15ec1ce' },
    { version: 14, md5: '309a6904535b7ca48261fbfb090367a6' },
    { version: 15, md5: 'ce4f4c2861ba467107f83cad3931c9e4' },
    { version: 16, md5: '9ac8d6e84f4e1437d313b6b03ed3a972' },
    { version: 17, md5: '6c95861fa1457f4f2e1c4c06005215b8' },
    { version: 18, md5: '09087c9c75fcda97f0e80eccb7f9db12' },
    { version: 19, md5: '80ca53d9bbc7549e532b71de799beade' },
    { version: 20, md5: '5c1772ed7478d1b5b7ae0881170c0672' },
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

/** A database as docs/go-live.md makes it, on which nobody has a privilege by default. `as` connects as a role. */
async function withRoles({ id, url, db }, defer) {
  const names = {
    owner: `owner_${id}`,
    worker: `Worker "${id}"; --`,
    analysts: `analysts_${id}`,
    ann: `ann_${id}`,
  };
  const urlOf = (role) => Object.assign(new URL(url), { username: names[role], password: 'secret' }).href;
  for (const name of Object.values(names))
    await db.query(`create role ${pg.escapeIdentifier(name)} login password 'secret'`);
  await db.query(`grant ${names.analysts} to ${names.ann};
    alter database campus_${id} owner to ${names.owner}; revoke all on database campus_${id} from public`);
  const as = (role) => {
    const connection = openDatabase(urlOf(role));
    defer(() => connection.close());
    return connection;
  };
  const migrateAs = (role, flags = {}) => migrateCommand({ DATABASE_URL: urlOf(role) }, flags);
  return { names, urlOf, as, migrateAs, both: { worker: names.worker, analysts: names.analysts } };
}

const relationsWhere = async (db, test) =>
  (
    await db.query(`select format('%s.%s', relnamespace::regnamespace, relname) as name from pg_class
      where relnamespace::regnamespace::text in ('pps', 'fsa') and relkind in ('r', 'v', 'S') and ${test} order by 1`)
  ).map(({ name }) => name);

test("the worker's grants are enough to load, name a repeated row, run, deliver and replace", async ({
  defer,
}) => {
  const idle = await createCampus(defer, { template: 'template0' });
  const { urlOf, as, migrateAs, both } = await withRoles(idle, defer);
  expect((await migrateAs('owner', both)).json).toMatchObject({ roles: both, notes: [] });
  const env = { ...idle.env, DATABASE_URL: urlOf('worker') };

  const repeated = folderWith(scratchFolder(defer), { 'ppphme.csv': 'dept_code,location_ind\n1,A\n1,A\n' });
  await expect(load(env, repeated, {})).rejects.toThrow('it repeats the key of line 2');
  await load(env, examplePath('first-load'), {});
  expect(await idle.db.query(`select from pg_stats where tablename = 'ppppay'`)).not.toEqual([]);
  await idle.startWorker(env);
  await run(env, '2009-01-S1', { runDate: '2009-01-16' });
  await idle.expectDeliveredOnce();
  expect((await replace(env, '2009-01-S1', { reason: 'x', yes: true })).json.revision).toBe(2);

  expect(
    await relationsWhere(as('worker'), `relkind = 'r' and not has_table_privilege(oid, 'update')`),
  ).toEqual(['fsa.audit', 'fsa.role', 'fsa.schema_version', 'fsa.signing']);
  await expect(load({ ...env, DATABASE_URL: urlOf('ann') }, examplePath('first-load'), {})).rejects.toThrow(
    /permission denied.*Database privileges/,
  );
});

test('a later migration repeats the grants, exactly, on what has been added', async ({ defer }) => {
  const store = await createDatabase(defer, 'template0');
  const { names, as, migrateAs, both } = await withRoles(store, defer);
  const [owner, worker, ann] = ['owner', 'worker', 'ann'].map(as);
  await owner.query('alter default privileges revoke execute on functions from public');
  await migrateAs('owner', both);
  await owner.query(`
    create table fsa.later (id serial); create view pps.later as select id from fsa.later;
    create function fsa.reads(times int default 1) returns bigint language sql as 'select times * count(*) from fsa.later';
    create function fsa.writes() returns void language sql security definer as 'insert into fsa.later default values';
    grant execute on function fsa.writes to public; grant delete, update (mark) on fsa.journal to ${names.analysts}`);
  expect((await migrateAs('worker')).json.roles).toEqual({});
  expect((await migrateAs('owner')).text).toContain(`Granted ${names.analysts}`);

  await worker.query('insert into fsa.later default values; select fsa.writes()');
  expect(await ann.query('select fsa.reads() as count, max(id) from pps.later')).toEqual([
    { count: 2, max: 2 },
  ]);
  await expect(ann.query('select fsa.writes()')).rejects.toThrow('permission denied');
  await expect(ann.query(`select nextval('fsa.ticket')`)).rejects.toThrow('permission denied');
  const may = (privileges) => `has_table_privilege(oid, '${privileges}')`;
  const onColumn = (privilege) => `has_any_column_privilege(oid, '${privilege}')`;
  expect(await relationsWhere(ann, `not ${may('select')}`)).toEqual([]);
  expect(await relationsWhere(ann, onColumn('insert'))).toEqual(['fsa.audit', 'fsa.proof']);
  expect(await relationsWhere(ann, `(${onColumn('update')} or ${may('delete, truncate, trigger')})`)).toEqual(
    [],
  );
});

test('a role that is replaced loses its grants, and one that is gone stops no migration', async ({
  defer,
}) => {
  const store = await createDatabase(defer, 'template0');
  const { names, as, migrateAs, both } = await withRoles(store, defer);
  await migrateAs('owner', both);
  await migrateAs('owner', { analysts: names.ann });
  await store.db.query(`drop role ${names.analysts}`); // PostgreSQL refuses while it has any privilege
  await as('worker').query('delete from fsa.proof');

  await store.db.query(`drop owned by ${names.ann}; drop role ${names.ann}`);
  expect((await migrateAs('owner')).text).toContain(`${names.ann} no longer exists`);
  await store.db.query(`create role ${names.ann} login password 'secret'`);
  await migrateAs('owner');
  await as('ann').query('select from fsa.file');
});

test('a role that grants cannot narrow is refused, and a grant that the owner cannot make is spelled out', async ({
  defer,
}) => {
  const store = await createDatabase(defer, 'template0');
  const { names, migrateAs, both } = await withRoles(store, defer);
  for (const [flags, problem] of [
    [{ worker: 'public' }, 'has no role "public"'],
    [{ analysts: '' }, 'has no role ""'],
    [{ worker: names.owner }, 'no grant can narrow it'],
    [{ analysts: 'fsa' }, 'no grant can narrow it'],
    [{ worker: names.analysts, analysts: names.ann }, 'no grant can narrow it'],
  ])
    await expect(migrateAs('owner', flags)).rejects.toThrow(problem);
  await expect(assertSchemaCurrent(store.db)).rejects.toThrow('version 0');

  await store.db.query(`alter database campus_${store.id} owner to fsa;
    grant connect, create on database campus_${store.id} to ${names.owner}`);
  const { notes } = (await migrateAs('owner', both)).json;
  expect(notes).toHaveLength(4);
  for (const note of notes) await store.db.query(note.split(' run: ')[1]);
  expect((await migrateAs('owner')).json.notes).toEqual([]);
  await expect(migrateAs('worker', both)).rejects.toThrow(`Only ${names.owner}`);
});

const schemaCheck = async (url) =>
  (await doctor({ DATABASE_URL: url })).json.checks.find(({ name }) => name === 'schema');

test('two signatures are not promised while default privileges let the analysts write', async ({ defer }) => {
  const store = await createDatabase(defer, 'template0');
  const { names, as, migrateAs, both } = await withRoles(store, defer);
  const writers = `writers_${store.id}`;
  await store.db.query(`create role ${writers} role ${names.analysts};
    alter default privileges for role ${names.owner} grant insert, update, delete on tables to ${writers}`);
  await expect(migrateAs('owner', { ...both, signatures: '2' })).rejects.toThrow(
    new RegExp(`${names.analysts} .* through ${writers}.*Nothing was changed`),
  );
  await expect(assertSchemaCurrent(store.db)).rejects.toThrow('version 0');

  await store.db.query(`revoke ${writers} from ${names.analysts}`);
  expect((await migrateAs('owner', { ...both, signatures: '2' })).json.signatures).toBe(2);
  await expect(as('ann').query('update fsa.signing set signatures = 1')).rejects.toThrow('permission denied');
});

test('migrate and doctor name a role that has too wide a right, however it came by it', async ({ defer }) => {
  const store = await createDatabase(defer, 'template0');
  const { names, urlOf, migrateAs, both } = await withRoles(store, defer);
  const { analysts, ann, owner } = names;
  const [worker, team, wide] = [pg.escapeIdentifier(names.worker), `team_${store.id}`, `wide_${store.id}`];
  await migrateAs('owner', both);
  await store.db.query(`create role ${wide}; create role ${team} noinherit role ${analysts}`);
  for (const [right, holder, membership, said] of [
    ['pg_write_all_data', worker, '', `${names.worker} .* through pg_write_all_data`],
    ['pg_write_all_data', ann, '', `${ann} .* through pg_write_all_data`],
    ['insert on fsa.journal', 'public', '', `${analysts} .*insert on fsa.journal through PUBLIC`],
    ['insert (login) on fsa.proof', wide, ann, `${ann} .*insert on fsa.proof through ${wide}`],
    ['truncate on fsa.entry', wide, team, `${analysts} .*truncate on fsa.entry through ${wide}`],
    ['execute on function fsa.note_file_state', team, '', `${analysts} .*note_file_state.* through ${team}`],
    ['update on fsa.signing', ann, '', `${ann} .*update on fsa.signing,`],
  ]) {
    await store.db.query(`grant ${right} to ${holder}; ${membership && `grant ${holder} to ${membership}`}`);
    expect(await schemaCheck(urlOf('worker'))).toMatchObject({
      status: 'failed',
      detail: expect.stringMatching(said),
    });
    await expect(migrateAs('owner')).rejects.toThrow(new RegExp(said));
    if (holder === worker)
      await expect(migrateAs('worker', { signatures: '1' })).rejects.toThrow(new RegExp(said));
    await store.db.query(`revoke ${right} from ${holder}`);
    expect((await schemaCheck(urlOf('worker'))).status).toBe('ok');
  }

  // The manual says that two signatures do not bind these.
  await store.db.query(`grant ${analysts} to ${owner}, ${worker};
    create role engineer_${store.id} login in role ${analysts}, ${worker}; grant update on pps.pppshp to ${ann}`);
  expect((await migrateAs('owner')).json.roles).toEqual(both);
});

test("an administrator's own objects in our schemas get no grants, and stop no migration", async ({
  defer,
}) => {
  const store = await createDatabase(defer, 'template0');
  const { names, as, migrateAs, both } = await withRoles(store, defer);
  await migrateAs('owner');
  await store.db
    .query(`create table fsa.entry_copy (like fsa.entry, n serial); create table pps.pay_copy (like pps.ppppay);
    create function fsa.tidy() returns int language sql security definer as 'select 1'; revoke all on function fsa.tidy from public;
    create table fsa.notes (); grant all on fsa.notes to ${names.analysts}`);
  expect((await migrateAs('owner', both)).json).toMatchObject({ roles: both, notes: [] });
  expect(await relationsWhere(as('ann'), `not has_table_privilege(oid, 'select')`)).toEqual([
    'fsa.entry_copy',
    'fsa.entry_copy_n_seq',
    'pps.pay_copy',
  ]);
});
