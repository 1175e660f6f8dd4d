// A run as the Temporal UI's Current Details shows it.
import type {
  DeliveryReport,
  FileReport,
  Message,
  RunStatus,
  SendStatus,
  Way,
} from '../../interface/types.js';
import { cycleName, WAIT_REASONS } from '../../payroll/cycles.js';
import { campusTime } from '../../payroll/dates.js';
import { messageLine } from '../../payroll/messages.js';
import { parsePeriod } from '../../payroll/periods.js';
import { PLAN_NAMES, PLANS, sumOf } from '../../payroll/plans.js';
import { tieOutLines } from '../../payroll/review/tie-out.js';
import { counted } from '../../payroll/wording/counted.js';
import { dollars } from '../../payroll/wording/money.js';
import { adviceFor, isWaiting } from './advice.js';
import { adviceForFile } from './file-advice.js';
import { escaped, section } from './markdown.js';
import { ABOUT_PLACEHOLDERS, wayItem } from './ways.js';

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

/** With how to fill in the inputs, if one has a placeholder. */
function toDo(steps: Way[]): string[] {
  if (steps.length === 0) return ['Nothing.'];
  const asksForReason = steps.some(({ signal }) => signal?.input && 'reason' in signal.input);
  return [...steps.map((step) => wayItem(step)), ...(asksForReason ? [ABOUT_PLACEHOLDERS] : [])];
}

/** A workflow that has ended, or was terminated, keeps its last text for good. */
export const asOf = (): string =>
  `As of ${campusTime(new Date())} Pacific. Once a workflow has ended, its page no longer changes. The desk's page has where things stand now, such as a later void or replacement.`;

function headline(status: RunStatus): string {
  if (status.endedBy) return escaped(status.endedBy);
  if (status.step === 'done' && status.leftUnsent)
    return 'This run sent nothing, because the period was already delivered';
  if (status.reviewTicket) return 'Waiting for an operator. Held for review, with nothing marked or sent';
  return `${isWaiting(status) ? 'Waiting for an operator. ' : ''}${STEP_NAMES[status.step]}`;
}

const messageItems = (messages: Message[]): string[] => [...new Set(messages.map(messageLine))].map(escaped);

/** A program's "Errors and Run Controls". */
export const programDetails = (file: FileReport): string =>
  asOf() + fileSection(file) + section('Messages', messageItems(file.messages));

export function runDetails(status: RunStatus): string {
  const { request, stops, report, answers } = status;
  const { files = [], cyclesTaken = [], cyclesLeft = [], messages = [] } = report ?? {};
  const due = `Due ${parsePeriod(request.period).dueDate}.`;
  // Its advice and its files' problems are those of a run that no longer takes signals.
  if (status.endedBy)
    return `**${request.period}: ${headline(status)}**\n\n${due} ${asOf()}${section('Signals received', answers)}`;
  const { leftUnsent = [] } = status;
  const warnings = [...messages, ...files.flatMap((file) => file.messages)].filter(
    ({ severity }) => severity === 'warning',
  );
  return [
    `**${request.period}: ${headline(status)}**`,
    `\n\n${due}${report ? ` Plan year ${report.year}, revision ${report.revision}.` : ''} ${asOf()}`,
    section(status.reviewTicket ? 'Held for review' : 'What to fix', messageItems(stops)),
    section('Still not sent', leftUnsent.map(escaped)),
    section(
      'What to do next',
      leftUnsent.length > 0
        ? [
            "A period runs only once. The desk's page has the next run, and the input that reprocesses a cycle.",
          ]
        : toDo(adviceFor(status)),
    ),
    ...files.map(fileSection),
    section('Balances', tieOutLines(report ?? {}).map(escaped)),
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

/** The UI clips a long label at both ends. The red step before the wait has the reason in full. */
export function reasonToWait({ stops, report, reviewTicket }: RunStatus): string | undefined {
  const [first, ...others] = new Set(stops.map(({ code }) => code));
  if (first)
    return `${first}${others.length > 0 ? ` and ${others.length} more` : ''}, ${reviewTicket ? 'held for review' : 'stopped'}`;
  return fileToWaitFor(report?.files.find(({ needsOperator }) => needsOperator));
}

export const fileToWaitFor = (file?: Partial<DeliveryReport>): string | undefined =>
  file?.needsOperator
    ? file.state === 'unconfirmed' || file.state === 'conflict'
      ? `${file.name}, ${file.state}`
      : `${file.name}, not sent`
    : undefined;

export const waitingLabel = (reason?: string): string | undefined =>
  reason && `Waiting for an operator: ${reason}`;

export function sendDetails({ file, report, sending, answers }: SendStatus, cancelled = false): string {
  if (cancelled)
    return `**${escaped(file)}: This workflow was cancelled, and the file stays stored**\n\n${asOf()}`;
  const todo = report && !sending ? adviceForFile(file, report) : [];
  return [
    `**${escaped(file)}: ${todo.length > 0 ? 'Waiting for an operator' : (report?.state ?? 'pending')}**\n\n${asOf()}`,
    section(
      'The file',
      report
        ? [
            `${counted(report.records, 'record')}, SHA-256 ${report.sha256}`,
            ...(report.problem ? [escaped(report.problem)] : []),
          ]
        : [],
    ),
    section('What to do next', toDo(todo)),
    section('Signals received', answers),
  ].join('');
}
