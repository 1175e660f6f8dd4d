// For each entry of the request table: a campus on which it is the right thing to ask, and a way to change its plan.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { reconcile } from '../../reports/reconcile.js';
import { eventually, PERIOD } from './campus.js';
import { CONEXIS } from './files.js';
import { idOf, people } from './payroll.js';
import { request } from './requests.js';
import { paid } from './restoring.js';

const DAY = '2009-01-10';
const CYCLE = { cycleCode: 'XX', cycleEndDate: DAY };
const loading = (campus, amounts) => () => campus.load(paid('XX', DAY, amounts));
/** The totals stay as they were. */
const swapping = (campus) => loading(campus, { 1: '20.00', 2: '10.00' });

async function begin(campus, settings) {
  await campus.load({ ...people([1, 2, 3]), ...paid('XX', DAY, { 1: '10.00', 2: '20.00' }) });
  await campus.startWorker(settings);
}
const ran = async (campus, settings) => (await begin(campus, settings), campus.run());
const vanishing = ({ drop }) =>
  drop.once('rename', (perform, from) => (rmSync(path.join(drop.root, from)), perform()), CONEXIS);

async function unconfirmed(campus) {
  vanishing(campus);
  await ran(campus);
  const ticketNow = async () =>
    (await campus.db.query('select ticket, state from fsa.file where name = $1', [CONEXIS]))[0];
  async function change() {
    const { ticket } = await ticketNow();
    vanishing(campus);
    await request(campus.db, 'resend', { file: CONEXIS, ticket: String(ticket) });
    await campus.retry();
    await eventually(async () => expect((await ticketNow()).state).toBe('unconfirmed'));
  }
  return { ask: { file: CONEXIS }, change };
}

export const SCENES = {
  async approve(campus) {
    await ran(campus, { FSA_REVIEW: 'always' });
    return { ask: { period: PERIOD }, change: () => swapping(campus)().then(() => campus.retry()) };
  },
  async holdBack(campus) {
    await ran(campus, { FSA_REVIEW: 'always' });
    return { ask: { period: PERIOD, holdBack: [idOf(1)] }, change: swapping(campus) };
  },
  confirm: unconfirmed,
  resend: unconfirmed,
  async reprocess(campus) {
    await ran(campus);
    await loading(campus, { 1: '15.00', 2: '20.00' })();
    return { ask: CYCLE, change: loading(campus, { 1: '10.00', 2: '25.00' }) };
  },
  async replace(campus) {
    await ran(campus);
    return { ask: { period: PERIOD, replaceRevision: 1 }, change: swapping(campus) };
  },
  async cancel(campus) {
    await ran(campus);
    await campus.db.query(`update pps.ppppay set ssn = '' where employee_id = $1`, [idOf(1)]);
    const replace = () => request(campus.db, 'replace', { period: PERIOD, revision: 1 });
    await replace();
    // The files were kept after all, and then discarded after all.
    return {
      ask: { period: PERIOD },
      change: () => request(campus.db, 'cancel', { period: PERIOD }).then(replace),
    };
  },
  async withdraw(campus) {
    await ran(campus);
    const whole = { period: PERIOD, revision: 1 };
    const { correction } = await request(campus.db, 'void', {
      ...whole,
      only: 'conexis',
      employees: [idOf(1)],
    });
    const change = () => request(campus.db, 'void', { ...whole, only: 'shps', employees: [idOf(1)] });
    return { ask: { correction }, change };
  },
  async void(campus) {
    await ran(campus);
    const change = () =>
      request(campus.db, 'replace', { period: PERIOD, revision: 1 }).then(() =>
        request(campus.db, 'cancel', { period: PERIOD }),
      );
    return { ask: { period: PERIOD, revision: 1 }, change };
  },
  async settle(campus) {
    await ran(campus);
    await loading(campus, { 1: '5.00', 2: '20.00' })();
    const [{ id }] = (await reconcile(campus.db, 'except-65')).openItems;
    return { ask: { item: id }, change: loading(campus, { 1: '10.00', 2: '15.00' }) };
  },
  purge: async (campus) => (await begin(campus), { ask: CYCLE, change: swapping(campus) }),
  cutOver: async (campus) => (
    await begin(campus),
    { ask: { before: '2009-01-12' }, change: swapping(campus) }
  ),
};

/** Everything that a request could change: the database, the drop and the run. A waiting run rebuilds its draft by itself. */
export async function stateOf(campus) {
  const rows = [
    'fsa.ledger',
    'pps.pppshp',
    'pps.pppdrc',
    'fsa.cycle',
    'fsa.journal',
    'fsa.replacement',
    'fsa.correction',
    'fsa.hold_back',
    'fsa.cut_over',
    'fsa.unfinished',
    `(select name, version, state, ticket, purged_at from fsa.file where state <> 'draft')`,
    '(select ticket from fsa.hold where approved_at is not null)',
  ].map((from, at) => `select ${at} || t::text as row from ${from} t`);
  const { events = [] } = await campus
    .handle()
    .fetchHistory()
    .catch(() => ({}));
  return {
    rows: await campus.db.query(`${rows.join(' union all ')} order by 1`),
    drop: [campus.drop.names(), campus.drop.published.length],
    run: [
      events[0]?.eventTime,
      events.filter(
        (event) =>
          event.workflowExecutionSignaledEventAttributes ??
          event.workflowExecutionCancelRequestedEventAttributes,
      ).length,
    ],
  };
}

/** Waits until the period's run, if there is one, has done all that it can. */
export const atRest = (campus) =>
  eventually(async () => {
    const running = await campus
      .handle()
      .describe()
      .then(
        ({ status }) => status.name === 'RUNNING',
        () => false,
      );
    const { step, sending } = running ? await campus.handle().query('status') : { step: 'stopped' };
    expect(step === 'stopped' || (step === 'deliver' && sending.length === 0)).toBe(true);
  });
