// Commands about one sealed file.
import path from 'node:path';
import type { Queryable } from '../../database/connection.js';
import { decideFile } from '../../database/outbox/decisions.js';
import { liveFileNamed, readCheckedFile } from '../../database/outbox/files.js';
import type { StoredFile } from '../../database/outbox/files.js';
import { audited } from '../../database/audit.js';
import { InputError } from '../../payroll/errors.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { wakeRun } from '../../runtime/temporal.js';
import { reasonArgument } from '../arguments.js';
import { withBoth, withDatabase } from '../connections.js';
import { followRun } from '../follow-run.js';
import { writeFiles } from '../local-files.js';
import { EXIT, operatorName, say } from '../terminal.js';
import type { Result } from '../terminal.js';

async function requireFile(db: Queryable, name: string): Promise<StoredFile> {
  const file = await liveFileNamed(db, name);
  if (!file)
    throw new InputError(
      'No sealed period has that file. Give a name such as FSA467.S1JAN09; fsa status lists them.',
    );
  return file;
}

export const confirm = (env: Environment, name: string, flags: { reason?: string }): Promise<Result> =>
  answer(env, 'confirm', name, flags);
export const resend = (env: Environment, name: string, flags: { reason?: string }): Promise<Result> =>
  answer(env, 'resend', name, flags);

function answer(
  env: Environment,
  action: 'confirm' | 'resend',
  name: string,
  flags: { reason?: string },
): Promise<Result> {
  const reason = flags.reason === undefined ? '' : reasonArgument(flags.reason);
  return withBoth(env, async ({ db, temporal }) => {
    const file = await requireFile(db, name);
    const { accepted, outcome } = await decideFile(db, {
      action,
      file: file.name,
      ticket: file.ticket,
      reason,
      requestedBy: operatorName(),
    });
    if (!accepted) throw new InputError(outcome);
    say(outcome);
    const result = await followRun(
      temporal,
      db,
      await wakeRun(temporal, db, file.period),
      ({ period }) => `${period} is delivered.`,
    );
    // A confirmation has done its whole job, even if the other file still waits.
    return action === 'confirm' ? { ...result, exitCode: EXIT.done } : result;
  });
}

export function exportFile(env: Environment, name: string, { out }: { out: string }): Promise<Result> {
  return withDatabase(env, async ({ db }) => {
    const file = await requireFile(db, name);
    if (file.state === 'withdrawn')
      throw new InputError(`${file.name} is being replaced. Let the run of ${file.period} finish.`);
    await writeFiles(out, [file.name], async (write) => {
      for await (const bytes of readCheckedFile(db, file)) await write(file.name, bytes);
      const request = { action: 'export', subject: file.name, requestedBy: operatorName(), reason: '' };
      await audited(db, request, () =>
        Promise.resolve({ outcome: `Revision ${file.revision} was written to a local folder.` }),
      );
    });

    const { bytes, sha256 } = file.controls;
    const written = path.join(out, file.name);
    const lines = [
      `Wrote ${written} (revision ${file.revision}, SHA-256 ${sha256}). It holds SSNs, and only you can read it.`,
    ];
    if (file.state === 'publishing' || file.state === 'unconfirmed')
      lines.push('UCOP may have it already. Ask them before you send it.');
    if (file.state !== 'delivered')
      lines.push(
        `To deliver it by hand, run fsa confirm ${file.name} first, so that the worker cannot send it too.`,
      );
    return {
      json: { path: written, period: file.period, revision: file.revision, state: file.state, bytes, sha256 },
      text: lines.join('\n'),
    };
  });
}
