// What operators ask, of the desk or of a run. Each is handed to the request table.
import { createHash } from 'node:crypto';
import { activityInfo } from '@temporalio/activity';
import { earlierOutcome, writeAudit, type Requester } from '../database/audit.js';
import { DatabaseFault } from '../database/faults-explained.js';
import { carryOut, dryRun, type Setting } from '../ledger/requests/carry-out.js';
import { recordedRuns, recordRun } from '../ledger/sealing/runs.js';
import { hasProof, signatureOf } from '../database/signatures.js';
import type { ApproveRequest, FileAnswer, Outcome, RetryRequest } from '../interface/types.js';
import { InputError, safeMessage, unlessWrongDatabase, WrongDatabase } from '../payroll/errors.js';
import { note } from '../payroll/requests/fields.js';
import {
  formOf,
  FORMS,
  requestBehind,
  type Ask,
  type Asking,
  type RequestName,
} from '../payroll/requests/forms.js';
import { planLine, ticketAsTyped } from '../payroll/requests/plan-words.js';
import { inputFor, type RequestRemedy } from '../payroll/requests/remedies.js';
import { LOGIN_PLACEHOLDER, placeholderIn, UNNAMED_REQUESTER } from '../payroll/wording/placeholders.js';
import type { Sent } from './campus.js';
import { checkDrop, clearDrop } from './clear-drop.js';
import type { Step } from './step.js';

/** An error that nobody foresaw may pass, as when Temporal is away, so it gets this many attempts: about two minutes. */
const MOST_ATTEMPTS = 12;

/** Retrying a request that will always fail would hold up those behind it. */
function refuseIfLasting(error: unknown): Outcome {
  const lasting =
    error instanceof DatabaseFault
      ? error.lasting
      : error instanceof InputError || activityInfo().attempt >= MOST_ATTEMPTS;
  if (lasting) return { accepted: false, outcome: safeMessage(error) };
  throw error;
}

export const settingOf = (step: Step): Setting => ({
  db: step.db,
  rules: step.rules,
  outside: {
    wake: (subject) => step.wake(subject, step.workflowId),
    endRuns: step.endRuns,
    checkDrop: (period) => checkDrop(step, period),
    clearDrop: (decision) => clearDrop(step, decision),
  },
});

/** The identity on a request's event, which its sender chose. */
async function claimedSender(step: Step, sent?: Sent): Promise<string> {
  const { runId } = activityInfo().workflowExecution ?? {};
  const identity = sent && (await step.senderOf(sent, step.workflowId, runId).catch(() => undefined));
  return note.safeParse(identity).data ?? UNNAMED_REQUESTER;
}

async function serve<Name extends RequestName>(
  step: Step,
  name: Name,
  request: Ask<Name> & Asking,
  key: string,
  sent?: Sent,
): Promise<Outcome> {
  const {
    reason = '',
    requestedBy,
    requestId: _requestId,
    proven,
    dryRun: onlyShow,
    ticket,
    ...fields
  } = request;
  const ask = fields as Ask<Name>;
  const submission = { name, ask, ticket: ticket?.toString() };
  const requester: Requester = { key, reason, requestedBy: requestedBy ?? (await claimedSender(step, sent)) };

  async function show(): Promise<Outcome> {
    await step.consultWitness();
    const { plan } = await dryRun(step, submission);
    const bound = { request: name, ask, ticket: ticketAsTyped(plan) } as RequestRemedy;
    const input = { ...inputFor(bound, reason || undefined), ...(requestedBy && { requestedBy }) };
    return {
      accepted: true,
      dryRun: true,
      outcome: `Nothing was changed. ${planLine(plan)}`,
      plan,
      ticket: plan.ticket,
      input,
    };
  }
  async function act(): Promise<Outcome> {
    // The step refuses it, not the workflow, so that a history in which an earlier release took one still replays.
    const pasted = placeholderIn(request);
    if (pasted) throw new InputError(pasted);
    await step.consultWitness();
    if (proven && !(await hasProof(step.db, key)))
      throw new WrongDatabase(
        "The command's database is not the worker's, so nothing was changed. Correct DATABASE_URL.",
      );
    return carryOut(settingOf(step), submission, requester);
  }
  async function refuse(error: unknown): Promise<Outcome> {
    const refused = refuseIfLasting(error);
    // Once the cause has passed, a Reset must not carry it out after all.
    const by = requestedBy === LOGIN_PLACEHOLDER ? UNNAMED_REQUESTER : requester.requestedBy;
    const signature = await signatureOf(step.db, { key, request: name, ask }).catch(() => undefined);
    await writeAudit(
      step.db,
      {
        ...requester,
        requestedBy: by,
        logins: signature ? [signature.login] : [],
        action: formOf(name).signal,
        subject: 'the desk',
      },
      refused,
    ).catch(() => {});
    return refused;
  }

  if (onlyShow) return show().catch(refuseIfLasting);
  // A repeat has no effect at all. Only a retry finishes what its own first attempt may have left undone.
  const earlier = activityInfo().attempt === 1 && (await earlierOutcome(step.db, key).catch(refuseIfLasting));
  if (earlier) return earlier;
  const outcome = await act().catch(refuse);
  await step.consultWitness().catch((error: unknown) => {
    // A fault that only a person can mend must not stop the desk. The next step to consult the witness catches up.
    if (!(error instanceof DatabaseFault && error.lasting)) unlessWrongDatabase(error);
  });
  return outcome;
}

const keyOf = (arrival: string, request: object): string =>
  `${arrival}/${createHash('sha256').update(JSON.stringify(request)).digest('hex')}`;

/** `name` is the signal's; 1.0.0 gave none. `arrival` is the same when a retry or a Reset presents a request again. */
export function serveRequest(
  step: Step,
  {
    name = FORMS.reprocess.signal,
    request,
    arrival,
    sent,
  }: { name?: string; request: Ask<RequestName> & Asking; arrival: string; sent?: Sent },
): Promise<Outcome> {
  return serve(
    step,
    requestBehind(name, request),
    request,
    request.requestId ?? keyOf(arrival, request),
    sent,
  );
}

export const answerFile = (
  step: Step,
  { action, key, sent, ...answer }: FileAnswer & { action: 'confirm' | 'resend'; key: string; sent?: Sent },
): Promise<Outcome> => serve(step, action, answer, key, sent);

export const approveRun = (
  step: Step,
  { key, sent, ...request }: ApproveRequest & { period: string; key: string; sent?: Sent },
): Promise<Outcome> => serve(step, 'approve', request, key, sent);

export async function holdBackEmployees(
  step: Step,
  { arrival, sent, ...request }: RetryRequest & { period: string; arrival: string; sent?: Sent },
): Promise<Outcome> {
  // The signal may reach a run before its first step has recorded it.
  if (!(await recordedRuns(step.db)).some(({ period }) => period === request.period))
    await recordRun(step.db, request.period, step.workflowId, null);
  return serve(step, 'holdBack', request, keyOf(arrival, request), sent);
}
