import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { enrollment } from '../../client/commands/enrollment.js';
import { explain } from '../../client/commands/explain.js';
import { initCycles } from '../../client/commands/init-cycles.js';
import { inspect } from '../../client/commands/inspect.js';
import { preview } from '../../client/commands/preview.js';
import { reconcile } from '../../client/commands/reconcile.js';
import { report } from '../../client/commands/report.js';
import { status } from '../../client/commands/status.js';
import { listPeriods } from '../../reports/overview.js';
import { accountingFile } from '../../payroll/files/accounting.js';
import { zeroTotals } from '../../payroll/plans.js';
import { columns, CONEXIS, folderWith, linesOf, SHPS } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { cycle, people, RULES } from '../support/payroll.js';
import { adjustCycle } from '../support/requests.js';

const envOf = ({ url }) => ({ DATABASE_URL: url });

async function twoPeriods(store, reason = 'corrected compute') {
  await store.loadExample('first-load');
  await store.seal('2009-01-S1');
  await store.loadExample('second-load');
  await adjustCycle(store.db, {
    cycle: { code: 'MO', endDate: '2008-12-31' },
    reason,
    requestedBy: '<i>ops</i>',
    sendInFull: false,
  });
  await store.seal('2009-01-S2');
}

test("the report has the totals beside the previous period's, as text and as JSON", async ({ store }) => {
  await twoPeriods(store);
  const { text, json } = await report(envOf(store), '2009-01-S2', {});
  expect(text).toMatch(
    /2009-01-S2 +2009-01-S1 +Change[^]*Health, deducted +10\.00 +190\.45 +-180\.45[^]*corrected compute/,
  );
  expect(json.yearToDate.map(({ period }) => period)).toEqual(['2009-01-S1', '2009-01-S2']);
  await expect(report(envOf(store), '2009-02-S1', {})).rejects.toThrow('has not been sealed');
});

test('markup stays text in the page, which loads nothing', async ({ store }) => {
  await twoPeriods(store, '</td><script>alert(1)</script> "q" & =1+1');
  const { text } = await report(envOf(store), '2009-01-S2', { html: true });
  expect(text).toContain('&#60;/td&#62;&#60;script&#62;alert(1)&#60;/script&#62; &#34;q&#34; &#38; =1+1');
  expect(text).not.toMatch(/<script|<i>|src=|href=|url\(/);
  expect(text.match(/<rect/g)).toHaveLength(8);
});

test('a formula stays text in CSV, and a negative amount stays a number', () => {
  const totals = { ...zeroTotals(), health: { annualCents: 0, activityCents: -150 } };
  const [, line] = linesOf(
    accountingFile([{ location: '=1+1', from: '-2+3', to: '@A1', totals }], 'csv', RULES.framing),
  );
  expect(line).toBe(`FSA,"'-2+3","'@A1",-1.50,0.00,0.00,"'=1+1"`);
});

test('explain gives each deduction, why it counts or not, and the file that carried it', async ({
  store,
}) => {
  const deductions = [
    [1, '226', '10.00'],
    [1, '226', '1.00', '65'],
    [1, '226', '2.00', '70', 'P', 'R'],
    [1, '226', '3.00', '70', 'S'],
  ];
  await store.load({ ...people([1]), ...cycle('MO', '2009-01-10', '2009-01-10', deductions) });
  expect((await explain(envOf(store), '1')).text).toContain('10.00  not sent yet');
  await store.seal('2009-01-S1');
  const { text } = await explain(envOf(store), '1');
  for (const line of [
    '10.00  counted',
    '1.00  not counted: record type 65',
    '2.00  not counted: source P with transaction type R',
    '3.00  not counted: source S',
    `10.00  carried by ${CONEXIS}`,
  ]) {
    expect(text).toContain(line);
  }
  await expect(explain(envOf(store), '2')).rejects.toThrow('Neither payroll nor the ledger');
});

test.for([
  [
    'money moved between employees in payroll',
    `update pps.pppdrc set gtn_amt = 3 - gtn_amt`,
    /DIFFERS for 2 employees/,
  ],
  [
    'money moved between employees in the ledger',
    `update pps.pppdrc set gtn_amt = 3 - gtn_amt; alter table fsa.entry disable trigger user; update fsa.entry set cents_226 = 300 - cents_226`,
    /FSA467.S1JAN09.*DIFFERS/,
  ],
  [
    'a damaged stored file',
    `update fsa.chunk set brotli = overlay(brotli placing '\\xffff' from 30)`,
    /DAMAGED/,
  ],
])('reconcile finds %s', async ([, damage, finding], { store }) => {
  await store.load({
    ...people([1, 2]),
    ...cycle('MO', '2009-01-10', '2009-01-10', [
      [1, '226', '1.00'],
      [2, '226', '2.00'],
    ]),
  });
  await store.seal('2009-01-S1');
  expect((await reconcile(envOf(store))).exitCode).toBe(0);
  await store.db.query(damage);
  expect(await reconcile(envOf(store))).toMatchObject({ exitCode: 1, text: expect.stringMatching(finding) });
});

test('status shows periods, unprocessed and changed cycles, and what is late', async ({ store }) => {
  await store.loadExample('first-load');
  await store.seal('2009-01-S1');
  await store.loadExample('second-load');
  expect((await status(envOf(store), { all: true })).text).toMatch(
    /fsa run 2009-01-S1[^]*MO 2008-12-31: payroll differs[^]*2009-01-S1 +delivering, LATE +1 +2009-01-17[^]*B2 2009-01-17/,
  );
});

test('a period that the schedule should have started counts as not run', async ({ store }) => {
  await store.db.query(`insert into fsa.campus values ('1', '2009-12-20T12:00Z')`);
  const periods = await listPeriods(store.db, new Date('2010-01-16T20:00Z'), 28);
  expect(periods.map(({ period, state, late }) => [period, state, late])).toEqual([
    ['2009-12-S2', 'not run', true],
    ['2009-12-S3', 'not run', true],
    ['2010-01-S1', 'not run', false],
  ]);
});

test('init-cycles only reports without --update; with it, earlier cycles are booked as sent', async ({
  store,
}) => {
  await store.loadExample('first-load');
  const counts = { cyclesRead: 3, markedProcessed: 2, paidOnOrAfter: 1, alreadyInLedger: 0 };
  expect((await initCycles(envOf(store), { before: '2009-01-14' })).json).toMatchObject({
    ...counts,
    updated: false,
  });
  expect(Object.values(await store.indicators())).toEqual(['N', 'N', 'N']);
  expect((await initCycles(envOf(store), { before: '2009-01-14', update: true })).json).toMatchObject({
    ...counts,
    updated: true,
  });
  expect(await store.indicators()).toEqual({
    'B1 2008-12-06': 'Y',
    'MO 2008-12-31': 'Y',
    'B1 2009-01-03': 'N',
  });

  await store.loadExample('second-load');
  expect((await initCycles(envOf(store), { before: '2009-01-14', update: true })).json).toMatchObject({
    markedProcessed: 0,
    alreadyInLedger: 2,
  });
  await store.db.query(`update pps.pppshp set shp_file_indicator = 'N' where shp_cycle_code = 'MO'`);
  expect((await store.seal('2009-01-S1')).cyclesTaken[0]).toMatchObject({
    code: 'MO',
    centsByGtn: { 226: -1500, 227: 0 },
  });
});

test.for([
  [{ openEnrollment: '2010' }, 'SHPS466.OE2010', '2010010120100102'],
  [{ weekly: true, runDate: '2009-02-28' }, 'SHPS466.WK20090228', '2009022820090301'],
])(
  'enrollment %j writes elections with no contributions, and touches nothing',
  async ([flags, name, dates], { store, folder }) => {
    await store.load({
      ...people([1, 2]),
      pppdbl: ['000000001,338,U,1200.00'],
      ...cycle('MO', '2009-01-10', '2009-01-10', [
        [1, '338', '1.00'],
        [2, '338', '2.00'],
      ]),
    });
    await enrollment(envOf(store), { ...flags, out: folder });
    expect(columns(readFileSync(path.join(folder, name), 'latin1'), 17, 32)).toBe(dates);
    expect((await inspect({}, path.join(folder, name), {})).json).toMatchObject({
      problems: [],
      employees: 1,
      totals: { health: { annualCents: 120_000, activityCents: 0 } },
    });
    expect(await store.indicators()).toEqual({ 'MO 2009-01-10': 'N' });
    expect(await store.db.query('select from fsa.snapshot')).toEqual([]);
  },
);

test('enrollment needs exactly one kind, and a stop leaves no file from it or from preview', async ({
  store,
  folder,
}) => {
  for (const flags of [{}, { weekly: true, openEnrollment: '2010' }])
    expect(() => enrollment(envOf(store), { ...flags, out: folder })).toThrow('not both');
  await store.load({ ...people([1, 2]), ppppay: people([1]).ppppay });
  await expect(enrollment(envOf(store), { weekly: true, out: folder })).rejects.toThrow(
    /46-603[^]*000000002/,
  );
  await expect(preview(envOf(store), '2009-01-S1', { out: folder })).rejects.toThrow(/46-603[^]*46-703/);
  expect(readdirSync(folder)).toEqual([]);
});

test('a card saved by any editor sets the year, and the settings set the framing', async ({
  store,
  folder,
}) => {
  await store.loadExample('first-load');
  const card = '\ufeffPPP467-SPEC2011  \r\n';
  const cards = folderWith(folder, { utf8: card, utf16: Buffer.from(card, 'utf16le') });
  for (const name of ['utf8', 'utf16']) {
    const { json } = await preview(
      { ...envOf(store), FSA_LINE_ENDING: 'none', FSA_ENCODING: 'EBCDIC' },
      '2009-01-S1',
      { spec: path.join(cards, name), out: folder },
    );
    expect(json).toMatchObject({
      year: 2011,
      messages: expect.arrayContaining([expect.objectContaining({ code: '46-709' })]),
    });
  }
  expect((await inspect({}, path.join(folder, SHPS), {})).json.format).toEqual({
    program: 'ppp466',
    encoding: 'ebcdic',
    lineEnding: 'none',
  });
  await expect(
    preview(envOf(store), '2009-01-S1', { spec: path.join(cards, 'utf8'), year: '2010', out: folder }),
  ).rejects.toThrow('the card says 2011');
});
