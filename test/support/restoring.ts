// A small campus whose database can be dumped and restored, judged by the vendors' accounts.
import { expect } from 'vitest';
import { reconcile } from '../../client/commands/reconcile.js';

import { migrate } from '../../database/migrate.js';
import { createCampus } from './campus.js';
import { cycle, people, ssnOf } from './payroll.js';
import { accountKey, createVendors } from './simulation/vendors.js';
import { startSystemPostgres } from './system-postgres.js';

export const sure = { reason: 'restored', yes: true };
export const paid = (code, day, amounts) =>
  cycle(
    code,
    day,
    day,
    Object.entries(amounts).flatMap(([n, amount]) => ['226', '338'].map((gtn) => [n, gtn, amount])),
  );
export const accountsOf = (cents) =>
  Object.fromEntries(
    Object.entries(cents).flatMap(([n, amount]) =>
      ['226', '338'].map((gtn) => [accountKey(ssnOf(Number(n)), 2009, gtn), amount]),
    ),
  );

/** A campus on a server of its own, with one period delivered. */
export async function deployed(defer, options = {}) {
  const { url: postgresUrl } = await startSystemPostgres(defer, { fsync: 'off' });
  const campus = await createCampus(defer, { template: 'template0', postgresUrl, ...options });
  const vendors = createVendors();
  Object.assign(campus.drop, { collectsAtOnce: true, onCollect: vendors.receive });
  await migrate(campus.db);
  await campus.load({ ...people([1, 2, 3]), ...paid('XX', '2009-01-10', { 1: '10.00', 2: '20.00' }) });
  const worker = await campus.startWorker();
  await campus.run();
  const expectBooks = async (cents, env = campus.env) => {
    expect(vendors.accounts()).toEqual(accountsOf(cents));
    expect((await reconcile(env, { strict: true })).text.split('\n').at(-1)).toBe('Balanced.');
  };
  return { campus, vendors, worker, postgresUrl, expectBooks };
}
