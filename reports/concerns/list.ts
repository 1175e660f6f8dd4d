// The one list of what needs a person. Status, the desk, a run's page, the report, alerts and metrics all read it.
import { createHash } from 'node:crypto';
import type { Database } from '../../database/connection.js';
import { inBackground } from '../../database/in-background.js';
import { atOneInstant } from '../../database/transactions.js';
import type { Cents, Concern, Verdict } from '../../interface/types.js';
import { tally } from '../../ledger/amounts/entries.js';
import type { LedgerView } from '../../ledger/open-items/item.js';
import { viewLedger } from '../../ledger/open-items/open-items.js';
import { pendingEntries } from '../../ledger/open-items/owed-items.js';
import { withTickets } from '../../ledger/requests/table.js';
import type { Calendar } from '../../payroll/coming-runs.js';
import { campusDate } from '../../payroll/dates.js';
import type { Watch } from '../../payroll/other-files/deadlines.js';
import { wayOf } from '../../payroll/requests/remedies.js';
import { notTied } from '../../payroll/review/balance-rules.js';
import { verdictOf, type PeriodFacts } from '../../payroll/verdict.js';
import { lastDifferences } from '../audit-facts.js';
import { forecastRuns, listComingRuns, type ForecastSettings } from '../forecast.js';
import { listOtherFiles } from '../other-files.js';
import { listPeriods, type PeriodStatus } from '../overview.js';
import { withCauses } from './causes.js';
import type { CampusNow, ConcernKind, Deployment, FoundConcern, ListedConcern } from './kind.js';
import {
  driftedSchedule,
  noSchedule,
  noTemporal,
  noWorker,
  pausedSchedule,
  readOnly,
  wrongDatabase,
} from './of-deployment.js';
import { differingStatement, lostCorrection, openItem, unfinishedRequest } from './of-money.js';
import { overdueOtherFile, waitingOtherFile } from './of-other-files.js';
import {
  heldRun,
  leftOnDrop,
  neverRan,
  overduePeriod,
  runAtRisk,
  stoppedRun,
  waitingFile,
} from './of-periods.js';
import { proposal } from './of-proposals.js';

/** Worst first. */
export const KINDS: Record<string, ConcernKind> = {
  'wrong-database': wrongDatabase,
  'read-only': readOnly,
  'no-temporal': noTemporal,
  'no-schedule': noSchedule,
  'paused-schedule': pausedSchedule,
  'drifted-schedule': driftedSchedule,
  'no-worker': noWorker,
  unfinished: unfinishedRequest,
  'lost-correction': lostCorrection,
  proposal,
  stopped: stoppedRun,
  held: heldRun,
  'waiting-file': waitingFile,
  overdue: overduePeriod,
  'never-ran': neverRan,
  'waiting-other-file': waitingOtherFile,
  'overdue-other-file': overdueOtherFile,
  'run-at-risk': runAtRisk,
  'left-on-drop': leftOnDrop,
  statement: differingStatement,
  'open-item': openItem,
};

export interface ConcernSettings extends ForecastSettings {
  calendar: Calendar;
  send: { watch: Watch };
}

/**
 * How long a reader can wait. `quick` leaves out the slow kinds. `now` leaves out the forecast. So does
 * `after a run`, which also takes the balances as the run compared them, and trusts statements that agreed.
 */
export type Depth = 'all' | 'now' | 'after a run' | 'quick';

export interface CampusStanding extends Omit<CampusNow, 'periods'> {
  periods: (PeriodStatus & { verdict: Verdict })[];
  concerns: ListedConcern[];
  /** By sealed period, what corrections of its cycles have still to send. */
  toSend: Map<string, Cents>;
  /** As people are shown them: each remedy has its ticket and its words. */
  offer: (concerns: ListedConcern[]) => Promise<Concern[]>;
}

function listed(kind: string, { alert, ...raised }: FoundConcern, now: Date): ListedConcern {
  const { subject, sentence, lines = [] } = raised;
  const id = `${kind}/${raised.id ?? subject}`;
  const daily = `${id}/${campusDate(now)}/${createHash('sha256').update(lines.join()).digest('hex')}`;
  return {
    ...raised,
    id,
    kind,
    since: raised.since ?? null,
    cents: raised.cents ?? 0,
    lines,
    periods: raised.periods ?? [],
    remedies: raised.remedies ?? [],
    alert: alert === null ? null : { key: daily, text: [sentence, ...lines].join('\n'), ...alert },
  };
}

/** Hands `use` the campus's standing, read at one instant, with the transaction still open. */
export async function withStanding<T>(
  db: Database,
  settings: ConcernSettings,
  { deployment, depth = 'all', now = new Date() }: { deployment: Deployment; depth?: Depth; now?: Date },
  use: (standing: CampusStanding) => Promise<T> | T,
): Promise<T> {
  // The Schedule decides when the next run is, even if it has drifted.
  const { runHour = settings.calendar.runHour, decemberRunDay } = deployment.schedule ?? settings.calendar;
  const comingRuns = await listComingRuns(db, now, { runHour, decemberRunDay });
  const schedule =
    deployment.schedule === null ? 'missing' : deployment.schedule?.paused ? 'paused' : undefined;
  const forecasting = inBackground(
    depth === 'all' ? forecastRuns(db, settings, comingRuns) : Promise.resolve([]),
  );
  return atOneInstant(db, 'read', async (tx) => {
    const view = await viewLedger(tx, settings.rules.recordTypes);
    if (depth === 'after a run') {
      view.tie = () => Promise.resolve({ tieOut: notTied('older-balances') });
      if ((await lastDifferences(tx)).length === 0) view.statements = () => Promise.resolve([]);
    }
    if (depth !== 'quick') await view.items();
    const campusNow: CampusNow = {
      now,
      view,
      deployment,
      comingRuns,
      periods: await listPeriods(tx, now, settings.calendar.decemberRunDay),
      others: await listOtherFiles(tx, now, settings.send.watch),
      forecast: (await forecasting).map((run) => (schedule ? { ...run, schedule } : run)),
    };
    const found: ListedConcern[] = [];
    for (const [name, kind] of Object.entries(KINDS))
      if (depth !== 'quick' || !kind.isSlow)
        found.push(...(await kind.find(campusNow)).map((raised) => listed(name, raised, now)));
    const concerns = withCauses(found);
    const toSend = depth === 'quick' ? new Map<string, Cents>() : await stillToSend(view);

    async function offer(some: ListedConcern[]): Promise<Concern[]> {
      const offered: Concern[] = [];
      for (const {
        alert: _alert,
        obstacles: _obstacles,
        lacksCycles: _lacksCycles,
        item: _item,
        remedies,
        ...concern
      } of some)
        offered.push({ ...concern, remedies: (await withTickets(view, remedies)).map(wayOf) });
      return offered;
    }
    const periods = campusNow.periods.map((status) => ({
      ...status,
      verdict: verdictOf({ ...factsOfStatus(status), toSend: toSend.get(status.period) }, concerns),
    }));
    return use({ ...campusNow, periods, concerns, toSend, offer });
  });
}

async function stillToSend(view: LedgerView): Promise<Map<string, Cents>> {
  const byPeriod = new Map<string, Cents>();
  for (const { cycle, entries } of pendingEntries(view)) {
    const sum = cycle.booked ? await tally(view.tx, entries) : undefined;
    for (const period of new Set(
      sum?.employeeCount ? cycle.bookings.flatMap((booking) => booking.period ?? []) : [],
    ))
      byPeriod.set(period, (byPeriod.get(period) ?? 0) + sum!.cents);
  }
  return byPeriod;
}

function factsOfStatus(status: PeriodStatus): PeriodFacts {
  const { state, stoppedBy, reviewTicket, revision, voided, warnings, notices, heldBack } = status;
  const unsealed = state === 'building' ? (revision === null ? 'building' : 'being replaced') : 'live';
  const standing = stoppedBy
    ? reviewTicket
      ? 'held'
      : 'stopped'
    : state === 'void' || state === 'not run'
      ? state
      : unsealed;
  return { ...status, revision: revision ?? voided, standing, messages: [...warnings, ...notices], heldBack };
}

/** A period's own concerns, then the others. */
export const ownFirst = <C extends Pick<Concern, 'periods'>>(concerns: C[], period: string): C[] =>
  concerns.toSorted((a, b) => Number(b.periods.includes(period)) - Number(a.periods.includes(period)));
