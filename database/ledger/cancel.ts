import { InputError } from '../../payroll/errors.js';
import type { Done } from '../audit.js';
import type { Queryable } from '../connection.js';
import { liveRevision, replacementOf } from './revisions.js';
import type { Snapshot } from './revisions.js';
import { recordedRuns } from './runs.js';
import { deleteDrafts } from './snapshot.js';

/** Refuses unless something of the period is unsealed: a run, or a replacement. Returns the live revision, if any. */
export async function requireCancellable(db: Queryable, period: string): Promise<Snapshot | undefined> {
  const live = await liveRevision(db, period);
  if (live && !(await replacementOf(db, live)))
    throw new InputError(
      `${period} is sealed, so it cannot be cancelled. If UCOP has discarded its files, use fsa replace or fsa void.`,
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
export async function cancelPeriod(tx: Queryable, period: string): Promise<Done> {
  const live = await liveRevision(tx, period);
  if (live) await requireCancellable(tx, period);
  await forgetRuns(tx, period);
  return { outcome: `${period} is cancelled. Nothing was marked or sent, and it can be run again.` };
}
