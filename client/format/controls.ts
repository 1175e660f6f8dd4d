// "Errors and Run Controls" as text.
import type {
  BookedCycle,
  FileReport,
  PayCycle,
  PeriodReport,
  Program,
  RunControls,
  RunStatus,
  WaitingCycle,
} from '../../interface/types.js';
import { cycleName, WAIT_REASONS } from '../../payroll/cycles.js';
import { campusTime } from '../../payroll/dates.js';
import { problemsOf } from '../../payroll/messages.js';
import { PLAN_NAMES, PLANS, sumOf, VENDORS } from '../../payroll/plans.js';
import { tieOutLines } from '../../payroll/review/balance-rules.js';
import { counted } from '../../payroll/wording/counted.js';
import { dollars } from '../../payroll/wording/money.js';
import { whoOf } from '../../payroll/wording/placeholders.js';
import { block, messageLines, paragraphs, table, totalsTable } from './text-layout.js';

export function fileState({ state, deliveredAt, confirmedBy, confirmedLogins }: FileReport): string {
  return `${state}${deliveredAt ? ` ${campusTime(new Date(deliveredAt))}` : ''}${confirmedBy ? `, confirmed by ${whoOf({ requestedBy: confirmedBy, logins: confirmedLogins })}` : ''}`;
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

export function cycleRows(taken: (PayCycle & Partial<BookedCycle>)[], left: WaitingCycle[]): string[][] {
  return [
    ...taken.map((cycle) => [
      cycleName(cycle),
      cycle.checkDate,
      cycle.centsByGtn ? dollars(sumOf(cycle.centsByGtn)) : '',
      cycle.indicator === 'N' ? 'taken, and stays open for what is still owed' : 'taken',
    ]),
    ...left.map((cycle) => [
      cycleName(cycle),
      cycle.checkDate,
      '',
      `left: ${WAIT_REASONS[cycle.reason].text}`,
    ]),
  ];
}

export const CYCLE_COLUMNS = ['Pay cycle', 'Check date', 'Amount', 'In this run'];

export const reportFacts = ({ revision, year, location, runDate, dueDate }: PeriodReport): string =>
  `Revision ${revision}, plan year ${year}, location ${location}, run date ${runDate}, due ${dueDate}`;

export const approvalLines = ({ approval }: PeriodReport): string[] =>
  approval
    ? [
        `Approved by ${whoOf({ requestedBy: approval.by, logins: approval.logins })} at ${campusTime(new Date(approval.at))}: ${approval.reason}`,
      ]
    : [];

/** What an approver is shown: the findings, and the figures that an approval is bound to. */
export function heldLines({ stops, report }: RunStatus): string[][] {
  const files = (report?.files ?? [])
    .filter(({ state }) => state === 'draft')
    .map(({ name, employees, totals }) => [
      name,
      String(employees),
      ...PLANS.map((plan) => dollars(totals[plan].activityCents)),
      dollars(totals.health.annualCents + totals.dependentCare.annualCents),
    ]);
  return [
    block('What holds it', messageLines(stops)),
    table(CYCLE_COLUMNS, cycleRows(report?.cyclesTaken ?? [], report?.cyclesLeft ?? [])),
    table(['Would send', 'Employees', ...PLANS.map((plan) => PLAN_NAMES[plan]), 'Annual elections'], files),
  ];
}

export const nobodyLine = (file: FileReport): string =>
  `${VENDORS[file.program].name} has no participants: ${file.name}, ${fileState(file)}.`;

export function reportText(
  headline: string[],
  report: PeriodReport,
  totalsOf = (file: FileReport) => totalsTable(file.totals),
  isEmpty = (file: FileReport) => file.employees === 0,
): string {
  return paragraphs(
    [...headline, reportFacts(report), ...tieOutLines(report)],
    [
      ...table(CYCLE_COLUMNS, cycleRows(report.cyclesTaken, report.cyclesLeft)),
      ...messageLines(report.messages),
      ...approvalLines(report),
    ],
    ...report.files.map((file) =>
      isEmpty(file)
        ? [nobodyLine(file), ...messageLines(file.messages)]
        : controlLines(file.program, `${file.name}, ${fileState(file)}`, file, totalsOf(file)),
    ),
    problemsOf(report.files),
  );
}
