import { expect } from 'vitest';
import { load } from '../../client/commands/load.js';
import { preview } from '../../client/commands/preview.js';
import { schedule } from '../../client/commands/schedule.js';
import { status } from '../../client/commands/status.js';
import { forecastRuns, listComingRuns } from '../../reports/forecast.js';
import { comingRuns, isLastDayBeforeClosure } from '../../payroll/coming-runs.js';
import { addDays } from '../../payroll/dates.js';
import { parsePeriod } from '../../payroll/periods.js';
import { readSettings } from '../../runtime/settings.js';
import { alertsAt, checkAlerts } from '../support/alerts.js';
import { eventually } from '../support/campus.js';
import { folderWith } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { csvFiles, cycle, people } from '../support/payroll.js';
import { startWebhook } from '../support/webhook.js';

const CALENDAR = { runHour: 6, decemberRunDay: 28 };
const SETTINGS = readSettings({}, ['rules', 'review']);
const unwrapped = (text) => text.replace(/\s+/g, ' ');
const nextPeriod = () => parsePeriod(comingRuns(new Date(), CALENDAR, [])[0].period);

/** Two monthly cycles with one check date, which holds a run of any size. */
function twins(year) {
  const [a, b] = ['01-10', '01-11'].map((day) =>
    cycle('MO', `${year}-${day}`, `${year}-01-12`, [[1, '226', '10.00']]),
  );
  return { ...people([1]), ppppir: [...a.ppppir, ...b.ppppir], pppdrc: [...a.pppdrc, ...b.pppdrc] };
}

test.for([
  ['2009-06-16T12:59Z', [], ['2009-06-S1']],
  ['2009-06-16T13:00Z', [], ['2009-06-S2']],
  ['2009-06-10T13:00Z', ['2009-06-S1'], ['2009-06-S2']],
  ['2009-12-21T20:00Z', [], ['2009-12-S3', '2009-12-S2']],
  ['2009-12-21T20:00Z', ['2009-12-S3'], ['2009-12-S2']],
  ['2009-12-21T20:00Z', ['2009-12-S2'], ['2009-12-S3']],
  ['2009-12-21T20:00Z', ['2009-12-S2', '2009-12-S3'], ['2010-01-S1']],
  ['2009-12-29T20:00Z', [], ['2009-12-S2']],
])('at %s, with %j sealed, the coming runs are %j', ([now, sealed, coming]) => {
  expect(comingRuns(new Date(now), CALENDAR, sealed).map(({ period }) => period)).toEqual(coming);
});

test.for(['2009-12-23', '2022-12-22', '2023-12-22', '2018-12-21'])(
  '%s is the last working day before the closure',
  (last) => {
    const days = Array.from({ length: 365 }, (_, at) => addDays(`${last.slice(0, 4)}-01-01`, at));
    expect(days.filter(isLastDayBeforeClosure)).toEqual([last]);
  },
);

test.concurrent(
  'load, preview, status and the desk all say that the next run will be held',
  async ({ idle, folder }) => {
    const { id, reportingYear } = nextPeriod();
    await idle.startWorker();
    await schedule(idle.env, 'apply');
    expect((await status(idle.env, {})).text).not.toContain('nothing is known');

    const held = new RegExp(`${id} runs at [^.]*\\. It would be held\\.[*\\s-]*FSA-402`);
    expect((await load(idle.env, folderWith(folder, csvFiles(twins(reportingYear))), {})).text).toMatch(held);
    expect((await preview(idle.env, id, { out: folder })).text).toContain('would be held');
    const { text, json } = await status(idle.env, {});
    expect(unwrapped(text)).toMatch(held);
    expect([json.obstacles, text.includes('nothing is known')]).toEqual([
      [expect.stringContaining('FSA-402')],
      false,
    ]);
    await eventually(async () => expect(await idle.details('ops')).toMatch(held));

    const purge = { cycleCode: 'MO', cycleEndDate: `${reportingYear}-01-11`, reason: 'loaded twice' };
    await idle.handle('ops').executeUpdate('purge', { args: [purge] });
    await eventually(async () =>
      expect(await idle.details('ops')).toMatch(/Needs a person\s+Nothing\.[^]*send 10\.00 from 1 pay cycle/),
    );
    expect((await status(idle.env, {})).text).toContain('nothing is known to hold it');
    expect((await idle.run(id, { early: true })).json.status).toBe('delivered');
    expect((await status(idle.env, {})).json.nextRun.period).not.toBe(id);
  },
);

test.concurrent(
  'a load names the run that waits for it, and its advice ends the wait',
  async ({ idle, folder }) => {
    const payroll = (amount) => {
      const { ppppir, pppdrc } = cycle('MO', '2008-12-31', '2009-01-02', [[1, '226', amount]]);
      return folderWith(folder, csvFiles({ ...people([1]), ppppir, pppdrc }));
    };
    const advice = 'If this load corrects it, run: fsa retry 2009-01-S1';
    expect((await load(idle.env, payroll('99999.00'), {})).text).not.toContain(advice);
    await idle.startWorker();
    expect((await idle.run()).exitCode).toBe(3);
    expect((await load(idle.env, payroll('10.00'), {})).text).toContain(advice);
    expect((await idle.retry()).json.status).toBe('delivered');
    expect((await load(idle.env, payroll('10.00'), {})).text).not.toContain(advice);
  },
);

test('before the closure, the alert covers S2 as well as S3', async ({ store }) => {
  await store.load(twins(2009));
  const alerts = (day) => alertsAt(store.db, `2009-12-${day}T20:00Z`, ['run-at-risk']);
  expect(await alerts(22)).toEqual([]);
  const atRisk = /^2009-12-S2 runs on 2010-01-01, while the campus is closed\. It would be held\.\nFSA-402/;
  expect(await alerts(23)).toEqual([expect.stringMatching(atRisk)]);

  await store.db.query(`update pps.ppppay set ssn = ''`);
  expect(await alerts(27)).toEqual([
    expect.stringMatching(/S3 runs tomorrow[^]*would be held[^]*000000001[^]*S2 runs on 2010-01-01/),
  ]);
});

test('a forecast is worked out once, and again when payroll changes, even with triggers off', async ({
  store,
}) => {
  await store.load({ ...people([1]), ...cycle('MO', '2009-01-10', '2009-01-10', [[1, '226', '10.00']]) });
  let extractions = 0;
  const counting = {
    ...store.db,
    transaction: (work, mode) =>
      store.db.transaction((tx) => work({ ...tx, copyOut: (sql) => (extractions++, tx.copyOut(sql)) }), mode),
  };
  const runs = await listComingRuns(store.db, new Date('2009-01-12'), CALENDAR);
  const look = async (settings = SETTINGS) => {
    const [{ cents, stops, findings }] = await forecastRuns(counting, settings, runs);
    return [extractions, cents, [...stops, ...findings].length];
  };
  const unseen = (sql) =>
    store.db.transaction((tx) => tx.query(`set local session_replication_role = replica; ${sql}`));

  expect([await look(), await look()]).toEqual([
    [1, 1000, 0],
    [1, 1000, 0],
  ]);
  await unseen('update pps.pppdrc set gtn_amt = 11');
  expect(await look()).toEqual([2, 1100, 0]);
  expect(await look(readSettings({ FSA_REVIEW: 'always' }, ['rules', 'review']))).toEqual([3, 1100, 1]);
  await unseen(`update pps.ppppay set ssn = ''`);
  expect(await look()).toEqual([4, 1100, 2]);
});

test('a broken view is said to be broken, and hides nothing else', async ({ store }) => {
  await store.loadExample('first-load');
  await store.db.query('drop view pps.pppvzfad_fad');
  const { text } = await status({ DATABASE_URL: store.url }, { all: true });
  expect(unwrapped(text)).toMatch(/could not be worked out.*Unprocessed cycle/);
});

test.concurrent(
  'periods that never ran are one line in status, on the desk and in the alerts',
  async ({ idle, defer }) => {
    const webhook = await startWebhook(defer);
    await idle.loadExample('first-load');
    await idle.db.query(`insert into fsa.campus values ($1, '2009-01-02')`, [idle.id]);
    await idle.startWorker();
    const line = /\d{3} periods from 2009-01-S1 to \S+ are late, and never ran here/;

    const { text, json } = await status(idle.env, {});
    expect([line.test(text), text.split('\n').length < 60, json.periods.length > 300]).toEqual([
      true,
      true,
      true,
    ]);
    await eventually(async () => expect(await idle.details('ops')).toMatch(line));
    expect((await idle.details('ops')).length).toBeLessThan(6000);
    await checkAlerts(idle, webhook);
    expect(webhook.bodies.filter((body) => body.text.includes('late'))).toMatchObject([
      { text: expect.stringMatching(line) },
    ]);
  },
);

test.concurrent(
  'the desk lists ten of many open items, and says so when it cannot be brought up to date',
  async ({ idle }) => {
    const everyone = Array.from({ length: 150 }, (_, at) => at + 1);
    await idle.load({
      ...people(everyone),
      ...cycle(
        'MO',
        '2009-01-10',
        '2009-01-10',
        everyone.map((n) => [n, '226', '1.00']),
      ),
    });
    await idle.seal('2009-01-S1', { holdBack: everyone.slice(1).map((n) => String(n).padStart(9, '0')) });
    await idle.startWorker();
    await eventually(async () => expect(await idle.details('ops')).toMatch(/149 items[^]*139 more items/));
    expect((await idle.details('ops')).length).toBeLessThan(10_000);

    await idle.db.query('alter table fsa.run rename to away');
    await eventually(async () =>
      expect(await idle.details('ops')).toContain('could not be brought up to date'),
    );
    await idle.db.query('alter table fsa.away rename to run');
    await eventually(async () =>
      expect(await idle.details('ops')).not.toContain('could not be brought up to date'),
    );
  },
);
