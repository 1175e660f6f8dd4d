// The exactly-once protocol. Only the one upload that the database has chosen is ever renamed, and a file can
// be renamed only once, so any number of attempts may run this at the same time.
import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import {
  chooseUpload,
  forgetUpload,
  recordSetAside,
  recordUpload,
  releaseSetAside,
} from '../../database/outbox/uploads.js';
import { readCheckedFile } from '../../database/outbox/files.js';
import { whatHoldsFinalName, verify } from './drop-checks.js';
import type { Attempt } from './drop-checks.js';
import { conflict, delivered, removeStaleUploads, unconfirmed } from './drop-outcomes.js';
import { DropFault, isForbidden, Refusal, refusedAs } from '../sftp/faults.js';
import { rename, renameOver, stat, unlessAbsent } from '../sftp/session.js';
import { create, send } from '../sftp/transfer.js';

/** Uploads under a hidden name of this attempt's own, verifies it, and offers it as the one to publish. */
export async function uploadHidden(attempt: Attempt): Promise<void> {
  const { step, session, file, finalPath } = attempt;
  const path = posix.join(posix.dirname(finalPath), `.${file.name}.${randomUUID()}`);
  const uploadId = await recordUpload(step.db, file, step.workflowId, path);
  await removeStaleUploads(attempt);

  await send(session, await create(session, path, 'w'), readCheckedFile(step.db, file), (bytes) =>
    step.progress('uploading', bytes),
  );
  const found = await verify(attempt, path);
  if (found !== 'intact')
    throw new DropFault(
      'passing',
      `The upload of ${file.name} was ${found} when checked, so it was not published.`,
    );
  await chooseUpload(step.db, file, uploadId);
}

/** Gives the chosen upload its final name, or finds out what became of an earlier attempt to do so. */
export async function publishChosen(attempt: Attempt, upload: { id: number; path: string }): Promise<void> {
  const { step, session, finalPath } = attempt;
  const before = await whatHoldsFinalName(attempt);
  if (before === 'ours') return delivered(attempt);
  if (before === 'other') return conflict(attempt, false);

  try {
    if (before === 'absent') await rename(session, upload.path, finalPath);
    else if (!(await renameOver(session, upload.path, finalPath)))
      return await replaceInTwoMoves(attempt, upload.path);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return afterRefusedRename(attempt, upload.path, error);
  }
  await delivered(attempt);
  await forgetUpload(step.db, upload.id, true);
}

/**
 * For a server that cannot rename over a file. Removing the earlier revision would be simpler, but an attempt
 * that came late would then remove the new one.
 */
async function replaceInTwoMoves(attempt: Attempt, path: string): Promise<void> {
  const { step, session, file, finalPath } = attempt;
  const aside = `${path}.old`;
  if (!(await recordSetAside(step.db, file, aside))) return;
  const moved = await rename(session, finalPath, aside).then(() => true, unlessAbsent);
  await rename(session, path, finalPath).catch(async (error: unknown) => {
    // Another attempt published first, so what we moved may be the new file.
    if (moved && error instanceof Refusal) await rename(session, aside, finalPath);
    throw error;
  });
  await delivered(attempt);
  await releaseSetAside(step.db, aside);
}

async function afterRefusedRename(attempt: Attempt, path: string, refusal: Refusal): Promise<void> {
  const { session } = attempt;
  // Some servers report a missing source as a general failure. A write-only one will not say either way.
  const gone =
    refusedAs(refusal, 'no such file') ||
    (session.settings.verify !== 'none' && !(await stat(session, path)));
  const now = await whatHoldsFinalName(attempt);
  if (now === 'ours') return delivered(attempt);
  if (gone) return unconfirmed(attempt);
  if (now === 'other') return conflict(attempt, false);
  if (!isForbidden(refusal)) throw refusal;
  throw new DropFault(
    'setup',
    `${refusal.message} Ask UCOP to allow renaming, or set FSA_SFTP_PUBLISH=direct and restart the worker.`,
  );
}
