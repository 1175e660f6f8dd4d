import { FsaError } from '../../../payroll/errors.js';
import { findingsIn, stopsIn } from '../../../payroll/messages.js';
import { PLANS, PROGRAMS, VENDORS } from '../../../payroll/plans.js';
import { UNNAMED_REQUESTER, writeAudit } from '../../audit.js';
import type { Database, Queryable } from '../../connection.js';
import { withLedgerLock } from '../../transactions.js';
import { rememberOwedOn } from '../cycles/transitions.js';
import {
  bookedCycles,
  findSnapshot,
  latestRevisionNumber,
  liveRevision,
  replacementOf,
} from './revisions.js';
import type { Snapshot } from './revisions.js';
import { discardDrafts } from './snapshot.js';
import { acceptChangedSsns } from '../amounts/ssns.js';
import { filesOf } from './vendor-files.js';

/**
 * In one transaction: the files become final, the entries join the ledger, and the cycles are marked.
 * False if the period or one of its cycles has changed since the snapshot; the run then takes a new one.
 */
export async function seal(db: Database, snapshotId: string): Promise<boolean> {
  const sealed = await withLedgerLock(db, async (tx) => {
    await tx.query('select from fsa.snapshot where id = $1 for no key update', [snapshotId]);
    const snapshot = await findSnapshot(tx, snapshotId);
    // A retry whose first attempt committed finds the snapshot sealed.
    if (snapshot?.state !== 'draft') return snapshot;

    const live = await liveRevision(tx, snapshot.period);
    if (
      (await latestRevisionNumber(tx, snapshot.period)) !== snapshot.revision - 1 ||
      (await anyCycleMoved(tx, snapshotId))
    )
      return undefined;
    if (live && !(await replacementOf(tx, live))) return undefined;
    if (findingsIn(snapshot.findings ?? []).length > 0 && !snapshot.approval) return undefined;
    await assertFilesMatchEntries(tx, snapshot);

    if (live) await tx.query(`update fsa.snapshot set state = 'void' where id = $1`, [live.id]);
    await makeLive(tx, snapshotId);
    await tx.query(`update fsa.file set state = 'pending' where snapshot_id = $1`, [snapshotId]);
    await tx.query(
      `delete from fsa.blob b where snapshot_id = $1
       and not exists (select from fsa.file where snapshot_id = $1 and b.id in (blob_id, elections_blob))`,
      [snapshotId],
    );
    if (live && snapshot.sharedFiles) await takeOverFiles(tx, live, snapshot);
    await rememberOwedOn(tx, await bookedCycles(tx, snapshotId), snapshot.recordTypes ?? 'except-65');
    await tx.query('update fsa.run set stopped_by = null where period = $1', [snapshot.period]);
    await tx.query('delete from fsa.hold where period = $1', [snapshot.period]);
    await tx.query(
      'insert into fsa.journal (event) select fsa.seal_event(s) from fsa.snapshot s where id = $1',
      [snapshotId],
    );
    await acceptChangedSsns(tx, snapshotId);
    await auditHoldBacks(tx, snapshot);
    return snapshot;
  });
  if (sealed) await discardDrafts(db, 'period = $1 and revision <= $2', [sealed.period, sealed.revision]);
  return sealed !== undefined;
}

/** Books a snapshot's entries and sets its cycles' indicators. The caller holds the ledger lock. */
export async function makeLive(tx: Queryable, snapshotId: string): Promise<void> {
  await tx.query(
    `update fsa.snapshot set state = 'live', sealed_at = now(), details = details - 'facts' where id = $1`,
    [snapshotId],
  );
  await tx.query(
    `update pps.pppshp set shp_file_indicator = b.indicator
     from fsa.booking b join fsa.cycle c on c.id = b.cycle_id
     where b.snapshot_id = $1 and b.indicator is not null and (shp_cycle_end_date, shp_cycle_code) = (c.end_date, c.code)`,
    [snapshotId],
  );
  await tx.query(
    `update fsa.cycle c set version = version + 1, payroll_changed = b.indicator is distinct from 'Y',
       held_back = case when b.indicator is null then c.held_back else b.held_back end, asked = asked and b.indicator is null
     from fsa.booking b where b.snapshot_id = $1 and b.cycle_id = c.id`,
    [snapshotId],
  );
}

/** The file that is not replaced goes on as it is, delivered or not, under the new revision. */
export async function takeOverFiles(
  tx: Queryable,
  replaced: Snapshot,
  { id, sharedFiles = [] }: Pick<Snapshot, 'id' | 'sharedFiles'>,
): Promise<void> {
  await tx.query('update fsa.file set snapshot_id = $1 where id = any ($2)', [id, sharedFiles]);
  await tx.query('update fsa.snapshot set details = details || $2 where id = $1', [
    replaced.id,
    { sharedFiles: [...(replaced.sharedFiles ?? []), ...sharedFiles] },
  ]);
  // Its vendor's amounts were not brought up to date.
  await tx.query(
    'update fsa.cycle set payroll_changed = true where id in (select cycle_id from fsa.booking where snapshot_id = $1)',
    [id],
  );
}

async function auditHoldBacks(tx: Queryable, { period, heldBack, heldBy }: Snapshot): Promise<void> {
  if (heldBack.length === 0) return;
  const request = {
    action: 'hold-back',
    subject: period,
    requestedBy: heldBy ?? UNNAMED_REQUESTER,
    reason: '',
  };
  await writeAudit(tx, request, { accepted: true, outcome: `Held back: ${heldBack.join(', ')}.` });
}

/** The row locks hold off changes made by plain SQL, which does not take the ledger lock. */
async function anyCycleMoved(tx: Queryable, snapshotId: string): Promise<boolean> {
  const cycles = await tx.query<{ moved: boolean }>(
    `select c.version <> b.cycle_version as moved
     from fsa.booking b join fsa.cycle c on c.id = b.cycle_id where b.snapshot_id = $1 for no key update of c`,
    [snapshotId],
  );
  return cycles.some(({ moved }) => moved);
}

/** The last check before money is committed: each file carries exactly what is about to be booked. */
async function assertFilesMatchEntries(tx: Queryable, snapshot: Snapshot): Promise<void> {
  const [files, cycles] = [await filesOf(tx, snapshot.id), await bookedCycles(tx, snapshot.id)];
  for (const program of PROGRAMS) {
    const controls = files.find((file) => file.program === program)?.controls;
    const { name, gtn } = VENDORS[program];
    if (!controls || stopsIn([...snapshot.messages, ...controls.messages]).length > 0) {
      throw new FsaError(`The ${name} file is missing or has stopping messages, so it cannot be sealed.`);
    }
    for (const plan of PLANS) {
      const booked = cycles.reduce((sum, cycle) => sum + cycle.centsByGtn[gtn[plan]], 0);
      if (booked !== controls.totals[plan].activityCents) {
        throw new FsaError(
          `The ${name} file does not add up to its entries for GTN ${gtn[plan]}, so it cannot be sealed.`,
        );
      }
    }
  }
}
