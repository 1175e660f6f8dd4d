import { expect } from 'vitest';
import { preview } from '../../client/commands/preview.js';
import { seal } from '../../ledger/sealing/seal.js';
import { PROGRAMS } from '../../payroll/plans.js';
import { test } from '../support/fixtures.js';
import { cycle, idOf, people, ssnOf } from '../support/payroll.js';

const paid = (...deductions) => cycle('MO', '2009-01-10', '2009-01-10', deductions);

test('the seal refuses money under a GTN that no file carries, even if it nets to nothing', async ({
  store,
}) => {
  await store.load({ ...people([1, 2]), ...paid([1, '226', '5.00'], [2, '226', '-5.00']) });
  const leftOut = PROGRAMS.pop();
  try {
    await expect(seal(store.db, await store.build('2009-01-S1'))).rejects.toThrow('under GTN 226');
  } finally {
    PROGRAMS.push(leftOut);
  }
  expect(await store.indicators()).toEqual({ 'MO 2009-01-10': 'N' });
});

test('a preview holds back both IDs of one SSN, as the run does', async ({ store, folder }) => {
  const deductions = [1, 2, 3].map((n) => [n, '226', `${n}.00`]);
  await store.load({ ...people([1, 2, 3]), pppper: people([2, 3]).pppper, ...paid(...deductions) });
  await store.db.query('update pps.ppppay set ssn = $1 where employee_id = $2', [ssnOf(1), idOf(2)]);
  const env = { DATABASE_URL: store.url, FSA_AUTO_HOLD_BACK: '1' };
  const { json } = await preview(env, '2009-01-S1', { out: folder, runDate: '2009-01-16' });
  const run = await store.seal('2009-01-S1', { autoHoldBack: 1 });
  expect(run.heldBack).toEqual([idOf(1), idOf(2)]);
  expect(json.files.map(({ sha256 }) => sha256)).toEqual(run.files.map(({ sha256 }) => sha256));
});
