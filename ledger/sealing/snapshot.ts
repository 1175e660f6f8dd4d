import { queryOne, type Database, type Queryable, type Transaction } from '../../database/connection.js';
import { failsAs } from '../../database/faults-explained.js';
import { createBlob, type Progress } from '../../database/outbox/blobs.js';
import { atOneInstant, sideBySide, withLedgerLock } from '../../database/transactions.js';
import type { MessageName } from '../../payroll/messages.js';
import { keepAccountChecks, newAccountChecks } from '../accounts/new-checks.js';
import { entriesOf, inBookings, isOneOf } from '../amounts/entries.js';
import { rememberSsns } from '../amounts/ssns.js';
import { addEntries, book, closeBooking } from '../cycles/bookings.js';
import type { Cycle } from '../cycles/stored-cycles.js';
import { holdBacksFollowIds, registerCycles } from '../cycles/transitions.js';
import { draftRun, whatIsOwed, type Owed } from './draft.js';
import { namedHoldBacks } from './named-hold-backs.js';
import { extractParticipants } from './participants.js';
import { gatherFacts } from './review-facts.js';
import { latestRevisionNumber, liveRevision, replacementOf, type SnapshotDetails } from './revisions.js';
import { planRun, type RunOptions } from './run-plan.js';
import { keepComparison, tieOutDraft } from './tie-out.js';
import { filesOf } from './vendor-files.js';

const DEDUCTIONS_FAILED: MessageName[] = ['shpsDeductionsFailed', 'conexisDeductionsFailed'];
const SELECTION_FAILED: MessageName[] = ['shpsSelectionFailed', 'conexisSelectionFailed'];

/**
 * Reads the cycles, the amounts owed and the people at one instant, and stores them as a draft.
 * Returns the draft's ID; or nothing if the period needs no building, or a replica gained a cycle just now.
 */
export async function takeSnapshot(
  db: Database,
  asked: RunOptions,
  workflowId: string,
  progress: Progress,
): Promise<string | undefined> {
  const period = asked.period.id;
  const live = await liveRevision(db, period);
  const replacement = live && (await replacementOf(db, live));
  if (live && !replacement) return undefined;
  const options = {
    ...asked,
    ...(await namedHoldBacks(db, period, asked)),
    ...(replacement && { year: undefined, runDate: replacement.runDate ?? asked.runDate }),
  };

  // A load holds this lock from start to end, so the snapshot waits for one that has begun.
  await withLedgerLock(db, async (tx) => {
    // A campus that reads a replica never loads anything.
    await registerCycles(tx);
    await rememberSsns(tx, SELECTION_FAILED);
    await holdBacksFollowIds(tx);
  });
  await discardDrafts(db, `(period, workflow_id) = ($1, $2) or taken_at < now() - interval '1 day'`, [
    period,
    workflowId,
  ]);
  const { id } = await queryOne<{ id: string }>(
    db,
    'insert into fsa.snapshot (period, revision, workflow_id) values ($1, $2, $3) returning id',
    [period, (await latestRevisionNumber(db, period)) + 1, workflowId],
  );
  // The people leave on a transaction's connection and come back on others.
  const blob = await createBlob(db, id);

  const { recordTypes } = options;
  const only = replacement?.only;
  const sharedFiles =
    live &&
    only &&
    (await filesOf(db, live.id)).filter(({ program }) => program !== only).map((file) => file.id);

  const complete = await atOneInstant(db, 'write', async (tx) => {
    const plan = await planRun(tx, options, replacement);
    if (plan.cycles.some((cycle) => cycle.id === null)) return false;
    const owed = await whatIsOwed(tx, plan, options, replacement);
    const details = await sideBySide(
      db,
      tx,
      () => storeAmounts(tx, owed),
      (reader) => failsAs(SELECTION_FAILED, storeParticipants(reader, owed)),
    );
    await tx.query('update fsa.snapshot set details = $2, participants_blob = $3 where id = $1', [
      id,
      details,
      blob.id,
    ]);
    return true;
  });
  return complete ? id : undefined;

  async function storeAmounts(tx: Transaction, owed: Owed): Promise<SnapshotDetails> {
    const bookings = new Map<Cycle, number>();
    const draft = await draftRun(tx, owed, async (cycle, years, entries) => {
      const booking = await failsAs(DEDUCTIONS_FAILED, book(tx, id, cycle, years, entries));
      bookings.set(cycle, booking);
      return entriesOf([booking]);
    });
    const { cycles, entries: _entries, ...summary } = draft;
    const tie = await failsAs(SELECTION_FAILED, tieOutDraft(tx, draft, recordTypes));
    const comparison = await keepComparison(tx, id, tie, draft, recordTypes);
    const checked = await newAccountChecks(tx, period, draft, tie.tieOut, options.limits);
    await keepAccountChecks(tx, id, draft.spec.year, checked.checks);
    summary.messages = [...summary.messages, ...checked.messages];
    const run = { period, tieOut: tie.tieOut, replacing: live !== undefined, workflowId };
    const facts = await gatherFacts(tx, draft, owed, run);
    if (draft.heldBack.length > 0)
      await tx.query(
        `delete from fsa.entry where ${inBookings([...bookings.values()])} and ${isOneOf(draft.heldBack)}`,
      );
    for (const drafted of cycles) {
      const booking = bookings.get(drafted.cycle)!;
      if (drafted.carriedOver) await addEntries(tx, booking, drafted.carriedOver);
      await closeBooking(tx, booking, drafted);
    }
    const { holdBack, includePriorYear } = options;
    return {
      ...summary,
      asked: { holdBack, includePriorYear },
      tieOut: tie.tieOut,
      comparison,
      facts,
      recordTypes,
      sharedFiles,
      isReplacement: live !== undefined,
    };
  }

  async function storeParticipants(tx: Transaction, { entries, heldBack }: Owed): Promise<void> {
    let bytes = 0;
    for await (const page of extractParticipants(tx, entries, heldBack)) {
      await blob.write(page);
      progress((bytes += page.length));
    }
    await blob.finish();
  }
}

/** Deletes drafts, and with them their copy of personal data. One still being taken is left alone. */
export async function deleteDrafts(tx: Queryable, where: string, values: unknown[]): Promise<void> {
  const drafts = await tx.query<{ id: string }>(
    `select id from fsa.snapshot where state = 'draft' and (${where}) for update skip locked`,
    values,
  );
  for (const { id } of drafts) {
    await tx.query(
      'delete from fsa.entry where booking_id = any (array(select id from fsa.booking where snapshot_id = $1))',
      [id],
    );
    await tx.query('delete from fsa.snapshot where id = $1', [id]);
  }
}

export const discardDrafts = (db: Database, where: string, values: unknown[]): Promise<void> =>
  db.transaction((tx) => deleteDrafts(tx, where, values));
