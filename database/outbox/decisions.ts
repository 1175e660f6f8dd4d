import type { Outcome } from '../../interface/types.js';
import { InputError } from '../../payroll/errors.js';
import { VENDOR_PROGRAMS } from '../../payroll/plans.js';
import { audited } from '../audit.js';
import type { Requester } from '../audit.js';
import type { Database } from '../connection.js';
import { latestFileNamed } from './files.js';
import type { StoredFile } from './files.js';

export interface FileDecision extends Requester {
  action: 'confirm' | 'resend';
  file: string;
  ticket: number;
}

/** Replacing both of a period's files would pay the other vendor twice. */
function howToReplace({ kind, subject }: StoredFile): string {
  const vendor = Object.entries(VENDOR_PROGRAMS).find(([, program]) => program === kind)?.[0];
  return vendor ? `use fsa replace ${subject} --only ${vendor}` : 'use fsa send with --replace';
}

/** An operator's word on a file: UCOP has it (confirm), or does not (resend). */
export function decideFile(db: Database, decision: FileDecision): Promise<Outcome> {
  return audited(db, { ...decision, subject: decision.file }, async (tx) => {
    await tx.query('select from fsa.file where name = $1 for no key update', [decision.file]);
    const file = await latestFileNamed(tx, decision.file);
    if (!file) throw new InputError(`There is no file named ${decision.file}. fsa status lists the names.`);
    if (file.state === 'delivered')
      throw new InputError(`${file.name} is already delivered. If UCOP discarded it, ${howToReplace(file)}.`);
    if (file.state === 'withdrawn')
      throw new InputError(`${file.name} has been withdrawn. fsa status shows what takes its place.`);
    if (file.ticket !== decision.ticket) {
      throw new InputError(
        `Ticket ${decision.ticket} is out of date for ${file.name}. Look at the run again, and answer what it shows now.`,
      );
    }

    const answered = `problem = null, needs_operator = false, ticket = nextval('fsa.ticket')`;
    if (decision.action === 'confirm') {
      await tx.query(
        `update fsa.file set state = 'delivered', delivered_at = now(), confirmed_by = $2, ${answered} where id = $1`,
        [file.id, decision.requestedBy],
      );
      const caution =
        file.state === 'publishing'
          ? ' An attempt to publish it had begun, so ask UCOP before you send it by hand.'
          : '';
      return { outcome: `${file.name} is recorded as delivered.${caution}`, period: file.subject };
    }

    if (file.state !== 'unconfirmed' && file.state !== 'conflict') {
      throw new InputError(
        `${file.name} is still on its way, so there is nothing to resend. To try at once, use fsa retry ${file.subject}.`,
      );
    }
    // A chosen upload that is still on the drop stays the only one that may be published.
    await tx.query(`update fsa.file set state = $2, ${answered} where id = $1`, [
      file.id,
      file.uploadId === null ? 'pending' : 'publishing',
    ]);
    return { outcome: `${file.name} will be sent again.`, period: file.subject };
  });
}
