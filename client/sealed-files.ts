// What the commands about one sealed file share.
import type { Queryable } from '../database/connection.js';
import { liveFileNamed } from '../database/ledger/sealing/vendor-files.js';
import { decideFile } from '../database/outbox/decisions.js';
import type { StoredFile } from '../database/outbox/files.js';
import { submittedFiles } from '../database/outbox/submit.js';
import { InputError } from '../payroll/errors.js';
import { PERIOD_PATTERN } from '../payroll/periods.js';
import { wakeRun } from '../runtime/runs.js';
import type { Environment } from '../runtime/setting-reader.js';
import { reasonArgument } from './arguments.js';
import { withBoth } from './connections.js';
import { followRun } from './follow-run.js';
import { followSender } from './follow-sender.js';
import { EXIT, operatorName, say } from './terminal.js';
import type { Result } from './terminal.js';

export async function requireFile(db: Queryable, name: string): Promise<StoredFile> {
  const file =
    (await liveFileNamed(db, name)) ??
    (await submittedFiles(db, 'upper($1) in (f.name, f.subject)', [name])).at(-1);
  if (!file)
    throw new InputError(
      'No sealed period has that file, and fsa send has stored none. Give a name such as FSA467.S1JAN09; fsa status lists them.',
    );
  return file;
}

export function decideAndFollow(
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
    const result = PERIOD_PATTERN.test(file.subject)
      ? await followRun(
          temporal,
          db,
          await wakeRun(temporal, db, file.subject),
          ({ period }) => `${period} is delivered.`,
        )
      : await followSender(temporal, file.subject);
    // A confirmation has done its whole job, even if the other file still waits.
    return action === 'confirm' ? { ...result, exitCode: EXIT.done } : result;
  });
}
