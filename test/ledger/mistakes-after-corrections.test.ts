// Mistakes that follow a correction or a hold-back. Wrong money at a vendor must hold a run, or stay in sight in `fsa status`.
import { expect } from 'vitest';
import { healthAccount } from '../support/books.js';
import { test } from '../support/fixtures.js';
import { cycle, idOf, ssnOf } from '../support/payroll.js';
import { ofCycle, recordsOf, tinyCampus } from '../support/tiny-campus.js';

const [JAN1, JAN2, FEB1] = ['2009-01-S1', '2009-01-S2', '2009-02-S1'];
const DAY = '2009-01-10';
const ALL = { 1: 10, 2: 20, 3: 30 };

const expectHold = async (campus, period, code, employee) =>
  expect((await campus.run(period)).findings).toMatchObject([{ code, employeeIds: [idOf(employee)] }]);

test('an old export does not undo a reprocess whose employee was held back', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  await campus.pay(DAY, { ...ALL, 3: 35 });
  await campus.paste('reprocess', ofCycle(DAY));
  await campus.run(JAN2, { holdBack: [idOf(3)] });
  await campus.pay(DAY, ALL);
  await expectHold(campus, FEB1, 'FSA-419', 3);
});

test("somebody else's reprocess does not let a short export drop a held-back employee", async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1, { holdBack: [idOf(3)] });
  await campus.pay(DAY, { ...ALL, 2: 25 });
  await campus.paste('reprocess', ofCycle(DAY));
  await campus.pay(DAY, { 1: 10, 2: 25 });
  await expectHold(campus, JAN2, 'FSA-419', 3);
});

test('a short export does not refund what a held-back employee was sent in another plan', async ({
  store,
}) => {
  const campus = await tinyCampus(store);
  const load = (...rows) => store.load(cycle('XX', DAY, DAY, [[1, '226', 10], [3, '226', 30], ...rows]));
  await load([3, '338', 200]);
  await campus.run(JAN1);
  campus.vendors.reject('FSA467.S1JAN09', [ssnOf(3)]);
  await campus.paste('void', recordsOf(JAN1, 3));
  await campus.run(JAN2, { holdBack: [idOf(3)] });
  await load();
  await expectHold(campus, FEB1, 'FSA-419', 3);
});

test('an old export, with its own balances, does not undo a reprocess that has been sent', async ({
  store,
}) => {
  const campus = await tinyCampus(store);
  const corrected = { ...ALL, 2: 25 };
  await campus.pay(DAY, ALL, { balances: ALL });
  await campus.run(JAN1);
  await campus.pay(DAY, corrected, { balances: corrected });
  await campus.paste('reprocess', ofCycle(DAY));
  await campus.run(JAN2);
  campus.vendors.reject('FSA467.S1JAN09', [ssnOf(1)]);
  await campus.paste('void', recordsOf(JAN1, 1));
  await campus.pay(DAY, ALL, { balances: ALL });
  await expectHold(campus, FEB1, 'FSA-419', 2);
});

for (const [kind, ask, period] of [
  ['void', { period: JAN1, revision: 1 }, JAN2],
  ['replace', { period: JAN1, replaceRevision: 1 }, JAN1],
])
  test(`an old export, with its own balances, does not undo what a ${kind}'s ticket showed`, async ({
    store,
  }) => {
    const campus = await tinyCampus(store);
    const corrected = { ...ALL, 2: 25 };
    await campus.pay(DAY, ALL, { balances: ALL });
    await campus.run(JAN1);
    campus.discard('S1JAN09');
    await campus.pay(DAY, corrected, { balances: corrected });
    await campus.paste(kind, ask);
    await campus.pay(DAY, ALL, { balances: ALL });
    await expectHold(campus, period, 'FSA-419', 2);
  });

test('a reprocess does not send what a statement says the vendor has posted by hand', async ({
  store,
  folder,
}) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  campus.vendors.adjust(healthAccount(2), 500);
  await campus.compare(folder, JAN1);
  await campus.settle('statement');
  await campus.pay(DAY, { ...ALL, 2: 25 });
  await campus.paste('reprocess', ofCycle(DAY));
  await expectHold(campus, JAN2, 'FSA-422', 2);
});

test('after a take-back from the wrong period, the statement offers no void, and a later one ends its item', async ({
  store,
  folder,
}) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  campus.vendors.reject('FSA467.S1JAN09', [ssnOf(1)]);
  await campus.compare(folder, JAN1);
  await campus.pay('2009-01-20', ALL);
  await campus.run(JAN2);
  await campus.paste('void', recordsOf(JAN2, 1));
  await campus.run(FEB1);
  campus.expectHeld({ 1: 20, 2: 40, 3: 60 });
  const [item] = await campus.items();
  expect(item.kind).toBe('statement');
  expect(JSON.stringify(item.endWith)).not.toContain('fsa void');
  await campus.compare(folder, FEB1);
  expect(await campus.items()).toEqual([]);
});

test('a short export does not drop the money that was left for a vendor that was off', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, { 1: 10 }, { gtns: ['226', '338'] });
  await campus.run(JAN1, { vendors: ['ppp467'] });
  await campus.pay(DAY, { 1: 10 });
  await expectHold(campus, JAN2, 'FSA-419', 1);
});

test('settling a take-back ends it, although somebody else is held back from its cycle', async ({
  store,
}) => {
  const campus = await tinyCampus(store);
  await campus.pay('2009-12-20', ALL);
  await campus.run('2009-12-S2', { holdBack: [idOf(3)] });
  campus.vendors.reject('FSA467.S2DEC09', [ssnOf(1)]);
  await campus.paste('void', recordsOf('2009-12-S2', 1));
  campus.vendors.adjust(healthAccount(1), 1000);
  await campus.settle('earlier-year');
  expect(await campus.items()).toMatchObject([{ kind: 'held-back' }]);
  await campus.run('2010-01-S1', { year: 2009 });
  campus.expectHeld(ALL);
});

test('a take-back is held, as its warning promises, when a second statement shows the settled shortfall', async ({
  store,
  folder,
}) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  campus.vendors.reject('FSA467.S1JAN09', [ssnOf(1)]);
  await campus.compare(folder, JAN1);
  await campus.settle('statement');
  await campus.pay('2009-01-20', ALL);
  await campus.run(JAN2);
  await campus.compare(folder, JAN2);
  const { summary } = await campus.plan('void', recordsOf(JAN1, 1));
  expect(summary).toContain('the run that would send it is held');
  await campus.paste('void', recordsOf(JAN1, 1));
  campus.vendors.adjust(healthAccount(1), 1000);
  await expectHold(campus, FEB1, 'FSA-422', 1);
});

test("settling a held-back employee's item also ends what a reprocess asked for them", async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1, { holdBack: [idOf(3)] });
  await campus.pay(DAY, { ...ALL, 2: 25 });
  await campus.paste('reprocess', ofCycle(DAY));
  campus.vendors.adjust(healthAccount(3), 3000);
  await campus.settle('held-back');
  expect(await campus.items()).toEqual([]);
  await campus.run(JAN2);
  campus.expectHeld({ ...ALL, 2: 25 });
});
