// Teaches a restored database what it has forgotten, in the order in which it happened.
import type { CycleKey } from '../../../interface/types.js';
import { InputError } from '../../../payroll/errors.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import { eventLine } from '../../../payroll/recovery/witness.js';
import type { SendEvent } from '../../../payroll/recovery/witness.js';
import type { Done } from '../../audit.js';
import { queryOne } from '../../connection.js';
import type { Queryable } from '../../connection.js';
import { latestFileNamed, withdraw } from '../../outbox/files.js';
import { addSubmitted } from '../../outbox/submit.js';
import { recordDelivered, recordImpasse } from '../../outbox/uploads.js';
import { restoreRequest } from '../corrections/requests.js';
import { cycleSetAside, registerCycles } from '../cycles/transitions.js';
import { deleteDrafts } from '../sealing/snapshot.js';
import { bookSeal } from './book-seal.js';
import type { RecoveryPlan } from './plan.js';

async function moveFile(tx: Queryable, { file, state }: RecoveryPlan['moved'][number]): Promise<void> {
  if (file.state === 'delivered') return;
  if (state === 'delivered') return recordDelivered(tx, file);
  if (state === 'publishing' || state === 'unconfirmed') {
    const problem = 'It was being published when the database was lost. UCOP may have collected it.';
    return recordImpasse(tx, file, { state: 'unconfirmed', problem, uploadGone: true });
  }
  if (state === 'withdrawn')
    await tx.query(
      `update fsa.file set state = 'withdrawn', problem = null, needs_operator = false where id = $1`,
      [file.id],
    );
}

/** Only its hash comes back, which is enough to refuse a second copy. False unless it is known to have arrived, or been withdrawn. */
async function noteSent(tx: Queryable, event: SendEvent, { entries }: RecoveryPlan): Promise<boolean> {
  const {
    file: { name },
    version,
  } = event;
  const states = entries.flatMap(({ event: later }) =>
    later.kind === 'file' && later.name === name && later.version === version ? [later.state] : [],
  );
  await addSubmitted(tx, event);
  const file = (await latestFileNamed(tx, name))!;
  await (states.at(-1) === 'delivered' ? recordDelivered(tx, file) : withdraw(tx, [file]));
  return states.at(-1) === 'delivered' || states.at(-1) === 'withdrawn';
}

/** Returns the requests that could not be made again. The caller holds the ledger lock. */
export async function recover(
  tx: Queryable,
  plan: RecoveryPlan,
  rule: RecordTypeRule,
): Promise<Done & { notRepeated: string[] }> {
  const { last } = await queryOne<{ last: number }>(
    tx,
    'select coalesce(max(serial), 0) as last from fsa.journal',
  );
  await deleteDrafts(tx, 'true', []);
  await registerCycles(tx);
  for (const moved of plan.moved) await moveFile(tx, moved);

  const notRepeated: string[] = [];
  const toLookAt: CycleKey[] = [];
  for (const { event } of plan.entries) {
    if (event.kind === 'file') continue;
    if (event.kind === 'send') {
      if (!(await noteSent(tx, event, plan)))
        notRepeated.push(`${eventLine(event)} (ask UCOP, and send it again if they lack it)`);
      continue;
    }
    if (event.kind === 'seal') {
      const files = plan.seals.get(event);
      if (files) await bookSeal(tx, event, files, rule);
      continue;
    }
    const repeated = await restoreRequest(tx, event, rule).catch((error: unknown) => {
      // Passing over a void would leave money counted as sent that is not.
      if (error instanceof InputError && event.kind !== 'void') return false;
      throw error;
    });
    if (!repeated) notRepeated.push(eventLine(event));
    if (!repeated && event.kind === 'settle') toLookAt.push(...event.cycles);
  }
  // No run may send what was settled, so these wait as open items until a person has looked.
  for (const cycle of toLookAt) await cycleSetAside(tx, cycle);

  // The journal gets the entries that the witness knows, in place of those that repeating them has just made.
  await tx.query('delete from fsa.journal where serial > $1', [last]);
  for (const { mark, event } of plan.entries)
    await tx.query('insert into fsa.journal (mark, event) values ($1, $2)', [mark, event]);
  const booked = [...plan.seals.keys()].map(({ period }) => period);
  const outcome = [
    'This database now serves the campus.',
    booked.length > 0 && `Booked from UCOP's copies: ${booked.join(', ')}.`,
    notRepeated.length > 0 && `Not repeated: ${notRepeated.join('; ')}.`,
  ];
  return { outcome: outcome.filter(Boolean).join(' '), notRepeated };
}
