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
import { messageLine, warningLines } from '../../payroll/messages.js';
import { parsePeriod } from '../../payroll/periods.js';
import { PLAN_NAMES, PLANS, sumOf } from '../../payroll/plans.js';
import { wayOf } from '../../payroll/requests/remedies.js';
import { remediesForFile } from '../../payroll/requests/run-remedies.js';
import { tieOutLines } from '../../payroll/review/balance-rules.js';
import { factsOf, moneyIn, verdictOf } from '../../payroll/verdict.js';
import { folded } from '../../payroll/wording/concern-words.js';
import { counted } from '../../payroll/wording/counted.js';
import { dollars } from '../../payroll/wording/money.js';
import { retryInput } from '../inputs.js';
import { adviceFor, isWaiting, ownWait } from './advice.js';
import { escaped, section, verbatim } from './markdown.js';
import { ABOUT_PLACEHOLDERS, concernEntry, wayItem } from './ways.js';

export const STEP_NAMES: Record<RunStatus['step'], string> = {
  starting: 'Checking what is already done',
  snapshot: 'Reading payroll',
  ppp466: 'PPP466: writing the SHPS file',
  ppp467: 'PPP467: writing the CONEXIS file',
  seal: 'Reviewing, then sealing the files',
  stopped: 'Held, with nothing marked or sent',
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
  deliveredAt,
}: FileReport): string {
  const lines = PLANS.map(
    (plan) =>
      `${PLAN_NAMES[plan]}: ${dollars(totals[plan].activityCents)} deducted, ${dollars(totals[plan].annualCents)} annual`,
  );
  lines.push(`In all: ${dollars(moneyIn([{ totals }]))} deducted`);
  if (problem) lines.push(`${escaped(problem)}${needsOperator ? '' : ' It will be tried again.'}`);
  return section(`${name}, ${state}${deliveredAt ? ` ${campusTime(new Date(deliveredAt))}` : ''}`, [
    `${counted(employees, 'employee')}, ${counted(records, 'record')}`,
    ...lines,
  ]);
}

/** How to fill in the inputs, if one has a placeholder. */
const aboutPlaceholders = (ways: Way[]): string[] =>
  ways.some(({ signal }) => signal?.input && 'reason' in signal.input) ? [ABOUT_PLACEHOLDERS] : [];

const toDo = (ways: Way[]): string[] => [...ways.map((way) => wayItem(way)), ...aboutPlaceholders(ways)];

/** A workflow that has ended, or was terminated, keeps its last text for good. */
export const asOf = (time = campusTime(new Date())): string =>
  `As of ${time} Pacific. Once a workflow has ended, its page no longer changes. The desk's page has where things stand now, such as a later void or replacement.`;

/** Where the run has not read the list of concerns, its own report decides. */
function verdictFor({ verdict, step, report, reviewTicket }: RunStatus): string {
  if (verdict) return verdict.text;
  if (!report || !['stopped', 'deliver', 'done'].includes(step)) return STEP_NAMES[step];
  return verdictOf(factsOf(report, step !== 'stopped' ? 'live' : reviewTicket ? 'held' : 'stopped'), []).text;
}

function headline(status: RunStatus): string {
  if (status.endedBy) return escaped(status.endedBy);
  const verdict = escaped(verdictFor(status));
  if (status.step === 'done' && status.sentNothing)
    return `This run sent nothing, because the period was already delivered. ${verdict}`;
  return `${isWaiting(status) ? 'Waiting for an operator. ' : ''}${verdict}`;
}

/** The period's own concerns in full, and the campus's others in a line each. */
function whatNeedsDoing(status: RunStatus): string {
  const {
    request: { period },
    concerns = [],
    concernsRead,
    step,
    leftUnsent = [],
  } = status;
  const rest = folded(concerns).filter(({ id }) => id !== ownWait(status)?.id);
  const own = step === 'done' ? rest.filter(({ periods }) => periods.includes(period)) : [];
  const others = rest.filter((concern) => !own.includes(concern)).map(({ sentence }) => escaped(sentence));
  const ways = [
    ...toDo(adviceFor(status)),
    ...(step === 'stopped'
      ? [
          `To hold back anyone else, send the signal ${verbatim('retry')} with ${verbatim(retryInput.example)}`,
        ]
      : []),
    ...(leftUnsent.length > 0
      ? ["A period runs only once. The desk's page has the next run, and the input that reprocesses a cycle."]
      : []),
    ...(own.length > 0
      ? ['See what needs a person, below.', ...aboutPlaceholders(own.flatMap(({ remedies }) => remedies))]
      : []),
  ];
  return [
    section('What to do next', ways.length > 0 ? ways : ['Nothing.']),
    ...own.map((concern) => concernEntry(concern, 'the desk ')),
    section("Also on the desk's page", [
      ...others,
      ...(concernsRead?.more ? [`${concernsRead.more} more`] : []),
    ]),
  ].join('');
}

const answerSections = (answers: string[]): [latest: string, earlier: string] => [
  section('Latest answer', answers.slice(-1)),
  section('Signals, oldest first', answers.length > 1 ? answers : []),
];

const messageItems = (messages: Message[]): string[] => [...new Set(messages.map(messageLine))].map(escaped);

/** A program's "Errors and Run Controls". */
export const programDetails = (file: FileReport): string =>
  asOf() + fileSection(file) + section('Messages', messageItems(file.messages));

export function runDetails(status: RunStatus): string {
  const { request, stops, report, answers } = status;
  const { files = [], cyclesTaken = [], cyclesLeft = [], messages = [] } = report ?? {};
  const due = `Due ${parsePeriod(request.period).dueDate}.`;
  const [latest, earlier] = answerSections(answers);
  // Its advice and its files' problems are those of a run that no longer takes signals.
  if (status.endedBy)
    return `**${request.period}: ${headline(status)}**\n\n${due} ${asOf()}${latest}${earlier}`;
  const { leftUnsent = [] } = status;
  const warnings = warningLines([...messages, ...files.flatMap((file) => file.messages)]);
  return [
    `**${request.period}: ${headline(status)}**`,
    latest,
    `\n\n${due}${report ? ` Plan year ${report.year}, revision ${report.revision}.` : ''} ${asOf(status.concernsRead?.at)}`,
    section('What holds it', messageItems(stops)),
    section('Still not sent', leftUnsent.map(escaped)),
    whatNeedsDoing(status),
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
    section('Warnings', warnings.map(escaped)),
    earlier,
  ].join('');
}

/** The UI clips a long label at both ends. The red step before the wait has the reason in full. */
export function reasonToWait({ stops, report }: RunStatus): string | undefined {
  const [first, ...others] = new Set(stops.map(({ code }) => code));
  if (first) return `${first}${others.length > 0 ? ` and ${others.length} more` : ''}, held`;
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

export function sendDetails({ file, report, answers }: SendStatus, cancelled = false): string {
  if (cancelled)
    return `**${escaped(file)}: This workflow was cancelled, and the file stays stored**\n\n${asOf()}`;
  const todo = report ? remediesForFile(file, report).map(wayOf) : [];
  const [latest, earlier] = answerSections(answers);
  return [
    `**${escaped(file)}: ${todo.length > 0 ? 'Waiting for an operator' : (report?.state ?? 'pending')}**${latest}\n\n${asOf()}`,
    section(
      'The file',
      report
        ? [
            `${counted(report.records, 'record')}, SHA-256 ${report.sha256}`,
            ...(report.problem ? [escaped(report.problem)] : []),
          ]
        : [],
    ),
    section('What to do next', todo.length > 0 ? toDo(todo) : ['Nothing.']),
    earlier,
  ].join('');
}
