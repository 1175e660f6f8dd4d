// Periods that wait, are late, or would not go through.
import type { Queryable } from '../../database/connection.js';
import type { IsoDate, RunForecast } from '../../interface/types.js';
import { readHandOver } from '../../ledger/cycles/stored-hand-over.js';
import { withdrawalsOfHeld } from '../../ledger/open-items/statement-items.js';
import { namedHoldBacks } from '../../ledger/sealing/named-hold-backs.js';
import { bookedCycles, draftsOf } from '../../ledger/sealing/revisions.js';
import { recordedRuns } from '../../ledger/sealing/runs.js';
import { filesOf } from '../../ledger/sealing/vendor-files.js';
import { compareKept } from '../../ledger/statements/differences.js';
import { isLastDayBeforeClosure } from '../../payroll/coming-runs.js';
import { addDays, campusDate, campusTime, daysBetween } from '../../payroll/dates.js';
import { findingsIn, isMessage, problemsOf, stopsIn } from '../../payroll/messages.js';
import { sumOf } from '../../payroll/plans.js';
import type { Remedy } from '../../payroll/requests/remedies.js';
import { remediesForFile, remediesForHold, remediesForStop } from '../../payroll/requests/run-remedies.js';
import { moneyIn } from '../../payroll/verdict.js';
import { forecastOf, isAtRisk } from '../../payroll/wording/forecast-words.js';
import type { PeriodStatus } from '../overview.js';
import type { Affairs, ConcernKind, Raised } from './kind.js';

const dayOf = (instant: string | null | undefined): IsoDate | null =>
  instant ? campusDate(new Date(instant)) : null;
const due = ({ late, dueDate }: PeriodStatus): string => `It ${late ? 'was' : 'is'} due ${dueDate}.`;

async function waitingRuns({ books, periods }: Affairs, isHeld: boolean): Promise<Raised[]> {
  const { tx } = books;
  const raised: Raised[] = [];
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
    raised.push({
      subject: period,
      periods: [period],
      since: dayOf(run?.startedAt),
      cents: Math.abs(cycles.reduce((sum, { centsByGtn }) => sum + sumOf(centsByGtn), 0)),
      sentence: `${period} ${isHeld ? 'is held for review' : 'has stopped'}, and is waiting for an operator. ${due(status)}`,
      lines: [...new Set(stoppedBy.split('\n'))],
      workflowId: run?.workflowId,
      remedies: reviewTicket
        ? [
            ...(findings.some((found) => isMessage(found, 'heldByVendor'))
              ? await withdrawalsOfHeld(books, await compareKept(tx, books.cycles))
              : []),
            ...remediesForHold(period, reviewTicket, holdBack),
          ]
        : remediesForStop(period, stops, holdBack),
    });
  }
  return raised;
}

export const heldRun: ConcernKind = { find: (affairs) => waitingRuns(affairs, true) };
export const stoppedRun: ConcernKind = { find: (affairs) => waitingRuns(affairs, false) };

export const waitingFile: ConcernKind = {
  async find({ books, periods }) {
    const runs = await recordedRuns(books.tx);
    return periods.flatMap((status) =>
      status.files
        .filter(({ needsOperator }) => needsOperator)
        .map((file): Raised => {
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
  async find({ books, periods }) {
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
          ...(await ifMainframeRanIt(books.tx)),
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
  async find({ books, periods, comingRuns, now }) {
    const mainframes = await ifMainframeRanIt(books.tx);
    const time = campusTime(now);
    const today = campusDate(now);
    const summedUp = neverRanAmong(periods);
    return periods.flatMap((status): Raised[] => {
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
    return atRisk.map((run): Raised => {
      const { heading, lines } = forecastOf(run);
      const text = [
        forecastOf(run, daysTo(run) === 1 ? 'tomorrow' : `on ${dayOfRun(run)}`).heading,
        ...lines,
      ].join('\n');
      return {
        subject: run.period,
        cents: Math.abs(run.cents),
        sentence: heading,
        lines,
        remedies: [{ when: 'If payroll is wrong or incomplete, export it again, and', errand: 'load' }],
        alert: isEve ? { key: `eve/${today}/${kinds.join('/')}`, text } : null,
      };
    });
  },
};
