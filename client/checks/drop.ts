import { DropFault, isForbidden } from '../../activities/sftp/faults.js';
import { WrongHostKey } from '../../activities/sftp/login.js';
import { openSession, stat } from '../../activities/sftp/session.js';
import type { DropSettings } from '../../activities/sftp/session.js';
import { FsaError, safeMessage } from '../../payroll/errors.js';
import type { Check } from './check.js';

export async function checkDrop(check: Check, drop: DropSettings): Promise<void> {
  const opening = openSession(drop);
  const fault = await opening.then(
    () => undefined,
    (error: unknown) => error,
  );
  const refusedLogin = fault instanceof DropFault && fault.trouble === 'login';
  const keyMatches = await check('SFTP host key', () => {
    if (!fault || refusedLogin) return `${drop.host}:${drop.port} has a pinned key`;
    throw fault instanceof WrongHostKey
      ? fault
      : new FsaError(`${safeMessage(fault)} Check FSA_SFTP_HOST, FSA_SFTP_PORT and the firewall.`);
  });
  if (!keyMatches || !(await check('SFTP login', () => opening.then(() => `as ${drop.user}`)))) return;

  const session = await opening;
  await check('SFTP folder', async () => {
    const folders = [...new Set(Object.values(drop.folders))];
    for (const folder of folders) {
      const exists = await stat(session, folder).then(
        (stats) => stats?.isDirectory(),
        (error: unknown) => {
          if (!isForbidden(error)) throw error;
          if (drop.verify !== 'none')
            throw new FsaError(
              `The drop will not show ${folder}. If it is write-only, set FSA_SFTP_VERIFY=none.`,
            );
          return true;
        },
      );
      if (!exists)
        throw new FsaError(
          `The drop has no folder ${folder}. Correct FSA_SFTP_DIR or FSA_SFTP_SHPS_DIR, or ask UCOP to create it.`,
        );
    }
    return `${folders.join(' and ')} (nothing was written to test it)`;
  });
  session.close();
}
