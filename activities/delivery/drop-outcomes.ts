// How an attempt at delivery ends, and what it tidies up.
import { setTimeout as sleep } from 'node:timers/promises';
import { forgetUpload, recordDelivered, recordImpasse, staleUploads } from '../../database/outbox/uploads.js';
import type { Attempt } from './drop-checks.js';
import { Refusal } from '../sftp/faults.js';
import { remove } from '../sftp/session.js';

const RECORDING_TRIES = 30;

/** Only this attempt may know that the file arrived, so it outwaits a short database outage to say so. */
export async function delivered({ step, file }: Attempt): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return await recordDelivered(step.db, file);
    } catch (error) {
      if (tries === RECORDING_TRIES) throw error;
      await sleep(1000);
    }
  }
}

export function conflict({ step, file, finalPath }: Attempt, uploadGone: boolean): Promise<void> {
  const problem = `${finalPath} already exists on the drop, and its content is not ours or cannot be read. It was left as it is.`;
  return recordImpasse(step.db, file, { state: 'conflict', problem, uploadGone });
}

export async function unconfirmed({ step, file }: Attempt): Promise<void> {
  // Another attempt that has just published the file needs a moment to record it.
  await sleep(1000);
  const problem =
    'An attempt to publish the file was cut off, and the file is not on the drop. UCOP has probably collected it.';
  await recordImpasse(step.db, file, { state: 'unconfirmed', problem, uploadGone: true });
}

/** Removes temporary files that we recorded and can never publish. Nothing is listed, so nothing else is touched. */
export async function removeStaleUploads({
  step,
  session,
}: Pick<Attempt, 'step' | 'session'>): Promise<void> {
  for (const { id, path } of await staleUploads(step.db)) {
    const removed = await remove(session, path).catch((error: unknown) => {
      if (error instanceof Refusal) return false;
      throw error;
    });
    await forgetUpload(step.db, id, removed);
  }
}
