// What operators ask for through signals and updates.
import { createHash } from 'node:crypto';
import { DatabaseFault } from '../database/errors.js';
import { adjustCycle, requestReplacement } from '../database/ledger/corrections.js';
import { decideFile } from '../database/outbox/decisions.js';
import type { FileDecision } from '../database/outbox/decisions.js';
import type { Outcome, ReprocessRequest } from '../interface/types.js';
import type { Step } from './step.js';

const UNNAMED_REQUESTER = 'unnamed (Temporal)';

/** Retrying a request that the database will always reject would hold up those behind it. */
function refuseIfLasting(error: unknown): Outcome {
  if (error instanceof DatabaseFault && error.lasting) return { accepted: false, outcome: error.message };
  throw error;
}

/** `arrival` is the same when a retry or a Reset presents the request again. */
export async function reprocess(
  step: Step,
  { request, arrival }: { request: ReprocessRequest; arrival: string },
): Promise<Outcome> {
  const {
    cycleCode: code,
    cycleEndDate: endDate,
    replaceRevision: revision,
    reason,
    period,
    runDate,
  } = request;
  const key =
    request.requestId ?? `${arrival}/${createHash('sha256').update(JSON.stringify(request)).digest('hex')}`;
  const requester = { reason, key, requestedBy: request.requestedBy ?? UNNAMED_REQUESTER };
  const cycle = code && endDate ? { code, endDate } : undefined;

  const decided =
    revision === undefined && cycle
      ? adjustCycle(step.db, { ...requester, cycle, sendInFull: request.sendInFull ?? false })
      : requestReplacement(step.db, { ...requester, cycle, period, runDate, revision: revision ?? 0 });
  const outcome = await decided.catch(refuseIfLasting);
  if (outcome.period) await step.wakeRun(outcome.period);
  return outcome;
}

export function answerFile(
  step: Step,
  decision: Omit<FileDecision, 'requestedBy'> & { requestedBy?: string },
): Promise<Outcome> {
  return decideFile(step.db, { ...decision, requestedBy: decision.requestedBy ?? UNNAMED_REQUESTER }).catch(
    refuseIfLasting,
  );
}
