// A run as the Temporal UI's Current Details shows it.
import type { Advice, FileReport, Message, RunStatus, SendStatus } from '../../interface/types.js';
import { counted } from '../../payroll/wording/counted.js';
import { cycleName, WAIT_REASONS } from '../../payroll/cycles.js';
import { messageHeading, messageLine } from '../../payroll/messages.js';
import { dollars } from '../../payroll/wording/money.js';
import { parsePeriod } from '../../payroll/periods.js';
import { PLAN_NAMES, PLANS, sumOf } from '../../payroll/plans.js';
import { adviceFor, isWaiting } from './advice.js';
import { adviceForFile } from './file-advice.js';
import { escaped, section, verbatim } from './markdown.js';

export const STEP_NAMES: Record<RunStatus['step'], string> = {
  starting: 'Checking what is already done',
  snapshot: 'Reading payroll',
  ppp466: 'PPP466: writing the SHPS file',
  ppp467: 'PPP467: writing the CONEXIS file',
  seal: 'Reviewing, then sealing the files',
  stopped: 'Stopped, with nothing marked or sent',
  deliver: 'Delivering',
  done: 'Delivered',
};

function fileSection({
  name,
  state,
  employees,
  records,
  totals,
  problem,
  needsOperator,
}: FileReport): string {
  const lines = PLANS.map(
    (plan) =>
      `${PLAN_NAMES[plan]}: ${dollars(totals[plan].activityCents)} deducted, ${dollars(totals[plan].annualCents)} annual`,
  );
  if (problem) lines.push(`${escaped(problem)}${needsOperator ? '' : ' It will be tried again.'}`);
  return section(`${name}, ${state}`, [
    `${counted(employees, 'employee')}, ${counted(records, 'record')}`,
    ...lines,
  ]);
}

function adviceItem({ when, command, signal }: Advice): string {
  const input = signal.input ? ` with ${verbatim(JSON.stringify(signal.input))}` : '';
  return `${escaped(when)}: send ${signal.toDesk ? 'the desk ' : ''}the signal ${verbatim(signal.name)}${input}, or run ${verbatim(command)}`;
}

const messageItems = (messages: Message[]): string[] => [...new Set(messages.map(messageLine))].map(escaped);

/** A program's "Errors and Run Controls". */
export const programDetails = (file: FileReport): string =>
  fileSection(file) + section('Messages', messageItems(file.messages));

export function runDetails(status: RunStatus): string {
  const { request, step, stops, report, answers } = status;
  const { files = [], cyclesTaken = [], cyclesLeft = [], messages = [] } = report ?? {};
  const todo = adviceFor(status).map(adviceItem);
  const warnings = [...messages, ...files.flatMap((file) => file.messages)].filter(
    ({ severity }) => severity === 'warning',
  );
  return [
    `**${request.period}: ${isWaiting(status) ? 'Waiting for an operator. ' : ''}${STEP_NAMES[step]}**`,
    `\n\nDue ${parsePeriod(request.period).dueDate}.${report ? ` Plan year ${report.year}, revision ${report.revision}.` : ''}`,
    section(status.reviewTicket ? 'Held for review' : 'What to fix', messageItems(stops)),
    section('What to do next', todo.length > 0 ? todo : ['Nothing.']),
    ...files.map(fileSection),
    section(
      'Cycles taken',
      cyclesTaken.map((cycle) =>
        escaped(`${cycleName(cycle)}, paid ${cycle.checkDate}: ${dollars(sumOf(cycle.centsByGtn))}`),
      ),
    ),
    section(
      'Cycles left',
      cyclesLeft.map((cycle) => escaped(`${cycleName(cycle)}, ${WAIT_REASONS[cycle.reason].text}`)),
    ),
    section('Warnings', messageItems(warnings)),
    section('Signals received', answers),
  ].join('');
}

export function reasonToWait({ stops: [stop], report }: RunStatus): string | undefined {
  return stop
    ? messageHeading(stop)
    : (report?.files.find(({ needsOperator }) => needsOperator)?.problem ?? undefined);
}

export const waitingLabel = (reason?: string | null): string | undefined =>
  reason ? `Waiting for an operator: ${reason.slice(0, 160)} (more under User Metadata)` : undefined;

export function sendDetails({ file, report, sending, answers }: SendStatus): string {
  const todo = report && !sending ? adviceForFile(file, report).map(adviceItem) : [];
  return [
    `**${escaped(file)}: ${todo.length > 0 ? 'Waiting for an operator' : (report?.state ?? 'pending')}**`,
    section(
      'The file',
      report
        ? [
            `${counted(report.records, 'record')}, SHA-256 ${report.sha256}`,
            ...(report.problem ? [escaped(report.problem)] : []),
          ]
        : [],
    ),
    section('What to do next', todo.length > 0 ? todo : ['Nothing.']),
    section('Signals received', answers),
  ].join('');
}
