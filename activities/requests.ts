// What operators answer a run.
import { activityInfo } from '@temporalio/activity';
import { UNNAMED_REQUESTER } from '../database/audit.js';
import { DatabaseFault } from '../database/errors.js';
import { approveHold } from '../database/ledger/sealing/approvals.js';
import { decideFile } from '../database/outbox/decisions.js';
import type { FileDecision } from '../database/outbox/decisions.js';
import type { ApproveRequest, Outcome } from '../interface/types.js';
import { InputError, safeMessage } from '../payroll/errors.js';
import { placeholderIn } from '../payroll/wording/requests.js';
import type { Step } from './step.js';

/** An error that nobody foresaw may pass, as when Temporal is away, so it gets this many attempts: about two minutes. */
const MOST_ATTEMPTS = 12;

/** Retrying a request that will always fail would hold up those behind it. */
export function refuseIfLasting(error: unknown): Outcome {
  const lasting =
    error instanceof DatabaseFault
      ? error.lasting
      : error instanceof InputError || activityInfo().attempt >= MOST_ATTEMPTS;
  if (lasting) return { accepted: false, outcome: safeMessage(error) };
  throw error;
}

/** The steps refuse it, not the workflows, so that a history in which an earlier release took one still replays. */
export function refusePlaceholder(request: { reason?: string; requestedBy?: string }): void {
  const pasted = placeholderIn(request);
  if (pasted) throw new InputError(pasted);
}

export function answerFile(
  step: Step,
  decision: Omit<FileDecision, 'requestedBy'> & { requestedBy?: string },
): Promise<Outcome> {
  async function decide(): Promise<Outcome> {
    refusePlaceholder(decision);
    await step.consultWitness();
    const outcome = await decideFile(step.db, {
      ...decision,
      requestedBy: decision.requestedBy ?? UNNAMED_REQUESTER,
    });
    await step.consultWitness();
    return outcome;
  }
  return decide().catch(refuseIfLasting);
}

export function approveRun(
  { db, workflowId }: Step,
  request: ApproveRequest & { period: string; key: string },
): Promise<Outcome> {
  async function approve(): Promise<Outcome> {
    refusePlaceholder(request);
    return approveHold(db, { ...request, workflowId, requestedBy: request.requestedBy ?? UNNAMED_REQUESTER });
  }
  return approve().catch(refuseIfLasting);
}
