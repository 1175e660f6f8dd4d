import { expect } from 'vitest';
import { test } from '../support/fixtures.js';
import { tinyCampus } from '../support/tiny-campus.js';

test('sealed amounts cannot be changed or deleted, even by their owner', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay('2009-01-10', { 1: 10, 2: 20 });
  await campus.run('2009-01-S1');
  const draft = await store.build('2009-01-S2');
  const ledger = () => store.db.query('select * from fsa.ledger order by employee_id');
  const before = await ledger();
  for (const sql of [
    'update fsa.entry set cents_226 = 1',
    `update fsa.entry set employee_id = 'X'`,
    `update fsa.entry set ssn = '900000009'`,
    'delete from fsa.entry',
    'truncate fsa.entry',
    'insert into fsa.entry (booking_id, employee_id, cents_226) values (999, 1, 1)',
    'update fsa.booking set year = 2010',
    `update fsa.booking set snapshot_id = '${draft}'`,
    'delete from fsa.booking',
    `update fsa.snapshot set state = 'draft'`,
    'delete from fsa.snapshot',
  ])
    await expect(store.db.query(sql), sql).rejects.toThrow();
  expect([before.length, await ledger()]).toEqual([2, before]);
});
