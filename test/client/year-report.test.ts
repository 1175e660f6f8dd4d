import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import Papa from 'papaparse';
import readWorkbook from 'read-excel-file/node';
import { expect } from 'vitest';
import yauzl from 'yauzl';
import { explain } from '../../client/commands/explain.js';
import { initCycles } from '../../client/commands/init-cycles.js';
import { preview } from '../../client/commands/preview.js';
import { reportOn } from '../../client/commands/year-report.js';
import { auditTrail, writeAudit } from '../../database/audit.js';
import { auditRun } from '../../ledger/sealing/runs.js';
import { limitsOf, parseLimits } from '../../payroll/limits.js';
import { readSettings } from '../../runtime/settings.js';
import { healthAccount, smallCampus } from '../support/books.js';
import { fsa } from '../support/cli.js';
import { asAdmin } from '../support/database.js';
import { test } from '../support/fixtures.js';
import { cycle, idOf, people } from '../support/payroll.js';
import { request } from '../support/requests.js';

const HOSTILE = '=HYPERLINK("x")<script>;@SUM(1)\n\u0007+1';

/**
 * 1 is in order. 2 pays 1,800 against an election of 600, and 3 elects 6,000 for dependent care. 4 left on January 31,
 * and 5 is refunded more than was deducted. The mainframe sent January, and March is held back for 1. April waits.
 */
async function troubledYear(store) {
  const campus = smallCampus(store);
  const staff = people([1, 2, 3, 4, 5]);
  const paid = (endDate, checkDate, others = []) =>
    cycle('MO', endDate, checkDate, [
      [1, '226', '100.00'],
      [2, '226', '450.00'],
      [3, '227', '500.00'],
      [4, '338', '10.00'],
      ...others,
    ]);
  const elections = [
    '1,226,U,1200.00',
    '2,226,U,600.00',
    '3,227,U,6000.00',
    '4,338,U,120.00',
    '5,226,U,1200.00',
  ];
  await store.load({
    ...staff,
    pppper: staff.pppper.map((row, at) =>
      row.replace('Ada,,Plain', ['Inés,,O’Núñez', 'Bo,,@Sum'][at] ?? '$&'),
    ),
    pppdbl: elections.map((row) => `00000000${row}`),
    pppbrs: elections.map((row) => `00000000${row.slice(0, 5)},2008-12-31`),
    pppben: staff.pppben.map((row) => row.replace(`${idOf(4)},`, '$&2009-01-31')),
    ...paid('2008-12-31', '2009-01-02'),
  });
  await initCycles(campus.env, { before: '2009-01-16', update: true });
  await store.load(paid('2009-01-31', '2009-02-02', [[5, '226', '-47.50']]));
  const february = await campus.run('2009-02-S1');
  await store.load(paid('2009-02-28', '2009-03-02'));
  const march = await campus.run('2009-03-S1', { holdBack: [idOf(1)] });
  await store.load(paid('2009-03-31', '2009-04-01'));
  return { ...campus, february, march };
}

const booksOf = async (env, year = '2009') => (await reportOn(env, year, {})).json;
const csvIn = (folder, name) => Papa.parse(readFileSync(path.join(folder, name), 'utf8').trim()).data;
const checksIn = ({ accountChecks }) =>
  accountChecks.map(({ employeeId, kind, cents }) => [Number(employeeId), kind, cents]);

test.concurrent('the books say where each dollar is, and which accounts look wrong', async ({ store }) => {
  const { env, items, settle } = await troubledYear(store);
  const { json, text } = await reportOn(env, '2009', {});
  expect(json.accounts[0]).toMatchObject({
    employeeId: idOf(1),
    electionCents: 120_000,
    deductedCents: 40_000,
    sentByMainframeCents: 10_000,
    sentByUsCents: 10_000,
    openCents: 10_000,
    pendingCents: 10_000,
  });
  expect(json.verdict).toBe(
    'Not balanced, because of 1 item. MO 2009-02-28: 000000001 was held back (100.00). Payroll deducted 4,192.50 for 2009, and 3,032.50 has been sent. 1,060.00 goes with the next run. Single accounts have 4 warnings.',
  );
  expect(text).toMatch(/2009-03 +1,060\.00 +960\.00 +0\.00 +0\.00 +100\.00/);
  expect(checksIn(json)).toEqual([
    [2, 'over-election', 120_000],
    [3, 'over-limit', 100_000],
    [4, 'after-termination', 2000],
    [5, 'below-zero', 4750],
  ]);
  const own = await booksOf({ ...env, FSA_LIMITS: '2009:health=1500, 2009:dependent-care=none' });
  expect(checksIn(own).filter(([, kind]) => kind === 'over-limit')).toEqual([[2, 'over-limit', 30_000]]);

  await settle((await items())[0]);
  const settled = await booksOf(env);
  expect(settled.accounts[0]).toMatchObject({ settledCents: 10_000, openCents: 0, sentCents: 30_000 });
  expect(settled.verdict).toMatch(/^On its way/);
  const printed = async (...flags) => (await fsa(['report', '2009', ...flags], env)).stdout;
  const asJson = await printed('--json');
  expect(asJson).toBe(`${JSON.stringify({ ...settled, readAt: JSON.parse(asJson).readAt }, null, 2)}\n`);
  const lines = (await printed()).split('\n');
  expect(lines).toContainEqual(expect.stringMatching(/^ {2}\S+ \S+ {2}settle /));
  expect(lines.filter((line) => line.length > 80)).toEqual([]);

  const purge = { before: '2009-03-01', requestedBy: 'ops', reason: 'old' };
  expect(await request(store.db, 'purge', purge)).toMatchObject({ accepted: true });
  const { accounts, months, files } = settled;
  expect(await booksOf(env)).toMatchObject({ accounts, months, files, payCycles: settled.payCycles });

  // As in a replica, where no trigger tells of a change.
  await store.db.query(
    `set local session_replication_role = replica; update pps.pppdrc set gtn_amt = 11 where gtn_number = '338' and pay_cycle_end_date = '2009-02-28'`,
  );
  const changed = await booksOf(env);
  expect(changed.openItems).toMatchObject([{ kind: 'difference', cents: 100 }]);
  expect(changed.accounts[3]).toMatchObject({ deductedCents: 4100, openCents: 100 });
});

/** The XML of one part of a workbook. */
async function partOf(file, name) {
  const zip = await yauzl.openPromise(file);
  for await (const entry of zip.eachEntry())
    if (entry.fileName === name) return (await (await zip.openReadStreamPromise(entry)).toArray()).join('');
  throw new Error(`No ${name}`);
}

test.concurrent(
  'a reader that is not ours finds the same figures in the workbook, and text stays text',
  async ({ store, folder }) => {
    const { env } = await troubledYear(store);
    const entry = { action: 'void', subject: '2009-02-S1', requestedBy: '-ops', reason: HOSTILE };
    await writeAudit(store.db, entry, { accepted: false, outcome: ' @no' });
    const plain = path.join(folder, 'plain');
    expect((await fsa(['report', '2009', '--out', plain], env)).code).toBe(0);
    const [workbook] = readdirSync(plain)
      .filter((name) => name.endsWith('.xlsx'))
      .map((name) => path.join(plain, name));
    expect(statSync(workbook).mode & 0o777).toBe(0o600);

    const sheets = await readWorkbook(workbook, { trim: false });
    expect(sheets.map(({ sheet }) => sheet)).toEqual([
      'Summary',
      'Accounts',
      'Months',
      'Files',
      'Open items',
      'Account checks',
      'Audit trail',
      'Pay cycles',
      'Month ends',
    ]);
    for (const [at, { sheet, data }] of sheets.entries()) {
      const [header, ...rows] = csvIn(plain, `${sheet.toLowerCase().replace(' ', '-')}.csv`);
      expect(rows.length, sheet).toBeGreaterThan(0);
      expect(rows.flat().filter((cell) => /(^|;)\s*[=+@-]/.test(cell) && !/^-\d+\.\d\d$/.test(cell))).toEqual(
        [],
      );
      const typed = (cell, column) =>
        cell === ''
          ? null
          : /^-?\d+(\.\d\d)?$/.test(cell) && !/(^|_)ids?$/.test(header[column])
            ? Number(cell)
            : /^\d{4}-\d\d-\d\d( \d\d:\d\d)?$/.test(cell)
              ? expect.closeTo(Date.parse(`${cell}Z`), -1)
              : cell.replace(/(^|;)'/g, '$1');
      const read = data
        .slice(1, rows.length + 1)
        .map((row) => row.map((cell) => (cell instanceof Date ? +cell : cell)));
      expect(read, sheet).toEqual(rows.map((row) => row.map(typed)));
      const xml = await partOf(workbook, `xl/worksheets/sheet${at + 1}.xml`);
      expect(xml).toMatch(new RegExp(`state="frozen"[^]*<autoFilter ref="A1:[A-Z]${rows.length + 1}"`));
      expect(xml).not.toMatch(/<f[ >]/);
    }
    expect(csvIn(plain, 'accounts.csv').slice(0, 2).map(String)).toEqual([
      'employee_id,vendor,plan,election,deducted,sent,sent_by_us,sent_by_mainframe,settled,pending,open,termination_date',
      '000000001,CONEXIS,health,1200.00,400.00,200.00,100.00,100.00,0.00,100.00,100.00,',
    ]);
    expect(csvIn(plain, 'pay-cycles.csv').map(String)).toContain(
      '2009-03-02,MO,2009-02-28,CONEXIS,health,550.00,450.00,450.00,0.00,0.00,0.00,100.00,2009-03-S1',
    );
    expect(sheets[0].data.find(([first]) => first === 'Total').slice(2, 6)).toEqual([
      5, 9120, 4192.5, 3032.5,
    ]);

    const { text: page } = await reportOn(env, '2009', { html: true });
    expect(page).not.toMatch(/<script|src=|href=|url\(/);
    expect(page).toMatch(/<\/h1>\s*<p class="verdict warning">Not balanced[^]*2,152\.50 of 3,000\.00/);
    expect(page).toContain('2009-03 Open: 100.00');

    const everything = (dir) =>
      readdirSync(dir)
        .filter((name) => name.endsWith('.csv'))
        .map((name) => csvIn(dir, name))
        .join();
    expect(everything(plain) + page + JSON.stringify([sheets, await booksOf(env)])).not.toMatch(
      /Plain|Núñez|90000000\d/,
    );
    expect(await auditTrail(store.db, 1)).toMatchObject([{ action: 'void' }]);
    const named = path.join(folder, 'named');
    await reportOn(env, '2009', { out: named, reveal: true });
    expect(
      csvIn(named, 'accounts.csv')
        .slice(0, 3)
        .map((row) => row[1]),
    ).toEqual(['name', 'O’Núñez, Inés', "'@Sum, Bo"]);
    expect(everything(named)).not.toMatch(/90000000\d/);
    await preview(env, '2009-04-S1', { out: folder });
    expect((await booksOf(env)).audit.slice(-2)).toMatchObject([
      { action: 'reveal', subject: 'plan year 2009' },
      { action: 'preview', subject: '2009-04-S1' },
    ]);

    await asAdmin(`alter database campus_${store.id} set default_transaction_read_only = on`);
    const readOnly = path.join(folder, 'read-only');
    expect(await fsa(['preview', '2009-04-S1', '--out', readOnly], env)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('the audit table has no entry'),
    });
    expect(readdirSync(readOnly)).toHaveLength(2);
  },
);

test.concurrent(
  'each year keeps its own elections, money and requests, and explain opens with them',
  async ({ store }) => {
    const { env, run, reprocess } = await troubledYear(store);
    await reprocess('MO', '2009-01-31');
    await run('2009-04-S1');
    await store.load({
      pppdbl: [`${idOf(1)},226,U,2400.00`, `${idOf(2)},226,U,2000.00`],
      pppbrs: [1, 2].map((n) => `${idOf(n)},226,2009-12-31`),
    });
    expect((await explain(env, undefined, { name: 'nunez INES' })).text).toMatch(
      /^Employee 000000001 \(O’Núñez, Inés\)\n\nPlan +Election.*\n2010 CONEXIS health +2,400\.00 +0\.00 +0\.00 +2,400\.00\n2009 CONEXIS health +1,200\.00 +400\.00 +400\.00 +800\.00\n/,
    );

    await store.load(cycle('MO', '2009-12-31', '2010-01-04', [[1, '226', '200.00']]));
    await store.load(cycle('XX', '2009-12-20', '2009-12-24', [[1, '226', '7.00']]));
    await run('2010-01-S1', { includePriorYear: true });
    const [before, after] = [await booksOf(env), await booksOf(env, '2010')];
    expect(before.accounts.map(({ electionCents }) => electionCents / 100)).toEqual([
      1200, 600, 6000, 120, 1200,
    ]);
    expect(checksIn(before)).toHaveLength(4);
    expect(after.verdict).toBe('Balanced: payroll deducted 207.00 for 2010, and all of it has been sent.');
    expect(after.months.map(({ month, sentCents }) => [month, sentCents])).toEqual([
      ['2009-12', 700],
      ['2010-01', 20_000],
    ]);
    for (const books of [before, after])
      expect(books.bookedElsewhere).toMatchObject([{ code: 'XX', planYear: 2010 }]);
    const requests = ({ audit }) => audit.map(({ action }) => action).filter((action) => action !== 'load');
    expect([requests(before), requests(after)]).toEqual([['cut-over', 'hold-back', 'adjust'], []]);

    expect((await explain(env, '1', { year: '2010' })).json).toMatchObject({
      plans: [{ year: 2010, leftCents: 219_300 }],
      amounts: [{ code: 'XX' }, { code: 'MO' }],
      totals: [{ year: 2010 }],
    });
    expect((await explain(env, '2', { year: '2009' })).text).toMatch(
      /-1,200\.00\n+Warning: .*1,800\.00 was deducted/,
    );
    expect(
      (await explain(env, undefined, { name: 'pla' })).json.matches.map(({ employeeId }) => employeeId),
    ).toEqual([3, 4, 5].map(idOf));
    await expect(explain(env, undefined, { name: 'nobody' })).rejects.toThrow('No employee');
    await expect(explain(env, undefined, { name: '%' })).rejects.toThrow('a part of a name');
    await expect(booksOf(env, '2015')).rejects.toThrow('There are books for 2009, 2010.');
  },
);

test.concurrent(
  'a year whose limit is unknown says so, and rounding is not over the election',
  async ({ store }) => {
    const env = { DATABASE_URL: store.url };
    await store.load({ ...people([1]), pppdbl: [`${idOf(1)},226,U,100.01`] });
    for (const day of ['2027-01-15', '2027-01-31'])
      await store.load(cycle('SM', day, day, [[1, '226', '50.01']]));
    expect(warnedOf(await store.seal('2027-01-S2'))).toEqual(['FSA-244']);
    const { text, json } = await reportOn(env, '2027', {});
    expect([text, json.accountChecks]).toEqual([
      expect.stringContaining('The health limit of 2027 is unknown'),
      [],
    ]);
    expect((await reportOn({ ...env, FSA_LIMITS: '2027:health=3500' }, '2027', {})).text).not.toContain(
      'unknown',
    );
  },
);

const warnedOf = ({ messages }) =>
  messages
    .filter(({ code }) => code.startsWith('FSA-24'))
    .map(({ code, employeeIds }) => [code, ...employeeIds.map(Number)].join(' '));

test.concurrent('a run warns of each account check once, and sends the money', async ({ store, folder }) => {
  const { env, run, vendors, february, march } = await troubledYear(store);
  expect([warnedOf(february), warnedOf(march)]).toEqual([
    ['FSA-240 3', 'FSA-241 2', 'FSA-243 5'],
    ['FSA-242 4'],
  ]);
  const { json } = await preview({ ...env, FSA_LIMITS: '2009:health=1500' }, '2009-04-S1', { out: folder });
  expect(warnedOf(json)).toEqual(['FSA-240 2']);
  expect(warnedOf(await run('2009-04-S1'))).toEqual([]);
  expect(vendors.accounts()[healthAccount(2)]).toBe(135_000);

  // Open enrollment has raised the election, and December's deduction goes over the old one.
  await store.load({
    pppdbl: [`${idOf(1)},226,U,2400.00`],
    pppbrs: [`${idOf(1)},226,2009-12-31`],
    ...cycle('MO', '2009-11-30', '2009-12-01', [[1, '226', '800.10']]),
  });
  expect(warnedOf(await run('2009-12-S1'))).toEqual(['FSA-241 1']);
  const replace = { period: '2009-12-S1', revision: 1, requestedBy: 'ops', reason: 'discarded' };
  expect(await request(store.db, 'replace', replace)).toMatchObject({ accepted: true });
  const replacement = await run('2009-12-S1');
  expect([replacement.revision, warnedOf(replacement)]).toEqual([2, ['FSA-241 1']]);
});

test.concurrent("where payroll's balances tie, a run finds the same through them", async ({ store }) => {
  const staff = people([1, 2, 3, 4, 5, 6]);
  const paid = [
    [1, '226', '10.00'],
    [2, '226', '1200.01'],
    [3, '226', '-1.00'],
    [4, '338', '5.00'],
    [5, '227', '2500.00'],
    [5, '335', '2500.01'],
    [6, '226', '1.00'],
  ];
  await store.load({
    ...staff,
    pppdbl: [
      ...staff.pppdbl,
      `${idOf(6)},227,U,6000.00`,
      ...paid.map(([n, gtn, amount]) => `${idOf(n)},${gtn},Y,${amount}`),
    ],
    pppben: staff.pppben.map((row) => row.replace(`${idOf(4)},`, '$&2008-11-30')),
    ...cycle('MO', '2008-12-31', '2009-01-02', paid),
  });
  const sealed = await store.seal('2009-01-S1');
  expect([sealed.tieOut.verdict, warnedOf(sealed)]).toEqual([
    'tied',
    ['FSA-240 5 6', 'FSA-241 2', 'FSA-242 4', 'FSA-243 3'],
  ]);
});

test('a flag that does not go with what was asked is refused', () => {
  expect(() => reportOn({}, '2009', { revision: 1 })).toThrow('--revision goes with a period');
  expect(() => reportOn({}, '2009-01-S1', { out: 'x' })).toThrow('--out goes with a plan year');
  expect(() => reportOn({}, '2009', { reveal: true })).toThrow('Give --out DIR too');
  expect(() => explain({}, undefined, {})).toThrow('or --name');
  expect(() => explain({}, '1', { name: 'Ada' })).toThrow('not both');
});

test("the limits are the manual's, unless the campus sets its own", () => {
  const manual = readFileSync(new URL('../../docs/books.md', import.meta.url), 'utf8');
  const rows = [...manual.matchAll(/^\| (?:To )?(\d{4})(?:, (\d{4}))? +\| (\S+) +\| (\S+) +\|$/gm)];
  const limit = (cell) => (cell.startsWith('$') ? cell.replace(/\D/g, '') * 100 : cell.toLowerCase());
  expect(rows).toHaveLength(14);
  for (const [, first, last = first, health, dependentCare] of rows)
    for (const year of [first, last])
      expect(limitsOf(Number(year)), year).toEqual({
        health: limit(health),
        dependentCare: limit(dependentCare),
      });
  expect(limitsOf(2028)).toEqual({ health: 'unknown', dependentCare: 'unknown' });
  expect(limitsOf(2025, parseLimits('2025:Health=3200.50'))).toEqual({
    health: 320_050,
    dependentCare: 500_000,
  });
  for (const FSA_LIMITS of ['2027:health=3,500', '2027=3500', '2027:health=0', '2027:health=1,2027:health=2'])
    expect(() => readSettings({ FSA_LIMITS }, ['rules'])).toThrow('FSA_LIMITS must be a list such as');
});

test.concurrent('a run that chose its plan year is among the requests', async ({ store }) => {
  const { env } = await troubledYear(store);
  await auditRun(store.db, { period: '2009-04-S1', runDate: '2009-04-16' }, { requestedBy: 'ops' });
  await auditRun(store.db, { period: '2009-04-S2', year: 2008 }, { requestedBy: 'ops' });
  expect((await reportOn(env, '2009', {})).text.match(/ run \S+$/gm)).toEqual([' run 2009-04-S2']);
  expect(() => reportOn(env, '2009-04', {})).toThrow('fsa report 2009.');
});
