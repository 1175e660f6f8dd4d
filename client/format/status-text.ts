// fsa status as text. It fits on a screen, unless all of it is asked for.
import type { AuditEntry } from '../../database/audit.js';
import type {
  ComingRun,
  Concern,
  DeliveryReport,
  Message,
  PayCycle,
  PendingCorrection,
} from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import { campusTime } from '../../payroll/dates.js';
import { problemsOf } from '../../payroll/messages.js';
import { correctionLine } from '../../payroll/requests/plan-words.js';
import { headlineAmong, moneyIn } from '../../payroll/verdict.js';
import { folded } from '../../payroll/wording/concern-words.js';
import { counted } from '../../payroll/wording/counted.js';
import { isClear } from '../../payroll/wording/forecast-words.js';
import { dollars } from '../../payroll/wording/money.js';
import type { CampusStanding } from '../../reports/concerns/list.js';
import { neverRanAmong } from '../../reports/concerns/of-periods.js';
import type { OtherFiles } from '../../reports/other-files.js';
import { auditRows } from './comparison.js';
import { concernLines, forecastLines } from './concern-lines.js';
import { block, fitted, messageLines, paragraphs, table } from './text-layout.js';

export interface StatusFacts extends Pick<CampusStanding, 'periods' | 'forecast' | 'others'> {
  campus: string | null | undefined;
  nextRun: ComingRun;
  /** The Schedule and the worker were looked at. */
  isChecked: boolean;
  concerns: Concern[];
  corrections: PendingCorrection[];
  unprocessedCycles: (PayCycle & { planYear: number; present: boolean; sentElsewhere: boolean })[];
  messages: Message[];
  requests: AuditEntry[];
}

const MOST_ENTRIES = 5;
const LATEST_PERIODS = 3;

const delivery = ({ state, deliveredAt }: DeliveryReport): string =>
  deliveredAt ? campusTime(new Date(deliveredAt)) : state;

const requestLine = ([when, who, request, why, outcome]: string[]): string =>
  `${when} ${who}: ${request}${why && ` (${why})`}. ${outcome}`;

function otherFileLines({ files, deadlines }: OtherFiles, all = false): string[][] {
  const shown = files.filter((file) => all || file.state !== 'delivered');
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
  return present && !sentElsewhere ? `a run of plan year ${planYear}` : 'no run: see its item';
}

function periodLines(periods: StatusFacts['periods'], all: boolean): string[] {
  if (periods.length === 0) return ['No period has been run.'];
  const summedUp = neverRanAmong(periods);
  const shown = all ? periods : periods.filter((period) => !summedUp.includes(period)).slice(-LATEST_PERIODS);
  const rows = shown.flatMap(({ period, state, late, revision, dueDate, verdict, files }) => {
    const isUnbalanced = state === 'delivered' && verdict.level === 'bad' && verdict.cents > 0;
    const own = [
      period,
      late ? `${state}, LATE` : isUnbalanced ? 'NOT BALANCED' : state,
      String(revision ?? ''),
      dueDate,
    ];
    if (!all) return [[...own, files.length > 0 ? dollars(moneyIn(files)) : '']];
    const [first = [], ...rest] = files.map((file) => [file.name, delivery(file)]);
    return [[...own, ...first], ...rest.map((file) => ['', '', '', '', ...file])];
  });
  return table(['Period', 'State', 'Rev', 'Due', ...(all ? ['File', 'Delivered'] : ['Amount'])], rows);
}

/** The coming runs that are not listed as needing a person. */
function outlookLines({ forecast, concerns, isChecked }: StatusFacts, all: boolean): string[] {
  const unlisted = forecast.filter(
    (run) => !concerns.some(({ kind, subject }) => kind === 'run-at-risk' && subject === run.period),
  );
  const isClearAhead =
    forecast.every(isClear) && concerns.every(({ kind }) => kind === 'open-item' || kind === 'statement');
  const warnings = unlisted.flatMap((run) => run.warnings ?? []).length;
  return [
    ...forecastLines(all ? unlisted : unlisted.map((run) => ({ ...run, warnings: [] }))),
    ...(all || warnings === 0
      ? []
      : [`${counted(warnings, 'warning')} about people's details would go with it.`]),
    ...(!isChecked
      ? ['The Schedule and the worker were not checked. To check them, set FSA_CAMPUS_ID.']
      : isClearAhead
        ? ['The Schedule is active, a worker answers, and nothing is known to hold it.']
        : []),
  ];
}

export function statusText(facts: StatusFacts, all = false): string {
  const { campus, nextRun, periods, forecast, concerns, corrections, unprocessedCycles, others } = facts;
  const headline = headlineAmong(periods.filter(({ state }) => state !== 'not run'));
  const entries = all ? concerns : folded(concerns);
  const shown = all ? entries : entries.slice(0, MOST_ENTRIES);
  const when = `${nextRun.period} at ${nextRun.campusTime} Pacific, due ${nextRun.dueDate}`;
  return fitted(
    paragraphs(
      [
        `${campus ? `Campus ${campus}` : 'No campus yet'}. ${forecast[0]?.schedule ? 'Will not run' : 'Next run'}: ${when}.`,
        ...(headline ? [`${headline.period}: ${headline.verdict.text}`] : []),
      ],
      entries.length === 0
        ? ['Nothing needs a person.']
        : block('Needs a person', [
            ...shown.flatMap(concernLines),
            ...(entries.length > shown.length
              ? [`And ${counted(entries.length - shown.length, 'more item')}.`]
              : []),
          ]),
      block('Pending corrections', corrections.map(correctionLine)),
      outlookLines(facts, all),
      periods
        .filter(({ late }) => !late)
        .flatMap(({ files }) =>
          problemsOf(files.filter(({ state, needsOperator }) => state !== 'delivered' && !needsOperator)),
        ),
      [
        ...periodLines(periods, all),
        ...(all ? [] : ['Add --all for every period, pay cycle, warning and request.']),
      ],
      ...(all
        ? [
            messageLines(facts.messages),
            table(
              ['Unprocessed cycle', 'Check date', 'Goes with'],
              unprocessedCycles.map((cycle) => [cycleName(cycle), cycle.checkDate, waitsFor(cycle)]),
            ),
          ]
        : []),
      ...otherFileLines(others, all),
      all ? block("Operators' requests", auditRows(facts.requests).map(requestLine)) : [],
    ),
  );
}
