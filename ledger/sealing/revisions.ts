import { queryOne, type Queryable } from '../../database/connection.js';
import type {
  Approval,
  BookedCycle,
  IsoDate,
  Message,
  Program,
  RunRequest,
  TieOut,
  WaitingCycle,
} from '../../interface/types.js';
import { findingsIn } from '../../payroll/messages.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { refusal } from '../../payroll/requests/remedies.js';
import type { MissingCycle, ReviewFacts } from '../../payroll/review/facts.js';
import type { FileSpec } from '../../payroll/vendor-program.js';
import type { Comparison } from '../amounts/gaps.js';

/** Stored as `fsa.snapshot.details`. */
export interface SnapshotDetails {
  spec: FileSpec;
  cyclesLeft: WaitingCycle[];
  heldBack: string[];
  heldBy?: string;
  /** What the run was asked for. Only a draft of 1.3.0 or later has it. */
  asked?: Pick<RunRequest, 'includePriorYear'> & { holdBack: string[] };
  recordTypes?: RecordTypeRule;
  vendors?: Program[];
  /** Files that belong to another revision as well, because only the other vendor's was replaced. */
  sharedFiles?: number[];
  /** Absent before 1.4.0. */
  isReplacement?: boolean;
  /** About the run as a whole; each file has its own as well. */
  messages: Message[];
  tieOut?: TieOut;
  comparison?: Comparison;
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

/** An approval of a replacement covers only its own figures. The current period may be held for the very same reason. */
export const setsWhatIsUsual = ({ isReplacement, approval }: Snapshot): boolean =>
  !(isReplacement && approval);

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

export async function requireRevision(db: Queryable, period: string): Promise<Snapshot> {
  const live = await liveRevision(db, period);
  if (!live && (await latestRevisionNumber(db, period)) > 0)
    throw refusal(`${period} is already void.`, { when: 'To see what is still to send', errand: 'status' });
  if (!live) throw refusal(`${period} has not been sealed.`, { when: 'To send it', run: { period } });
  return live;
}

/** Live and void. */
export function sealedRevisions(db: Queryable): Promise<Snapshot[]> {
  return selectSnapshots(db, `state <> 'draft'`, []);
}

export interface ReplacementTerms {
  runDate?: IsoDate;
  only?: Program;
  addCycles?: boolean;
  year?: number;
}

export interface Replacement extends ReplacementTerms {
  live: Snapshot;
}

/** The accepted request, if any, to replace this revision. */
export async function replacementOf(db: Queryable, live: Snapshot): Promise<Replacement | undefined> {
  const [found] = await db.query<{ terms: ReplacementTerms }>(
    `select json_strip_nulls(json_build_object('runDate', run_date, 'only', only_program, 'addCycles', add_cycles, 'year', year)) as terms
     from fsa.replacement where (period, replaces) = ($1, $2)`,
    [live.period, live.revision],
  );
  return found && { ...found.terms, live };
}

/** Live or void; 0 if the period was never sealed. */
export async function latestRevisionNumber(db: Queryable, period: string): Promise<number> {
  const select = `select coalesce(max(revision), 0) as latest from fsa.snapshot where period = $1 and state <> 'draft'`;
  return (await queryOne<{ latest: number }>(db, select, [period])).latest;
}

export function bookedCycles(db: Queryable, snapshotId: string): Promise<BookedCycle[]> {
  return db.query<BookedCycle>(
    `select c.code, c.end_date as "endDate", b.check_date as "checkDate", b.indicator, b.totals as "centsByGtn"
     from fsa.booking b join fsa.cycle c on c.id = b.cycle_id where b.snapshot_id = $1 order by c.end_date, c.code`,
    [snapshotId],
  );
}

/** In the order of their seals. */
export async function liveRevisionsInOrder(db: Queryable): Promise<Snapshot[]> {
  return (await selectSnapshots(db, `state = 'live'`, [])).toSorted((a, b) =>
    a.sealedAt!.localeCompare(b.sealedAt!),
  );
}

export async function draftsOf(db: Queryable, period: string): Promise<Snapshot[]> {
  return selectSnapshots(db, `state = 'draft' and period = $1`, [period]);
}

/** What the runs that are held for review were held for. */
export async function heldFindings(db: Queryable): Promise<Message[]> {
  const held = `state = 'draft' and period in (select period from fsa.run where stopped_by is not null and review_ticket is not null)`;
  return (await selectSnapshots(db, held, [])).flatMap(({ findings = [] }) => findingsIn(findings));
}
