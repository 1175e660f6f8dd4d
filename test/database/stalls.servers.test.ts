import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect } from 'vitest';
import { withLedgerLock } from '../../database/transactions.js';
import { createRig, DATABASE_BOUNDARIES } from '../support/faults.js';
import { test } from '../support/fixtures.js';
import { startProxy } from '../support/proxy.js';
import { connect } from '../support/own-server.js';
import { ROUTES, startPgBouncer } from '../support/pgbouncer.js';

const OFTEN = { stallCheckMs: 50 };
const MANY_CHECKS_MS = 1500;

async function behindProxy(defer, databaseUrl) {
  const url = new URL(databaseUrl);
  const proxy = await startProxy(defer, Number(url.port));
  url.port = proxy.port;
  return { proxy, db: connect(defer, url.href, OFTEN) };
}

describe.for(Object.keys(ROUTES))('reached %s', (route) => {
  test('a long query, a long wait for the ledger, and a slow reader or source are not cut', async ({
    store,
    defer,
  }) => {
    const db = connect(defer, await ROUTES[route](defer, store.url), OFTEN);
    await db.query('select pg_sleep($1)', [MANY_CHECKS_MS / 1000]);

    let waiter;
    const order = [];
    await withLedgerLock(db, async (tx) => {
      waiter = withLedgerLock(db, async () => order.push('waiter'));
      await tx.query('create table lines (line text)');
      await tx.copyIn(
        'copy lines from stdin',
        (async function* () {
          yield 'first\n';
          await sleep(MANY_CHECKS_MS);
          yield 'second\n';
        })(),
      );
      for await (const bytes of tx.copyOut('copy (select count(*) from lines) to stdout')) {
        await sleep(MANY_CHECKS_MS);
        order.push(String(bytes));
      }
    });
    await waiter;
    expect(order).toEqual(['2\n', 'waiter']);
  });

  test.for([
    ['a statement', (tx, stall) => (stall(), tx.query('select'))],
    ['a commit', async (_tx, stall) => stall()],
    [
      'a COPY out',
      (tx, stall) => (stall(), tx.copyOut('copy (select 1) to stdout')[Symbol.asyncIterator]().next()),
    ],
    [
      'a COPY in',
      (tx, stall) =>
        tx.copyIn(
          'copy lines from stdin',
          (async function* () {
            yield 'first\n';
            await sleep(200);
            stall();
            yield 'second\n';
          })(),
        ),
    ],
  ])(
    'a stall in %s fails it, and frees its locks for the next attempt',
    async ([, work], { store, defer }) => {
      await store.db.query('create table lines (line text)');
      const { proxy, db } = await behindProxy(defer, await ROUTES[route](defer, store.url));
      const neverIdleTooLong = 86_400;
      await expect(withLedgerLock(db, (tx) => work(tx, proxy.stall), neverIdleTooLong)).rejects.toMatchObject(
        {
          message: expect.stringContaining('stalled'),
          lasting: false,
        },
      );
      expect(await withLedgerLock(db, (tx) => tx.query('select * from lines'))).toEqual([]);
    },
  );
});

test('a stall ends too when no new connection can be made', async ({ store, defer }) => {
  const { proxy, db } = await behindProxy(defer, store.url);
  await db.query('select');
  proxy.stall();
  proxy.refusing = true;
  await expect(db.query('select')).rejects.toThrow('stalled');
});

test('a long query is not cut when the server or the pooler has no connection to spare', async ({
  store,
  defer,
}) => {
  const role = `one_${store.id}`;
  await store.db.query(`create role ${role} login password 'secret' connection limit 1`);
  const limited = Object.assign(new URL(store.url), { username: role, password: 'secret' }).href;
  for (const url of [limited, await startPgBouncer(defer, store.url, 'default_pool_size = 1')])
    expect(await connect(defer, url, OFTEN).query('select from pg_sleep(2)')).toHaveLength(1);
});

test('a long query is not cut when the login has a default role', async ({ store, defer }) => {
  const [login, role] = [`login_${store.id}`, `default_${store.id}`];
  await store.db.query(`create role ${role}; create role ${login} login password 'secret' in role ${role};
    alter role ${login} set role ${role}`);
  const direct = Object.assign(new URL(store.url), { username: login, password: 'secret' }).href;
  for (const url of [direct, await startPgBouncer(defer, direct)])
    expect(await connect(defer, url, OFTEN).query('select from pg_sleep(2)')).toHaveLength(1);
});

test('a run whose connection stalls before the seal commits still delivers once', async ({ idle, defer }) => {
  const rig = await createRig(defer, idle);
  await idle.loadExample('first-load');
  await idle.startWorker(rig.settings);
  let stalled = false;
  DATABASE_BOUNDARIES["before the seal's commit"](rig, () => {
    stalled = true;
    rig.database.stall();
  });
  expect((await idle.run()).json.status).toBe('delivered');
  expect(stalled).toBe(true);
  await idle.expectDeliveredOnce();
});
