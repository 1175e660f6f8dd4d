// The forecast, worded once for load, status, the desk and the alert.
import type { Message, RunForecast } from '../../interface/types.js';
import { cycleName } from '../cycles.js';
import { isMessage, messageLine, SAMPLE_SIZE } from '../messages.js';
import { counted } from './counted.js';
import { dollars } from './money.js';

const MOST_LISTED = 8;
const MOST_NAMED = 5;

/** The first few of a list that could be long, and a count of the rest. */
export const firstFew = (lines: string[], most = MOST_LISTED): string[] =>
  lines.length > most ? [...lines.slice(0, most), `and ${lines.length - most} more`] : lines;

const isAboutIdentity = (stop: Message): boolean =>
  (['shpsNoPersonalRow', 'shpsNoPayRow', 'conexisNoPersonalRow', 'conexisNoPayRow', 'badSsn'] as const).some(
    (name) => isMessage(stop, name),
  );

/** Both programs stop for the same people, so those stops are one sentence. */
function identityLine(stops: Message[]): string[] {
  if (stops.length === 0) return [];
  const ids = [...new Set(stops.flatMap(({ employeeIds }) => employeeIds))].toSorted();
  const isWhole =
    ids.length <= SAMPLE_SIZE && stops.every((stop) => stop.employeeCount === stop.employeeIds.length);
  const codes = [...new Set(stops.map(({ code }) => code))].join(', ');
  const listed = ids.slice(0, SAMPLE_SIZE);
  return [
    `Payroll has no personal row, or no usable SSN, for ${listed.join(', ')}${isWhole ? '' : ' and others'}. That is ${codes}.`,
  ];
}

/** What would stop or hold the run, a sentence each. */
export const obstaclesTo = ({ problem, stops, findings }: RunForecast): string[] => [
  ...(problem ? [problem] : []),
  ...identityLine(stops.filter(isAboutIdentity)),
  ...new Set([...stops.filter((stop) => !isAboutIdentity(stop)), ...findings].map(messageLine)),
];

export const isClear = (run: RunForecast): boolean =>
  obstaclesTo(run).length + run.notLoaded.length === 0 && !run.noPayroll;

/** A campus that reviews every period expects to be asked, unless nobody will be there. */
export const isAtRisk = (run: RunForecast): boolean =>
  !isClear({
    ...run,
    findings: run.findings.filter((found) => run.inClosure || !isMessage(found, 'everyPeriodReviewed')),
  });

function prospectOf(run: RunForecast): string {
  if (run.problem) return 'What it will meet could not be worked out';
  if (run.noPayroll) return 'It would be held, because no payroll is loaded';
  if (run.stops.length + run.findings.length > 0) return 'It would be held';
  if (run.notLoaded.length > 0) return 'It needs pay cycles that are not loaded yet';
  return run.cyclesTaken === 0
    ? 'With what is loaded, it would send no deductions'
    : `With what is loaded, it would send ${dollars(run.cents)} from ${counted(run.cyclesTaken, 'pay cycle')}`;
}

/** However many people they concern, these stay a few lines. */
function doubtLines({ period, warnings = [] }: RunForecast): string[] {
  const lines = warnings
    .slice(0, MOST_LISTED)
    .map((m) => `Warning ${messageLine({ ...m, employeeIds: m.employeeIds.slice(0, MOST_NAMED) })}`);
  const more = warnings.length - lines.length;
  if (more === 0 && warnings.every(({ employeeCount }) => employeeCount <= MOST_NAMED)) return lines;
  const rest = more > 0 ? `And ${counted(more, 'more warning')}. ` : '';
  return [...lines, `${rest}Once nothing holds the run, fsa preview ${period} --out DIR lists everyone.`];
}

/** `when` completes "It runs". */
export function forecastOf(
  run: RunForecast,
  when = `at ${run.campusTime} Pacific`,
): { heading: string; lines: string[] } {
  const toLoad = firstFew(run.notLoaded.map((cycle) => `${cycleName(cycle)}, paid about ${cycle.checkDate}`));
  return {
    heading: run.schedule
      ? `${run.period} will not run ${when}, since the Schedule is ${run.schedule}.${isClear(run) ? '' : ` ${prospectOf(run)}.`}`
      : `${run.period} runs ${when}${run.inClosure ? ', while the campus is closed' : ''}. ${prospectOf(run)}.`,
    lines: [
      ...firstFew(obstaclesTo(run)),
      ...(toLoad.length > 0 ? [`To load before then: ${toLoad.join('; ')}.`] : []),
      ...doubtLines(run),
    ],
  };
}
