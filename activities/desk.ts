// What operators ask of the desk.
import { createHash } from 'node:crypto';
import { audited, earlierOutcome, UNNAMED_REQUESTER } from '../database/audit.js';
import type { Done, Requester } from '../database/audit.js';
import type { Queryable, Transaction } from '../database/connection.js';
import { hasProof } from '../database/journal.js';
import { cancelPeriod, requireCancellable } from '../database/ledger/corrections/cancel.js';
import { adjustCycle } from '../database/ledger/corrections/reprocess.js';
import { cutOver, cutOverAudit } from '../database/ledger/corrections/cut-over.js';
import { settleItem } from '../database/ledger/open-items/open-items.js';
import { purge, purgeAudit } from '../database/ledger/corrections/purge.js';
import { requestReplacement } from '../database/ledger/corrections/replace.js';
import { requireVoidable, voidPeriod } from '../database/ledger/corrections/void.js';
import type { DeskRequests, Outcome } from '../interface/types.js';
import { InputError, WrongDatabase } from '../payroll/errors.js';
import { VENDOR_PROGRAMS } from '../payroll/plans.js';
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
      : requestReplacement(db, {
          ...request,
          cycle,
          revision: revision ?? 0,
          only: request.only && VENDOR_PROGRAMS[request.only],
        });
  },
  cancelPeriod: (step, request) =>
    withRunsEnded(
      step,
      { ...request, action: 'cancel' },
      (db) => requireCancellable(db, request.period),
      (tx) => cancelPeriod(tx, request.period),
    ),
  voidPeriod: (step, request) =>
    withRunsEnded(
      step,
      { ...request, action: 'void' },
      (db) => requireVoidable(db, request.period, request.revision),
      (tx) => voidPeriod(tx, request.period, request.revision, step.rules.recordTypes),
    ),
  settleItem: ({ db, rules }, request) =>
    audited(db, { ...request, action: 'settle', subject: request.item }, (tx) =>
      settleItem(tx, request.item, rules.recordTypes, request.cents),
    ),
  purge({ db, rules }, request) {
    const { before, cycleCode: code = '', cycleEndDate: endDate = '' } = request;
    const scope = before ? { before } : { cycle: { code, endDate } };
    return audited(db, { ...request, ...purgeAudit(scope) }, (tx) => purge(tx, scope, rules.recordTypes));
  },
  initCycles: ({ db, rules }, request) =>
    audited(db, { ...request, ...cutOverAudit(request.before) }, (tx) =>
      cutOver(tx, request.before, rules.recordTypes),
    ),
};

/**
 * `arrival` is the same when a retry or a Reset presents a request again. Release 1.0.0 gave no `name`.
 */
export async function serveRequest<Name extends keyof DeskRequests>(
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
  const outcome = await carryOut().catch(refuseIfLasting);
  async function carryOut(): Promise<Outcome> {
    await step.consultWitness();
    const earlier = await earlierOutcome(step.db, key);
    if (earlier) return earlier;
    if (request.proven && !(await hasProof(step.db, key)))
      throw new WrongDatabase(
        "The command's database is not the worker's, so nothing was changed. Correct DATABASE_URL.",
      );
    const done = await HANDLERS[name](step, { ...request, ...requester });
    await step.consultWitness();
    return done;
  }
  if (outcome.period) await step.wakeRun(outcome.period);
  return outcome;
}
