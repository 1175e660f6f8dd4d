import { createHash } from 'node:crypto';
import type { FileState, Program, RunControls } from '../../interface/types.js';
import { InputError } from '../../payroll/errors.js';
import type { Queryable } from '../connection.js';
import { BlobUnreadable, readBlob } from './blobs.js';

export interface StoredFile {
  id: number;
  snapshotId: string;
  period: string;
  revision: number;
  program: Program;
  name: string;
  /** Counts the files that have had this name. */
  version: number;
  blobId: number;
  controls: RunControls;
  state: FileState;
  ticket: number;
  /** The upload chosen for publishing, and where it is if it may still exist. */
  uploadId: number | null;
  uploadPath: string | null;
  problem: string | null;
  needsOperator: boolean;
  deliveredAt: string | null;
  confirmedBy: string | null;
  /** When its bytes were deleted. */
  purgedAt: string | null;
}

/** `where` sees the file as `f` and its snapshot as `s`. */
export function selectFiles(db: Queryable, where: string, values: unknown[] = []): Promise<StoredFile[]> {
  return db.query<StoredFile>(
    `select f.id, f.snapshot_id as "snapshotId", s.period, s.revision, f.program, f.name, f.version, f.blob_id as "blobId",
            f.controls, f.state, f.ticket, f.upload_id as "uploadId", u.path as "uploadPath", f.problem,
            f.needs_operator as "needsOperator", f.delivered_at as "deliveredAt", f.confirmed_by as "confirmedBy",
            f.purged_at as "purgedAt"
     from fsa.file f
     join fsa.snapshot s on s.id = f.snapshot_id
     left join fsa.upload u on u.id = f.upload_id and u.abandoned_at is null
     where ${where} order by s.period, s.revision, f.program`,
    values,
  );
}

export const liveFiles = (db: Queryable): Promise<StoredFile[]> => selectFiles(db, `s.state = 'live'`);

export async function liveFileNamed(db: Queryable, name: string): Promise<StoredFile | undefined> {
  return (await selectFiles(db, `s.state = 'live' and f.name = upper($1)`, [name])).at(-1);
}

/** The file's bytes. Throws at the end if they do not have the sealed SHA-256. */
export async function* readCheckedFile(db: Queryable, file: StoredFile): AsyncGenerator<Buffer> {
  if (file.purgedAt)
    throw new InputError(
      `The bytes of ${file.name} have been purged. Its totals and hash are in fsa report.`,
    );
  const hash = createHash('sha256');
  for await (const bytes of readBlob(db, file.blobId)) {
    hash.update(bytes);
    yield bytes;
  }
  if (hash.digest('hex') !== file.controls.sha256) throw new BlobUnreadable(file.blobId);
}
