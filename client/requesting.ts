// What every command that makes a request does: show the plan, ask, and pass on the ticket of what was shown.
import type { Requester } from '../database/audit.js';
import { mayWriteLedger, sign, signaturesRequired } from '../database/signatures.js';
import type { Outcome } from '../interface/types.js';
import { carryOut, dryRun, type Submission } from '../ledger/requests/carry-out.js';
import type { Planned } from '../ledger/requests/table.js';
import { FsaError, InputError } from '../payroll/errors.js';
import { formOf, type Ask, type RequestName } from '../payroll/requests/forms.js';
import { ticketAsTyped } from '../payroll/requests/plan-words.js';
import { commandFor, type RequestRemedy } from '../payroll/requests/remedies.js';
import { REASON_PLACEHOLDER } from '../payroll/wording/placeholders.js';
import type { Temporal } from '../runtime/temporal.js';
import { reasonArgument } from './arguments.js';
import { requireYes, type Question } from './confirmation.js';
import type { Connected } from './connections.js';
import { planLines } from './format/plan-lines.js';
import { paragraphs } from './format/text-layout.js';
import { EXIT, operatorName, type Result } from './terminal.js';

export interface RequestFlags {
  reason?: string;
  dryRun?: boolean;
  ticket?: string;
  yes?: boolean;
}

type Connection = Connected & { temporal?: Temporal };

interface Dialogue<Name extends RequestName> {
  /** What to show beside the plan. */
  details?(planned: Planned<Name>): string[][];
  question?(planned: Planned<Name>): Question | undefined;
  /** What `--json` has beside the outcome and the plan. */
  json?(planned: Planned<Name>): object;
  /** It must work with no worker, so the command applies it itself if its login may write the ledger. */
  isLocal?: boolean;
  /** A file's bytes, which go with the signature. */
  enclosure?: Buffer;
}

export interface Requested<Name extends RequestName> extends Result {
  json: object;
  text: string;
  planned: Planned<Name>;
  correction?: string;
  /** False after a dry run, and if it only proposed. */
  isDone: boolean;
}

const ANSWER_TIMEOUT_MS = 60_000;

export async function askDesk<Name extends RequestName>(
  { temporal, db }: Required<Connection>,
  { name, ask, ticket }: Submission<Name>,
  { reason, requestedBy }: Requester,
  signIt = (): Promise<string> => sign(db, { request: name, ask, ticket }),
): Promise<Outcome> {
  const { ensureDesk, isPolled } = await import('../runtime/temporal.js');
  if (!(await isPolled(temporal)))
    throw new FsaError(
      `No worker serves ${temporal.taskQueue}, so nothing was asked. Start one with fsa worker.`,
    );
  // The handle that starts the desk takes its current run for its first, and Temporal refuses that after a Reset.
  const desk = temporal.client.workflow.getHandle((await ensureDesk(temporal)).workflowId);
  const requestId = await signIt();
  const input = {
    ...ask,
    ticket: ticket && ticketAsTyped({ ticket }),
    reason: reason || undefined,
    requestedBy,
    requestId,
    proven: true,
  };
  return temporal.client
    .withDeadline(Date.now() + ANSWER_TIMEOUT_MS, () =>
      desk.executeUpdate<Outcome, [object]>(formOf(name).signal, { args: [input] }),
    )
    .catch((error: unknown) => {
      const cause = error instanceof Error ? error.cause : undefined;
      // The desk's validator has refused the input, in our own words.
      if (cause instanceof Error && 'type' in cause && cause.type === 'InputError')
        throw new InputError(cause.message);
      throw new FsaError(
        'The desk did not answer. It may still carry out the request, so see fsa status. Asking again is safe.',
      );
    });
}

async function applyHere<Name extends RequestName>(
  { db, rules, temporal }: Connection,
  submission: Submission<Name>,
  requester: Requester,
): Promise<Outcome> {
  const onlyTheWorker = (): Promise<never> =>
    Promise.reject(new Error('A request with a claim must go to the desk'));
  const outside = {
    wake: async (subject: string) =>
      temporal && (await import('../runtime/period-workflows.js')).wake(temporal, db, subject),
    endRuns: onlyTheWorker,
    checkDrop: onlyTheWorker,
    clearDrop: onlyTheWorker,
  };
  const outcome = await carryOut({ db, rules, outside }, submission, requester);
  // If this fails, the worker tells it.
  if (temporal)
    await (await import('../runtime/ask-witness.js')).consultWitness(temporal, db, 'command').catch(() => {});
  return outcome;
}

function ticketArgument(text: string): string {
  const given = text.trim().toLowerCase();
  if (!/^([0-9a-f]{12}|\d{1,11})$/.test(given))
    throw new InputError('--ticket must be the ticket that a dry run showed.');
  return given;
}

export function reasonOf(name: RequestName, { reason, dryRun: onlyShow }: RequestFlags): string {
  if (reason !== undefined) return onlyShow && reason === REASON_PLACEHOLDER ? '' : reasonArgument(reason);
  if (onlyShow || formOf(name).mayLackReason) return '';
  throw new InputError("required option '--reason <text>' not specified. Say why, for the audit table.");
}

export async function request<Name extends RequestName>(
  connection: Connection,
  name: Name,
  ask: Ask<Name>,
  flags: RequestFlags,
  dialogue: Dialogue<Name> = {},
): Promise<Requested<Name>> {
  const requester = { reason: reasonOf(name, flags), requestedBy: operatorName() };
  const given = flags.ticket === undefined ? undefined : ticketArgument(flags.ticket);
  const planned = await dryRun(connection, { name, ask, ticket: given });
  const { plan } = planned;
  const details = dialogue.details?.(planned) ?? [];
  const shown = paragraphs(...details, planLines(plan));
  const json = { ...dialogue.json?.(planned), plan, ticket: plan.ticket };
  if (flags.dryRun) {
    const command = commandFor({ request: name, ask, ticket: plan.ticket } as RequestRemedy);
    const text = paragraphs([shown], ['Nothing was changed. To do exactly this:', `  ${command}`]);
    return { json: { dryRun: true, command, ...json }, text, planned, isDone: false };
  }

  const question = dialogue.question?.(planned);
  // A ticket shows that its plan was seen, so only a person at a terminal is still asked.
  const asked = question && { ...question, onlyOnTerminal: question.onlyOnTerminal || given !== undefined };
  const wasAsked = asked && (await requireYes(flags, asked, shown));

  const { db, temporal } = connection;
  const isBound = wasAsked || formOf(name).needsTicket || (await signaturesRequired(db)) > 1;
  const submission = { name, ask, ticket: isBound ? plan.ticket : given };
  const isLocal = dialogue.isLocal && (await mayWriteLedger(db));
  const signIt = (): Promise<string> =>
    sign(db, { request: name, ask, ticket: plan.ticket }, dialogue.enclosure);
  if (!isLocal && !temporal)
    throw new FsaError(
      "Nothing was changed. An analyst's request is carried out by the worker, so it needs FSA_CAMPUS_ID and Temporal. Until there is a worker, use the worker's role in DATABASE_URL.",
    );
  const answer = await (temporal && !isLocal
    ? askDesk({ ...connection, temporal }, submission, requester, signIt)
    : signIt().then((key) => applyHere(connection, submission, { ...requester, key })));
  const { accepted, proposed, outcome } = answer;
  if (proposed)
    return {
      json: { accepted, proposed, outcome, ...json },
      text: outcome,
      exitCode: EXIT.waiting,
      planned,
      isDone: false,
    };
  if (!accepted) throw new InputError(outcome);
  return {
    json: { accepted, outcome, correction: answer.correction, ...json, plan: answer.plan ?? plan },
    text: paragraphs(...(wasAsked ? [] : details), [outcome]),
    planned,
    correction: answer.correction,
    isDone: true,
  };
}
