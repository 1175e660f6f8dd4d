// What a database that is behind must learn again, and what it needs in order to.
import type { Queryable } from '../../database/connection.js';
import { readCheckedFile, selectFiles, type StoredFile } from '../../database/outbox/files.js';
import type { FileState } from '../../interface/types.js';
import { InputError, problemList } from '../../payroll/errors.js';
import type {
  FileEvent,
  JournalEntry,
  JournalEvent,
  RequestEvent,
  SealEvent,
} from '../../payroll/recovery/journal-events.js';
import type { WitnessRecord } from '../../payroll/recovery/witness-record.js';

export type Bytes = () => AsyncIterable<Buffer>;
/** Finds UCOP's copy of a file by its hash. Undefined if no folder of copies was given. */
export type FindCopy = ((name: string, sha256: string) => Promise<Bytes | undefined>) | undefined;

export type SealedFile = SealEvent['files'][number];

export interface FileToBook extends SealedFile {
  /** The database still has it, from an earlier revision. */
  stored?: StoredFile;
  /** Absent if UCOP does not have the file. */
  bytes?: Bytes;
  /** Those whose records were taken back from it under an earlier revision, which is not booked again. */
  rejected?: string[];
}

export interface RecoveryChanges {
  entries: JournalEntry[];
  /** The seals that still stand and of which UCOP has a file. Any other's money is simply still owed. */
  seals: Map<SealEvent, FileToBook[]>;
  /** Files that the database has, and that have moved on since. */
  moved: { file: StoredFile; state: FileState }[];
  /** Files that were being published when the record ends, and of which there is no copy. */
  takenAsUnsent: string[];
}

const MAY_HAVE_ARRIVED: FileState[] = ['publishing', 'unconfirmed'];

/** Whether the request left a correction that one of these events withdrew. */
export const wasWithdrawn = ({ correction }: RequestEvent, events: JournalEvent[]): boolean =>
  events.some((event) => event.kind === 'withdrawal' && event.withdrawn === correction?.id);

/** Whether UCOP has discarded the file, by the requests that followed its seal. */
function wasDiscarded({ period }: SealEvent, { program }: SealedFile, later: JournalEvent[]): boolean {
  const last = later.findLast(
    (event) =>
      (event.kind === 'replace' ||
        ((event.kind === 'cancel' || event.kind === 'withdrawal') && !event.ofVoid)) &&
      event.period === period,
  );
  return last?.kind === 'replace' && program === (last.only ?? program);
}

export async function planRecovery(
  db: Queryable,
  record: WitnessRecord,
  entries: JournalEntry[],
  findCopy: FindCopy,
): Promise<RecoveryChanges> {
  if (record.partial && entries[0] === record.entries[0])
    throw new InputError(
      'This database is older than anything that the witness remembers, so nothing was changed. Restore a newer backup, or see the limits in docs/recovery.md.',
    );
  const events = entries.map(({ event }) => event);
  const stored = await selectFiles(db, 'true');
  const isSame = (a: Pick<FileEvent, 'name' | 'version'>) => (b: typeof a) =>
    a.name === b.name && a.version === b.version;
  const stateOf = (file: Pick<FileEvent, 'name' | 'version'>): FileState | undefined =>
    events.filter((event) => event.kind === 'file').findLast(isSame(file))?.state;
  const plan: RecoveryChanges = { entries, seals: new Map(), moved: [], takenAsUnsent: [] };
  const needs: string[] = [];

  for (const file of stored) {
    const state = stateOf(file);
    const arrived =
      state && MAY_HAVE_ARRIVED.includes(state) && (await findCopy?.(file.name, file.controls.sha256));
    if (state) plan.moved.push({ file, state: arrived ? 'delivered' : state });
  }

  for (const [at, seal] of events.entries()) {
    const later = events.slice(at + 1);
    if (
      seal.kind !== 'seal' ||
      later.some(
        (event) =>
          (event.kind === 'seal' || (event.kind === 'void' && !wasWithdrawn(event, later))) &&
          event.period === seal.period,
      )
    )
      continue;
    const files: FileToBook[] = [];
    let atUcop = false;
    for (const file of seal.files) {
      const own = stored.find(
        (other) => isSame(file)(other) && other.controls.sha256 === file.controls.sha256,
      );
      // A file that this revision shares with the one before was delivered before this seal.
      const state = wasDiscarded(seal, file, later) ? 'withdrawn' : (stateOf(file) ?? 'pending');
      const copy =
        own || state === 'withdrawn' ? undefined : await findCopy?.(file.name, file.controls.sha256);
      if (!own && !copy && (state === 'delivered' || (MAY_HAVE_ARRIVED.includes(state) && !findCopy)))
        needs.push(
          `UCOP's copy of ${file.name}, with SHA-256 ${file.controls.sha256}, in the folder of copies`,
        );
      else if (!own && !copy && MAY_HAVE_ARRIVED.includes(state)) plan.takenAsUnsent.push(file.name);
      atUcop ||= copy !== undefined || state === 'delivered';
      const rejected = events
        .slice(0, at)
        .flatMap((event) =>
          event.kind === 'rejected' && isSame(file)(event) && !wasWithdrawn(event, events)
            ? event.employees
            : [],
        );
      files.push({ ...file, rejected, stored: own, bytes: own ? () => readCheckedFile(db, own) : copy });
    }
    if (atUcop) plan.seals.set(seal, files);
  }
  if (needs.length > 0)
    throw problemList(
      'Nothing was changed. Recovery needs these first (docs/recovery.md says what to do if they cannot be had):',
      [...new Set(needs)],
    );
  return plan;
}
