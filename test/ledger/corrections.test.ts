// A seal carries only what is new, was left on purpose, or was asked for.
import { expect, vi } from 'vitest';
import { entryOf } from '../../ledger/requests/table.js';
import { parsePeriod } from '../../payroll/periods.js';
import { forecastRuns } from '../../reports/forecast.js';
import { previewRun } from '../../reports/preview.js';
import { test } from '../support/fixtures.js';
import { idOf, people, RULES, ssnOf } from '../support/payroll.js';
import { request } from '../support/requests.js';
import { ofCycle, recordsOf, SETTINGS, tinyCampus } from '../support/tiny-campus.js';

const [JAN1, JAN2, FEB1] = ['2009-01-S1', '2009-01-S2', '2009-02-S1'];
const DAY = '2009-01-10';

async function withOneSent(store) {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, { 1: 10, 2: 20, 3: 30 });
  await campus.run(JAN1);
  return campus;
}

test.concurrent("a void's plan shows what will go, and names the open item in it", async ({ store }) => {
  const campus = await withOneSent(store);
  await campus.pay(DAY, { 1: 10, 2: 20 });
  const [item] = await campus.items();
  campus.discard('S1JAN09');
  const { plan } = await campus.paste('void', { period: JAN1, revision: 1 });
  expect(plan).toMatchObject({ cents: 3000, openItems: [{ id: item.id, cents: -3000 }] });
  expect(plan.summary).toMatch(new RegExp(`${item.id}.*-30.00`));
  await campus.run(JAN2);
  campus.expectHeld({ 1: 10, 2: 20 });
});

test.concurrent.for([
  ['void', { period: JAN1, revision: 1 }, JAN2],
  ['void', recordsOf(JAN1, 1), JAN2],
  ['reprocess', ofCycle(DAY), JAN2],
  ['replace', { period: JAN1, replaceRevision: 1 }, JAN1],
])('a short export after a %s with a ticket holds the run', async ([name, ask, period], { store }) => {
  const campus = await withOneSent(store);
  await campus.paste(name, ask);
  await campus.pay(DAY, { 1: 10, 2: 20 });
  expect((await campus.run(period)).findings).toMatchObject([
    { code: 'FSA-419', detail: expect.stringContaining('-30.00'), employeeIds: [idOf(3)] },
  ]);
  await campus.pay(DAY, { 1: 10, 2: 20, 3: 30 });
  expect((await campus.run(period)).codes).toEqual([]);
});

test.concurrent.for(['reprocess', 'SQL'])(
  'with no ticket, %s sends whatever the cycle comes to',
  async (way, { store }) => {
    const campus = await withOneSent(store);
    await (way === 'SQL'
      ? store.db.query(`update pps.pppshp set shp_file_indicator = 'N'`)
      : campus.ask('reprocess', ofCycle(DAY)));
    await campus.pay(DAY, { 1: 15, 2: 20 });
    expect(await campus.items()).toEqual([]);
    await campus.run(JAN2);
    campus.expectHeld({ 1: 15, 2: 20 });
  },
);

test.concurrent('a second request adds its own amounts, and renews no other', async ({ store }) => {
  const campus = await withOneSent(store);
  await campus.pay(DAY, { 1: 15, 2: 20, 3: 30 });
  await campus.paste('reprocess', ofCycle(DAY));
  // Asking again for the same does not lift the first one's limit.
  await campus.ask('reprocess', ofCycle(DAY));
  await campus.pay(DAY, { 1: 15, 2: 20 });
  const [item] = await campus.items();
  expect(item).toMatchObject({ kind: 'difference', cents: -3000 });
  campus.vendors.reject('FSA467.S1JAN09', [ssnOf(2)]);
  const { plan } = await campus.paste('void', recordsOf(JAN1, 2));
  expect([plan.cents, plan.summary]).toEqual([2000, expect.stringContaining(item.id)]);
  expect((await campus.run(JAN2)).codes).toEqual(['FSA-419']);

  expect((await campus.paste('reprocess', ofCycle(DAY))).plan.cents).toBe(-3000);
  await campus.run(JAN2);
  campus.expectHeld({ 1: 15, 2: 20 });
});

test.concurrent('a cycle that is open for a hold-back carries nobody else', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, { 1: 10, 2: 20 });
  await campus.run(JAN1, { holdBack: [idOf(1)] });
  await campus.pay(DAY, { 1: 11, 2: 22 });
  expect((await campus.run(JAN2)).findings).toMatchObject([{ code: 'FSA-419', employeeIds: [idOf(2)] }]);
  await campus.pay(DAY, { 1: 11, 2: 20 });
  await campus.run(JAN2);
  campus.expectHeld({ 1: 11, 2: 20 });
});

test.concurrent('balances that agree to the cent make it a warning', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, { 1: 10, 2: 20 }, { balances: { 1: 10, 2: 20 } });
  await campus.run(JAN1, { holdBack: [idOf(1)] });
  await campus.pay(DAY, { 1: 10, 2: 22 }, { balances: { 1: 10, 2: 22 } });
  const { report } = await campus.run(JAN2);
  expect(report.messages).toContainEqual(expect.objectContaining({ code: 'FSA-419', severity: 'warning' }));
});

test.concurrent('a gap that an earlier run warned of excuses nothing', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, { 1: 10, 2: 20 }, { balances: { 1: 10, 2: 20 } });
  await campus.run(JAN1);
  await campus.pay(DAY, { 1: 10 });
  await campus.pay('2009-01-20', { 1: 10, 2: 20 }, { balances: { 1: 20, 2: 40 } });
  await campus.run(JAN2);
  await campus.paste('void', recordsOf(JAN1, 1));
  await campus.pay('2009-02-10', { 1: 10, 2: 20 }, { balances: { 1: 30, 2: 60 } });
  expect((await campus.run(FEB1)).codes).toEqual(['FSA-419']);
});

test.concurrent.for(['held back', 'taken back'])(
  'a change of ID does not hold the money of someone who was %s',
  async (what, { store }) => {
    const campus = await tinyCampus(store, [1, 2]);
    await campus.pay(DAY, { 1: 10, 2: 20 });
    await campus.run(JAN1, { holdBack: what === 'held back' ? [idOf(1)] : [] });
    if (what === 'taken back') {
      campus.vendors.reject('FSA467.S1JAN09', [ssnOf(1)]);
      await campus.paste('void', recordsOf(JAN1, 1));
    }
    const staff = people([2, 9]);
    await store.load({ ...staff, ppppay: staff.ppppay.map((row) => row.replace(ssnOf(9), ssnOf(1))) });
    await campus.pay(DAY, { 9: 10, 2: 20 });
    await campus.run(JAN2);
    campus.expectHeld({ 1: 10, 2: 20 });
  },
);

test.concurrent("a cycle that one vendor's replacement added still goes to the other", async ({ store }) => {
  const campus = await withOneSent(store);
  await campus.pay('2009-01-12', { 1: 5 }, { gtns: ['226', '338'] });
  await campus.paste('replace', { period: JAN1, replaceRevision: 1, only: 'shps', addCycles: true });
  await campus.run(JAN1);
  expect(await campus.items()).toEqual([]);
  expect((await campus.run(JAN2)).report.cyclesTaken).toMatchObject([{ centsByGtn: { 226: 500, 338: 0 } }]);
});

test('a request that reopens more than its plan showed is held by a run, a preview and a forecast', async ({
  store,
}) => {
  const campus = await withOneSent(store);
  const real = { ...entryOf('void') };
  // It shows one employee's record, and takes back two.
  const sloppy = vi.spyOn(entryOf('void'), 'survey').mockImplementation(async (books, ask) => {
    const shown = await real.survey(books, ask);
    if (ask.employees.join() !== idOf(3)) return shown;
    const wider = await real.survey(books, { ...ask, employees: [idOf(2), idOf(3)] });
    return { ...shown, apply: (...given) => wider.apply(...given) };
  });
  await campus.paste('void', recordsOf(JAN1, 3)).finally(() => sloppy.mockRestore());

  const held = [{ code: 'FSA-419', detail: expect.stringContaining('20.00'), employeeIds: [idOf(2)] }];
  const options = { ...RULES, period: parsePeriod(JAN2), runDate: '2009-02-01', holdBack: [] };
  const { plan } = await previewRun(store.db, options, 'unusual', async () => {});
  expect(plan.messages.filter(({ severity }) => severity === 'finding')).toMatchObject(held);

  const coming = [{ period: JAN2, campusTime: '2009-02-01 06:00', dueDate: '2009-02-02' }];
  expect(await forecastRuns(store.db, SETTINGS, coming)).toMatchObject([{ findings: held }]);
  expect((await campus.run(JAN2)).findings).toMatchObject(held);
  expect((await campus.run(JAN2, { policy: 'never' })).codes).toEqual([]);
});

test.concurrent('a stale ticket names the decision that came between', async ({ store }) => {
  const campus = await withOneSent(store);
  const whole = { period: JAN1, revision: 1 };
  const { ticket } = await campus.plan('void', whole);
  await campus.ask('void', { ...recordsOf(JAN1, 1), requestedBy: 'grace' });
  expect((await request(store.db, 'void', { ...whole, ticket })).outcome).toMatch(
    /out of date.*grace.*FSA467.S1JAN09 are taken back/,
  );
});

const [DEC2, NEW1, NEW2] = ['2009-12-S2', '2010-01-S1', '2010-01-S2'];

/** Employee 1 is held back from December's S2, and goes in January, for the new year. */
async function acrossTheYearEnd(store) {
  const campus = await tinyCampus(store);
  await campus.pay('2009-12-20', { 1: 10, 2: 20 });
  await campus.run(DEC2, { holdBack: [idOf(1)] });
  await campus.run(NEW1, { includePriorYear: true });
  campus.discard('S2DEC09');
  const { plan } = await campus.ask('void', { period: DEC2, revision: 1 });
  expect(plan.money).toMatchObject([{ year: 2009, cents: 2000 }]);
  return campus;
}

test.concurrent("--include-prior-year changes nobody else's year, after a void", async ({ store }) => {
  const campus = await acrossTheYearEnd(store);
  await campus.run(NEW2);
  campus.expectHeld({ '1/2010': 10 });
  await campus.run('2010-02-S1', { year: 2009 });
  campus.expectHeld({ '1/2010': 10, '2/2009': 20 });
});

test.concurrent('nor after a replacement', async ({ store }) => {
  const campus = await acrossTheYearEnd(store);
  await campus.ask('replace', { period: NEW1, replaceRevision: 1 });
  expect((await campus.run(NEW1)).findings).toMatchObject([
    { code: 'FSA-419', detail: expect.stringContaining('2009'), employeeIds: [idOf(2)] },
  ]);
});

test.concurrent('a correction follows a cycle that went whole for another year', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay('2009-12-20', { 1: 10, 2: 20 });
  await campus.run(NEW1, { includePriorYear: true, policy: 'never' });
  await campus.pay('2009-12-20', { 1: 15, 2: 20 });
  await campus.paste('reprocess', ofCycle('2009-12-20'));
  await campus.run(NEW2);
  campus.expectHeld({ '1/2010': 15, '2/2010': 20 });
  // With both files void, nothing is left of that choice.
  await campus.ask('void', { period: NEW2, revision: 1 });
  expect((await campus.plan('void', { period: NEW1, revision: 1 })).money).toMatchObject([{ year: 2009 }]);
});

test.concurrent('balances never excuse another plan year', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay('2009-12-20', { 1: 10 }, { balances: { 1: 10 } });
  await campus.run(DEC2);
  await campus.paste('void', { period: DEC2, revision: 1 });
  await store.db.query(`update pps.ppppir set pay_cycle_chk_date = '2010-01-02'`);
  expect((await campus.run(NEW1)).codes).toEqual(['FSA-419']);
});

test.concurrent(
  'a run for another year is held if it has no money, and says what waits',
  async ({ store }) => {
    const campus = await tinyCampus(store);
    await campus.pay('2009-12-20', { 1: 10 });
    await campus.run(DEC2);
    await campus.pay('2009-12-20', { 1: 15 });
    await campus.pay('2010-01-10', { 1: 10, 2: 20 });
    const [{ endWith }] = await campus.items();
    expect(endWith.map(({ step }) => step)).toEqual([1, 2, undefined]);
    expect(endWith[1].when).toContain('30.00');
    expect((await campus.run(NEW1, { year: 2009 })).codes).toEqual(['FSA-403']);

    await campus.paste('reprocess', ofCycle('2009-12-20'));
    const { report } = await campus.run(NEW1, { year: 2009 });
    expect(report.messages).toContainEqual(
      expect.objectContaining({ code: 'FSA-219', detail: expect.stringContaining('30.00') }),
    );
  },
);

const STAFF = [1, 2, 3, 4, 5, 6];
const each = (dollars, staff = STAFF) => Object.fromEntries(staff.map((n) => [n, dollars]));

/** The second period's export lacks four people of six. */
async function heldForShortExport(store) {
  const campus = await tinyCampus(store, STAFF);
  await campus.pay(DAY, each(10), { balances: each(10) });
  await campus.run(JAN1);
  await campus.pay('2009-01-20', each(10, [1, 2]), { balances: each(20) });
  const held = await campus.run(JAN2);
  expect(held.codes).toEqual(['FSA-413']);
  return { campus, held };
}

test.concurrent("approving a replacement does not lift another period's hold", async ({ store }) => {
  const { campus } = await heldForShortExport(store);
  await campus.ask('replace', { period: JAN1, replaceRevision: 1, only: 'shps' });
  await campus.approve(JAN1, await campus.run(JAN1));
  expect((await campus.run(JAN2)).codes).toEqual(['FSA-413']);
});

test.concurrent("nor does it lift a hold for another campus's location code", async ({ store }) => {
  const campus = await withOneSent(store);
  await store.load({ pppccr: ['04'] });
  await campus.ask('replace', { period: JAN1, replaceRevision: 1 });
  await campus.approve(JAN1, await campus.run(JAN1));
  expect((await campus.run(JAN2)).codes).toEqual(['FSA-414']);
});

test.concurrent('an approved gap is not raised again, unless its period is voided', async ({ store }) => {
  const { campus, held } = await heldForShortExport(store);
  await campus.approve(JAN2, held);
  await campus.pay('2009-02-10', each(10), { balances: each(30) });
  const options = { ...RULES, period: parsePeriod(FEB1), runDate: '2009-02-16', holdBack: [] };
  expect((await previewRun(store.db, options, 'unusual', async () => {})).tieOut.verdict).toBe('tied');
  await campus.ask('void', { period: JAN2, revision: 1 });
  expect((await campus.run(FEB1)).codes).toEqual(['FSA-413']);
});

test.concurrent.for([['2009-01-S1'], [undefined]])(
  "a table from just before the mainframe's last run holds what that run may have sent (last period %s)",
  async ([lastPeriod], { store }) => {
    const campus = await tinyCampus(store);
    const rows = [
      ['2008-12-27', '2009-01-02'],
      ['2009-01-10', '2009-01-18'],
    ];
    await store.load({
      ppppir: rows.map(([endDate, checkDate]) => `${endDate},XX,${checkDate},`),
      pppdrc: rows.map(([endDate]) => `${endDate},XX,${idOf(1)},70,226,10.00,,`),
    });
    const table = rows.map(([endDate, checkDate], at) => ({ code: 'XX', endDate, checkDate, sent: !at }));
    await campus.ask('cutOver', { table, lastPeriod });
    expect((await campus.run(JAN2)).codes).toEqual([lastPeriod ? 'FSA-420' : 'FSA-416']);
  },
);
