// Each cause is one entry, and no screen says more or less than the product knows.
import { readFileSync } from 'node:fs';
import { asyncLocalStorage } from '@temporalio/activity';
import { expect, vi } from 'vitest';
import { alertsAbout } from '../../../activities/alerts.js';
import { readConcerns, readFrontPage } from '../../../activities/screens.js';
import { explain } from '../../../client/commands/explain.js';
import { load } from '../../../client/commands/load.js';
import { report } from '../../../client/commands/report.js';
import { status } from '../../../client/commands/status.js';
import { yearReport } from '../../../client/commands/year-report.js';
import { recordRun } from '../../../ledger/sealing/runs.js';
import { messageLine } from '../../../payroll/messages.js';
import { folded } from '../../../payroll/wording/concern-words.js';
import { withStanding } from '../../../reports/concerns/list.js';
import { readYearBooks } from '../../../reports/year-books.js';
import { deskDetails } from '../../../workflows/ui/desk-details.js';
import { runDetails } from '../../../workflows/ui/run-details.js';
import { folderWith } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { csvFiles, cycle, idOf, RULES, write } from '../../support/payroll.js';
import { request } from '../../support/requests.js';
import { recordsOf, SETTINGS, tinyCampus } from '../../support/tiny-campus.js';

const [JAN1, JAN2] = ['2009-01-S1', '2009-01-S2'];
const DAY = '2009-01-10';
const STAFF = Array.from({ length: 130 }, (_, at) => at + 1);
const each = (dollars, staff = STAFF) => Object.fromEntries(staff.map((n) => [n, dollars]));
const envOf = ({ url }) => ({ DATABASE_URL: url });

/** As its workflow does. */
async function hold(campus, period) {
  const { findings, ticket } = await campus.run(period);
  await recordRun(campus.db, period, period, findings.map(messageLine).join('\n'), ticket);
}

async function shortExport(store) {
  const campus = await tinyCampus(store, STAFF);
  await campus.pay(DAY, each(10), { balances: each(10) });
  await campus.run(JAN1);
  await campus.pay('2009-01-20', each(10, STAFF.slice(0, 10)), { balances: each(20) });
  await hold(campus, JAN2);
  return campus;
}

test.concurrent(
  'a short export is one entry and one alert, and its gap is not offered for settling',
  async ({ store }) => {
    await shortExport(store);
    const concerns = await withStanding(
      store.db,
      SETTINGS,
      { deployment: {}, now: new Date('2009-02-15T20:00Z') },
      (standing) => standing.concerns,
    );
    expect(concerns.map(({ kind, causedBy }) => [kind, causedBy])).toEqual([
      ['held', undefined],
      ['overdue', `held/${JAN2}`],
      ['run-at-risk', `held/${JAN2}`],
      ['open-item', `held/${JAN2}`],
    ]);
    const [entry, ...others] = folded(concerns);
    expect([others, entry.lines.filter((line) => line.startsWith('So '))]).toEqual([
      [],
      Array(3).fill(expect.any(String)),
    ]);
    expect(entry.lines[0]).toMatch(/1,200.00 in all.*000000013 and 117 more/);
    expect(alertsAbout(concerns)).toMatchObject([
      { text: expect.stringMatching(/is held[^]*is late[^]*would be held/) },
    ]);
    expect(
      concerns.flatMap(({ remedies }) => remedies).filter(({ request: name }) => name === 'settle'),
    ).toEqual([]);
    expect(concerns[2].lines.join()).toMatch(/FSA-416.*own run is held/);
    expect(concerns[2].lines.join()).not.toMatch(/If its run/);
  },
);

test.concurrent(
  'the books name everybody in an item, and say that a run is held',
  async ({ store, folder }) => {
    await shortExport(store);
    const { json } = await yearReport(envOf(store), '2009', { out: folder });
    expect(json.verdict).toMatch(/^Not balanced, because of 1 item.*balance.*1,200.00.*2009-01-S2 is held/);
    expect(readFileSync(`${folder}/open-items.csv`, 'utf8').match(/0000\d{5}/g)).toEqual(
      STAFF.slice(10).map(idOf),
    );
    expect((await yearReport(envOf(store), '2009', { html: true })).text).toContain('Employees: 000000011,');
  },
);

test.concurrent(
  'after a take-back, the report says what is still to send, and the books which files sent what',
  async ({ store }) => {
    const campus = await tinyCampus(store);
    await campus.pay(DAY, { 1: 10, 2: 20 }, { gtns: ['226', '338'] });
    await campus.run(JAN1);
    const { correction } = await campus.ask('void', recordsOf(JAN1, 1));
    expect((await report(envOf(store), JAN1, {})).json.verdict).toMatchObject({
      cents: 1000,
      text: expect.stringContaining('10.00 is still to send'),
    });
    const { json, text } = await status(envOf(store), {});
    expect(json.corrections).toMatchObject([
      { id: correction, kind: 'take-back', subject: JAN1, cents: 1000 },
    ]);
    expect(text).toMatch(
      new RegExp(`^  ${correction} take-back of ${JAN1}: 10.00 for 000000001, by .*$`, 'm'),
    );
    await campus.run(JAN2);
    const { payCycles } = await readYearBooks(store.db, 2009, RULES);
    expect(payCycles.map(({ vendor, periods }) => [vendor, periods])).toEqual([
      ['SHPS', [JAN1]],
      ['CONEXIS', [JAN1, JAN2]],
    ]);
  },
);

test.concurrent("a held replacement of one file gives that vendor's amount", async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.pay(DAY, { 1: 10, 2: 20 }, { gtns: ['226', '338'] });
  await campus.run(JAN1);
  await campus.paste('replace', { period: JAN1, replaceRevision: 1, only: 'shps' });
  await campus.pay(DAY, { 1: 10 }, { gtns: ['226', '338'] });
  await hold(campus, JAN1);
  expect((await status(envOf(store), {})).json.periods[0].verdict.text).toContain(': 10.00 waits');
});

test.concurrent('a void that is repeated is told that the period is void', async ({ store }) => {
  const campus = await tinyCampus(store);
  await campus.run(JAN1);
  await campus.ask('void', { period: JAN1, revision: 1 });
  const { outcome } = await request(store.db, 'void', { period: JAN1, revision: 1 });
  expect([outcome.includes('already void'), outcome.includes('fsa run')]).toEqual([true, false]);
});

test.concurrent.for([
  ['paused', { paused: true, drift: [], decemberRunDay: 28 }],
  ['missing', null],
])(
  'with the Schedule %s, the desk says that the next period will not run',
  async ([word, schedule], { store }) => {
    await tinyCampus(store);
    const page = await readFrontPage(
      { ...SETTINGS, db: store.db, id: '1', describeDeployment: async () => ({ schedule }) },
      {},
    );
    const text = deskDetails({ page }, []);
    expect(text).toMatch(new RegExp(`will not run at [-0-9 :]+ Pacific, since the Schedule is ${word}`));
    expect(text).not.toContain(' runs at ');
  },
);

test.concurrent(
  "a run's page counts the warnings that it lists, and gives each vendor's total",
  async ({ store }) => {
    const campus = await tinyCampus(store);
    await store.db.query(`update pps.ppppay set address_state = 'ZZ'`);
    await campus.pay(DAY, { 1: 10 }, { gtns: ['226', '227'] });
    const { report: sealed } = await campus.run(JAN1);
    const page = runDetails({
      request: { period: JAN1 },
      step: 'done',
      report: sealed,
      stops: [],
      holdBack: [],
      sending: [],
      answers: [],
    });
    const listed = page.split('**Warnings**')[1].match(/^- /gm).length;
    expect(sealed.files.flatMap(({ messages }) => messages).length).toBeGreaterThan(listed);
    expect(page).toContain(`with ${listed} warnings`);
    expect(page).toMatch(/FSA467[^]*In all: 20.00/);
  },
);

test.concurrent('an empty CONEXIS file is delivered with a warning', async () => {
  expect((await write('ppp467', [])).messages).toMatchObject([{ code: 'FSA-245', severity: 'warning' }]);
  expect((await write('ppp466', [])).messages).toEqual([]);
});

test.concurrent(
  'somebody who has left has nothing left to deduct, and the newest deduction comes first',
  async ({ store }) => {
    const campus = await tinyCampus(store);
    for (const day of [DAY, '2009-01-12']) await campus.pay(day, { 1: 10 });
    await campus.run(JAN1);
    await store.db.query(`update pps.pppben set health_fsa_term_date = '2009-01-31'`);
    const { json, text } = await explain(envOf(store), '1');
    expect(json.plans.map(({ leftCents }) => leftCents)).toEqual([0, 0]);
    expect(text).toMatch(/Left to deduct[^]*^2009-01-12 .*FSA467.S1JAN09\n2009-01-10 /m);
  },
);

test.concurrent(
  'a load that has committed does not fail for want of a forecast',
  async ({ store, folder }) => {
    const campus = await tinyCampus(store);
    await store.db.query('drop view pps.pppvzdbl_dbl');
    const { json, text } = await load(
      envOf(store),
      folderWith(folder, csvFiles(cycle('XX', DAY, DAY, [[1, '226', '1.00']]))),
      {},
    );
    expect([json.cycles.length, await campus.indicators()]).toEqual([1, { [`XX ${DAY}`]: 'N' }]);
    expect(text).toContain('The load is done');
  },
);

test("a failure to read the concerns for a run's page is logged", async () => {
  const log = { warn: vi.fn() };
  const step = { describeDeployment: () => Promise.reject(new Error('secret')) };
  expect(await asyncLocalStorage.run({ log }, () => readConcerns(step, { period: JAN1 }))).toEqual({});
  expect(log.warn.mock.calls).toEqual([
    [expect.stringContaining('could not be read'), { error: expect.not.stringContaining('secret') }],
  ]);
});
