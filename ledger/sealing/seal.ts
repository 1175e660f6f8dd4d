import { isDeepStrictEqual } from 'node:util';
import { writeAudit } from '../../database/audit.js';
import type { Database, Queryable } from '../../database/connection.js';
import { filesSealed } from '../../database/outbox/file-moves.js';
import { withLedgerLock } from '../../database/transactions.js';
import { claimOn } from '../../database/unfinished.js';
import type { Cents, Gtn, Program } from '../../interface/types.js';
import { cycleName, sameCycle } from '../../payroll/cycles.js';
import { FsaError } from '../../payroll/errors.js';
import { findingsIn, stopsIn } from '../../payroll/messages.js';
import {
  GTNS,
  otherProgram,
  PLANS,
  programsOtherThan,
  VENDORS,
  vendorsOf,
  type RecordTypeRule,
} from '../../payroll/plans.js';
import { UNNAMED_REQUESTER } from '../../payroll/wording/placeholders.js';
import { rejectedFrom, totalsOf } from '../amounts/entries.js';
import { acceptChangedSsns } from '../amounts/ssns.js';
import { closeCorrections, keepCorrection } from '../cycles/corrections.js';
import { journaledLeft } from '../cycles/left-owed.js';
import { listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { cyclesBooked, differencesFound } from '../cycles/transitions.js';
import { forgetHoldBacks, namedHoldBacks } from './named-hold-backs.js';
import {
  bookedCycles,
  findSnapshot,
  latestRevisionNumber,
  liveRevision,
  replacementOf,
  setsWhatIsUsual,
  type Snapshot,
} from './revisions.js';
import { discardDrafts } from './snapshot.js';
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
    if ((live && !(await replacementOf(tx, live))) || (await claimOn(tx, snapshot.period))) return undefined;
    const named = snapshot.asked?.holdBack ?? snapshot.heldBack.toSorted();
    if (!isDeepStrictEqual(named, (await namedHoldBacks(tx, snapshot.period, { holdBack: named })).holdBack))
      return undefined;
    if (findingsIn(snapshot.findings ?? []).length > 0 && !snapshot.approval) return undefined;

    // The amounts of a file that is not replaced were not brought up to date.
    await sealDraft(tx, snapshot, snapshot.recordTypes ?? 'except-65', !snapshot.sharedFiles);
    await auditHoldBacks(tx, snapshot);
    return snapshot;
  });
  if (sealed) await discardDrafts(db, 'period = $1 and revision <= $2', [sealed.period, sealed.revision]);
  return sealed !== undefined;
}

/**
 * The one seal, for a run and for a recovery. `agreesWithPayroll` is false if the entries were not all worked out from
 * today's payroll. The caller holds the ledger lock.
 */
export async function sealDraft(
  tx: Queryable,
  draft: Snapshot,
  rule: RecordTypeRule,
  agreesWithPayroll: boolean,
): Promise<void> {
  const { id, period, sharedFiles = [] } = draft;
  await assertFilesMatchEntries(tx, draft);

  const live = await liveRevision(tx, period);
  if (live) {
    const shared =
      sharedFiles.length > 0 ? { sharedFiles: [...(live.sharedFiles ?? []), ...sharedFiles] } : {};
    await tx.query(`update fsa.snapshot set state = 'void', details = details || $2 where id = $1`, [
      live.id,
      shared,
    ]);
  }
  const shares = (await filesOf(tx, id)).find((file) => sharedFiles.includes(file.id));
  const unsent = shares ? (await listCycles(tx)).filter(({ standing }) => standing === 'unsent') : [];
  const leavesOut = draft.heldBack.length > 0 || programsOtherThan(vendorsOf(draft)).length > 0;
  const changed = leavesOut
    ? (await listCycles(tx)).filter((cycle) => cycle.mayDiffer && cycle.standing !== 'unsent')
    : [];
  await makeLive(tx, id, rule, agreesWithPayroll, shares && otherProgram(shares.program));
  // What the files left out of a cycle may still differ.
  await differencesFound(tx, changed, rule);

  await closeCorrections(tx, 'ended', `(kind, subject) = ('replace', $1)`, [period]);
  await askForOtherVendor(tx, period, unsent);
  await tx.query(
    `delete from fsa.blob b where snapshot_id = $1
     and not exists (select from fsa.file where snapshot_id = $1 and b.id in (blob_id, elections_blob))`,
    [id],
  );
  await filesSealed(tx, id, sharedFiles);

  await tx.query('update fsa.run set stopped_by = null where period = $1', [period]);
  await tx.query('delete from fsa.hold where period = $1', [period]);
  await forgetHoldBacks(tx, period);
  await tx.query(
    'insert into fsa.journal (event) select fsa.seal_event(s) || $2 from fsa.snapshot s where id = $1',
    [id, await journaledLeft(tx, id)],
  );
  if (setsWhatIsUsual(draft)) await acceptChangedSsns(tx, id);
}

/** One vendor's replacement may have added cycles that were `unsent`. The other vendor has still to get them. */
async function askForOtherVendor(tx: Queryable, period: string, unsent: Cycle[]): Promise<void> {
  for (const cycle of unsent.length > 0 ? await listCycles(tx) : [])
    if (cycle.booked && !cycle.processed && unsent.some((other) => sameCycle(other, cycle)))
      await keepCorrection(
        tx,
        { kind: 'reprocess', subject: cycleName(cycle), requestedBy: `the replacement of ${period}` },
        [{ cycle }],
      );
}

/** Books a snapshot's entries and sets its cycles' indicators. The caller holds the ledger lock. */
export async function makeLive(
  tx: Queryable,
  snapshotId: string,
  rule: RecordTypeRule,
  agreesWithPayroll: boolean,
  only?: Program,
): Promise<void> {
  await tx.query(
    `update fsa.snapshot set state = 'live', sealed_at = now(), details = details - 'facts' where id = $1`,
    [snapshotId],
  );
  await cyclesBooked(tx, snapshotId, rule, agreesWithPayroll, only);
}

async function auditHoldBacks(tx: Queryable, { period, heldBack, heldBy }: Snapshot): Promise<void> {
  if (heldBack.length === 0) return;
  const request = {
    action: 'hold-back',
    subject: period,
    requestedBy: heldBy ?? UNNAMED_REQUESTER,
    logins: [],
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
  for (const program of vendorsOf(snapshot)) {
    const controls = files.find((file) => file.program === program)?.controls;
    if (!controls || stopsIn([...snapshot.messages, ...controls.messages]).length > 0)
      throw new FsaError(
        `The ${VENDORS[program].name} file is missing or has a fault, so it cannot be sealed.`,
      );
  }
  const carried = new Map<Gtn, Cents>(
    files.flatMap(({ program, controls }) =>
      PLANS.map((plan) => [VENDORS[program].gtn[plan], controls.totals[plan].activityCents] as const),
    ),
  );
  const rejected = await totalsOf(tx, rejectedFrom(files));
  for (const gtn of GTNS) {
    const booked = cycles.reduce((sum, cycle) => sum + cycle.centsByGtn[gtn], rejected[gtn]);
    if (carried.has(gtn) ? booked !== carried.get(gtn) : await hasMoneyUnder(tx, snapshot.id, gtn))
      throw new FsaError(
        `The files of ${snapshot.period} do not carry what is owed under GTN ${gtn}, so they cannot be sealed.`,
      );
  }
}

/** Amounts that cancel in the total count too. */
async function hasMoneyUnder(tx: Queryable, snapshotId: string, gtn: Gtn): Promise<boolean> {
  const found = await tx.query(
    `select from fsa.entry e join fsa.booking b on b.id = e.booking_id where b.snapshot_id = $1 and cents_${gtn} <> 0 limit 1`,
    [snapshotId],
  );
  return found.length > 0;
}
