// "Errors and Run Controls" as text.
import type {
  FileReport,
  PayCycle,
  PeriodReport,
  Program,
  RunControls,
  WaitingCycle,
} from '../../interface/types.js';
import { counted } from '../../payroll/counted.js';
import { cycleName, WAIT_REASONS } from '../../payroll/cycles.js';
import { campusTime } from '../../payroll/dates.js';
import { VENDORS } from '../../payroll/plans.js';
import { block, messageLines, paragraphs, table, totalsTable } from './text.js';

export function fileState({ state, deliveredAt, confirmedBy }: FileReport): string {
  return `${state}${deliveredAt ? ` ${campusTime(new Date(deliveredAt))}` : ''}${confirmedBy ? `, confirmed by ${confirmedBy}` : ''}`;
}

export const programTitle = (program: Program): string =>
  `${program.toUpperCase()} Errors and Run Controls (${VENDORS[program].name})`;

const fileSize = ({ employees, records, bytes }: RunControls): string =>
  `${counted(employees, 'employee')}, ${counted(records, 'record')}, ${counted(bytes, 'byte')}`;

/** `where` names the file and says what became of it. */
export function controlLines(
  program: Program,
  where: string,
  controls: RunControls,
  totals = totalsTable(controls.totals),
): string[] {
  return block(programTitle(program), [
    where,
    fileSize(controls),
    `SHA-256 ${controls.sha256}`,
    ...totals,
    ...messageLines(controls.messages),
  ]);
}

export function cycleRows(
  taken: (PayCycle & { indicator?: string | null })[],
  left: WaitingCycle[],
): string[][] {
  return [
    ...taken.map((cycle) => [
      cycleName(cycle),
      cycle.checkDate,
      cycle.indicator === 'N' ? 'taken, but stays N for held-back employees' : 'taken',
    ]),
    ...left.map((cycle) => [cycleName(cycle), cycle.checkDate, `left: ${WAIT_REASONS[cycle.reason].text}`]),
  ];
}

export const CYCLE_COLUMNS = ['Pay cycle', 'Check date', 'In this run'];

export const reportFacts = ({ revision, year, location, runDate, dueDate }: PeriodReport): string =>
  `Revision ${revision}, plan year ${year}, location ${location}, run date ${runDate}, due ${dueDate}`;

export function reportText(
  headline: string,
  report: PeriodReport,
  totalsOf = (file: FileReport) => totalsTable(file.totals),
): string {
  return paragraphs(
    [headline, reportFacts(report)],
    [
      ...table(CYCLE_COLUMNS, cycleRows(report.cyclesTaken, report.cyclesLeft)),
      ...messageLines(report.messages),
    ],
    ...report.files.map((file) =>
      controlLines(file.program, `${file.name}, ${fileState(file)}`, file, totalsOf(file)),
    ),
  );
}
