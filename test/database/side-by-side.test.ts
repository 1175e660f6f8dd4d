import { expect } from 'vitest';
import { atOneInstant, sideBySide } from '../../database/transactions.js';
import { eventually } from '../support/campus.js';
import { test } from '../support/fixtures.js';
import { people } from '../support/payroll.js';

const look = async (tx) =>
  (await tx.query('select pg_backend_pid() as pid, count(*) as people from pps.pppper'))[0];

test('the reader has a connection of its own, and sees the instant of the writer', async ({ store }) => {
  await store.load(people([1, 2]));
  await atOneInstant(store.db, 'write', async (tx) => {
    await look(tx);
    await store.load(people([1, 2, 3]));
    let read;
    const written = await sideBySide(
      store.db,
      tx,
      () => look(tx),
      async (reader) => void (read = await look(reader)),
    );
    expect([written.people, read.people]).toEqual([2, 2]);
    expect(read.pid).not.toBe(written.pid);
  });
});

test('as many as a worker has steps do not starve the pool', async ({ store: { db } }) => {
  const readers = new Set();
  const step = () =>
    atOneInstant(db, 'write', async (tx) => {
      await tx.query('select pg_sleep(0.5)');
      return sideBySide(
        db,
        tx,
        () => Promise.resolve('done'),
        async (reader) => {
          await reader.query('select pg_sleep(0.2)');
          await db.query('select');
          readers.add(reader);
        },
      );
    });
  expect(await Promise.all(Array.from({ length: 8 }, step))).toEqual(Array(8).fill('done'));
  expect(readers.size).toBe(8);
});

test('if the reader fails, nothing is written', async ({ store }) => {
  await store.load(people([1]));
  const both = atOneInstant(store.db, 'write', (tx) =>
    sideBySide(
      store.db,
      tx,
      () => tx.query('delete from pps.pppper'),
      () => Promise.reject(new Error('cut')),
    ),
  );
  await expect(both).rejects.toThrow('cut');
  expect((await look(store.db)).people).toBe(1);
});

test('a reader that queues behind a lock which waits for the writer gives way', async ({ store: { db } }) => {
  let locking;
  const both = atOneInstant(db, 'write', async (tx) => {
    await look(tx);
    locking = db.transaction((other) => other.query('lock table pps.pppper'));
    await eventually(async () =>
      expect(
        await db.query(`select from pg_locks where relation = 'pps.pppper'::regclass and not granted`),
      ).not.toEqual([]),
    );
    return sideBySide(db, tx, () => look(tx), look);
  });
  await expect(both).rejects.toMatchObject({ sqlState: '55P03', lasting: false });
  await locking;
});
