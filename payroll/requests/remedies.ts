// A remedy is data. This is the one place that words it: as a command, and as something to do in the Temporal UI.
import type { RunRequest, Way } from '../../interface/types.js';
import { InputError } from '../errors.js';
import { plainAmount } from '../wording/money.js';
import { REASON_PLACEHOLDER } from '../wording/placeholders.js';
import { formOf, type Ask, type RequestName } from './forms.js';

/** Commands that are no request, and take no argument that we know. */
const ERRANDS = {
  load: 'load DIR',
  status: 'status',
  reconcile: 'reconcile',
  compareStatement: 'reconcile --statement FILE --vendor VENDOR --through PERIOD',
  explain: 'explain EMPLOYEE_ID',
  migrate: 'migrate',
  recover: 'recover --from DIR --reason TEXT',
  adopt: 'recover --reason TEXT',
  worker: 'worker',
  doctor: 'doctor',
  applySchedule: 'schedule apply',
  resumeSchedule: 'schedule resume',
  send: 'send KIND PATH --date DATE',
  sendAgain: 'send KIND PATH --date DATE --replace --reason TEXT',
  bookTable: 'init-cycles --from FILE --last-period PERIOD --update',
};

export type RequestRemedy = {
  [Name in RequestName]: { request: Name; ask: Ask<Name>; ticket?: string | number };
}[RequestName];

export type Action =
  | RequestRemedy
  | { run: Pick<RunRequest, 'period' | 'year'> }
  /** A period, or one of the other interface files. */
  | { retry: string }
  | { errand: keyof typeof ERRANDS };

/** `when` is a clause that the action completes. */
export type Remedy = {
  when: string;
  /** A signal proves no login, so it cannot sign. */
  onlyByCommand?: true;
  step?: number;
} & Action;

/** Numbers remedies that work only together, and in this order. */
export const inSteps = (...steps: Remedy[]): Remedy[] =>
  steps.length > 1 ? steps.map((remedy, at) => ({ ...remedy, step: at + 1 })) : steps;

/** The condition in front of a command, with its number if it is a step. */
export const conditionOf = ({ when, step }: Pick<Way, 'when' | 'step'>): string =>
  step ? `Step ${step}. ${when}` : when;

export function commandFor(action: Action): string {
  if ('errand' in action) return `fsa ${ERRANDS[action.errand]}`;
  if ('retry' in action) return `fsa retry ${action.retry}`;
  if ('run' in action)
    return `fsa run ${action.run.period}${action.run.year ? ` --year ${action.run.year}` : ''}`;
  const { request, ask, ticket } = action;
  const form = formOf(request);
  return [
    'fsa',
    ...form.command(ask),
    !form.mayLackReason && !form.hasOwnReason && `--reason ${REASON_PLACEHOLDER}`,
    'cents' in ask && ask.cents !== undefined && `--amount=${plainAmount(ask.cents)}`,
    ticket !== undefined && `--ticket ${ticket}`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The desk's input for a request. */
export function inputFor({ request, ask, ticket }: RequestRemedy, reason = REASON_PLACEHOLDER): object {
  const needsReason = !formOf(request).mayLackReason || reason !== REASON_PLACEHOLDER;
  return { ...ask, ...(ticket !== undefined && { ticket }), ...(needsReason && { reason }) };
}

function signalFor(remedy: RequestRemedy): NonNullable<Way['signal']> {
  const { signal, runSignal } = formOf(remedy.request);
  if (!runSignal) return { name: signal, input: inputFor(remedy), toDesk: true };
  // A run knows its own period.
  const { period: _period, ...input } = inputFor(remedy) as { period?: string };
  return { name: runSignal, input };
}

export function wayOf(remedy: Remedy): Way {
  const way = { when: remedy.when, command: commandFor(remedy), ...(remedy.step && { step: remedy.step }) };
  if ('run' in remedy) return { ...way, start: remedy.run };
  if ('retry' in remedy) return { ...way, signal: { name: 'retry' } };
  return 'request' in remedy && !remedy.onlyByCommand ? { ...way, signal: signalFor(remedy) } : way;
}

/** A cause, then each way on as a sentence. */
export const advised = (cause: string, ...remedies: (Remedy | false | undefined)[]): string =>
  [cause, ...remedies.flatMap((remedy) => (remedy ? `${remedy.when}, run ${commandFor(remedy)}.` : []))].join(
    ' ',
  );

export const refusal = (...said: Parameters<typeof advised>): InputError => new InputError(advised(...said));
