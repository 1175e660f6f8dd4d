import { expect } from 'vitest';
import { explain } from '../../client/commands/explain.js';
import { purgeCommand } from '../../client/commands/purge.js';
import { tieOutLine } from '../../payroll/review/balance-rules.js';
import { healthAccount, smallCampus } from '../support/books.js';
import { test } from '../support/fixtures.js';
import { cycle, idOf, people, ssnOf } from '../support/payroll.js';
import { livingCampus } from '../support/simulation/living-campus.js';
import { scheduledPeriods } from '../support/simulation/university-calendar.js';

const STAFF = Array.from({ length: 30 }, (_, at) => at + 1);

/** Thirty people who each pay 10.00 in every period, from the period at `start` of 2009. */
function payroll(store, start = 0) {
  const campus = livingCampus(store, 1, 0);
  const periods = scheduledPeriods(2009, 2010).slice(start);
  const self = {
    ...smallCampus(store),
    campus,
    period: undefined,
    next: () => (self.period = periods.shift()),
    paid: (who = STAFF, { from } = self.period, amount = '10.00') =>
      cycle(
        'XX',
        from,
        from,
        who.map((n) => [n, '226', amount]),
      ),
    balances: (dollars, changes = {}, who = STAFF) => ({
      pppdbl: [...people(who).pppdbl, ...who.map((n) => `${idOf(n)},226,Y,${changes[n] ?? dollars}.00`)],
    }),
    /** Loads the next period, and runs it. Returns its findings' codes if it is held, and otherwise its verdict. */
    async live(dollars, changes, who) {
      self.next();
      await store.load({ ...people(STAFF), ...self.balances(dollars, changes), ...self.paid(who) });
      return self.again();
    },
    async again(options) {
      self.last = await campus.run(self.period, options);
      return self.last.report?.tieOut.verdict ?? self.last.codes;
    },
  };
  return self;
}

test.concurrent(
  'a slip is held with its figures, and an approved one is listed once, not held again',
  async ({ store }) => {
    const books = payroll(store);
    expect(await books.live(10)).toBe('tied');
    expect(await books.live(20, {}, STAFF.slice(4))).toEqual(['FSA-413']);
    expect(books.last.findings).toMatchObject([
      { detail: '4 of 30 accounts, 40.00 in all', employeeIds: [1, 2, 3, 4].map(idOf) },
    ]);
    const slipped = books.period;
    await books.campus.approveAndRun(slipped, books.last);
    expect(await books.live(30)).toBe('tied');
    expect((await books.items()).map(({ kind, cents }) => [kind, cents])).toEqual(
      Array(4).fill(['balance', 1000]),
    );

    await store.load(books.paid(STAFF, slipped));
    await books.reprocess('XX', slipped.from);
    expect([await books.live(40), await books.items()]).toEqual(['tied', []]);
    expect(new Set(Object.values(books.campus.vendors.accounts()))).toEqual(new Set([4000]));
  },
);

test.concurrent(
  'an adjusted balance warns, is shown by explain, and outlasts the year until it is settled',
  async ({ store }) => {
    const books = payroll(store, 21);
    await books.live(10);
    expect(await books.live(20, { 7: 25 })).toBe('tied');
    expect(books.last.report.messages).toMatchObject([
      { code: 'FSA-413', severity: 'warning', employeeIds: [idOf(7)] },
    ]);
    expect((await explain(books.env, '7')).text).toMatch(
      /1,200\.00 +20\.00[^]*balance for 2009 CONEXIS health is 25\.00/,
    );

    books.next();
    expect(await books.again()).toBe('another-year');
    expect(await books.live(0)).toBe('another-year');
    expect(await books.live(10)).toBe('tied');
    const items = await books.items();
    expect(items).toMatchObject([{ kind: 'balance', subject: idOf(7), cents: 500 }]);
    await books.settle(items[0]);
    expect(await books.items()).toEqual([]);
  },
);

test.concurrent("a new year's first export is compared from zero", async ({ store }) => {
  const books = payroll(store, 24);
  await books.live(10);
  books.next();
  await store.load({ ...books.balances(15), ...books.paid(STAFF.slice(5), books.period, '15.00') });
  expect(await books.again()).toEqual(['FSA-413']);
});

test.concurrent(
  'stale balances tie nothing and hold nothing, even beside a correction',
  async ({ store }) => {
    const books = payroll(store);
    await books.live(10);
    const first = books.period;
    expect(await books.live(10)).toBe('older-balances');
    expect(await books.live(20)).toBe('older-balances');
    expect(await books.live(40)).toBe('tied');
    await store.load(books.paid(STAFF, first, '9.00'));
    await books.reprocess('XX', first.from);
    expect([await books.live(40), await books.items()]).toEqual(['older-balances', []]);
    expect(await books.live(59)).toBe('tied');
  },
);

test.concurrent(
  'after a mid-year start the gaps must stay put, and loading older cycles changes nothing',
  async ({ store }) => {
    const books = payroll(store, 10);
    expect([await books.live(110), await books.live(120)]).toEqual(['never-agreed', 'tied']);
    await store.load(books.paid(STAFF, { from: '2009-03-01' }));
    await store.db.query(`update pps.pppshp set shp_file_indicator = 'Y'`);
    expect(await books.live(130)).toBe('tied');
    expect(books.last.report.tieOut.accepted).toBe(30);
    expect(await books.live(140, {}, STAFF.slice(5))).toEqual(['FSA-413']);
    await store.load(books.paid());
    await store.load(books.paid(STAFF.slice(2), { from: '2009-02-01' }, '90.00'));
    expect((await books.reconcile()).json.tieOut).toMatchObject({ verdict: 'tied', accepted: 2 });
  },
);

const held = (books) => new Set(Object.values(books.campus.vendors.accounts()));

test.concurrent(
  'a first export that lacks one employee in 15 is held, and leaves nobody short',
  async ({ store }) => {
    const staff = Array.from({ length: 60 }, (_, at) => at + 1);
    const books = payroll(store);
    books.next();
    await store.load({ ...people(staff), ...books.balances(10, {}, staff), ...books.paid(staff.slice(4)) });
    expect(await books.again()).toEqual(['FSA-413']);
    expect(books.last.findings).toMatchObject([{ employeeIds: [1, 2, 3, 4].map(idOf) }]);
    await store.load(books.paid(staff));
    expect([await books.again(), await books.items()]).toEqual(['tied', []]);
    expect(Object.values(books.campus.vendors.accounts())).toEqual(Array(60).fill(1000));
  },
);

test.concurrent(
  'a few gaps at the first run are open items, which an earlier cycle can end',
  async ({ store }) => {
    const books = payroll(store);
    expect(await books.live(10, { 7: 20 })).toBe('tied');
    expect(await books.items()).toMatchObject([{ kind: 'balance', subject: idOf(7), cents: 1000 }]);
    await store.load(books.paid([7], { from: '2009-01-02' }));
    expect([await books.live(20, { 7: 30 }), await books.items()]).toEqual(['tied', []]);
    expect(books.campus.vendors.accounts()[healthAccount(7)]).toBe(3000);
  },
);

test.concurrent('rows that come twice are held, although they close gaps', async ({ store }) => {
  const books = payroll(store, 1);
  for (const n of STAFF) books.campus.vendors.adjust(healthAccount(n), 1000);
  expect([await books.live(20), await books.live(30)]).toEqual(['never-agreed', 'tied']);

  expect(await books.live(40, {}, [...STAFF, 1, 2, 3, 4, 5])).toEqual(['FSA-413']);
  expect(books.last.findings).toMatchObject([{ detail: '5 of 30 accounts, 50.00 in all' }]);
  await store.load(books.paid());
  expect([await books.again(), held(books)]).toEqual(['tied', new Set([4000])]);
  expect(tieOutLine(books.last.report.tieOut)).toContain('30 accounts rest on an accepted gap');

  // The same in a cycle that was sent, and in too few accounts to hold a run.
  await store.load(books.paid([...STAFF, 1]));
  await books.reprocess('XX', books.period.from);
  expect(await books.live(50)).toBe('tied');
  expect(books.campus.vendors.accounts()[healthAccount(1)]).toBe(6000);
  const items = await books.items();
  expect(items).toMatchObject([{ kind: 'balance', subject: idOf(1), cents: -1000 }]);
  await books.settle(items[0]);
  expect([await books.live(60), await books.items()]).toEqual(['tied', []]);
});

test.concurrent('a second run whose doubled amounts close every gap is held', async ({ store }) => {
  const books = payroll(store, 1);
  await books.live(20);
  books.next();
  await store.load({ ...books.balances(30), ...books.paid(STAFF, books.period, '20.00') });
  expect(await books.again()).toEqual(['FSA-413']);
});

test.concurrent('a gap may close when the cycle that it stood for is loaded', async ({ store }) => {
  const books = payroll(store);
  expect(await books.live(10, {}, STAFF.slice(10))).toBe('never-agreed');
  const first = books.period;
  expect(await books.live(20)).toBe('tied');
  await store.load(books.paid(STAFF, first));
  await books.reprocess('XX', first.from);
  expect([await books.live(30), await books.items(), held(books)]).toEqual(['tied', [], new Set([3000])]);
  expect(books.last.report.tieOut.accepted).toBe(0);
  expect(await books.live(40, {}, STAFF.slice(5))).toEqual(['FSA-413']);
});

test.concurrent(
  'a gap that was paid by hand and settled is not paid again by a fuller export',
  async ({ store }) => {
    const books = payroll(store);
    await books.live(10, {}, STAFF.slice(1));
    books.campus.vendors.adjust(healthAccount(1), 1000);
    await books.settle((await books.items())[0]);
    await store.load(books.paid());
    expect(await books.items()).toContainEqual(expect.objectContaining({ kind: 'balance', cents: -1000 }));
  },
);

test.concurrent(
  "gaps that 1.2.0 accepted are only counted, and a leaver's may go with the balance",
  async ({ store }) => {
    const books = payroll(store, 20);
    const withLeavers = [...STAFF, 31, 32, 33, 34];
    const ahead = (dollars) => Object.fromEntries([1, 2, 3, 4, 5].map((n) => [n, dollars]));
    books.next();
    await store.load({
      ...people(withLeavers),
      ...books.balances(10, ahead(20), withLeavers),
      ...books.paid(),
    });
    await books.again();
    // As that release left a first comparison that it trusted.
    await store.db.query(
      `update fsa.snapshot set details = jsonb_set(details #- '{comparison,unbooked}', '{comparison,trusted}', 'true')`,
    );
    await books.live(20, { ...ahead(30), 9: 21 });
    expect(books.last.report.tieOut).toMatchObject({ verdict: 'tied', differing: 1, accepted: 5 });
    // Once payroll has no balances, the one difference is still the only item.
    await store.load({ pppdbl: people(STAFF).pppdbl });
    expect(await books.items()).toMatchObject([{ subject: idOf(9), cents: 100 }]);
  },
);

test.concurrent('stale balances at the first run leave no gaps to close', async ({ store }) => {
  const books = payroll(store);
  await store.load(books.paid(STAFF, { from: '2009-01-02' }));
  expect([await books.live(10), await books.live(30)]).toEqual(['older-balances', 'tied']);
});

test.concurrent('balances that mean something else are never trusted', async ({ store }) => {
  const books = payroll(store);
  expect([await books.live(20), await books.live(40), await books.live(40), await books.live(80)]).toEqual(
    Array(4).fill('never-agreed'),
  );
  expect(await books.items()).toEqual([]);
});

test.concurrent('a hold-back, a purge and changed IDs stay tied', async ({ store }) => {
  const books = payroll(store);
  await books.live(10);
  books.next();
  await store.load({ ...books.balances(20), ...books.paid() });
  expect(await books.again({ holdBack: STAFF.slice(0, 5).map(idOf) })).toBe('tied');
  await purgeCommand(books.env, { before: '2009-01-16', reason: 'old', yes: true });

  const renamed = STAFF.map((n) => (n > 24 ? n + 100 : n));
  const rows = people(renamed);
  books.next();
  await store.load({
    ...rows,
    ppppay: rows.ppppay.map((row, at) => row.replace(ssnOf(renamed[at]), ssnOf(STAFF[at]))),
    ...books.balances(30, {}, renamed),
    ...books.paid(renamed),
  });
  expect([await books.again(), books.last.report.tieOut.differing, await books.items()]).toEqual([
    'tied',
    0,
    [],
  ]);
});

test.concurrent(
  "another campus's export is held, and the right one is enough to go on",
  async ({ store }) => {
    const books = payroll(store);
    await books.live(10);
    const { from } = books.next();
    const strangers = people([...STAFF, 77]);
    await store.load({
      ...strangers,
      pppccr: ['03'],
      ppppay: strangers.ppppay.map((row) => row.replace(',900', ',800')),
      ...cycle('MA', from, from, [[77, '226', '10.00']]),
    });
    expect(await books.again()).toEqual(['FSA-414']);
    const { messages } = await store.load({ ...people(STAFF), ...books.balances(20), ...books.paid() });
    expect(messages).toMatchObject([{ code: 'FSA-217', detail: `MA ${from}` }]);
    expect([await books.again(), await books.items()]).toEqual(['tied', []]);
    expect(Object.values(books.campus.vendors.accounts())).toEqual(Array(30).fill(2000));
  },
);

test.concurrent(
  'on a small campus, cents for dollars and a file without elections are held',
  async ({ store }) => {
    const books = payroll(store);
    books.next();
    await store.load({ ...people(STAFF), ...books.paid(STAFF, books.period, '10000.00') });
    expect(await books.again()).toEqual(['FSA-407']);
    await store.load({ pppdbl: people(STAFF.slice(0, 10)).pppdbl, ...books.paid() });
    expect(await books.again()).toEqual(['FSA-415']);
  },
);

test.concurrent('a load that spans an unsent cycle without naming it says so', async ({ store }) => {
  const paid = (day) => cycle('XX', `2009-01-${day}`, `2009-01-${day}`, [[1, '226', '1.00']]);
  await store.load({ ...people([1]), ...paid('10') });
  const [before, after] = [paid('05'), paid('15')];
  expect((await store.load(after)).messages).toEqual([]);
  const both = { ppppir: [...before.ppppir, ...after.ppppir], pppdrc: [...before.pppdrc, ...after.pppdrc] };
  expect((await store.load(both)).messages).toMatchObject([{ code: 'FSA-216', detail: 'XX 2009-01-10' }]);
});
