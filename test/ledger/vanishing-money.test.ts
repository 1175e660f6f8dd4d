// An export takes away money that was left or asked for. The run must be held.
import { expect } from 'vitest';
import { healthAccount } from '../support/books.js';
import { test } from '../support/fixtures.js';
import { idOf, ssnOf } from '../support/payroll.js';
import { keepBackups } from '../support/simulation/restores.js';
import { ofCycle, recordsOf, tinyCampus } from '../support/tiny-campus.js';

const [JAN1, JAN2, FEB1] = ['2009-01-S1', '2009-01-S2', '2009-02-S1'];
const DAY = '2009-01-10';
const ALL = { 1: 10, 2: 20, 3: 30 };
const SHORT = { 1: 10, 2: 20 };

const expectHold = async (campus, period, options) =>
  expect((await campus.run(period, options)).codes).toEqual(['FSA-419']);

test('holding back the employee whom a short export dropped does not end their take-back', async ({
  store,
}) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  campus.vendors.reject('FSA467.S1JAN09', [ssnOf(3)]);
  await campus.paste('void', recordsOf(JAN1, 3));
  await campus.pay(DAY, SHORT);
  const held = await campus.run(JAN2);
  expect(held.codes).toEqual(['FSA-419']);
  await expectHold(campus, JAN2, { holdBack: [idOf(3)] });
  await campus.pay(DAY, ALL);
  await campus.run(JAN2);
  campus.expectHeld(ALL);
});

test('a short export does not turn a held-back refund of part into a refund of all', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  await campus.pay(DAY, { ...ALL, 3: 25 });
  await campus.paste('reprocess', ofCycle(DAY));
  await campus.run(JAN2, { holdBack: [idOf(3)] });
  await campus.pay(DAY, SHORT);
  await expectHold(campus, FEB1);
});

test("a short export does not drop December's held-back money in the new year", async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay('2009-12-20', ALL);
  await campus.run('2009-12-S2', { holdBack: [idOf(3)] });
  await campus.pay('2009-12-20', SHORT);
  await expectHold(campus, '2010-01-S1');
});

test('settling one hold-back does not close another that a short export has dropped', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1, { holdBack: [idOf(2), idOf(3)] });
  await campus.pay(DAY, SHORT);
  campus.vendors.adjust(healthAccount(2), 2000);
  const { id, cents } = (await campus.items()).find((item) => item.cents === 2000);
  await campus.paste('settle', { item: id, cents });
  await expectHold(campus, JAN2);
});

test('an old export does not undo a reprocess that was restored', async ({ store }) => {
  const campus = await tinyCampus(store);
  const backups = await keepBackups(campus.living);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  await backups.note();
  await backups.backUp();
  await campus.pay(DAY, { ...ALL, 2: 25 });
  await campus.paste('reprocess', ofCycle(DAY));
  await backups.note();
  await backups.restore(true);
  await campus.pay(DAY, ALL);
  await expectHold(campus, JAN2);
});

test('a restore does not turn a hold-back into asking for its amount', async ({ store }) => {
  const campus = await tinyCampus(store);
  const backups = await keepBackups(campus.living);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1, { holdBack: [idOf(2)] });
  await backups.note();
  await backups.backUp();
  await campus.pay(DAY, { ...ALL, 3: 60 });
  await campus.run(JAN2, { holdBack: [idOf(2), idOf(3)] });
  await backups.note();
  await backups.restore(true);
  await expectHold(campus, FEB1);
});

test('a recovery on a short export does not forget what was held back', async ({ store }) => {
  const campus = await tinyCampus(store);
  const backups = await keepBackups(campus.living);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1, { holdBack: [idOf(3)] });
  await backups.note();
  await campus.pay(DAY, SHORT);
  await backups.restore(true);
  await expectHold(campus, JAN2);
  await campus.pay(DAY, ALL);
  await campus.run(JAN2);
  campus.expectHeld(ALL);
});

test("a short export does not end a take-back when the other vendor's file is replaced", async ({
  store,
}) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  campus.vendors.reject('FSA467.S1JAN09', [ssnOf(3)]);
  await campus.paste('void', recordsOf(JAN1, 3));
  await campus.pay(DAY, SHORT);
  campus.vendors.discard('SHPS466.S1JAN09');
  await campus.paste('replace', { period: JAN1, replaceRevision: 1, only: 'shps' });
  await expectHold(campus, JAN1);
});

test('withdrawing a reprocess says that a held-back employee is still sent what payroll has', async ({
  store,
}) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  await campus.pay(DAY, { ...ALL, 3: 35 });
  await campus.paste('reprocess', ofCycle(DAY));
  await campus.run(JAN2, { holdBack: [idOf(3)] });
  await campus.pay(DAY, { ...ALL, 3: 70 });
  const { correction } = await campus.paste('reprocess', ofCycle(DAY));
  const { outcome } = await campus.paste('withdraw', { correction });
  expect(outcome).toContain('still be sent what payroll has for them, so load the right export');
  await campus.pay(DAY, { ...ALL, 3: 35 });
  await campus.run(FEB1);
  campus.expectHeld({ ...ALL, 3: 35 });
});
