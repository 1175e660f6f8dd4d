// The one table of corrections. Commands and the desk carry them out here, and recovery restores them here.
import type { Outcome } from '../../../interface/types.js';
import { InputError } from '../../../payroll/errors.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import type { RequestEvent } from '../../../payroll/recovery/witness.js';
import { audited } from '../../audit.js';
import type { Requester } from '../../audit.js';
import type { Database, Queryable } from '../../connection.js';
import { writeJournal } from '../../journal.js';
import { cancelling } from './cancel.js';
import type { Correction } from './correction.js';
import { cuttingOver } from './cut-over.js';
import { purging } from './purge.js';
import { replacing } from './replace.js';
import { reprocessing } from './reprocess.js';
import { settling } from './settle.js';
import { voiding } from './void.js';

const CORRECTIONS = {
  reprocess: reprocessing,
  replace: replacing,
  cancel: cancelling,
  void: voiding,
  settle: settling,
  purge: purging,
  cutOver: cuttingOver,
};

export type CorrectionName = keyof typeof CORRECTIONS;
type Act<Name extends CorrectionName> = (typeof CORRECTIONS)[Name]['act'];
export type RequestOf<Name extends CorrectionName> = Parameters<Act<Name>>[1];
export type ResultOf<Name extends CorrectionName> = Awaited<ReturnType<Act<Name>>>;
type AnyKind = RequestEvent['kind'];

export interface Setting {
  db: Database;
  rules: { recordTypes: RecordTypeRule };
  /** Cancels a period's workflows, and waits until they have ended. */
  endRuns?: (period: string) => Promise<void>;
}

/** Checks a request, carries it out at most once, and records it. `result` is there if this call carried it out. */
export async function correct<Name extends CorrectionName>(
  { db, rules, endRuns }: Setting,
  name: Name,
  request: RequestOf<Name>,
  requester: Requester,
): Promise<{ outcome: Outcome; result?: ResultOf<Name> }> {
  const correction = CORRECTIONS[name] as Correction<RequestOf<Name>, AnyKind, ResultOf<Name>>;
  const entry = { ...requester, action: correction.action, subject: correction.subject(request) };

  let ended: string | undefined;
  try {
    ended = await correction.endsRuns?.(db, request);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { outcome: await audited(db, entry, () => Promise.reject(error)) };
  }
  if (ended) await endRuns?.(ended);

  let result: ResultOf<Name> | undefined;
  const outcome = await audited(db, entry, async (tx) => {
    const done = await correction.act(tx, request, rules.recordTypes);
    if (done.event)
      await writeJournal(tx, { ...done.event, key: requester.key, at: new Date().toISOString() });
    result = done;
    return done;
  });
  // The run that was ended for a request which is refused after all must be started again.
  return { outcome: ended && !outcome.accepted ? { ...outcome, period: ended } : outcome, result };
}

/** Brings back what a request did. False if that cannot be done. The caller holds the ledger lock. */
export function restoreRequest(tx: Queryable, event: RequestEvent, rule: RecordTypeRule): Promise<boolean> {
  const correction = Object.values(CORRECTIONS).find(({ action }) => action === event.kind);
  return (correction as Correction<never, AnyKind>).restore(tx, event, rule);
}
