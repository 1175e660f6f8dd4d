import type { Approval, BookedCycle, IsoDate, Message, WaitingCycle } from '../../interface/types.js';
import type { FileSpec } from '../../payroll/program.js';
import type { MissingCycle, ReviewFacts } from '../../payroll/review/facts.js';
import type { Queryable } from '../connection.js';

/** Stored as `fsa.snapshot.details`. */
export interface SnapshotDetails {
  spec: FileSpec;
  cyclesLeft: WaitingCycle[];
  heldBack: string[];
  heldBy?: string;
  /** About the run as a whole; each file has its own as well. */
  messages: Message[];
  /** Only a draft has them. */
  facts?: ReviewFacts;
  /** What review made of the facts. */
  findings?: Message[];
  missingCycles?: MissingCycle[];
  approval?: Approval;
}

export interface Snapshot extends SnapshotDetails {
  id: string;
  state: 'draft' | 'live' | 'void';
  period: string;
  revision: number;
  sealedAt: string | null;
  participantsBlob: number;
}

async function selectSnapshots(db: Queryable, where: string, values: unknown[]): Promise<Snapshot[]> {
  const rows = await db.query<Omit<Snapshot, keyof SnapshotDetails> & { details: SnapshotDetails }>(
    `select id, state, period, revision, sealed_at as "sealedAt", participants_blob as "participantsBlob", details
     from fsa.snapshot where details is not null and ${where} order by period, revision`,
    values,
  );
  return rows.map(({ details, ...row }) => Object.assign(row, details));
}

/** Undefined if it was a draft and has been discarded. */
export async function findSnapshot(db: Queryable, id: string): Promise<Snapshot | undefined> {
  return (await selectSnapshots(db, 'id = $1', [id]))[0];
}

/** Undefined until the period is sealed. */
export async function liveRevision(db: Queryable, period: string): Promise<Snapshot | undefined> {
  return (await selectSnapshots(db, `state = 'live' and period = $1`, [period]))[0];
}

/** Live and void. */
export function sealedRevisions(db: Queryable): Promise<Snapshot[]> {
  return selectSnapshots(db, `state <> 'draft'`, []);
}

/** The accepted request, if any, to replace this revision. */
export async function replacementOf(
  db: Queryable,
  revision: Snapshot,
): Promise<{ runDate: IsoDate | null } | undefined> {
  const select = 'select run_date as "runDate" from fsa.replacement where (period, replaces) = ($1, $2)';
  return (await db.query<{ runDate: IsoDate | null }>(select, [revision.period, revision.revision]))[0];
}

export function bookedCycles(db: Queryable, snapshotId: string): Promise<BookedCycle[]> {
  return db.query<BookedCycle>(
    `select c.code, c.end_date as "endDate", b.check_date as "checkDate", b.indicator, b.totals as "centsByGtn"
     from fsa.booking b join fsa.cycle c on c.id = b.cycle_id where b.snapshot_id = $1 order by c.end_date, c.code`,
    [snapshotId],
  );
}
