// Teaches a restored database what it has forgotten, in the order in which it happened.
import { writeAudit, type Done } from '../../database/audit.js';
import { queryOne, type Queryable } from '../../database/connection.js';
import {
  lockFiles,
  recordDelivered,
  recordImpasse,
  reinstate,
  withdraw,
  withdrawAs,
} from '../../database/outbox/file-moves.js';
import { latestFileNamed, type StoredFile } from '../../database/outbox/files.js';
import { addSubmitted } from '../../database/outbox/submit.js';
import { forgetProposals } from '../../database/signatures.js';
import type { CycleKey } from '../../interface/types.js';
import { cycleName, sameCycle } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import {
  eventLine,
  type JournalEntry,
  type JournalEvent,
  type RequestEvent,
  type SealEvent,
  type SendEvent,
} from '../../payroll/recovery/journal-events.js';
import { RECOVERY } from '../../payroll/wording/placeholders.js';
import { keepCorrection } from '../cycles/corrections.js';
import { listCycles } from '../cycles/stored-cycles.js';
import { cycleSetAside, registerCycles } from '../cycles/transitions.js';
import { NeedsPayroll } from '../requests/as-it-was.js';
import { restoreRequest } from '../requests/table.js';
import { restoreVoid } from '../requests/void.js';
import { deleteDrafts } from '../sealing/snapshot.js';
import { bookSeal } from './book-seal.js';
import { wasWithdrawn, type RecoveryChanges } from './recovery-plan.js';

async function moveFile(tx: Queryable, { file, state }: RecoveryChanges['moved'][number]): Promise<void> {
  // A lost file that an earlier pass has booked stays withdrawn.
  if (file.state === 'withdrawn' && file.purgedAt) return;
  // A void takes even a delivered file off the drop.
  if (state === 'withdrawn') return file.state === state ? undefined : withdrawAs(tx, file, 'unconfirmed');
  // A void or a replacement that is withdrawn puts its files back on their way, even one that had been delivered.
  if (file.state !== state && (file.state === 'withdrawn' || file.state === 'delivered')) {
    await withdrawAs(tx, file, 'pending');
    await reinstate(tx, [file], '');
    [file] = (await lockFiles(tx, [file])) as [StoredFile];
  }
  if (state === 'delivered') return recordDelivered(tx, file);
  if (state === 'publishing' || state === 'unconfirmed') {
    const problem = 'It was being published when the database was lost. UCOP may have collected it.';
    return recordImpasse(tx, file, { state: 'unconfirmed', problem, uploadGone: true });
  }
}

/** Only its hash comes back, which is enough to refuse a second copy. False unless it is known to have arrived, or been withdrawn. */
async function noteSent(tx: Queryable, event: SendEvent, { entries }: RecoveryChanges): Promise<boolean> {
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

async function cyclesNotLoaded(tx: Queryable, seals: SealEvent[]): Promise<string[]> {
  const known = (await listCycles(tx)).filter(({ present, booked }) => present || booked);
  return seals
    .flatMap(({ cycles }) => cycles)
    .filter((key) => !known.some((cycle) => sameCycle(cycle, key)))
    .map((key) => `pay cycle ${cycleName(key)}: load it first`);
}

/** What cannot be restored is set aside, so that no run sends it before a person has looked. Returns what to tell them. */
async function setAside(
  tx: Queryable,
  event: RequestEvent,
  plan: RecoveryChanges,
): Promise<string | undefined> {
  if (event.kind === 'purge') {
    // A file that carried it later shows that the right one was loaded.
    if ([...plan.seals.keys()].some(({ cycles }) => cycles.some((key) => sameCycle(key, event.cycle))))
      return undefined;
    await cycleSetAside(tx, event.cycle);
    return `${eventLine(event)} (the cycle that is loaded now may be the mistaken one, so it is an item)`;
  }
  if (event.kind === 'settle' && event.item.kind !== 'balance')
    for (const cycle of event.cycles) await cycleSetAside(tx, cycle);
  return eventLine(event);
}

/** An earlier release's void does not name its cycles, so they are taken from the seal that it voided. */
function cyclesVoidedBy(event: RequestEvent & { kind: 'void' }, { entries }: RecoveryChanges): CycleKey[] {
  const earlier = entries
    .slice(
      0,
      entries.findIndex((entry) => entry.event === event),
    )
    .map((entry) => entry.event);
  return (
    earlier.filter((other) => other.kind === 'seal').findLast(({ period }) => period === event.period)
      ?.cycles ?? []
  );
}

/** Brings back what a request did. False if that cannot be done. */
async function restore(
  tx: Queryable,
  event: RequestEvent,
  plan: RecoveryChanges,
  rule: RecordTypeRule,
): Promise<boolean> {
  // The cut-over that gave cycles back did more than that.
  if (
    wasWithdrawn(
      event,
      plan.entries.map((entry) => entry.event),
    ) &&
    event.kind !== 'cut-over'
  )
    return true;
  if (event.kind !== 'void' || event.correction) return restoreRequest(tx, event, rule);
  await restoreVoid(tx, event, cyclesVoidedBy(event, plan), rule);
  return true;
}

/** Returns what a person must see to, if anything. */
async function learn(
  tx: Queryable,
  event: JournalEvent,
  plan: RecoveryChanges,
  rule: RecordTypeRule,
): Promise<string | undefined> {
  if (event.kind === 'file') return undefined;
  if (event.kind === 'send')
    return (await noteSent(tx, event, plan))
      ? undefined
      : `${eventLine(event)} (ask UCOP, and send it again if they lack it)`;
  if (event.kind === 'seal') {
    const files = plan.seals.get(event);
    if (!files) return undefined;
    const needs = await cyclesNotLoaded(tx, [event]);
    if (needs.length > 0) throw new NeedsPayroll(needs);
    await bookSeal(tx, event, files, rule);
    return undefined;
  }
  const restored = await restore(tx, event, plan, rule).catch((error: unknown) => {
    // Passing over a void would leave money counted as sent that is not.
    if (error instanceof NeedsPayroll || !(error instanceof InputError)) throw error;
    if (event.kind === 'void' || event.kind === 'rejected') throw new NeedsPayroll([error.message]);
    return false;
  });
  if (event.key) {
    const request = {
      action: event.kind,
      subject: eventLine(event),
      requestedBy: RECOVERY,
      logins: event.logins ?? [],
      reason: '',
      key: event.key,
    };
    await writeAudit(tx, request, {
      accepted: true,
      outcome: 'It was carried out before the database was restored.',
      correction: event.correction?.id,
    });
  }
  if (restored) return undefined;
  const lost =
    event.correction ??
    (event.kind === 'rejected' && {
      kind: 'take-back' as const,
      subject: event.period,
      requestedBy: RECOVERY,
    });
  if (lost) await keepCorrection(tx, { ...lost, state: 'lost' }, []);
  return setAside(tx, event, plan);
}

export interface Recovered extends Done {
  /** The requests whose outcome could not be brought back. */
  notRepeated: string[];
  /** What to load before the rest can be booked. Empty if nothing is left. */
  needs: string[];
}

/**
 * Books as much as payroll allows, and keeps that: two requests may have met two versions of one cycle, so no one
 * load can serve both. The caller holds the ledger lock.
 */
export async function recover(
  tx: Queryable,
  plan: RecoveryChanges,
  rule: RecordTypeRule,
): Promise<Recovered> {
  const { last } = await queryOne<{ last: number }>(
    tx,
    'select coalesce(max(serial), 0) as last from fsa.journal',
  );
  await deleteDrafts(tx, 'true', []);
  // Any of them may have been withdrawn since the backup.
  await forgetProposals(tx);
  await registerCycles(tx);
  for (const moved of plan.moved) await moveFile(tx, moved);

  const learned: JournalEntry[] = [];
  const notRepeated: string[] = [];
  let needs: string[] = [];
  for (const entry of plan.entries) {
    await tx.query('savepoint before_entry');
    try {
      const doubt = await learn(tx, entry.event, plan, rule);
      if (doubt) notRepeated.push(doubt);
      learned.push(entry);
    } catch (error) {
      if (!(error instanceof NeedsPayroll)) throw error;
      await tx.query('rollback to before_entry');
      needs = [...new Set([...error.needs, ...(await cyclesNotLoaded(tx, [...plan.seals.keys()]))])];
      break;
    }
    await tx.query('release before_entry');
  }

  // The journal gets the entries that the witness knows, in place of those that booking them has just made.
  await tx.query('delete from fsa.journal where serial > $1', [last]);
  for (const { mark, event } of learned)
    await tx.query('insert into fsa.journal (mark, event) values ($1, $2)', [mark, event]);
  const booked = learned.flatMap(({ event }) =>
    event.kind === 'seal' && plan.seals.has(event) ? [event.period] : [],
  );
  const outcome = [
    needs.length > 0 ? 'Recovery is not finished.' : 'This database now serves the campus.',
    booked.length > 0 && `Booked from UCOP's copies: ${booked.join(', ')}.`,
    notRepeated.length > 0 && `Not repeated: ${notRepeated.join('; ')}.`,
  ];
  return { outcome: outcome.filter(Boolean).join(' '), notRepeated, needs };
}
