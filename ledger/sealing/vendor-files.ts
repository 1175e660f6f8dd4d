import type { Program, RunControls } from '../../interface/types.js';
import { carriesElections, type CarriedElections } from '../../payroll/carried-elections.js';
import type { MessageBatch } from '../../payroll/message-log.js';
import { parsePeriod } from '../../payroll/periods.js';
import { fileName } from '../../payroll/plans.js';
import type { FileSpec } from '../../payroll/vendor-program.js';
import { RegisterCursor } from '../../payroll/register-cursor.js';
import { writeVendorFile } from '../../payroll/vendor-file.js';
import type { Database, Queryable } from '../../database/connection.js';
import { createBlob, readBlob, type Progress } from '../../database/outbox/blobs.js';
import { addFile } from '../../database/outbox/file-moves.js';
import { FILE_COLUMNS, type StoredFile } from '../../database/outbox/files.js';
import { parseParticipants } from './participants.js';
import { findSnapshot } from './revisions.js';

/** A file in the outbox that a snapshot made. */
export interface VendorFile extends StoredFile {
  snapshotId: string;
  period: string;
  revision: number;
  program: Program;
  controls: RunControls;
}

/** `where` sees the file as `f` and its snapshot as `s`. */
export function selectVendorFiles(
  db: Queryable,
  where: string,
  values: unknown[] = [],
): Promise<VendorFile[]> {
  return db.query<VendorFile>(
    `select ${FILE_COLUMNS}, s.id as "snapshotId", s.period, s.revision, f.program
     from fsa.file f join fsa.snapshot s on s.id = f.snapshot_id
     where ${where} order by s.period, s.revision, f.program`,
    values,
  );
}

export const liveFiles = (db: Queryable): Promise<VendorFile[]> => selectVendorFiles(db, `s.state = 'live'`);

export async function liveFileNamed(db: Queryable, name: string): Promise<VendorFile | undefined> {
  return (await selectVendorFiles(db, `s.state = 'live' and f.name = upper($1)`, [name])).at(-1);
}

/**
 * Writes one program's file from a snapshot, unless it is already written.
 * Returns nothing if the snapshot has been discarded.
 */
export async function storeFile(
  db: Database,
  snapshotId: string,
  program: Program,
  progress: Progress,
): Promise<VendorFile | undefined> {
  const stored = async (): Promise<VendorFile | undefined> =>
    (await filesOf(db, snapshotId)).find((file) => file.program === program);
  const snapshot = await findSnapshot(db, snapshotId);
  const earlier = await stored();
  if (earlier || !snapshot) return earlier;

  try {
    const blob = await createBlob(db, snapshotId);
    const register = await createBlob(db, snapshotId);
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
        register: (lines) => register.write(Buffer.from(lines)),
        async note({ code, detail, employeeIds }) {
          const insert =
            'insert into fsa.message_batch (blob_id, code, detail, employee_ids) values ($1, $2, $3, $4)';
          await db.query(insert, [blob.id, code, detail, employeeIds]);
        },
      },
      await carriedElections(db, program, snapshot.spec),
    );
    await Promise.all([blob.finish(), register.finish()]);
    // Of several attempts, the first to get here wins; the seal deletes the others' blobs.
    await addFile(db, {
      snapshotId,
      kind: program,
      subject: snapshot.period,
      name: fileName(program, parsePeriod(snapshot.period)),
      version: snapshot.revision,
      blobId: blob.id,
      controls,
      electionsBlob: register.id,
    });
  } catch (error) {
    // Sealing or discarding the snapshot pulls the rows from under an attempt that is no longer needed.
    if ((await findSnapshot(db, snapshotId))?.state === 'draft') throw error;
  }
  return stored();
}

/** Every employee behind the file's messages. */
export function messageBatches(db: Queryable, file: VendorFile, codes: string[]): Promise<MessageBatch[]> {
  return db.query<MessageBatch>(
    'select code, detail, employee_ids as "employeeIds" from fsa.message_batch where blob_id = $1 and code = any ($2) order by id',
    [file.blobId, codes],
  );
}

/** A revision that replaces one vendor's file shares the other with the revision before it. */
export const filesOf = async (db: Queryable, snapshotId: string): Promise<VendorFile[]> =>
  (
    await selectVendorFiles(
      db,
      `s.id = $1 or f.id in (select jsonb_array_elements_text(details -> 'sharedFiles')::int from fsa.snapshot where id = $1)`,
      [snapshotId],
    )
  ).toSorted((a, b) => a.program.localeCompare(b.program));

/**
 * What the plan year's files have carried, if a file made to `spec` needs to know and there are any. The registers
 * are read while the file is written, when a transaction's connection may be busy with the participants.
 */
export async function carriedElections(
  db: Database,
  program: Program,
  spec: FileSpec,
): Promise<CarriedElections | undefined> {
  if (!carriesElections(spec)) return undefined;
  const registers = await db.query<{ id: number }>(
    `select f.elections_blob as id from fsa.file f join fsa.snapshot s on s.id = f.snapshot_id
     where s.state = 'live' and f.program = $1 and s.details #> '{spec,year}' = $2 and f.elections_blob is not null
     order by s.sealed_at desc`,
    [program, spec.year],
  );
  if (registers.length === 0) return undefined;
  return registers.map(({ id }) => new RegisterCursor(readBlob(db, id)));
}
