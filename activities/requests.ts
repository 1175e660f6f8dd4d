// What operators answer a run.
import { activityInfo } from '@temporalio/activity';
import { UNNAMED_REQUESTER } from '../database/audit.js';
import { DatabaseFault } from '../database/errors.js';
import { approveHold } from '../database/ledger/sealing/approvals.js';
import { decideFile } from '../database/outbox/decisions.js';
import type { FileDecision } from '../database/outbox/decisions.js';
import type { ApproveRequest, Outcome } from '../interface/types.js';
import { safeMessage, WrongDatabase } from '../payroll/errors.js';
import type { Step } from './step.js';

/** An error that nobody foresaw may pass, as when Temporal is away, so it gets this many attempts: about two minutes. */
const MOST_ATTEMPTS = 12;

/** Retrying a request that will always fail would hold up those behind it. */
export function refuseIfLasting(error: unknown): Outcome {
  const lasting =
    error instanceof DatabaseFault
      ? error.lasting
      : error instanceof WrongDatabase || activityInfo().attempt >= MOST_ATTEMPTS;
  if (lasting) return { accepted: false, outcome: safeMessage(error) };
  throw error;
}

export function answerFile(
  step: Step,
  decision: Omit<FileDecision, 'requestedBy'> & { requestedBy?: string },
): Promise<Outcome> {
  async function decide(): Promise<Outcome> {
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
  return approveHold(db, {
    ...request,
    workflowId,
    requestedBy: request.requestedBy ?? UNNAMED_REQUESTER,
  }).catch(refuseIfLasting);
}
