import { auditTrail } from '../../database/audit.js';
import type { Concern, DeliveryReport } from '../../interface/types.js';
import { pendingCorrections } from '../../ledger/cycles/corrections.js';
import { changedSinceProcessed } from '../../ledger/sealing/run-plan.js';
import { cycleName, isUnknownToLedger, payCycleOf } from '../../payroll/cycles.js';
import { campusTime } from '../../payroll/dates.js';
import { problemsOf } from '../../payroll/messages.js';
import { correctionLine } from '../../payroll/requests/plan-words.js';
import { headlineAmong } from '../../payroll/verdict.js';
import { isClear, obstaclesTo } from '../../payroll/wording/forecast-words.js';
import { KINDS, withStanding, type CampusStanding } from '../../reports/concerns/list.js';
import { neverRanAmong } from '../../reports/concerns/of-periods.js';
import type { OtherFiles } from '../../reports/other-files.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { withDatabase } from '../connections.js';
import { auditRows } from '../format/comparison.js';
import { concernLines, forecastLines } from '../format/concern-lines.js';
import { block, fitted, messageLines, paragraphs, table } from '../format/text-layout.js';
import { askTemporal, concernSettings } from '../standing.js';
import type { Result } from '../terminal.js';

const LATEST_PERIODS = 12;
const LATEST_REQUESTS = 5;
/** They would crowd out the corrections. */
const ROUTINE = ['load', 'run', 'send', 'preview'];

const delivery = ({ state, deliveredAt }: DeliveryReport): string =>
  deliveredAt ? campusTime(new Date(deliveredAt)) : state;

const requestLine = ([when, who, request, why, outcome]: string[]): string =>
  `${when} ${who}: ${request}${why && ` (${why})`}. ${outcome}`;

function otherFileLines({ files, deadlines }: OtherFiles, all = false): string[][] {
  const shown = files.filter(
    (file) => all || file.state !== 'delivered' || file === files.findLast(({ kind }) => kind === file.kind),
  );
  return [
    table(
      ['Other file', 'Records', 'Delivered'],
      shown.map((file) => [file.subject, String(file.records), delivery(file)]),
    ),
    table(
      ['Still to deliver', 'Due (Pacific)', ''],
      deadlines.map(({ subject, dueAt, late }) => [subject, dueAt, late ? 'LATE' : '']),
    ),
  ];
}

function waitsFor({
  present,
  sentElsewhere,
  planYear,
}: {
  present: boolean;
  sentElsewhere: boolean;
  planYear: number;
}): string {
  return present && !sentElsewhere ? `a run of plan year ${planYear}` : 'no run: see its open item';
}

async function readAll({ books, concerns, offer, ...standing }: CampusStanding, all = false) {
  const { tx, rule, cycles } = books;
  const offered = await offer(concerns);
  return {
    ...standing,
    concerns: offered,
    unprocessedCycles: cycles
      .filter(({ processed }) => !processed)
      .map((cycle) => ({
        planYear: cycle.planYear,
        ...payCycleOf(cycle),
        present: cycle.present,
        sentElsewhere: isUnknownToLedger(cycle),
      })),
    corrections: await pendingCorrections(tx),
    messages: await changedSinceProcessed(tx, cycles, rule),
    openItems: (await books.items()).map(({ item }) => ({
      ...item,
      endWith: offered.find(({ id }) => id === `open-item/${item.id}`)!.remedies,
    })),
    requests: await auditTrail(tx, all ? null : LATEST_REQUESTS, undefined, all ? [] : ROUTINE),
  };
}

const obstacleIn = ({ sentence, remedies: [first] }: Concern): string =>
  first && !sentence.includes('fsa ') ? `${sentence} Run ${first.command}.` : sentence;

export function status(env: Environment, flags: { all?: boolean }): Promise<Result> {
  return withDatabase(env, async (connected) => {
    const { campus, deployment } = await askTemporal(env, connected);
    const {
      periods,
      concerns,
      forecast,
      unprocessedCycles,
      messages,
      openItems,
      requests,
      others,
      corrections,
    } = await withStanding(connected.db, concernSettings(env), { deployment: deployment ?? {} }, (standing) =>
      readAll(standing, flags.all),
    );
    const { period: next, campusTime: nextTime, dueDate: nextDue } = forecast[0]!;
    const nextRun = deployment?.schedule?.nextRuns.find(({ period }) => period === next) ?? {
      period: next,
      campusTime: nextTime,
      dueDate: nextDue,
    };
    const headline = headlineAmong(periods.filter(({ state }) => state !== 'not run'));
    const stopping = concerns.filter(({ kind }) => KINDS[kind]!.stopsRuns);
    const isClearAhead =
      forecast.every(isClear) && concerns.every(({ kind }) => kind === 'open-item' || kind === 'statement');

    const summedUp = neverRanAmong(periods);
    const listed = periods.filter((period) => !summedUp.includes(period));
    const shown = flags.all
      ? periods
      : listed.filter(({ state }, at) => state !== 'delivered' || at >= listed.length - LATEST_PERIODS);
    const rows = shown.flatMap(
      ({ period, state, late, revision, dueDate, verdict, files: [first, second] }) => [
        [
          period,
          late ? `${state}, LATE` : state === 'delivered' && verdict.cents > 0 ? 'NOT BALANCED' : state,
          String(revision ?? ''),
          dueDate,
          first?.name ?? '',
          first ? delivery(first) : '',
        ],
        ...(second ? [['', '', '', '', second.name, delivery(second)]] : []),
      ],
    );
    const hidden =
      shown.length < periods.length
        ? [`Add --all for the ${periods.length - shown.length} other periods.`]
        : [];
    return {
      json: {
        campus,
        nextRun,
        obstacles: [...stopping.map(obstacleIn), ...new Set(forecast.flatMap(obstaclesTo))],
        notLoadedYet: forecast
          .flatMap(({ notLoaded }) => notLoaded)
          .slice(0, 4)
          .map(cycleName),
        temporalChecked: deployment !== undefined,
        forecast,
        concerns,
        periods,
        unprocessedCycles,
        messages,
        requests,
        openItems,
        corrections,
        otherFiles: others.files,
        deadlines: others.deadlines,
      },
      text: fitted(
        paragraphs(
          [
            `${campus ? `Campus ${campus}` : 'No campus yet'}. Next run: ${nextRun.period} at ${nextRun.campusTime} Pacific, due ${nextRun.dueDate}.`,
            ...(headline ? [`${headline.period}: ${headline.verdict.text}`] : []),
          ],
          block('Needs a person', concerns.flatMap(concernLines)),
          [
            ...forecastLines(
              forecast.filter(
                (run) =>
                  !concerns.some(({ kind, subject }) => kind === 'run-at-risk' && subject === run.period),
              ),
            ),
            ...(!deployment
              ? ['The Schedule and the worker were not checked. To check them, set FSA_CAMPUS_ID.']
              : isClearAhead
                ? ['The Schedule is active, a worker answers, and nothing is known to stop it.']
                : []),
          ],
          periods
            .filter(({ late }) => !late)
            .flatMap(({ files }) =>
              problemsOf(files.filter(({ state, needsOperator }) => state !== 'delivered' && !needsOperator)),
            ),
          block('Pending corrections', corrections.map(correctionLine)),
          messageLines(messages),
          rows.length > 0
            ? [...table(['Period', 'State', 'Rev', 'Due', 'File', 'Delivered'], rows), ...hidden]
            : ['No period has been run.'],
          unprocessedCycles.length > 0
            ? table(
                ['Unprocessed cycle', 'Check date', 'Goes with'],
                unprocessedCycles.map((cycle) => [cycleName(cycle), cycle.checkDate, waitsFor(cycle)]),
              )
            : ['No unprocessed cycles.'],
          ...otherFileLines(others, flags.all),
          block("Operators' requests", auditRows(requests).map(requestLine)),
        ),
      ),
    };
  });
}
