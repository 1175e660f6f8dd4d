// Periods that wait, are late, or would not go through.
import type { Queryable } from '../../database/connection.js';
import type { IsoDate, Message, RunForecast } from '../../interface/types.js';
import { readHandOver } from '../../ledger/cycles/stored-hand-over.js';
import type { LedgerView } from '../../ledger/open-items/item.js';
import { withdrawalsOfHeld } from '../../ledger/open-items/statement-items.js';
import { namedHoldBacks } from '../../ledger/sealing/named-hold-backs.js';
import { bookedCycles, draftsOf } from '../../ledger/sealing/revisions.js';
import { recordedRuns } from '../../ledger/sealing/runs.js';
import { filesOf } from '../../ledger/sealing/vendor-files.js';
import { compareKept } from '../../ledger/statements/differences.js';
import { isLastDayBeforeClosure } from '../../payroll/coming-runs.js';
import { isDue } from '../../payroll/cycles.js';
import { addDays, campusDate, campusTime, daysBetween } from '../../payroll/dates.js';
import {
  findingsIn,
  isMessage,
  message,
  problemsOf,
  stopsIn,
  type MessageName,
} from '../../payroll/messages.js';
import { GTNS, gtnsOf } from '../../payroll/plans.js';
import type { Remedy } from '../../payroll/requests/remedies.js';
import { remediesForFile, remediesForHold, remediesForStop } from '../../payroll/requests/run-remedies.js';
import { moneyIn } from '../../payroll/verdict.js';
import { forecastOf, isAtRisk } from '../../payroll/wording/forecast-words.js';
import { dollars } from '../../payroll/wording/money.js';
import type { PeriodStatus } from '../overview.js';
import type { CampusNow, ConcernKind, FoundConcern } from './kind.js';

const dayOf = (instant: string | null | undefined): IsoDate | null =>
  instant ? campusDate(new Date(instant)) : null;
const due = ({ late, dueDate }: PeriodStatus): string => `It ${late ? 'was' : 'is'} due ${dueDate}.`;

/** The likeliest remedy first. A correction that the vendor already has is likelier than wrong payroll. */
async function waysOutOfHold(
  view: LedgerView,
  [retry, ...others]: Remedy[],
  findings: Message[],
): Promise<Remedy[]> {
  const has = (name: MessageName): boolean => findings.some((found) => isMessage(found, name));
  const withdrawals = has('heldByVendor')
    ? await withdrawalsOfHeld(view, await compareKept(view.tx, view.cycles))
    : [];
  const changed = has('notAskedFor')
    ? (await view.items()).filter(({ item, found }) => item.kind === 'difference' && isDue(found.cycles[0]!))
    : [];
  const reprocesses = changed.flatMap(({ remedies }) =>
    remedies.filter((remedy) => 'request' in remedy && remedy.request === 'reprocess'),
  );
  return [
    ...withdrawals,
    retry!,
    ...reprocesses.map((remedy) => ({ ...remedy, step: undefined })),
    ...others,
  ];
}

async function waitingRuns({ view, periods }: CampusNow, isHeld: boolean): Promise<FoundConcern[]> {
  const { tx } = view;
  const raised: FoundConcern[] = [];
  for (const status of periods) {
    const { period, stoppedBy, reviewTicket } = status;
    if (!stoppedBy || isHeld !== (reviewTicket !== null)) continue;
    const run = (await recordedRuns(tx)).find((other) => other.period === period && other.stoppedBy);
    const draft = (await draftsOf(tx, period)).at(-1);
    const findings = findingsIn(draft?.findings ?? []);
    const files = draft ? await filesOf(tx, draft.id) : [];
    const stops = stopsIn(files.flatMap(({ controls }) => controls.messages));
    const { holdBack } = await namedHoldBacks(tx, period, { holdBack: draft?.asked?.holdBack ?? [] });
    const cycles = draft ? await bookedCycles(tx, draft.id) : [];
    // A replacement of one vendor's file shares the other, which has gone.
    const shared = files.filter(({ state }) => state !== 'draft').flatMap(({ program }) => gtnsOf(program));
    const cents = cycles.reduce(
      (sum, { centsByGtn }) =>
        sum + GTNS.reduce((own, gtn) => own + (shared.includes(gtn) ? 0 : centsByGtn[gtn]), 0),
      0,
    );
    raised.push({
      subject: period,
      periods: [period],
      since: dayOf(run?.startedAt),
      cents: Math.abs(cents),
      sentence: `${period} is held, and ${cents === 0 ? 'is waiting' : `${dollars(cents)} waits`} for an operator. ${due(status)}`,
      asEffect: `${period} is held too`,
      // A run that could not take a snapshot has no draft, and only its lines.
      obstacles: draft
        ? [...findings, ...stops, ...stopsIn(draft.messages)]
        : stoppedBy.startsWith(message('wrongDatabase').code)
          ? [message('wrongDatabase')]
          : [],
      lines: [...new Set(stoppedBy.split('\n'))],
      workflowId: run?.workflowId,
      remedies: reviewTicket
        ? await waysOutOfHold(view, remediesForHold(period, reviewTicket, holdBack), findings)
        : remediesForStop(period, stops, holdBack),
    });
  }
  return raised;
}

export const heldRun: ConcernKind = { find: (campusNow) => waitingRuns(campusNow, true) };
export const stoppedRun: ConcernKind = { find: (campusNow) => waitingRuns(campusNow, false) };

export const waitingFile: ConcernKind = {
  async find({ view, periods }) {
    const runs = await recordedRuns(view.tx);
    return periods.flatMap((status) =>
      status.files
        .filter(({ needsOperator }) => needsOperator)
        .map((file): FoundConcern => {
          const { period } = status;
          const run = runs.find((other) => other.period === period);
          return {
            id: `${file.name}/${file.ticket}`,
            subject: period,
            periods: [period],
            since: dayOf(run?.startedAt),
            cents: Math.abs(moneyIn([file])),
            sentence: `${period} is waiting for an operator, since ${file.name} is not delivered. ${due(status)}`,
            lines: problemsOf([file]),
            workflowId: run?.workflowId,
            remedies: remediesForFile(period, file),
          };
        }),
    );
  },
};

/** Periods since a cut-over can be late by the hundred. More than three that never ran become one concern. */
export function neverRanAmong(periods: PeriodStatus[]): PeriodStatus[] {
  const all = periods.filter(({ state, late }) => state === 'not run' && late);
  return all.length > 3 ? all : [];
}

/** Running a period that the mainframe ran would deliver a second file of that name, so that is asked first. */
const ifMainframeRanIt = async (tx: Queryable): Promise<Remedy[]> =>
  (await readHandOver(tx)).table
    ? [
        {
          when: 'First ask whether the mainframe ran it, or any later period. If it did, export its PPPSHP table, and',
          errand: 'bookTable',
        },
      ]
    : [];

export const neverRan: ConcernKind = {
  async find({ view, periods }) {
    const all = neverRanAmong(periods);
    const [oldest] = all;
    if (!oldest) return [];
    return [
      {
        subject: oldest.period,
        periods: all.slice(-24).map(({ period }) => period),
        since: oldest.dueDate,
        sentence: `${all.length} periods from ${oldest.period} to ${all.at(-1)!.period} are late, and never ran here.`,
        remedies: [
          ...(await ifMainframeRanIt(view.tx)),
          {
            when: 'Ask whether anyone else sent them. If nobody did, begin with the oldest',
            run: { period: oldest.period },
          },
        ],
      },
    ];
  },
};

export const overduePeriod: ConcernKind = {
  async find({ view, periods, comingRuns, now }) {
    const mainframes = await ifMainframeRanIt(view.tx);
    const time = campusTime(now);
    const today = campusDate(now);
    const summedUp = neverRanAmong(periods);
    return periods.flatMap((status): FoundConcern[] => {
      const { period, state, late, dueDate, files } = status;
      if (state === 'delivered' || state === 'void' || summedUp.includes(status)) return [];
      const isNear = time >= `${addDays(dueDate, -1)} 15:00`;
      // On its run day, a period is listed some hours before the Schedule starts it.
      const wasMissed = state === 'not run' && !comingRuns.some((run) => run.period === period);
      if (!isNear && !wasMissed) return [];
      const when = late
        ? `is late: it was due ${dueDate}`
        : `is due ${!isNear ? dueDate : today === dueDate ? 'today' : 'tomorrow'}`;
      return [
        {
          subject: period,
          periods: [period],
          since: late ? dueDate : today,
          cents: Math.abs(moneyIn(files.filter((file) => file.state !== 'delivered'))),
          sentence: `${period} ${when} and is not delivered (${state}).`,
          asEffect: `${period} ${when}`,
          lines: problemsOf(files.filter(({ needsOperator }) => !needsOperator)),
          remedies: [
            ...(state === 'not run' ? mainframes : []),
            {
              when:
                state === 'not run'
                  ? 'If nobody else has sent it'
                  : 'To follow the run, or to finish it if it was terminated',
              run: { period },
            },
          ],
          alert: isNear ? { key: `${late ? 'late' : 'due'}/${period}/${today}` } : null,
        },
      ];
    });
  },
};

export const leftOnDrop: ConcernKind = {
  find: ({ periods, others }) =>
    [
      ...periods.flatMap(({ period, files }) => files.map((file) => ({ ...file, subject: period }))),
      ...others.files,
    ]
      .filter(({ state, problem }) => state === 'delivered' && problem)
      .map((file) => ({
        id: file.name,
        subject: file.subject,
        since: dayOf(file.deliveredAt),
        sentence: `${file.name} is delivered, with a problem.`,
        lines: problemsOf([file]),
        alert: { key: `left-on-drop/${file.name}/${file.ticket}` },
      })),
};

/** Until this shortly before a run, payroll has simply not computed its cycles yet. */
const NEAR_DAYS = 3;

/**
 * The alert goes from 07:00 on the day before a scheduled run, while there is still time to mend what it will meet. For
 * the runs of the winter closure, that is also the last working day before it.
 */
export const runAtRisk: ConcernKind = {
  isSlow: true,
  find({ forecast, now }) {
    const today = campusDate(now);
    const dayOfRun = (run: RunForecast): IsoDate => run.campusTime.slice(0, 10);
    const daysTo = (run: RunForecast): number => daysBetween(today, dayOfRun(run));
    const isEve =
      campusTime(now) >= `${today} 07:00` &&
      forecast.some((run) => daysTo(run) === 1 || (run.inClosure && isLastDayBeforeClosure(today)));
    const atRisk = forecast.filter((run) =>
      isAtRisk(run.inClosure || daysTo(run) <= NEAR_DAYS ? run : { ...run, notLoaded: [] }),
    );
    // Another alert follows that day only for another kind of trouble.
    const kinds = atRisk.map(({ period, stops, findings }) => [
      period,
      ...new Set([...stops, ...findings].map(({ code }) => code)),
    ]);
    return atRisk.map((run): FoundConcern => {
      const { heading, lines } = forecastOf(run);
      const text = [
        forecastOf(run, daysTo(run) === 1 ? 'tomorrow' : `on ${dayOfRun(run)}`).heading,
        ...lines,
      ].join('\n');
      return {
        subject: run.period,
        cents: Math.abs(run.cents),
        sentence: heading,
        asEffect: `${run.period} would be held, when it runs on ${dayOfRun(run)}`,
        obstacles: [...run.stops, ...run.findings],
        lacksCycles: run.notLoaded.length > 0 && (run.inClosure || daysTo(run) <= NEAR_DAYS),
        lines,
        remedies: [{ when: 'If payroll is wrong or incomplete, export it again, and', errand: 'load' }],
        alert: isEve ? { key: `eve/${today}/${kinds.join('/')}`, text } : null,
      };
    });
  },
};
