import { createHash } from 'node:crypto';
import type { MessageBatch } from '../../payroll/message-log.js';
import { parsePeriod } from '../../payroll/periods.js';
import { fileName } from '../../payroll/plans.js';
import type { Program } from '../../payroll/plans.js';
import { writeVendorFile } from '../../payroll/vendor-file.js';
import type { RunControls } from '../../payroll/vendor-file.js';
import { BlobUnreadable, createBlob, readBlob } from './blobs.js';
import type { Queryable } from '../connection.js';
import { parseParticipants } from '../ledger/participants.js';
import { findSnapshot } from '../ledger/revisions.js';
import type { Progress } from '../ledger/snapshot.js';

export type FileState =
  'draft' | 'pending' | 'publishing' | 'delivered' | 'unconfirmed' | 'conflict' | 'withdrawn';

export interface StoredFile {
  id: number;
  snapshotId: string;
  period: string;
  revision: number;
  program: Program;
  name: string;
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
}

/** `where` sees the file as `f` and its snapshot as `s`. */
export function selectFiles(db: Queryable, where: string, values: unknown[] = []): Promise<StoredFile[]> {
  return db.query<StoredFile>(
    `select f.id, f.snapshot_id as "snapshotId", s.period, s.revision, f.program, f.name, f.blob_id as "blobId",
            f.controls, f.state, f.ticket, f.upload_id as "uploadId", u.path as "uploadPath", f.problem,
            f.needs_operator as "needsOperator", f.delivered_at as "deliveredAt", f.confirmed_by as "confirmedBy"
     from fsa.file f
     join fsa.snapshot s on s.id = f.snapshot_id
     left join fsa.upload u on u.id = f.upload_id and u.abandoned_at is null
     where ${where} order by s.period, s.revision, f.program`,
    values,
  );
}

export const filesOf = (db: Queryable, snapshotId: string): Promise<StoredFile[]> =>
  selectFiles(db, 's.id = $1', [snapshotId]);

export const liveFiles = (db: Queryable): Promise<StoredFile[]> => selectFiles(db, `s.state = 'live'`);

export async function liveFileNamed(db: Queryable, name: string): Promise<StoredFile | undefined> {
  return (await selectFiles(db, `s.state = 'live' and f.name = upper($1)`, [name])).at(-1);
}

/**
 * Writes one program's file from a snapshot, unless it is already written.
 * Returns nothing if the snapshot has been discarded.
 */
export async function storeFile(
  db: Queryable,
  snapshotId: string,
  program: Program,
  progress: Progress,
): Promise<StoredFile | undefined> {
  const stored = async (): Promise<StoredFile | undefined> =>
    (await filesOf(db, snapshotId)).find((file) => file.program === program);
  const snapshot = await findSnapshot(db, snapshotId);
  const earlier = await stored();
  if (earlier || !snapshot) return earlier;

  try {
    const blob = await createBlob(db, snapshotId);
    let written = 0;
    const controls = await writeVendorFile(
      program,
      snapshot.spec,
      parseParticipants(readBlob(db, snapshot.participantsBlob), program),
      {
        async write(bytes) {
          await blob.write(bytes);
          progress((written += bytes.length));
        },
        async note({ code, detail, employeeIds }) {
          const insert =
            'insert into fsa.message_batch (blob_id, code, detail, employee_ids) values ($1, $2, $3, $4)';
          await db.query(insert, [blob.id, code, detail, employeeIds]);
        },
      },
    );
    await blob.finish();
    // Of several attempts, the first to get here wins; the seal deletes the others' blobs.
    await db.query(
      'insert into fsa.file (snapshot_id, program, name, blob_id, controls) values ($1, $2, $3, $4, $5) on conflict do nothing',
      [snapshotId, program, fileName(program, parsePeriod(snapshot.period)), blob.id, controls],
    );
  } catch (error) {
    // Sealing or discarding the snapshot pulls the rows from under an attempt that is no longer needed.
    if ((await findSnapshot(db, snapshotId))?.state === 'draft') throw error;
  }
  return stored();
}

/** The file's bytes. Throws at the end if they do not have the sealed SHA-256. */
export async function* readCheckedFile(db: Queryable, file: StoredFile): AsyncGenerator<Buffer> {
  const hash = createHash('sha256');
  for await (const bytes of readBlob(db, file.blobId)) {
    hash.update(bytes);
    yield bytes;
  }
  if (hash.digest('hex') !== file.controls.sha256) throw new BlobUnreadable(file.blobId);
}

/** Every employee behind the file's messages. */
export function messageBatches(db: Queryable, file: StoredFile, codes: string[]): Promise<MessageBatch[]> {
  return db.query<MessageBatch>(
    'select code, detail, employee_ids as "employeeIds" from fsa.message_batch where blob_id = $1 and code = any ($2) order by id',
    [file.blobId, codes],
  );
}
