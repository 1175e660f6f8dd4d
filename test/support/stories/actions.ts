// Where a story can start, and all that can happen next.
import { moneyIn } from '../../../payroll/verdict.js';
import { idOf } from '../payroll.js';
import { remediesOn, runNext } from './operator.js';
import { paste, tryOut } from './pasting.js';
import { actOnNotice, followStatement, rejectRecord } from './rejections.js';
import { look } from './screen.js';
import { idIn, mainframeRuns, PERIODS } from './world.js';

/** The latest biweekly cycles with deductions: as a rule, one that was sent and one that is due. */
const recent = ({ payroll }) =>
  Object.entries(payroll)
    .filter(([, { rows }]) => rows.length > 1)
    .slice(-2);
const withRows = (cycles, change) =>
  Object.fromEntries(cycles.map(([name, cycle]) => [name, { ...cycle, rows: change(cycle.rows) }]));
const loadWithout = (stage, n) =>
  stage.load(withRows(recent(stage.world), (rows) => rows.filter(([who]) => who !== n)));

/** A cut-over must take a cycle to have gone as it is loaded, so one that waits for a cut-over is never corrected. */
function correct(stage, { untold }) {
  const raised = (rows) => rows.map(([n, gtn, cents]) => [n, gtn, n === 1 ? cents + 1000 : cents]);
  const cycles = withRows(recent(stage.world).slice(0, 1), raised);
  if (Object.keys(cycles).some((name) => untold[name]?.isBooked === false)) return false;
  Object.assign(stage.world.payroll, cycles);
  return stage.load(cycles);
}

async function mainframe(stage) {
  await stage.untilDue();
  mainframeRuns(stage.world, (await look(stage)).booked);
}

async function missPeriod(stage) {
  await stage.untilDue();
  stage.world.isRun = true;
  await runNext(stage);
}

/** The requests that no concern offers, since only somebody outside can give the reason for them. */
function unprompted({ tables, payroll, at, loaded }, { latest, sealed, corrections }) {
  const [current, old = current] = [tables.at(-1), tables.at(-2)];
  const { lastPeriod, table } = current;
  const lost = table
    .filter((row) => row.sent && payroll[`${row.code} ${row.endDate}`].rows.length > 0)
    .at(-2);
  const lacking = table.filter((row) => row !== lost);
  const { code: cycleCode, endDate: cycleEndDate } = Object.values(payroll).at(-1);
  const { period, revision } = latest ?? {};
  const replacing = { period, replaceRevision: revision };
  const before = sealed.slice(0, -1).findLast(({ files }) => moneyIn(files) !== 0);
  const withdrawable = corrections.filter(({ kind }) => kind !== 'give-back');
  return {
    'cut over': ['cutOver', current],
    'cut over with no last period': ['cutOver', { table }],
    'cut over by date': [
      'cutOver',
      { before: PERIODS[PERIODS.findIndex(({ id }) => id === lastPeriod) + 1].from },
    ],
    'cut over with the older table': ['cutOver', { table: old.table }],
    'cut over with the older table and the right last period': ['cutOver', { lastPeriod, table: old.table }],
    'cut over with a table that lacks a row': ['cutOver', { lastPeriod, table: lacking }],
    'cut over with a table that lacks a row, and no last period': ['cutOver', { table: lacking }],
    'purge the newest cycle': ['purge', { cycleCode, cycleEndDate }],
    ...(latest && {
      void: ['void', { period, revision }],
      'take back a record': ['void', { period, revision, only: 'conexis', employees: [idIn(loaded, 1)] }],
      'take back a record under its old ID': [
        'void',
        { period, revision, only: 'conexis', employees: [idOf(1)] },
      ],
      replace: ['replace', replacing],
      'replace one file': ['replace', { ...replacing, only: 'conexis' }],
      'cancel the replacement': ['cancel', { period }],
    }),
    ...(before && {
      'void the period before': ['void', { period: before.period, revision: before.revision }],
    }),
    ...Object.fromEntries(
      withdrawable.map(({ id, kind }) => [`withdraw the ${kind}`, ['withdraw', { correction: id }]]),
    ),
    'hold somebody back': ['holdBack', { period: PERIODS[at].id, holdBack: [idOf(2)] }],
  };
}

/** `earlier` are the actions of the screen before. Each action's `act` is false if it changed nothing. */
export async function actionsOn(stage, screen, earlier) {
  const offers = remediesOn(stage, screen)
    .filter(({ request }) => request)
    .map((offer) => [`${offer.request} ${offer.about}${offer.ask.release ? ' (release)' : ''}`, offer]);
  for (const [name, [request, ask]] of Object.entries(unprompted(stage.world, screen))) {
    const offer = await tryOut(stage, request, ask);
    if (offer && !offers.some(([, other]) => other.ticket === offer.ticket)) offers.push([name, offer]);
  }
  const pasting = (name, offer) => ({ name, offer, act: () => paste(stage, offer) });
  const stale = earlier.filter(
    ({ offer, isStale }) =>
      offer &&
      !isStale &&
      !offers.some(([, fresh]) => fresh.request === offer.request && fresh.ticket === offer.ticket),
  );
  const run = (options) => () =>
    screen.waiting ? stage.run(screen.waiting, options) : runNext(stage, options);
  const { older, vendors, loaded, at, hasStatements, since } = stage.world;
  // Nothing links two IDs if one load changes both the ID and the SSN.
  const hadBlankSsn = [loaded, stage.backup.loaded, ...since.flatMap((step) => step.loaded ?? [])].some(
    ({ lacksSsn }) => lacksSsn,
  );
  const others = {
    run: run(),
    'run, and lose the file unseen': run({ rename: 'lost' }),
    'run, and lose only the answer': run({ rename: 'arrived' }),
    ...(PERIODS[at].id >= '2026' &&
      !screen.waiting && { 'run with the prior year': run({ includePriorYear: true }) }),
    'load a sound export': () => stage.load(stage.world.payroll, false),
    'load a correction': () => correct(stage, screen),
    'load an export without employee 1': () => loadWithout(stage, 1),
    'load an export without employee 2': () => loadWithout(stage, 2),
    ...(!loaded.isRenamed && { 'load an export with a blank SSN': () => stage.load({}, true) }),
    ...(!hadBlankSsn && { 'change an ID': () => stage.load({}, false, true) }),
    ...(hasStatements && {
      'the vendor rejects a record, and says nothing': () => rejectRecord(stage.world, -1),
      'compare a statement': async () => Boolean(await stage.compareStatement()),
      'compare a statement, and follow it': () => followStatement(stage),
      "act on the vendor's notice": () => actOnNotice(stage, screen),
    }),
    ...(older && { 'load the export before again': () => stage.load(older.cycles, older.lacksSsn) }),
    // Falling back begins by finishing or cancelling any run that waits.
    ...(!screen.concerns.some(({ kind }) => ['held', 'stopped', 'waiting-file'].includes(kind)) && {
      'the mainframe runs': () => mainframe(stage),
    }),
    ...(screen.latest && !screen.waiting && { 'miss a period, and run the next': () => missPeriod(stage) }),
    'back up': () => stage.backUp(),
    [`turn SHPS ${vendors.length > 1 ? 'off' : 'on'}`]() {
      stage.world.vendors = vendors.length > 1 ? ['ppp467'] : ['ppp466', 'ppp467'];
      stage.note({ vendors: stage.world.vendors });
    },
  };
  return [
    ...offers.map(([name, offer]) => pasting(name, offer)),
    ...stale.map(({ name, offer }) => ({
      ...pasting(`${name}, from the screen before`, offer),
      isStale: true,
    })),
    ...Object.entries(others).map(([name, act]) => ({ name, act })),
  ];
}

/** The mainframe runs each period from `first` to `last`. Payroll's cycles before `first` are of no interest. */
async function mainframeUntil(stage, first, last) {
  const { world } = stage;
  world.from = PERIODS.find(({ id }) => id === first).from;
  world.at = PERIODS.findIndex(({ id }) => id === first) - 1;
  while (PERIODS[world.at]?.id !== last) await mainframe(stage);
}

async function goLive(stage, first, last) {
  await mainframeUntil(stage, first, last);
  await paste(stage, { request: 'cutOver', ask: stage.world.tables.at(-1) });
}

/** Each leaves a backup that is at least one step old. */
export const STARTS = {
  async 'before go-live'(stage) {
    await mainframeUntil(stage, '2025-02-S1', '2025-02-S2');
    await stage.backUp();
    await mainframe(stage);
    await stage.untilDue();
  },
  async 'mid-year, after a short export'(stage) {
    await goLive(stage, '2025-05-S1', '2025-05-S2');
    await stage.backUp();
    await runNext(stage);
    await stage.untilDue();
    await loadWithout(stage, 1);
  },
  async 'held, after the mainframe ran once more'(stage) {
    await goLive(stage, '2025-08-S1', '2025-08-S2');
    await stage.backUp();
    await mainframe(stage);
    await runNext(stage);
  },
  async 'January, with somebody held back from December'(stage) {
    await goLive(stage, '2025-11-S1', '2025-11-S2');
    await runNext(stage, { holdBack: [idOf(1)] });
    await stage.backUp();
    await runNext(stage);
    await runNext(stage, { holdBack: [idOf(1)] });
    await stage.untilDue();
  },
  async 'the vendor has rejected one of two equal records'(stage) {
    await goLive(stage, '2025-02-S1', '2025-02-S2');
    await runNext(stage);
    await stage.backUp();
    await runNext(stage);
    stage.world.hasStatements = true;
    rejectRecord(stage.world, 0);
  },
  async 'mid-December'(stage) {
    await goLive(stage, '2025-11-S1', '2025-11-S2');
    await stage.backUp();
    await runNext(stage);
  },
};
