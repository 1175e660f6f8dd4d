// What operators answer a run.
import { UNNAMED_REQUESTER } from '../database/audit.js';
import { DatabaseFault } from '../database/errors.js';
import { approveHold } from '../database/ledger/sealing/approvals.js';
import { decideFile } from '../database/outbox/decisions.js';
import type { FileDecision } from '../database/outbox/decisions.js';
import type { ApproveRequest, Outcome } from '../interface/types.js';
import { WrongDatabase } from '../payroll/errors.js';
import type { Step } from './step.js';

/** Retrying a request that the database will always reject would hold up those behind it. */
export function refuseIfLasting(error: unknown): Outcome {
  if (error instanceof WrongDatabase || (error instanceof DatabaseFault && error.lasting))
    return { accepted: false, outcome: error.message };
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
