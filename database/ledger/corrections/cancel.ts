import { InputError } from '../../../payroll/errors.js';
import type { Queryable } from '../../connection.js';
import { liveRevision, replacementOf } from '../sealing/revisions.js';
import type { Snapshot } from '../sealing/revisions.js';
import { recordedRuns } from '../sealing/runs.js';
import { deleteDrafts } from '../sealing/snapshot.js';
import { filesOf } from '../sealing/vendor-files.js';
import type { Corrected, Correction } from './correction.js';
import { dropReplacement } from './replace.js';

/** Refuses unless something of the period is unsealed: a run, or a replacement. Returns the live revision, if any. */
async function requireCancellable(db: Queryable, period: string): Promise<Snapshot | undefined> {
  const live = await liveRevision(db, period);
  if (live && !(await replacementOf(db, live)))
    throw new InputError(
      `${period} is sealed, so it cannot be cancelled. If UCOP has discarded its files, use fsa replace or fsa void.`,
    );
  if (live && (await filesOf(db, live.id)).some(({ state, purgedAt }) => state === 'withdrawn' && purgedAt))
    throw new InputError(
      `A file of ${period} was lost with the database, so its replacement must be built. Run fsa run ${period}.`,
    );
  if (!live && !(await recordedRuns(db)).some((run) => run.period === period))
    throw new InputError(`${period} has no run to cancel. fsa status lists the periods.`);
  return live;
}

/** Forgets an unsealed period's runs, or only one workflow's, with their drafts and approvals. */
export async function forgetRuns(tx: Queryable, period: string, workflowId?: string): Promise<void> {
  const where = 'period = $1 and workflow_id = coalesce($2, workflow_id)';
  await deleteDrafts(tx, where, [period, workflowId]);
  for (const table of ['fsa.run', 'fsa.hold'])
    await tx.query(`delete from ${table} where ${where}`, [period, workflowId]);
}

/** The period's workflows must have ended. */
async function cancelPeriod(tx: Queryable, period: string): Promise<Corrected> {
  const live = (await liveRevision(tx, period)) && (await requireCancellable(tx, period));
  await forgetRuns(tx, period);
  if (live) {
    await dropReplacement(tx, live);
    return {
      period,
      event: { kind: 'cancel', period },
      outcome: `The replacement of ${period} is cancelled. Revision ${live.revision} stands, and its money counts as sent.`,
    };
  }
  return { outcome: `${period} is cancelled. Nothing was marked or sent, and it can be run again.` };
}

export const cancelling: Correction<{ period: string }, 'cancel'> = {
  action: 'cancel',
  subject: ({ period }) => period,
  endsRuns: (db, { period }) => requireCancellable(db, period).then(() => period),
  act: (tx, { period }) => cancelPeriod(tx, period),

  async restore(tx, { period }) {
    const live = await liveRevision(tx, period);
    if (live && (await replacementOf(tx, live))) await cancelPeriod(tx, period);
    return true;
  },
};
