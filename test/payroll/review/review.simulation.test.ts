// Slips on a campus with some months behind it. Each is held, and once it is put right the vendors equal payroll.
import { expect } from 'vitest';
import { initCycles } from '../../../client/commands/init-cycles.js';
import { preview } from '../../../client/commands/preview.js';
import { purgeCommand } from '../../../client/commands/purge.js';
import { auditTrail } from '../../../database/audit.js';
import { withLedgerLock } from '../../../database/transactions.js';
import { cycleName } from '../../../payroll/cycles.js';
import { addDays } from '../../../payroll/dates.js';
import { alertsAt } from '../../support/alerts.js';
import { smallCampus } from '../../support/books.js';
import { eventually } from '../../support/campus.js';
import { test } from '../../support/fixtures.js';
import { cycle, idOf, people } from '../../support/payroll.js';
import { adjustCycle } from '../../support/requests.js';
import { openItemsOf } from '../../support/simulation/audit.js';
import { livingCampus, WHO } from '../../support/simulation/living-campus.js';

/** A campus whose monthly check is always paid in the first half of the month. */
const SEED = 2;

const mapAmounts = (rows, column, change) =>
  rows.map((row) =>
    row
      .split(',')
      .map((cell, at) => (at === column ? change(cell) : cell))
      .join(','),
  );
const firstHalf = (rows) => rows.slice(0, rows.length >> 1);
const without = (rows, code) => rows.filter((row) => row.split(',')[1] !== code);

/** [slip, findings, what is loaded in place of the right export]. Each meets a period that has a monthly cycle. */
const SLIPS = [
  ['payroll not loaded', ['FSA-401'], () => ({ pppccr: ['01'] })],
  [
    'the monthly cycle left out',
    ['FSA-401'],
    (rows) => ({ ...rows, ppppir: without(rows.ppppir, 'MO'), pppdrc: without(rows.pppdrc, 'MO') }),
  ],
  [
    'pppdrc cut short',
    ['FSA-404'],
    (rows) => ({ ...rows, pppdrc: rows.pppdrc.filter((row, at) => at % 2 || row.includes(',004,')) }),
  ],
  ['pppdbl cut short', ['FSA-406', 'FSA-415'], (rows) => ({ ...rows, pppdbl: firstHalf(rows.pppdbl) })],
  [
    'amounts in cents',
    ['FSA-404', 'FSA-407'],
    (rows) => ({ ...rows, pppdrc: mapAmounts(rows.pppdrc, 5, (cell) => cell.replace('.', '')) }),
  ],
  [
    'every amount doubled',
    ['FSA-404'],
    (rows) => ({ ...rows, pppdrc: mapAmounts(rows.pppdrc, 5, (cell) => (2 * cell).toFixed(2)) }),
  ],
];

test.concurrent(
  'each slip in an export is held with nothing marked, and goes once the right data is loaded',
  async ({ store }) => {
    const campus = livingCampus(store, SEED, 400);
    for (const [at, [slip, codes, spoil]] of SLIPS.entries()) {
      await campus.liveUntil(`2009-${String(6 + at).padStart(2, '0')}-S1`);
      const { period, cycles } = campus.next();
      expect(
        cycles.map(({ code }) => code),
        slip,
      ).toContain('MO');
      await store.load(spoil(campus.office.exportOf(cycles)));
      const marked = await store.indicators();
      expect((await campus.run(period)).codes, slip).toEqual(codes);
      expect(await store.indicators()).toEqual(marked);

      await campus.load(cycles);
      expect((await campus.run(period)).codes, slip).toEqual([]);
      campus.expectAccountsEqualPayroll();
    }
  },
);

test.concurrent(
  'a mistaken period, plan year or check date is held, and preview finds the same',
  async ({ store, folder }) => {
    const campus = livingCampus(store, SEED);
    await campus.liveUntil('2009-05-S1');
    const { period, cycles } = campus.next();
    await campus.load(cycles);
    const details = async (id, options) =>
      (await campus.run({ id, runDate: period.runDate }, options)).findings.map(
        ({ code, detail }) => `${code} ${detail}`,
      );

    expect(await details('2008-05-S1')).toContain(
      'FSA-403 2008-05-S1 is over two months older than 2009-04-S2, which is delivered',
    );
    expect(await details('2010-05-S1')).toContainEqual(expect.stringMatching(/^FSA-401/));
    expect(await details(period.id, { year: 2008 })).toContainEqual(
      expect.stringMatching(/^FSA-403 plan year 2008/),
    );
    expect(await details(period.id, { workflowId: 'fsa-1-2009-04-s2' })).toEqual([
      'FSA-403 the workflow ID names 2009-04-S2, and its input 2009-05-S1',
    ]);

    await campus.load([{ ...cycles[0], checkDate: '2009-11-01' }]);
    const { findings } = await campus.run(period);
    expect(findings).toMatchObject([
      { code: 'FSA-408', detail: expect.stringContaining('170 days after 2009-05-15') },
    ]);
    const previewed = (FSA_REVIEW) =>
      preview({ DATABASE_URL: store.url, FSA_REVIEW }, period.id, { out: folder });
    expect((await previewed()).json.messages).toEqual(findings);
    expect((await previewed('never')).json.messages).toMatchObject([
      { code: 'FSA-408', severity: 'warning' },
    ]);
  },
);

test.concurrent('a true large change goes out once approved, and is then the normal', async ({ store }) => {
  const campus = livingCampus(store, SEED);
  await campus.liveUntil('2009-05-S1');
  for (const { elections } of campus.office.staff)
    for (const gtn in elections[2009]) elections[2009][gtn] *= 2;
  for (const held of [true, false, false]) {
    const { period, cycles } = campus.next();
    await campus.load(cycles);
    const first = await campus.run(period);
    expect(first.codes).toEqual(held ? ['FSA-404', 'FSA-406'] : []);
    if (held)
      expect((await campus.approveAndRun(period, first)).report.approval).toMatchObject({
        by: 'test',
        ticket: first.ticket,
      });
  }
  campus.expectAccountsEqualPayroll();
});

test.concurrent(
  'a cycle that is open for a hold-back warns of a change, and holds a reversal until someone asks',
  async ({ store }) => {
    const campus = livingCampus(store, SEED);
    const { period, cycles } = campus.next();
    const [{ person }, other] = cycles[0].rows.filter((row) => !row.person.hasChildren);
    await campus.load(cycles);
    await campus.run(period, { holdBack: [person.id] });
    expect((await campus.load(cycles)).messages).toEqual([]);

    other.cents -= 1000;
    expect((await campus.load(cycles)).messages).toMatchObject([{ code: '46-506' }]);
    const second = campus.next();
    await campus.load(second.cycles);
    expect((await campus.run(second.period)).findings).toMatchObject([
      { code: 'FSA-419', detail: `${cycleName(cycles[0])}: -10.00 that nobody asked for` },
    ]);
    await adjustCycle(store.db, { ...WHO, cycle: cycles[0] });
    expect((await campus.run(second.period)).codes).toEqual([]);
    campus.expectAccountsEqualPayroll();
  },
);

test.concurrent(
  "a new plan year is held for last year's elections, and for a refund of last year's money",
  async ({ store }) => {
    const campus = livingCampus(store, SEED);
    campus.periods.splice(0, 20).forEach((period) => campus.office.liveUntil(period));
    campus.office.computed.length = 0;
    await campus.liveUntil('2009-12-S1');
    const lastYears = campus.office.exportOf();
    await campus.liveUntil('2009-12-S3');
    const { period, cycles } = campus.next();
    await store.load({
      ...campus.office.exportOf(cycles),
      pppdbl: lastYears.pppdbl,
      pppbrs: lastYears.pppbrs,
    });
    expect((await campus.run(period)).codes).toEqual(['FSA-409']);

    cycles.at(-1).rows[0].cents = -5000;
    await campus.load(cycles);
    expect((await campus.run(period)).findings).toMatchObject([
      { code: 'FSA-410', detail: '50.00 from the 2010 accounts of 1 employee' },
    ]);
  },
);

test.concurrent('on a small campus, an overlap holds and a change in size only warns', async ({ store }) => {
  const campus = livingCampus(store, SEED, 40);
  await campus.liveUntil('2009-02-S1');
  const { period, cycles } = campus.next();
  const monthly = cycles.find(({ code }) => code === 'MO');
  monthly.rows.length = 5;
  await campus.load(cycles);
  const twin = {
    ...monthly,
    endDate: addDays(monthly.endDate, -1),
    checkDate: addDays(monthly.checkDate, 1),
  };
  await campus.load([twin]);
  expect((await campus.run(period)).findings).toMatchObject([
    { code: 'FSA-402', detail: expect.stringContaining('cover the same days') },
  ]);

  await purgeCommand(
    { DATABASE_URL: store.url },
    { cycle: ['MO', twin.endDate], reason: 'loaded twice', yes: true },
  );
  expect((await campus.run(period)).report.messages).toMatchObject([
    { code: 'FSA-404', severity: 'warning' },
  ]);
});

test.concurrent(
  "the mainframe's last period is held, and a cycle paid before the cut-over is never sent by itself",
  async ({ store }) => {
    const campus = livingCampus(store, SEED, 10);
    await store.load({ ...people([1]), ...cycle('MO', '2009-04-30', '2009-05-01', [[1, '226', '300.00']]) });
    await initCycles({ DATABASE_URL: store.url }, { before: '2009-06-01', update: true });
    expect((await campus.run({ id: '2009-05-S2', runDate: '2009-06-01' })).findings).toMatchObject([
      { detail: '2009-05-S2 ended 2009-05-31, before the cut-over on 2009-06-01' },
    ]);

    const loaded = await store.load(cycle('MO', '2009-02-28', '2009-03-02', [[1, '226', '305.00']]));
    expect(loaded.messages).toMatchObject([{ code: 'FSA-212' }]);
    expect(
      (await adjustCycle(store.db, { ...WHO, cycle: { code: 'MO', endDate: '2009-02-28' } })).accepted,
    ).toBe(false);
    const { report } = await campus.run({ id: '2009-06-S1', runDate: '2009-06-16' });
    expect([report.cyclesLeft[0].reason, campus.vendors.accounts()]).toEqual(['before-cut-over', {}]);
  },
);

test.concurrent('a snapshot waits for a load that has begun', async ({ store }) => {
  await store.load(people([1]));
  let building;
  await withLedgerLock(store.db, async (tx) => {
    await tx.query(
      `insert into pps.ppppir values ('2009-01-10', 'MO', '2009-01-10'); insert into pps.pppdrc values ('2009-01-10', 'MO', '${idOf(1)}', '70', '226', 5)`,
    );
    building = store.seal('2009-01-S1');
    await eventually(async () =>
      expect(
        await tx.query(
          `select from pg_locks where locktype = 'advisory' and not granted and database = (select oid from pg_database where datname = current_database())`,
        ),
      ).toHaveLength(1),
    );
  });
  expect((await building).files[1].totals.health.activityCents).toBe(500);
});

test.concurrent(
  'the day before a run, an alert names the cycles that are due and not loaded',
  async ({ store }) => {
    const campus = livingCampus(store, SEED, 10);
    await campus.liveUntil('2009-04-S1');
    const alerts = (now) => alertsAt(store.db, now, ['run-at-risk']);
    expect(await alerts('2009-04-14T20:00Z')).toEqual([]);
    expect(await alerts('2009-04-15T20:00Z')).toEqual([
      expect.stringMatching(/2009-04-S1 runs tomorrow[^]*MO 2009-03-31/),
    ]);
    await campus.load(campus.next().cycles);
    expect(await alerts('2009-04-15T20:00Z')).toEqual([]);
  },
);

test.concurrent('FSA_AUTO_HOLD_BACK holds back up to its limit, or nobody', async ({ store }) => {
  await store.load({
    ...people([1, 2, 3]),
    ...cycle(
      'MO',
      '2009-01-10',
      '2009-01-10',
      [1, 2, 3].map((n) => [n, '226', '1.00']),
    ),
  });
  await store.db.query(
    `update pps.ppppay set ssn = null where employee_id = '${idOf(1)}'; delete from pps.pppper where employee_id = '${idOf(2)}'`,
  );
  await expect(store.seal('2009-01-S1', { autoHoldBack: 1 })).rejects.toThrow('cannot be sealed');
  const report = await store.seal('2009-01-S1', { autoHoldBack: 2 });
  expect([report.heldBack, report.files[1].totals.health.activityCents]).toEqual([[idOf(1), idOf(2)], 100]);
  expect(await auditTrail(store.db, 1)).toMatchObject([
    { action: 'hold-back', requestedBy: 'FSA_AUTO_HOLD_BACK' },
  ]);
});

test.concurrent('one cycle loaded as both B1 and B2 is held', async ({ store }) => {
  const campus = livingCampus(store, SEED, 10);
  await campus.liveUntil('2009-02-S1');
  const { period, cycles } = campus.next();
  const sent = campus.office.computed.find(({ code, rows }) => code === 'B1' && rows.length > 0);
  await campus.load([...cycles, { ...sent, code: 'B2' }]);
  expect((await campus.run(period)).findings).toMatchObject([
    { code: 'FSA-402', detail: expect.stringContaining('same dates and figures') },
  ]);
});

test.concurrent(
  'steady growth of 15% a cycle, and an open enrollment that empties one vendor, hold nothing',
  async ({ store }) => {
    const campus = smallCampus(store);
    const numbers = Array.from({ length: 160 }, (_, at) => at + 1);
    await store.load(people(numbers));
    for (const [month, count] of [
      ['09', 100],
      ['10', 115],
      ['11', 132],
      ['12', 151],
    ]) {
      if (month === '12')
        await store.load({
          pppdbl: numbers.map((n) => `${idOf(n)},226,U,1200.00`),
          pppbrs: numbers.map((n) => `${idOf(n)},226,2009-12-31`),
        });
      await store.load(
        cycle(
          'MO',
          `2009-${month}-01`,
          `2009-${month}-05`,
          numbers.slice(0, count).map((n) => [n, '226', '10.00']),
        ),
      );
      expect((await campus.run(`2009-${month}-S1`, { policy: 'unusual' }))?.messages, month).toEqual([]);
    }
  },
);

test.concurrent(
  'SSNs that have slipped by a row are held, and go back without a trace',
  async ({ store }) => {
    const campus = livingCampus(store, SEED);
    await campus.liveUntil('2009-02-S1');
    const beforeHires = campus.office.staff.length;
    const { period, cycles } = campus.next();
    const rows = campus.office.exportOf(cycles);
    const slipped = rows.ppppay.map((row, at, all) => row.slice(0, 10) + all.at(at - 1).slice(10));
    expect((await store.load({ ...rows, ppppay: slipped })).notes).toEqual([
      `This load changed the SSN of ${beforeHires} employees.`,
    ]);
    expect((await campus.run(period)).codes).toEqual(['FSA-412']);
    await campus.load(cycles);
    expect([(await campus.run(period)).codes, await openItemsOf(campus)]).toEqual([[], []]);
    campus.expectAccountsEqualPayroll();
  },
);
