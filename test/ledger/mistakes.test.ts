// An operator's ordinary mistakes. Wrong money at a vendor must hold a run, or stay in sight in `fsa status`.
import { expect } from 'vitest';
import { explain } from '../../client/commands/explain.js';
import { reportOn } from '../../client/commands/year-report.js';
import { explainEmployee } from '../../reports/explain.js';
import { healthAccount, smallCampus } from '../support/books.js';
import { test } from '../support/fixtures.js';
import { cycle, idOf, people, RULES, ssnOf } from '../support/payroll.js';
import { request } from '../support/requests.js';
import { accountKey } from '../support/simulation/vendors.js';
import { ofCycle, recordsOf, tinyCampus } from '../support/tiny-campus.js';

const [JAN1, JAN2, FEB1] = ['2009-01-S1', '2009-01-S2', '2009-02-S1'];
const [DEC2, NEW1, NEW2] = ['2009-12-S2', '2010-01-S1', '2010-01-S2'];
const DAY = '2009-01-10';
const ALL = { 1: 10, 2: 20, 3: 30 };

const kindsOpen = async (campus) => (await campus.items()).map(({ kind }) => kind);

test('withdrawing a void keeps the replacement that was pending before it', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, { 1: 10 }, { gtns: ['226', '338'] });
  await campus.run(JAN1);
  campus.vendors.discard('FSA467.S1JAN09');
  await campus.paste('replace', { period: JAN1, replaceRevision: 1, only: 'conexis' });
  const { correction } = await campus.paste('void', { period: JAN1, revision: 1 });
  const { outcome } = await campus.paste('withdraw', { correction });
  expect(outcome).toContain('SHPS466.S1JAN09 will count as sent again. The replacement that was asked for');
  expect(await campus.items()).toMatchObject([{ kind: 'undelivered', subject: 'FSA467.S1JAN09' }]);
  await campus.run(JAN1);
  await campus.run(JAN2);
  expect(campus.vendors.accounts()).toEqual({
    [healthAccount(1)]: 1000,
    [accountKey(ssnOf(1), 2009, '338')]: 1000,
  });
});

test("settling a statement's surplus does not let a mistaken take-back go", async ({ store, folder }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  const { correction } = await campus.paste('void', recordsOf(JAN1, 1));
  await campus.compare(folder, JAN1);
  expect((await campus.run(JAN2)).codes).toEqual(['FSA-422']);
  await campus.settle('statement');
  expect((await campus.run(JAN2)).codes).toEqual(['FSA-422']);
  await campus.paste('withdraw', { correction });
  expect((await campus.run(JAN2)).codes).toEqual([]);
  campus.expectHeld(ALL);
});

test('a settled shortfall that was mended does not hide the next one', async ({ store, folder }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  campus.vendors.reject('FSA467.S1JAN09', [ssnOf(1)]);
  await campus.compare(folder, JAN1);
  await campus.settle('statement');
  campus.vendors.adjust(healthAccount(1), 1000);
  await campus.pay('2009-01-20', ALL);
  await campus.run(JAN2);
  expect((await campus.compare(folder, JAN2)).differing).toBe(0);
  await campus.pay('2009-02-10', ALL);
  await campus.run(FEB1);
  campus.vendors.reject('FSA467.S1FEB09', [ssnOf(1)]);
  expect((await campus.compare(folder, FEB1)).differing).toBe(1);
  expect(await campus.items()).toMatchObject([{ kind: 'statement', cents: 1000 }]);
});

test("a settled difference is named by the plan that settles it, by later statements and by the employee's story", async ({
  store,
  folder,
}) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  campus.vendors.reject('FSA467.S1JAN09', [ssnOf(1)]);
  campus.vendors.adjust(healthAccount(2), 500);
  await campus.compare(folder, JAN1);
  const named = `The vendor lacks 10.00 for ${idOf(1)}, has 5.00 too much for ${idOf(2)}.`;
  const [{ id }] = await campus.items();
  expect((await campus.plan('settle', { item: id })).summary).toContain(
    `${named} Settling closes all of these`,
  );
  await campus.settle('statement');
  await campus.pay('2009-01-20', ALL);
  await campus.run(JAN2);
  expect((await campus.compare(folder, JAN2)).notes.join()).toContain(named);
  expect((await explainEmployee(store.db, idOf(1), RULES)).statements).toMatchObject([
    { sentCents: 2000, statementCents: 1000, isSettled: true },
  ]);
});

test('explain does not send its reader to explain, or promise deductions for a year that has ended', async ({
  store,
  folder,
}) => {
  const campus = await tinyCampus(store);
  for (const [day, period] of [
    [DAY, JAN1],
    ['2009-01-20', JAN2],
  ]) {
    await campus.pay(day, ALL);
    await campus.run(period);
  }
  campus.vendors.reject('FSA467.S1JAN09', [ssnOf(1)]);
  await campus.compare(folder, JAN2);
  expect(JSON.stringify(await campus.items())).toContain('fsa explain');
  const { text } = await explain(smallCampus(campus).env, '1');
  expect(text).toMatch(/Files that could explain the difference: FSA467.S1JAN09,\sFSA467.S2JAN09/);
  expect(text).not.toContain('fsa explain');
  expect(text).toContain('2009 has ended, so payroll will deduct no more for it.');
});

test("the books say when a statement's differences have been dealt with", async ({ store, folder }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  campus.vendors.reject('FSA467.S1JAN09', [ssnOf(1)]);
  await campus.compare(folder, JAN1);
  const books = async () =>
    (await reportOn(smallCampus(campus).env, '2009', {})).text.replaceAll(/\s+/g, ' ');
  expect(await books()).not.toContain('dealt with');
  await campus.paste('void', recordsOf(JAN1, 1));
  await campus.run(JAN2);
  expect(await books()).toMatch(/Balanced: .* Those differences have been dealt with since\./);
});

test('an old export, with its own balances, does not undo a reprocess that had a ticket', async ({
  store,
}) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL, { balances: ALL });
  await campus.run(JAN1);
  const exportWith = (second) => {
    const rows = (amounts) => Object.entries(amounts).map(([n, dollars]) => [n, '226', dollars]);
    const first = { ...ALL, 2: second };
    const [a, b] = [cycle('XX', DAY, DAY, rows(first)), cycle('XX', '2009-01-20', '2009-01-20', rows(ALL))];
    return {
      ppppir: [...a.ppppir, ...b.ppppir],
      pppdrc: [...a.pppdrc, ...b.pppdrc],
      pppdbl: [...people([1, 2, 3]).pppdbl, ...[1, 2, 3].map((n) => `${idOf(n)},226,Y,${first[n] + ALL[n]}`)],
    };
  };
  await store.load(exportWith(20));
  await store.load(exportWith(25));
  await campus.paste('reprocess', ofCycle(DAY));
  await store.load(exportWith(20));
  expect((await campus.run(JAN2)).codes).toEqual(['FSA-419']);
  await store.load(exportWith(25));
  expect((await campus.run(JAN2)).codes).toEqual([]);
  campus.expectHeld({ 1: 20, 2: 45, 3: 60 });
});

test('a refund goes to the plan year that has the money', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay('2009-12-20', { 1: 10, 2: 20 });
  await campus.run(DEC2, { holdBack: [idOf(1)] });
  await campus.run(NEW1, { includePriorYear: true });
  await campus.pay('2009-12-20', { 2: 20 });
  await campus.paste('reprocess', ofCycle('2009-12-20'));
  expect((await campus.run(NEW2, { year: 2009 })).findings).toMatchObject([
    {
      code: 'FSA-419',
      employeeIds: [idOf(1)],
      detail: expect.stringContaining('-10.00 would be left in 2009, and what it cancels in 2010'),
    },
  ]);
  expect((await campus.run(NEW2, { includePriorYear: true })).codes).toEqual([]);
  campus.expectHeld({ '2/2009': 20 });
});

test('a void leaves no refund behind in another plan year', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay('2009-12-20', { 1: 10, 2: 20 });
  await campus.run(NEW1, { includePriorYear: true, policy: 'never' });
  await campus.pay('2009-12-20', { 2: 20 });
  await campus.paste('reprocess', ofCycle('2009-12-20'));
  await campus.run(NEW2);
  campus.discard('S1JAN10');
  await campus.paste('void', { period: NEW1, revision: 1 });
  expect((await campus.run('2010-02-S1', { year: 2009 })).findings).toMatchObject([
    { code: 'FSA-419', employeeIds: [idOf(1)] },
  ]);
});

test('a replacement does not hide a difference under a vendor that was off', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, { 1: 10 });
  await campus.run(JAN1, { vendors: ['ppp467'] });
  await campus.pay(DAY, { 1: 10 }, { gtns: ['226', '338'] });
  expect(await campus.items()).toMatchObject([{ kind: 'difference', cents: 1000 }]);
  campus.vendors.discard('FSA467.S1JAN09');
  await campus.paste('replace', { period: JAN1, replaceRevision: 1 });
  await campus.run(JAN1);
  await campus.run(JAN2);
  expect(await campus.items()).toMatchObject([{ kind: 'difference', cents: 1000 }]);
});

test('a take-back whose money was held back, and has not gone, is ended as the refusal to withdraw it says', async ({
  store,
}) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  const { correction } = await campus.paste('void', recordsOf(JAN1, 1));
  await campus.run(JAN2, { holdBack: [idOf(1)] });
  expect((await request(store.db, 'withdraw', { correction })).outcome).toMatch(
    /held back is an item.*settle that/,
  );
  const [{ id, cents }] = await campus.items();
  await campus.paste('settle', { item: id, cents });
  await campus.run(FEB1);
  campus.expectHeld(ALL);
});

test('holding somebody back does not clear an amount that nobody asked for', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  campus.vendors.reject('FSA467.S1JAN09', [ssnOf(1)]);
  await campus.paste('void', recordsOf(JAN1, 1));
  await campus.pay(DAY, { 1: 10, 2: 20 });
  expect((await campus.run(JAN2)).findings).toMatchObject([{ code: 'FSA-419', employeeIds: [idOf(3)] }]);
  await campus.run(JAN2, { holdBack: [idOf(3)] });
  await campus.pay('2009-02-10', ALL);
  await campus.run(FEB1);
  campus.expectHeld({ 1: 20, 2: 40, 3: 60 });
  expect(await campus.items()).toMatchObject([{ kind: 'difference', cents: -3000 }]);
  await campus.pay(DAY, ALL);
  expect(await kindsOpen(campus)).toEqual([]);
});

test('a settled surplus that was mended does not let a mistaken take-back go', async ({ store, folder }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1);
  campus.vendors.adjust(healthAccount(1), 1000);
  await campus.compare(folder, JAN1);
  await campus.settle('statement');
  campus.vendors.adjust(healthAccount(1), -1000);
  await campus.pay('2009-01-20', ALL);
  await campus.run(JAN2);
  expect((await campus.compare(folder, JAN2)).differing).toBe(0);
  await campus.paste('void', recordsOf(JAN2, 1));
  expect((await campus.run(FEB1)).codes).toEqual(['FSA-422']);
});

test("--include-prior-year on S3 does not take the money that December's S2 is still to send", async ({
  store,
}) => {
  const campus = await tinyCampus(store);
  await campus.pay('2009-12-10', ALL);
  await campus.run('2009-12-S1');
  await campus.pay('2009-12-20', ALL);
  await campus.pay('2010-01-02', ALL);
  expect((await campus.run('2009-12-S3', { includePriorYear: true })).codes).toEqual(['FSA-419']);
  await campus.run('2009-12-S3');
  await campus.run(DEC2);
  campus.expectHeld({ 1: 20, 2: 40, 3: 60, '1/2010': 10, '2/2010': 20, '3/2010': 30 });
});

test("a short export does not drop a held-back employee's money unseen", async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, ALL);
  await campus.run(JAN1, { holdBack: [idOf(3)] });
  await campus.pay(DAY, { 1: 10, 2: 20 });
  expect((await campus.run(JAN2)).findings).toMatchObject([{ code: 'FSA-419', employeeIds: [idOf(3)] }]);
  // If payroll did remove the deduction, a reprocess says so.
  await campus.paste('reprocess', ofCycle(DAY));
  expect((await campus.run(JAN2)).codes).toEqual([]);
  campus.expectHeld({ 1: 10, 2: 20 });
});
