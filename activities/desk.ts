// What operators ask of the desk.
import { createHash } from 'node:crypto';
import { audited, earlierOutcome, UNNAMED_REQUESTER } from '../database/audit.js';
import type { Done, Requester } from '../database/audit.js';
import type { Queryable, Transaction } from '../database/connection.js';
import { cancelPeriod, requireCancellable } from '../database/ledger/cancel.js';
import { adjustCycle, requestReplacement } from '../database/ledger/corrections.js';
import type { DeskRequests, Outcome } from '../interface/types.js';
import { InputError } from '../payroll/errors.js';
import { refuseIfLasting } from './requests.js';
import type { Step } from './step.js';

type Handlers = {
  [Name in keyof DeskRequests]: (step: Step, request: DeskRequests[Name] & Requester) => Promise<Outcome>;
};

/**
 * A workflow that is still running would build the period again, so it is ended first. If the request is then
 * refused after all, the run is started again.
 */
async function withRunsEnded(
  step: Step,
  request: Requester & { action: string; period: string },
  assertAllowed: (db: Queryable) => Promise<unknown>,
  act: (tx: Transaction) => Promise<Done>,
): Promise<Outcome> {
  const { db } = step;
  const audit = { ...request, subject: request.period };
  try {
    await assertAllowed(db);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return audited(db, audit, () => Promise.reject(error));
  }
  await step.endRuns(request.period);
  const outcome = await audited(db, audit, act);
  return outcome.accepted ? outcome : { ...outcome, period: request.period };
}

const HANDLERS: Handlers = {
  reprocessCycle({ db }, request) {
    const { cycleCode: code, cycleEndDate: endDate, replaceRevision: revision, sendInFull = false } = request;
    const cycle = code && endDate ? { code, endDate } : undefined;
    return revision === undefined && cycle
      ? adjustCycle(db, { ...request, cycle, sendInFull })
      : requestReplacement(db, { ...request, cycle, revision: revision ?? 0 });
  },
  cancelPeriod: (step, request) =>
    withRunsEnded(
      step,
      { ...request, action: 'cancel' },
      (db) => requireCancellable(db, request.period),
      (tx) => cancelPeriod(tx, request.period),
    ),
};

/**
 * The name is that of the desk's first request, which histories record. `arrival` is the same when a retry or a
 * Reset presents a request again.
 */
export async function reprocess<Name extends keyof DeskRequests>(
  step: Step,
  {
    name = 'reprocessCycle' as Name,
    request,
    arrival,
  }: { name?: Name; request: DeskRequests[Name]; arrival: string },
): Promise<Outcome> {
  const key =
    request.requestId ?? `${arrival}/${createHash('sha256').update(JSON.stringify(request)).digest('hex')}`;
  const requester: Requester = {
    key,
    reason: request.reason,
    requestedBy: request.requestedBy ?? UNNAMED_REQUESTER,
  };
  const outcome =
    (await earlierOutcome(step.db, key)) ??
    (await HANDLERS[name](step, { ...request, ...requester }).catch(refuseIfLasting));
  if (outcome.period) await step.wakeRun(outcome.period);
  return outcome;
}
