// Withdrawing a correction leaves the ledger as if it had not been asked for.
import { expect } from 'vitest';
import { auditTrail } from '../../database/audit.js';
import { pendingCorrections } from '../../ledger/cycles/corrections.js';
import { liveFiles } from '../../ledger/sealing/vendor-files.js';
import { reconcile } from '../../reports/reconcile.js';
import { takenBack } from '../../reports/taken-back.js';
import { test } from '../support/fixtures.js';
import { people, ssnOf } from '../support/payroll.js';
import { request } from '../support/requests.js';
import { keepBackups } from '../support/simulation/restores.js';
import { accountKey } from '../support/simulation/vendors.js';
import { ofCycle, recordsOf, tinyCampus } from '../support/tiny-campus.js';

const [JAN1, JAN2] = ['2009-01-S1', '2009-01-S2'];
const DAY = '2009-01-10';

/** One period is sent, and payroll has corrected it since. */
async function corrected(store) {
  const campus = await tinyCampus(store);
  const backups = await keepBackups(campus.living);
  await campus.pay(DAY, { 1: 10, 2: 20 }, { gtns: ['226'] });
  await campus.run(JAN1);
  await campus.pay(DAY, { 1: 10, 2: 25 });
  return { campus, backups };
}

const stateOf = async (campus) => [
  await campus.db.query('select * from fsa.ledger order by employee_id, gtn'),
  await campus.indicators(),
  (await campus.items()).map(({ id, cents }) => [id, cents]),
  await pendingCorrections(campus.db),
  await takenBack(campus.db),
  (await liveFiles(campus.db)).map(({ name, state }) => [name, state]),
];

const KINDS = [
  ['reprocess', 'reprocess', ofCycle(DAY)],
  ['take-back', 'void', recordsOf(JAN1, 1)],
  ['void', 'void', { period: JAN1, revision: 1 }],
  ['replace', 'replace', { period: JAN1, replaceRevision: 1 }],
];

test.concurrent.for(KINDS)('a withdrawn %s leaves nothing behind', async ([kind, name, ask], { store }) => {
  const { campus } = await corrected(store);
  const before = await stateOf(campus);
  const { correction, plan } = await campus.paste(name, ask);
  expect(await pendingCorrections(store.db)).toMatchObject([{ id: correction, kind, cents: plan.cents }]);
  await campus.paste('withdraw', { correction });
  expect(await stateOf(campus)).toEqual(before);
  expect((await auditTrail(store.db, 2)).map(({ outcome }) => outcome)).toEqual([
    expect.stringContaining(correction),
    expect.stringContaining(correction),
  ]);
  expect((await request(store.db, 'withdraw', { correction })).outcome).toContain('withdrawn already');
  await campus.run(JAN2);
  campus.expectHeld({ 1: 10, 2: 20 });
});

test.concurrent.for(
  KINDS.flatMap((kind) => [
    [...kind, 'before'],
    [...kind, 'between'],
  ]),
)(
  'a withdrawn %s stays withdrawn after a restore (%s %j, backup %s)',
  async ([, name, ask, when], { store }) => {
    const { campus, backups } = await corrected(store);
    const before = await stateOf(campus);
    await backups.note();
    const { correction } = await campus.paste(name, ask);
    await (when === 'between' ? backups.backUp() : backups.note());
    await campus.paste('withdraw', { correction });
    await backups.note();
    await backups.restore(true);
    expect(await stateOf(campus)).toEqual(before);
  },
);

test.concurrent.for(KINDS)(
  'a %s can still be withdrawn after a restore',
  async ([, name, ask], { store }) => {
    const { campus, backups } = await corrected(store);
    await backups.backUp();
    const before = await stateOf(campus);
    const { correction } = await campus.paste(name, ask);
    const pending = await pendingCorrections(store.db);
    await backups.note();
    await backups.restore(true);
    expect(await pendingCorrections(store.db)).toMatchObject(
      pending.map(({ employeeId: _notJournaled, ...kept }) => kept),
    );
    await campus.paste('withdraw', { correction });
    expect(await stateOf(campus)).toEqual(before);
  },
);

test.concurrent('a correction that was restored is still bound to its plan', async ({ store }) => {
  const { campus, backups } = await corrected(store);
  await campus.paste('reprocess', ofCycle(DAY));
  await backups.note();
  await backups.restore(true);
  await campus.pay(DAY, { 1: 10 });
  expect((await campus.run(JAN2)).codes).toEqual(['FSA-419']);
  await campus.pay(DAY, { 1: 10, 2: 25 });
  await campus.run(JAN2);
  campus.expectHeld({ 1: 10, 2: 25 });
});

test.concurrent('withdrawing one correction leaves another of the same cycle', async ({ store }) => {
  const { campus } = await corrected(store);
  await campus.paste('reprocess', ofCycle(DAY));
  const { correction } = await campus.paste('void', recordsOf(JAN1, 1));
  const whole = await campus.paste('void', { period: JAN1, revision: 1 });
  expect((await request(store.db, 'withdraw', { correction })).outcome).toContain('Withdraw that void first');
  await campus.ask('withdraw', { correction: whole.correction });
  await campus.ask('withdraw', { correction });
  await campus.run(JAN2);
  campus.expectHeld({ 1: 10, 2: 25 });
});

test.concurrent("a take-back outlasts a replacement of the other vendor's file", async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, { 1: 10, 2: 20 });
  await campus.run(JAN1);
  const { correction } = await campus.paste('void', recordsOf(JAN1, 1));
  await campus.paste('replace', { period: JAN1, replaceRevision: 1, only: 'shps' });
  await campus.run(JAN1);
  await campus.ask('withdraw', { correction });
  await campus.run(JAN2);
  campus.expectHeld({ 1: 10, 2: 20 });
  expect(await reconcile(store.db, 'except-65')).toMatchObject({ balanced: true, openItems: [] });
});

test.concurrent('what a run has carried cannot be withdrawn', async ({ store }) => {
  const { campus } = await corrected(store);
  const { correction } = await campus.paste('reprocess', ofCycle(DAY));
  await campus.run(JAN2);
  expect(await pendingCorrections(store.db)).toEqual([]);
  expect(await request(store.db, 'withdraw', { correction })).toMatchObject({
    accepted: false,
    outcome: expect.stringContaining('has been sent'),
  });
});

test.concurrent('a reprocess by SQL, and a give-back, can be withdrawn too', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, { 1: 10 });
  await campus.ask('cutOver', { before: '2009-01-16' });
  const before = await stateOf(campus);
  for (const reopen of [
    () => store.db.query(`update pps.pppshp set shp_file_indicator = 'N'`),
    () => campus.ask('cutOver', { before: '2009-01-01' }),
  ]) {
    await reopen();
    const [{ id }] = await pendingCorrections(store.db);
    await campus.ask('withdraw', { correction: id });
    expect(await stateOf(campus)).toEqual(before);
  }
});

/** A SHPS record, which has no ID, is taken back after the backup. */
async function shpsTakenBack(store) {
  const campus = await tinyCampus(store, [1, 2]);
  const backups = await keepBackups(campus.living);
  await campus.pay(DAY, { 1: 10, 2: 20 }, { gtns: ['338'] });
  await store.load({ pppdbl: people([1, 2]).pppdbl.filter((row) => row.includes(',338,')) });
  await backups.backUp();
  await campus.run(JAN1);
  campus.vendors.reject('SHPS466.S1JAN09', [ssnOf(1)]);
  await campus.paste('void', { ...recordsOf(JAN1, 1), only: 'shps' });
  return { campus, backups };
}

test.concurrent("recovery takes a record back under the person's new ID", async ({ store }) => {
  const { campus, backups } = await shpsTakenBack(store);
  const staff = people([2, 9]);
  await store.load({ ...staff, ppppay: staff.ppppay.map((row) => row.replace(ssnOf(9), ssnOf(1))) });
  await campus.pay(DAY, { 9: 10, 2: 20 }, { gtns: ['338'] });
  await backups.note();
  await backups.restore(true);
  await campus.run(JAN2);
  expect(campus.vendors.accounts()).toEqual({
    [accountKey(ssnOf(1), 2009, '338')]: 1000,
    [accountKey(ssnOf(2), 2009, '338')]: 2000,
  });
});

test.concurrent('a take-back that recovery cannot repeat stays a concern', async ({ store }) => {
  const { campus, backups } = await shpsTakenBack(store);
  // Nothing links the two IDs, as the backup has never seen the first.
  const staff = people([2, 9]);
  await store.load({ ...staff, ppppay: staff.ppppay.map((row) => row.replace(ssnOf(9), ssnOf(1))) });
  await campus.pay(DAY, { 9: 10, 2: 20 }, { gtns: ['338'] });
  await store.db.query('delete from backup."fsa.last_ssn"; delete from backup."pps.ppppay"');
  await backups.note();
  await backups.restore(true);
  const lost = async () => (await campus.concerns()).filter(({ kind }) => kind === 'lost-correction');
  const [{ cents, remedies }] = await lost();
  expect(cents).toBe(1000);
  await campus.paste('void', { ...recordsOf(JAN1, 9), only: 'shps' });
  await campus.ask('withdraw', remedies[0].ask);
  expect([await lost(), await pendingCorrections(store.db)]).toMatchObject([[], [{ cents: 1000 }]]);
});
