// For a drop that forbids renaming. The file is still written at most once unless an operator says otherwise,
// but a collector can see it before it is whole.
import { chooseUpload, unchooseUpload } from '../../database/outbox/file-moves.js';
import { readCheckedFile } from '../../database/outbox/files.js';
import { recordUpload } from '../../database/outbox/uploads.js';
import { Refusal } from '../sftp/faults.js';
import { presence, remove } from '../sftp/names.js';
import { create, send, wasNeverCreated } from '../sftp/transfer.js';
import type { Step } from '../step.js';
import { verify, whatHoldsFinalName, type Attempt } from './drop-checks.js';
import { conflict, delivered, DOUBTS, unconfirmed } from './drop-outcomes.js';
import { renameChosen, type Upload } from './publish-by-rename.js';

/** This worker's uploads in place, by campus and upload. A later attempt must not take one for cut off. */
const underway = new Map<string, Promise<void>>();

/** An attempt that Temporal gives up, as when the worker has paused, still finishes: half a file would need a person. */
export async function uploadInPlace(attempt: Attempt, overwrite: boolean): Promise<void> {
  const { step, session, file, finalPath } = attempt;
  const uploadId = await recordUpload(step.db, file, step.workflowId, finalPath);
  const progress: Step['progress'] = (doing, bytes) => {
    if (!step.signal.aborted) step.progress(doing, bytes);
  };
  const key = `${step.id}/${uploadId}`;
  const upload = writeInPlace({ ...attempt, step: { ...step, progress } }, uploadId, overwrite);
  underway.set(key, upload);
  await session.finish(upload).finally(() => underway.delete(key));
}

/** The intent is recorded before the first byte, since the first byte is already public. */
async function writeInPlace(attempt: Attempt, uploadId: number, overwrite: boolean): Promise<void> {
  const { step, session, file, finalPath } = attempt;
  if (!(await chooseUpload(step.db, file, uploadId))) return;

  try {
    await step.consultWitness();
    step.signal.throwIfAborted();
  } catch (error) {
    await unchooseUpload(step.db, file, uploadId);
    throw error;
  }
  const handle = await create(session, finalPath, overwrite ? 'w' : 'wx').catch(async (error: unknown) => {
    if (wasNeverCreated(error)) await unchooseUpload(step.db, file, uploadId);
    throw error;
  });
  await send(session, handle, readCheckedFile(step.db, file), (bytes) => step.progress('uploading', bytes));
  // Every write was acknowledged, so a file that is gone has been collected.
  if ((await verify(attempt, finalPath)) !== 'damaged') await delivered(attempt);
}

/** Finds out what became of an upload in place that was cut off. It is never repeated unasked. */
export async function afterCutOffUpload(attempt: Attempt): Promise<void> {
  const ours = underway.get(`${attempt.step.id}/${attempt.file.uploadId}`);
  if (ours) return ours.catch(() => {}); // the caller then reads the file's state again
  const found = await whatHoldsFinalName(attempt);
  if (found === 'ours') return delivered(attempt);
  return found === 'absent' ? unconfirmed(attempt, DOUBTS.cutOff) : conflict(attempt, true);
}

/** A hidden upload was chosen before the setting changed. If it is still there, it was never published. */
export async function giveUpHidden(attempt: Attempt, upload: Upload): Promise<void> {
  const { step, session, file } = attempt;
  const outcome = await remove(session, upload.path);
  if (outcome === 'missing') return afterCutOffUpload(attempt);
  if (outcome === 'refused') {
    // An attempt with the old setting could still rename it, unless the drop refuses that too.
    try {
      return await renameChosen(attempt, upload);
    } catch (error) {
      if (!(error instanceof Refusal && error.action === 'rename')) throw error;
    }
    if ((await presence(session, upload.path)) !== 'there')
      return unconfirmed(attempt, DOUBTS.unseen(upload.path));
  }
  await unchooseUpload(step.db, file, upload.id);
}
