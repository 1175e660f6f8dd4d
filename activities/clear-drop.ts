// A void sends a period's money again, so its files must not lie on the drop, where UCOP would still collect them.
import { posix } from 'node:path';
import { liveRevision } from '../database/ledger/sealing/revisions.js';
import { filesOf } from '../database/ledger/sealing/vendor-files.js';
import { assertNoneInFlight, versionsOf } from '../database/outbox/files.js';
import type { StoredFile } from '../database/outbox/files.js';
import { InputError } from '../payroll/errors.js';
import { DropFault, ifRefused } from './sftp/faults.js';
import { remove, stat } from './sftp/names.js';
import type { Session } from './sftp/session.js';
import { openSessionInTurn } from './sftp/take-turns.js';
import { remoteSha256 } from './sftp/transfer.js';
import type { Step } from './step.js';

/** A name on the drop, with every file of ours that has had it. */
interface Place {
  name: string;
  path: string;
  versions: StoredFile[];
}

/** `doubtful` may be ours as a drop that converts text stores it, or a file that was confirmed in place of ours. */
type Found = 'absent' | 'hidden' | 'ours' | 'foreign' | 'doubtful';

async function lookAt(step: Step, session: Session, { path, versions }: Place): Promise<Found> {
  const stats = await stat(session, path).catch(ifRefused);
  if (stats === 'refused') return 'hidden';
  if (!stats) return 'absent';
  if (versions.some(({ controls }) => controls.bytes === stats.size)) {
    const sha256 = await remoteSha256(session, path, stats.size, (bytes) =>
      step.progress('comparing', bytes),
    ).catch(ifRefused);
    if (sha256 === 'refused') return 'doubtful';
    if (versions.some(({ controls }) => controls.sha256 === sha256)) return 'ours';
  }
  return versions.every(({ state }) => state === 'conflict') ? 'foreign' : 'doubtful';
}

/** Adds a sentence to `said` for each file that it finds. Nothing is removed until every name has been looked at. */
async function clear(step: Step, session: Session, places: Place[], said: string[]): Promise<void> {
  const ours: Place[] = [];
  for (const place of places) {
    const { name } = place;
    const found = await lookAt(step, session, place);
    if (found === 'doubtful')
      throw new InputError(
        `${name} lies on the drop, and cannot be shown to be our file. Ask UCOP to discard it, then ask again.`,
      );
    if (found === 'hidden')
      said.push(
        `The drop does not show whether ${name} is still there, so UCOP's word that it is discarded stands.`,
      );
    if (found === 'foreign') said.push(`The ${name} on the drop is not ours, and was left there.`);
    if (found === 'ours') ours.push(place);
  }
  for (const { name, path } of ours) {
    const result = await remove(session, path);
    if (result === 'refused')
      throw new InputError(
        `${name} still lies on the drop, which refuses to remove it. Ask UCOP to discard it, then ask again.`,
      );
    if (result === 'missing')
      throw new InputError(
        `${name} was collected from the drop just now. Ask again only once UCOP has discarded it.`,
      );
    said.push(`${name} was removed from the drop.`);
  }
}

/** The period's workflows must have ended. Returns what there is to say, or refuses the void. */
export async function clearDrop(step: Step, period: string): Promise<string[]> {
  const live = await liveRevision(step.db, period);
  const files = live ? await filesOf(step.db, live.id) : [];
  assertNoneInFlight(files);
  const places: Place[] = [];
  for (const { name, program } of files) {
    const versions = await versionsOf(step.db, name);
    // A file that never left needs no login, so a drop that refuses us does not prevent its void.
    if (versions.some(({ state }) => state !== 'pending'))
      places.push({ name, path: posix.join(step.drop.folders[program], name), versions });
  }
  const said: string[] = [];
  if (places.length === 0) return said;

  try {
    const session = await openSessionInTurn(step.drop, step.signal);
    await clear(step, session, places, said).finally(() => session.close());
    return said;
  } catch (error) {
    step.signal.throwIfAborted();
    if (!(error instanceof DropFault || error instanceof InputError)) throw error;
    const why =
      error instanceof DropFault
        ? `Its files may still lie on the drop. ${error.message} Ask again once the drop answers.`
        : error.message;
    throw new InputError(
      [`${period} is not voided, and its money still counts as sent.`, ...said, why].join(' '),
    );
  }
}
