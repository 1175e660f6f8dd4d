import { expect } from 'vitest';
import { initCycles } from '../../client/commands/init-cycles.js';
import { load } from '../../client/commands/load.js';
import { preview } from '../../client/commands/preview.js';
import { forgetSsns, isValidSsn } from '../../ledger/amounts/ssns.js';
import { forecastRuns, listComingRuns } from '../../reports/forecast.js';
import { comingRuns } from '../../payroll/coming-runs.js';
import { parsePeriod } from '../../payroll/periods.js';
import { forecastOf, isAtRisk } from '../../payroll/wording/forecast-words.js';
import { readSettings } from '../../runtime/settings.js';
import { healthAccount, smallCampus } from '../support/books.js';
import { columns, folderWith, linesOf } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { csvFiles, cycle, idOf, participant, people, ssnOf, write } from '../support/payroll.js';

const CALENDAR = { runHour: 6, decemberRunDay: 28 };
const PLACEHOLDER = '123456789';
const january = (...numbers) =>
  cycle(
    'MO',
    '2009-01-10',
    '2009-01-10',
    numbers.map((n) => [n, '226', `${n}00.00`]),
  );

test.concurrent('the programs and the database refuse the same SSNs', async ({ store }) => {
  const repeated = Array.from({ length: 10 }, (_, digit) => String(digit).repeat(9));
  const refused = [...repeated, PLACEHOLDER, '078051120', '219099999', idOf(1), '', '1234', '12345678X'];
  const all = [...refused, ssnOf(1), idOf(2), '666123456', '001000001', '111111112'];
  const stopped = [];
  for (const ssn of all)
    if ((await write('ppp467', [participant({ ssn })])).codes.includes('FSA-101')) stopped.push(ssn);
  // A replica's columns are padded.
  const rows = await store.db.query(
    `select rtrim(ssn) as ssn from (select $2::char(12) as employee_id, unnest($1::char(11)[]) as ssn) pay
     where not ${isValidSsn('pay.ssn')}`,
    [all, idOf(1)],
  );
  expect([stopped, rows.map(({ ssn }) => ssn)]).toEqual([refused, refused]);
});

test.concurrent(
  'people who share a placeholder are held back, and are never taken for one',
  async ({ store }) => {
    const campus = smallCampus(store);
    const payroll = people([1, 2, 3]);
    const rowOf = (n, ssn) => payroll.ppppay[n - 1].replace(ssnOf(n), ssn);
    await store.load({
      ...payroll,
      ...january(1, 2, 3),
      ppppay: [rowOf(1, PLACEHOLDER), rowOf(2, PLACEHOLDER), rowOf(3, ssnOf(3))],
    });
    expect((await campus.run('2009-01-S1', { autoHoldBack: 2 })).heldBack).toEqual([idOf(1), idOf(2)]);

    await store.load({ ppppay: payroll.ppppay.slice(1) });
    await campus.run('2009-01-S2', { autoHoldBack: 2 });
    expect(campus.vendors.accounts()).toEqual({ [healthAccount(2)]: 20_000, [healthAccount(3)]: 30_000 });
  },
);

test.concurrent.for(['an earlier release', 'the mainframe'])(
  'money that %s sent to a placeholder is an open item once the SSN is corrected',
  async (sender, { store }) => {
    const campus = smallCampus(store);
    await store.load({ ...people([1]), ...january(1) });
    if (sender === 'the mainframe') {
      await campus.setSsn(1, PLACEHOLDER);
      await store.db.query('delete from fsa.last_ssn');
      await initCycles(campus.env, { before: '2009-02-01', update: true });
    } else {
      await campus.run('2009-01-S1');
      for (const table of ['pps.ppppay', 'fsa.entry', 'fsa.last_ssn'])
        await store.tamper(`update ${table} set ssn = '${PLACEHOLDER}'`);
    }
    await store.db.transaction((tx) => forgetSsns(tx, '2009-02-01'));
    expect(await campus.items()).toEqual([]);
    await store.load({ ppppay: people([1]).ppppay });
    expect(await campus.items()).toMatchObject([{ kind: 'former-ssn', subject: idOf(1), cents: 10_000 }]);
  },
);

test.concurrent('an SSN that turns into a placeholder is no correction', async ({ store }) => {
  const campus = smallCampus(store);
  await store.load({ ...people([1]), ...january(1) });
  await campus.run('2009-01-S1');
  await campus.setSsn(1, PLACEHOLDER);
  expect(await campus.items()).toEqual([]);
});

test.concurrent("a replica's flags and dates are read as a load's are", async ({ store }) => {
  await store.load({ ...people([1]), pppfad: [`${idOf(1)},AU,6000`] });
  await store.db.query(`update pps.ppppay set foreign_address_ind = 'y ';
    update pps.pppben set health_fsa_term_date = '1900-01-01'`);
  const [, record] = linesOf((await store.seal('2009-01-S1')).files[0].content);
  expect([columns(record, 169, 179), columns(record, 236, 243)]).toEqual(['XX000000000', '00000000']);
});

test.concurrent(
  'a load shows the doubts in a few lines, and they put no run at risk',
  async ({ store, folder }) => {
    const year = parsePeriod(comingRuns(new Date(), CALENDAR, [])[0].period).reportingYear;
    const payroll = people(Array.from({ length: 60 }, (_, n) => n + 1));
    payroll.pppbrs = payroll.pppbrs.map((row) => row.replace(/(?<!02,\d{3},)2008/, year - 1));
    payroll.ppppay = payroll.ppppay.map((row) => row.replace('94704', '9561'));
    const { text } = await load({ DATABASE_URL: store.url }, folderWith(folder, csvFiles(payroll)), {});
    const shown = text.replace(/\s+/g, ' ');
    expect(shown).toMatch(/FSA-225 \(address_zip\) [^:]*: 000000001, (\d{9}, ){3}000000005 and 55 more\./);
    expect(shown).toMatch(/FSA-231 \(ded_eff_date, Health\) [^]*Employees: 000000002\./);
    expect(shown).not.toContain('9561');
    const [, period] = /fsa preview (\S+) --out DIR lists everyone/.exec(shown);
    const listed = await preview({ DATABASE_URL: store.url }, period, { out: folder });
    expect(listed.text).toMatch(/FSA-225[^:]*: (\d{9},\s+){59}000000060/);

    const forecast = async (day) =>
      (
        await forecastRuns(
          store.db,
          readSettings({}, ['rules', 'review']),
          await listComingRuns(store.db, new Date(day), CALENDAR),
        )
      )[0];
    const run = await forecast(`${year}-03-10`);
    expect([run.warnings.length, forecastOf(run).lines.length, isAtRisk(run)]).toEqual([2, 3, false]);
    // Everybody's election is then an earlier year's, which is no doubt about any one of them.
    expect((await forecast(`${year + 1}-03-10`)).warnings.map(({ code }) => code)).toEqual(['FSA-225']);

    const many = Array.from({ length: 30 }, () => run.warnings[0]);
    expect(forecastOf({ ...run, warnings: many }).lines).toHaveLength(9);
    // The desk may hold a forecast that an earlier release made.
    expect(forecastOf({ ...run, warnings: undefined }).lines).toEqual([]);
  },
);
