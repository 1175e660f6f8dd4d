// Each kind of concern is brought about, seen on every screen, and ended by its own remedy as it is offered.
import { rmSync } from 'node:fs';
import { expect } from 'vitest';
import { migrate } from '../../../client/commands/migrate.js';
import { reconcileStatement } from '../../../client/commands/reconcile-statement.js';
import { report } from '../../../client/commands/report.js';
import { schedule } from '../../../client/commands/schedule.js';
import { send } from '../../../client/commands/send.js';
import { status } from '../../../client/commands/status.js';
import { voidCommand } from '../../../client/commands/void.js';
import { reservePort } from '../../../dev/ports.js';
import { keepCorrection } from '../../../ledger/cycles/corrections.js';
import { KINDS } from '../../../reports/concerns/list.js';
import { scheduleHandle } from '../../../runtime/schedule.js';
import { alertsAt, checkAlerts } from '../../support/alerts.js';
import { eventually, PERIOD } from '../../support/campus.js';
import { fsa } from '../../support/cli.js';
import { asAdmin } from '../../support/database.js';
import { refusal } from '../../support/drop.js';
import { folderWith } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { csvFiles, idOf, people } from '../../support/payroll.js';
import { paid, sure } from '../../support/restoring.js';
import { startWebhook } from '../../support/webhook.js';
import path from 'node:path';

const NEXT = '2009-01-S2';
const UNION = `${'A'.repeat(148)}\n`;
const withoutSsn = ({ db }) => db.query(`update pps.ppppay set ssn = '' where employee_id = $1`, [idOf(1)]);
const vanish = ({ drop }, name) =>
  drop.once('rename', (perform, from) => (rmSync(path.join(drop.root, from)), perform()), name);
const since = ({ db }, days) =>
  db.query(`update fsa.campus set since = now() - make_interval(days => $1)`, [days]);
const ONLY_COMMANDS = ['desk', 'run', 'alert', 'metrics'];

/**
 * `cause` brings it about, and may return words for the remedy's placeholders. `mend` is what the remedy says to do
 * first. `notOn` are the screens that cannot show it: the worker's, if the worker is cut off, and those without a forecast.
 */
const SCENES = {
  'wrong-database': {
    async cause(campus, folder) {
      await campus.db.query(`delete from fsa.journal where event ->> 'kind' = 'file'`);
      return { DIR: folder };
    },
  },
  'read-only': {
    notOn: ONLY_COMMANDS,
    cause: ({ id }) => asAdmin(`alter database campus_${id} set default_transaction_read_only = on`),
    mend: ({ id }) => asAdmin(`alter database campus_${id} reset default_transaction_read_only`),
  },
  'no-temporal': {
    notOn: ONLY_COMMANDS,
    cause: async (campus) =>
      void (campus.env = { ...campus.env, TEMPORAL_ADDRESS: `127.0.0.1:${await reservePort()}` }),
    mend: (campus, env) => void (campus.env = env),
  },
  'no-worker': { notOn: ONLY_COMMANDS, cause: ({ worker }) => worker.drain() },
  'no-schedule': { cause: (campus) => scheduleHandle(campus).delete() },
  'paused-schedule': { cause: (campus) => scheduleHandle(campus).pause() },
  'drifted-schedule': {
    cause: (campus) =>
      scheduleHandle(campus).update((old) => ({ ...old, spec: { ...old.spec, timezone: 'UTC' } })),
  },
  unfinished: {
    async cause(campus) {
      await campus.run(NEXT);
      campus.drop.always('remove', () => refusal('EACCES'));
      await voidCommand(campus.env, NEXT, sure).catch(() => {});
    },
    mend: ({ drop }) => drop.disarm(),
  },
  proposal: {
    async cause(campus) {
      await migrate(campus.env, { signatures: '2' });
      await campus.load(paid('XX', '2009-01-10', { 1: '15.00', 2: '20.00' }));
      const request = { cycleCode: 'XX', cycleEndDate: '2009-01-10', reason: 'corrected' };
      await campus.handle('ops').executeUpdate('reprocessCycle', { args: [request] });
    },
  },
  stopped: { remedy: 1, cause: (campus) => withoutSsn(campus).then(() => campus.run(NEXT)) },
  held: { remedy: 1, cause: (campus) => campus.run('2008-01-S1') },
  'waiting-file': { remedy: 1, cause: (campus) => (vanish(campus, 'FSA467'), campus.run(NEXT)) },
  overdue: { cause: (campus) => campus.seal(NEXT).then(() => {}) },
  'never-ran': { cause: (campus) => since(campus, 120) },
  'waiting-other-file': {
    remedy: 1,
    async cause(campus, folder) {
      vanish(campus, 'UNION495');
      await send(campus.env, 'UNION495', path.join(folderWith(folder, { UNION }), 'UNION'), {
        date: '2009-01-31',
      });
    },
  },
  'overdue-other-file': {
    settings: { FSA_WATCH_FILES: 'UNION495' },
    async cause(campus, folder) {
      await since(campus, 45);
      const { subject } = (await status(campus.env, {})).json.deadlines[0];
      const month = new Date(`1 ${subject.slice(-5, -2)} 20${subject.slice(-2)} UTC`)
        .toISOString()
        .slice(0, 10);
      return { KIND: 'UNION495', PATH: path.join(folderWith(folder, { UNION }), 'UNION'), DATE: month };
    },
  },
  'run-at-risk': {
    notOn: ['run', 'report'],
    alertedAt: '2009-01-31T20:00Z',
    cause: (campus, folder) =>
      withoutSsn(campus).then(() => ({ DIR: folderWith(folder, csvFiles(people([1, 2]))) })),
  },
  'left-on-drop': {
    async cause(campus) {
      campus.drop.always('remove', () => refusal('EACCES'));
      campus.drop.once('write', () => refusal('ENOSPC'), 'FSA467');
      await campus.run(NEXT);
    },
    mend: (campus) => (campus.drop.disarm(), campus.run('2009-02-S1')),
  },
  statement: {
    async cause(campus, folder) {
      const rows = (first) =>
        `employee_id,plan,plan_year,contributions\n1,health,2009,${first}\n2,health,2009,20.00\n`;
      const both = folderWith(folder, { short: rows('7.50'), right: rows('10.00') });
      const words = { VENDOR: 'conexis', PERIOD, FILE: path.join(both, 'right') };
      await reconcileStatement(campus.env, {
        statement: path.join(both, 'short'),
        vendor: 'conexis',
        through: PERIOD,
      });
      return words;
    },
  },
  'lost-correction': {
    // The restore tests bring this about. Here it need only be listed.
    cause: ({ db }) =>
      keepCorrection(db, { kind: 'take-back', subject: PERIOD, requestedBy: 'ann', state: 'lost' }, []).then(
        () => {},
      ),
  },
  'open-item': {
    cause: (campus) => campus.load(paid('XX', '2009-01-10', { 1: '15.00', 2: '20.00' })).then(() => {}),
  },
};

/** Each screen wraps, escapes or quotes in its own way. */
const letters = (text) => text.replace(/&#?\w+;/g, '').replace(/[^A-Za-z0-9]/g, '');

test.concurrent.for(Object.keys(KINDS))('%s', async (kind, { idle: campus, defer, folder }) => {
  const { cause, mend, remedy = 0, notOn = [], settings, alertedAt } = SCENES[kind];
  const webhook = await startWebhook(defer);
  const env = Object.assign(campus.env, {
    FSA_SFTP_ROOT: path.dirname(campus.env.FSA_SFTP_DIR),
    ...settings,
  });
  await campus.load({ ...people([1, 2]), ...paid('XX', '2009-01-10', { 1: '10.00', 2: '20.00' }) });
  await schedule(env, 'apply');
  campus.worker = await campus.startWorker();
  await campus.run();
  const listed = async () =>
    (await status(campus.env, {})).json.concerns.filter((concern) => concern.kind === kind);
  expect(await listed()).toEqual([]);

  const words = await cause(campus, folder);
  const [concern] = await listed();
  const screens = {
    status: async () => (await status(campus.env, {})).text,
    report: async () => (await report(campus.env, PERIOD, { html: true })).text,
    desk: () =>
      campus
        .handle('ops')
        .signal('refresh')
        .then(() => campus.details('ops')),
    run: () =>
      campus
        .start()
        .then((run) => run.result())
        .then(() => campus.details()),
    alert: () => checkAlerts(campus, webhook).then(() => webhook.bodies.map(({ text }) => text).join()),
  };
  if (alertedAt)
    expect(await alertsAt(campus.db, alertedAt, [kind])).toEqual([expect.stringContaining(concern.lines[0])]);
  for (const [name, look] of Object.entries(screens))
    if (!notOn.includes(name) && !(name === 'alert' && alertedAt))
      await eventually(async () => expect(letters(await look()), name).toContain(letters(concern.sentence)));
  if (!notOn.includes('metrics'))
    await eventually(async () =>
      expect(await (await fetch(`http://127.0.0.1:${campus.worker.httpPort}/metrics`)).text()).toMatch(
        new RegExp(`^fsa_concerns\\{kind="${kind}"\\S* [1-9]`, 'm'),
      ),
    );

  await mend?.(campus, env);
  const [, ...args] =
    concern.remedies[remedy]?.command
      .split(' ')
      .map((word) => ({ TEXT: 'as offered', ...words })[word] ?? word) ?? [];
  if (args[0] === 'worker') await campus.spawnWorker();
  else if (args.length > 0) {
    const { code, stderr } = await fsa(args, campus.env, 'yes\n');
    expect([0, 3], stderr).toContain(code);
  }
  await eventually(async () => expect((await listed()).filter(({ id }) => id === concern.id)).toEqual([]));
});
