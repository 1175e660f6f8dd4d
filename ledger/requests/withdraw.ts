// Withdrawing a pending correction, which leaves the ledger as if it had not been asked for.
import type { Queryable } from '../../database/connection.js';
import { InputError } from '../../payroll/errors.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { correctionLine } from '../../payroll/requests/plan-words.js';
import { refusal } from '../../payroll/requests/remedies.js';
import { withPayrollSsn } from '../amounts/ssns.js';
import { askedIn, closeCorrections, findCorrection, type Correction } from '../cycles/corrections.js';
import { listCycles, type CorrectionPart, type Cycle } from '../cycles/stored-cycles.js';
import { cyclesLetStand } from '../cycles/transitions.js';
import { findSnapshot, latestRevisionNumber, liveRevision, type Snapshot } from '../sealing/revisions.js';
import { filesOf, type VendorFile } from '../sealing/vendor-files.js';
import { filesLeftStanding, forgetRuns, letStand, stillReplaced, surveySealed } from './cancel.js';
import type { Entry } from './entry.js';
import { putRecordsBack } from './rejected-records.js';

const TO_STATUS = { when: 'To see the pending corrections', errand: 'status' } as const;

const partsOf = (cycles: Cycle[], { id }: Correction): (CorrectionPart & { cycle: Cycle })[] =>
  cycles.flatMap((cycle) =>
    cycle.corrections.flatMap((part) => (part.correction === id ? [{ ...part, cycle }] : [])),
  );

const hasFiles = ({ kind }: Correction): boolean => kind === 'void' || kind === 'replace';

/** The revision whose files a void took out of the ledger, if this database still has it. */
const voidedBy = async (tx: Queryable, { kind, snapshotId }: Correction): Promise<Snapshot | undefined> =>
  kind === 'void' && snapshotId ? findSnapshot(tx, snapshotId) : undefined;

/** Refuses if putting its money back into the ledger would count any of it twice. */
async function requireUndoable(tx: Queryable, correction: Correction): Promise<void> {
  const { id, kind, subject, state } = correction;
  if (state === 'withdrawn') throw new InputError(`Correction ${id} is withdrawn already.`);
  if (state === 'ended' || (correction.isPartlySent && kind !== 'reprocess' && kind !== 'replace'))
    throw new InputError(
      `Correction ${id} cannot be withdrawn, since ${state === 'ended' ? 'it' : 'part of it'} has been sent, settled or held back. If a vendor now has that money twice, ask it to reverse its own posting. Money that was held back is an item: if the vendor has it, settle that before the next run.`,
    );
  const voided = await voidedBy(tx, correction);
  if (voided && (await latestRevisionNumber(tx, subject)) > voided.revision)
    throw new InputError(`Correction ${id} cannot be withdrawn, since ${subject} has been run again.`);
  if (
    voided &&
    (await filesOf(tx, voided.id)).some(({ state: its, purgedAt }) => its === 'withdrawn' && purgedAt)
  )
    throw new InputError(
      `Correction ${id} cannot be withdrawn, since a file of ${subject} is no longer stored.`,
    );
  if (kind === 'take-back' && state === 'pending' && !(await liveRevision(tx, subject)))
    throw refusal(`${subject} has been voided since. Withdraw that void first.`, TO_STATUS);
}

async function undo(tx: Queryable, correction: Correction, rule: RecordTypeRule): Promise<void> {
  const { id, kind, subject, state, snapshotId } = correction;
  const cycles = partsOf(await listCycles(tx), correction).map(({ cycle }) => cycle);
  if (kind === 'take-back') await putRecordsBack(tx, correction);
  if (snapshotId) await tx.query(`update fsa.snapshot set state = 'live' where id = $1`, [snapshotId]);
  await closeCorrections(tx, 'withdrawn', 'id = $1', [id]);
  const standing = hasFiles(correction) && state !== 'lost' && (await liveRevision(tx, subject));
  if (standing) {
    await letStand(tx, standing, kind === 'void' ? 'void' : 'replacement');
    await forgetRuns(tx, subject);
  }
  await cyclesLetStand(tx, cycles, rule);
}

/** What follows from withdrawing it, with `will` or `would`. */
function consequence(correction: Correction, files: VendorFile[], will: string, leavesSome: boolean): string {
  const { kind, state, snapshotId } = correction;
  const names = files.map(({ name }) => name).join(' and ');
  const putBack = files.filter((file) => file.state === 'withdrawn' && file.withdrawnFrom === 'pending');
  if (state === 'lost') return `It was not in the ledger, so no money ${will} move.`;
  if (kind === 'take-back') return `Its records in ${names} ${will} count as sent again.`;
  if (files.length > 0)
    return `${names} ${will} count as sent again.${putBack.length > 0 ? ` ${putBack.map(({ name }) => name).join(' and ')} ${will} go on the drop.` : ''}`;
  return snapshotId
    ? `Its pay cycles ${will} count as the mainframe's again.`
    : `No run ${will} send it. Whatever payroll has and the ledger lacks ${will} be an item.${leavesSome ? ` But whoever is held back ${will} still be sent what payroll has for them, so load the right export.` : ''}`;
}

export const withdrawing: Entry<'withdraw', 'withdrawal'> = {
  action: 'withdraw',
  async survey(view, { correction: id }) {
    const { tx, rule, cycles } = view;
    const correction = await findCorrection(tx, id);
    // The ID is not repeated, in case an SSN was typed by mistake.
    if (!correction) throw refusal('No correction has that ID.', TO_STATUS);
    await requireUndoable(tx, correction);

    const { kind, subject, state } = correction;
    const parts = partsOf(cycles, correction);
    const live = state === 'lost' ? undefined : await liveRevision(tx, subject);
    // A replacement, or a void that is not finished, has not taken its files' money out of the ledger.
    const cancelled =
      live && (kind === 'replace' || state === 'decided') ? await surveySealed(view, live) : undefined;
    const revision = (await voidedBy(tx, correction)) ?? live;
    const rejected = await tx.query<{ id: number }>(
      'select file_id as id from fsa.rejected where correction_id = $1',
      [id],
    );
    const files = !revision
      ? []
      : kind === 'take-back'
        ? (await filesOf(tx, revision.id)).filter((file) => rejected.some((row) => row.id === file.id))
        : await filesLeftStanding(tx, revision, kind === 'void' ? 'void' : 'replacement');
    const besides = revision && kind === 'void' ? await stillReplaced(tx, revision) : '';

    const said = (is: string, will: string): string =>
      `Correction ${correctionLine(correction)}, ${is} withdrawn. ${
        besides && files.length === 0
          ? ''
          : consequence(
              correction,
              files,
              will,
              parts.some(({ cycle }) => cycle.heldBack.length > 0),
            )
      }${besides}`;
    const period = hasFiles(correction) && revision ? subject : undefined;
    return {
      subject,
      summary: said('would be', 'would'),
      amounts:
        cancelled?.amounts ??
        parts.map((part) => ({
          cycle: part.cycle,
          year: part.year ?? part.cycle.planYear,
          entries: withPayrollSsn(askedIn([part])),
        })),
      cycles: parts.map(({ cycle }) => cycle),
      files,
      terms: id,
      takesOver: state === 'decided' && cancelled?.takesOver,
      async apply() {
        await undo(tx, correction, rule);
        return {
          outcome: said('is', 'will'),
          event: { kind: 'withdrawal', withdrawn: id, period, ofVoid: kind === 'void' || undefined },
          wakes: period,
        };
      },
    };
  },
  restore: {
    // A correction that was also made since the backup has not been brought back, so it may be unknown.
    async withdrawal(tx, { withdrawn, period, ofVoid }, rule) {
      const correction = await findCorrection(tx, withdrawn);
      if (correction && correction.state !== 'withdrawn' && correction.state !== 'ended')
        await undo(tx, correction, rule);
      const live = period !== undefined && (await liveRevision(tx, period));
      if (live) await letStand(tx, live, ofVoid ? 'void' : 'replacement');
      return true;
    },
  },
};
