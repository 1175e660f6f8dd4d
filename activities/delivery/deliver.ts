import { posix } from 'node:path';
import { activityInfo } from '@temporalio/activity';
import { selectVendorFiles } from '../../ledger/sealing/vendor-files.js';
import { recordProblem } from '../../database/outbox/file-moves.js';
import { deliveryReport, type StoredFile } from '../../database/outbox/files.js';
import { latestSubmitted } from '../../database/outbox/submit.js';
import type { DeliveryReport, Program, SendRequest } from '../../interface/types.js';
import { unlessWrongDatabase } from '../../payroll/errors.js';
import { ENROLLMENT_FOLDER } from '../../payroll/other-files/interface-files.js';
import { DropFault, type Trouble } from '../sftp/faults.js';
import { openSessionInTurn } from '../sftp/take-turns.js';
import type { Step } from '../step.js';
import { whatHoldsFinalName, type Attempt } from './drop-checks.js';
import { conflict, delivered, removeStaleUploads } from './drop-outcomes.js';
import { assess } from './lasting-faults.js';
import { publishChosen, uploadHidden } from './publish-by-rename.js';
import { afterCutOffUpload, giveUpHidden, uploadInPlace } from './publish-directly.js';

export interface Delivery {
  /** Null if the database no longer has this revision, as after a restore. */
  file: DeliveryReport | null;
  trouble?: Trouble;
  /** The execution under which the file was on its way, or null. A Reset replays this under another. Absent before 1.3.0. */
  workedOnBy?: string | null;
}

const isUnderway = (file: StoredFile | undefined): file is StoredFile =>
  file?.state === 'pending' || file?.state === 'publishing';

/** Takes a sealed file as far as it can go. Throws if the fault may pass; returns if it needs an operator. */
export async function deliverFile(
  step: Step,
  which: { period: string; revision: number; program: Program } | SendRequest,
): Promise<Delivery> {
  const read = async (): Promise<StoredFile | undefined> => {
    if ('file' in which) return latestSubmitted(step.db, which.file);
    const where = `s.state <> 'draft' and (s.period, s.revision, f.program) = ($1, $2, $3)`;
    return (await selectVendorFiles(step.db, where, [which.period, which.revision, which.program]))[0];
  };

  const sealed = await read();
  const { attempt, workflowExecution } = activityInfo();
  const workedOnBy = isUnderway(sealed) || attempt > 1 ? workflowExecution?.runId : null;
  if (isUnderway(sealed)) {
    try {
      await step.consultWitness();
      await workOn(step, read, folderFor(step, sealed));
    } catch (error) {
      step.signal.throwIfAborted();
      const { trouble, problem } = assess(step.id, sealed, error);
      // If this failed the activity, its retry would repeat a refused login.
      await recordProblem(step.db, sealed.id, problem, trouble !== 'passing').catch(() => {});
      if (trouble === 'passing') throw error;
      return { file: { ...deliveryReport(sealed), problem, needsOperator: true }, trouble, workedOnBy };
    }
  }
  // The witness must know of a delivery before anyone is told of it.
  await step.consultWitness().catch(unlessWrongDatabase);
  const file = await read();
  return { file: file ? deliveryReport(file) : null, workedOnBy };
}

function folderFor({ drop, send }: Step, { kind }: StoredFile): string {
  const folder = { ...send.folders, ...drop.folders }[kind];
  if (folder === undefined)
    throw new DropFault(
      'setup',
      `The worker has no folder for ${kind}. Set ${ENROLLMENT_FOLDER}, and restart it.`,
    );
  return folder;
}

async function workOn(
  step: Step,
  read: () => Promise<StoredFile | undefined>,
  folder: string,
): Promise<void> {
  const session = await openSessionInTurn(step.drop, step.signal);
  const uploaded = new Set<string>();
  try {
    for (let file = await read(); isUnderway(file); file = await read()) {
      await advance({
        step,
        session,
        file,
        uploaded,
        finalPath: posix.join(folder, file.name),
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

  // A database that is restored to a time before this must not take the file for unsent.
  await step.consultWitness();
  const { uploadId: id, uploadPath: path } = file;
  if (id === null || path === null || posix.basename(path) === file.name) return afterCutOffUpload(attempt);
  return direct ? giveUpHidden(attempt, { id, path }) : publishChosen(attempt, { id, path });
}

export async function readSubmitted({ db }: Step, { file }: SendRequest): Promise<DeliveryReport | null> {
  const stored = await latestSubmitted(db, file);
  return stored ? deliveryReport(stored) : null;
}
