import { posix } from 'node:path';
import { selectFiles } from '../../database/outbox/files.js';
import type { StoredFile } from '../../database/outbox/files.js';
import { recordProblem } from '../../database/outbox/uploads.js';
import { fileReport } from '../../database/reports/period-report.js';
import type { FileReport, Program } from '../../interface/types.js';
import type { Trouble } from '../sftp/faults.js';
import { openSessionInTurn } from '../sftp/take-turns.js';
import type { Step } from '../step.js';
import { whatHoldsFinalName } from './drop-checks.js';
import type { Attempt } from './drop-checks.js';
import { conflict, delivered, removeStaleUploads } from './drop-outcomes.js';
import { assess } from './lasting-faults.js';
import { publishChosen, uploadHidden } from './publish-by-rename.js';
import { giveUpHidden, settleInPlace, uploadInPlace } from './publish-directly.js';

export interface Delivery {
  /** Null if the database no longer has this revision, as after a restore. */
  file: FileReport | null;
  trouble?: Trouble;
}

const isUnderway = (file: StoredFile | undefined): file is StoredFile =>
  file?.state === 'pending' || file?.state === 'publishing';

/** Takes a sealed file as far as it can go. Throws if the fault may pass; returns if it needs an operator. */
export async function deliverFile(
  step: Step,
  which: { period: string; revision: number; program: Program },
): Promise<Delivery> {
  const read = async (): Promise<StoredFile | undefined> => {
    const where = `s.state <> 'draft' and (s.period, s.revision, f.program) = ($1, $2, $3)`;
    return (await selectFiles(step.db, where, [which.period, which.revision, which.program]))[0];
  };

  const sealed = await read();
  if (isUnderway(sealed)) {
    try {
      await workOn(step, read);
    } catch (error) {
      step.signal.throwIfAborted();
      const { trouble, problem } = assess(step.id, sealed, error);
      // If this failed the activity, its retry would repeat a refused login.
      await recordProblem(step.db, sealed.id, problem, trouble !== 'passing').catch(() => {});
      if (trouble === 'passing') throw error;
      return { file: { ...fileReport(sealed), problem, needsOperator: true }, trouble };
    }
  }
  const file = await read();
  return { file: file ? fileReport(file) : null };
}

async function workOn(step: Step, read: () => Promise<StoredFile | undefined>): Promise<void> {
  const session = await openSessionInTurn(step.drop, step.signal);
  const uploaded = new Set<string>();
  try {
    for (let file = await read(); isUnderway(file); file = await read()) {
      await advance({
        step,
        session,
        file,
        uploaded,
        finalPath: posix.join(step.drop.folders[file.program], file.name),
      });
    }
    // The file's fate is recorded, so nothing that goes wrong from here on may cause a retry.
    await removeStaleUploads({ step, session }).catch(() => {});
  } finally {
    session.close();
  }
}

/** One move, from `pending` or from `publishing`. */
async function advance(attempt: Attempt): Promise<void> {
  const { file, step } = attempt;
  const direct = step.drop.publish === 'direct';
  if (file.state === 'pending') {
    const found = await whatHoldsFinalName(attempt);
    if (found === 'ours') return delivered(attempt);
    if (found === 'other') return conflict(attempt, true);
    return direct ? uploadInPlace(attempt, found === 'earlier') : uploadHidden(attempt);
  }

  const { uploadId: id, uploadPath: path } = file;
  if (id === null || path === null || posix.basename(path) === file.name) return settleInPlace(attempt);
  return direct ? giveUpHidden(attempt, { id, path }) : publishChosen(attempt, { id, path });
}
