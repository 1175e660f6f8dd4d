// What is on the drop, compared with what we sealed.
import { selectFiles } from '../../database/outbox/files.js';
import type { StoredFile } from '../../database/outbox/files.js';
import { safeMessage } from '../../payroll/errors.js';
import { DropFault, isForbidden, refusedAs } from '../sftp/faults.js';
import { stat } from '../sftp/session.js';
import type { Session } from '../sftp/session.js';
import { remoteSha256 } from '../sftp/transfer.js';
import type { Step } from '../step.js';

/** One attempt to deliver one file, as the database last showed it. */
export interface Attempt {
  step: Step;
  session: Session;
  file: StoredFile;
  finalPath: string;
}

/** `earlier` is a replaced revision of the same file. A file that cannot be read counts as `other`. */
export type FinalNameHolder = 'absent' | 'ours' | 'earlier' | 'other';

function cannotVerify(refusal: unknown, lowerSetting: string): DropFault {
  return new DropFault(
    'setup',
    `${safeMessage(refusal)} If the drop is write-only, set FSA_SFTP_VERIFY to ${lowerSetting} and restart the worker.`,
  );
}

/** What holds the final name. Size alone never shows that a file is ours: any file with as many records has it. */
export async function whatHoldsFinalName({
  step,
  session,
  file,
  finalPath,
}: Attempt): Promise<FinalNameHolder> {
  const stats = await stat(session, finalPath).catch((error: unknown) => {
    if (!isForbidden(error)) throw error;
    if (session.settings.verify !== 'none') throw cannotVerify(error, 'none');
  });
  if (!stats) return 'absent';

  const revisions = await selectFiles(step.db, `s.state <> 'draft' and s.period = $1 and f.program = $2`, [
    file.period,
    file.program,
  ]);
  if (!revisions.some(({ controls }) => controls.bytes === stats.size)) return 'other';
  try {
    const sha256 = await remoteSha256(session, finalPath, stats.size, (bytes) =>
      step.progress('comparing', bytes),
    );
    if (sha256 === file.controls.sha256) return 'ours';
    return revisions.some(({ controls, revision }) => controls.sha256 === sha256 && revision < file.revision)
      ? 'earlier'
      : 'other';
  } catch (error) {
    if (refusedAs(error, 'no such file')) return 'absent';
    if (isForbidden(error)) return 'other';
    throw error;
  }
}

/** Checks an upload as closely as the settings ask. */
export async function verify(
  { step, session, file }: Attempt,
  path: string,
): Promise<'intact' | 'damaged' | 'gone'> {
  const { bytes, sha256 } = file.controls;
  const level = session.settings.verify;
  try {
    if (level === 'none') return 'intact';
    if (level === 'sha256') {
      return (await remoteSha256(session, path, bytes, (read) => step.progress('verifying', read))) === sha256
        ? 'intact'
        : 'damaged';
    }
    const stats = await stat(session, path);
    return !stats ? 'gone' : stats.size === bytes ? 'intact' : 'damaged';
  } catch (error) {
    if (refusedAs(error, 'no such file')) return 'gone';
    throw isForbidden(error) ? cannotVerify(error, level === 'sha256' ? 'size or none' : 'none') : error;
  }
}
