// What operators ask of the desk.
import { createHash } from 'node:crypto';
import { activityInfo } from '@temporalio/activity';
import { earlierOutcome, UNNAMED_REQUESTER, writeAudit } from '../database/audit.js';
import type { Requester } from '../database/audit.js';
import { DatabaseFault } from '../database/errors.js';
import { hasProof } from '../database/journal.js';
import { correct } from '../database/ledger/corrections/requests.js';
import { liveRevision } from '../database/ledger/sealing/revisions.js';
import type { CycleKey, DeskRequests, Outcome } from '../interface/types.js';
import { unlessWrongDatabase, WrongDatabase } from '../payroll/errors.js';
import { VENDOR_PROGRAMS } from '../payroll/plans.js';
import { clearDrop } from './clear-drop.js';
import { refuseIfLasting, refusePlaceholder } from './requests.js';
import type { Step } from './step.js';

const cycleOf = ({ cycleCode: code = '', cycleEndDate: endDate = '' }): CycleKey => ({ code, endDate });

/** The correction that each of the desk's signals asks for. */
const SIGNALS: {
  [Name in keyof DeskRequests]: (
    step: Step,
    request: DeskRequests[Name],
    who: Requester,
  ) => Promise<{ outcome: Outcome }>;
} = {
  reprocessCycle(step, request, who) {
    const { replaceRevision: revision, only } = request;
    if (revision === undefined)
      return correct(step, 'reprocess', { ...request, cycle: cycleOf(request) }, who);
    const cycle = request.cycleCode ? cycleOf(request) : undefined;
    return correct(
      step,
      'replace',
      { ...request, cycle, revision, only: only && VENDOR_PROGRAMS[only] },
      who,
    );
  },
  cancelPeriod: (step, request, who) => correct(step, 'cancel', request, who),
  voidPeriod: (step, request, who) =>
    correct({ ...step, clearDrop: (period) => clearDrop(step, period) }, 'void', request, who),
  settleItem: (step, request, who) => correct(step, 'settle', request, who),
  purge: (step, { before, ...cycle }, who) =>
    correct(step, 'purge', before ? { before } : { cycle: cycleOf(cycle) }, who),
  initCycles: (step, { before }, who) => correct(step, 'cutOver', { before }, who),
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
  async function carryOut(): Promise<Outcome> {
    refusePlaceholder(request);
    await step.consultWitness();
    if (request.proven && !(await hasProof(step.db, key)))
      throw new WrongDatabase(
        "The command's database is not the worker's, so nothing was changed. Correct DATABASE_URL.",
      );
    return (await SIGNALS[name](step, request, requester)).outcome;
  }
  async function refuse(error: unknown): Promise<Outcome> {
    const refusal = refuseIfLasting(error);
    // Once the cause has passed, a Reset must not carry it out after all.
    await writeAudit(step.db, { ...requester, action: name, subject: 'the desk' }, refusal).catch(() => {});
    return refusal;
  }

  const earlier = await earlierOutcome(step.db, key).catch(refuseIfLasting);
  // A repeat has no effect at all. Only a retry finishes what its own first attempt may have left undone.
  if (earlier && activityInfo().attempt === 1) return earlier;
  const outcome = earlier ?? (await carryOut().catch(refuse));
  await step.consultWitness().catch((error: unknown) => {
    // A fault that only a person can mend must not stop the desk. The next step to consult the witness catches up.
    if (!(error instanceof DatabaseFault && error.lasting)) unlessWrongDatabase(error);
  });
  if (outcome.period && (await liveRevision(step.db, outcome.period))) await step.wakeRun(outcome.period);
  return outcome;
}
