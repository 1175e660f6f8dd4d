// Dropping what is not final yet: a run, a replacement, a stuck void, a proposal, or a waiting file of another kind.
import type { Queryable } from '../../database/connection.js';
import { lockFiles, reinstate, withdraw } from '../../database/outbox/file-moves.js';
import type { StoredFile } from '../../database/outbox/files.js';
import { latestSubmitted } from '../../database/outbox/submit.js';
import { claimOn, dropClaim } from '../../database/unfinished.js';
import { InputError } from '../../payroll/errors.js';
import { gtnsOf, VENDORS } from '../../payroll/plans.js';
import { refusal, type Remedy } from '../../payroll/requests/remedies.js';
import { closeCorrections } from '../cycles/corrections.js';
import { carriedBy } from '../cycles/stored-cycles.js';
import type { LedgerView } from '../open-items/item.js';
import { forgetHoldBacks } from '../sealing/named-hold-backs.js';
import { liveRevision, replacementOf, type Snapshot } from '../sealing/revisions.js';
import { recordedRuns } from '../sealing/runs.js';
import { deleteDrafts } from '../sealing/snapshot.js';
import { filesOf, type VendorFile } from '../sealing/vendor-files.js';
import type { Entry, Survey } from './entry.js';
import { dropReplacement } from './replace.js';

/** Forgets an unsealed period's runs, or only one workflow's, with their drafts, approvals and hold-backs. */
export async function forgetRuns(tx: Queryable, period: string, workflowId?: string): Promise<void> {
  const where = 'period = $1 and workflow_id = coalesce($2, workflow_id)';
  await deleteDrafts(tx, where, [period, workflowId]);
  for (const table of ['fsa.run', 'fsa.hold'])
    await tx.query(`delete from ${table} where ${where}`, [period, workflowId]);
  if (!(await recordedRuns(tx)).some((run) => run.period === period && run.stoppedBy))
    await forgetHoldBacks(tx, period);
}

/** The files that count as sent once `what` is cancelled. A replacement that a void took over from is pending again. */
export async function filesLeftStanding(
  tx: Queryable,
  revision: Snapshot,
  what: Undone,
): Promise<VendorFile[]> {
  const replacement = await replacementOf(tx, revision);
  const isReplaced = ({ program }: VendorFile): boolean =>
    replacement !== undefined && program === (replacement.only ?? program);
  return (await filesOf(tx, revision.id)).filter((file) => isReplaced(file) === (what === 'replacement'));
}

/** Empty unless a replacement goes ahead once the void is gone. */
export const stillReplaced = async (tx: Queryable, revision: Snapshot): Promise<string> =>
  (await replacementOf(tx, revision))
    ? ' The replacement that was asked for before the void still stands.'
    : '';

type Undone = 'void' | 'replacement';

/** The revision is no longer being replaced, or no longer being voided. */
export async function letStand(tx: Queryable, live: Snapshot, what: Undone): Promise<void> {
  const files = await (what === 'void' ? filesLeftStanding(tx, live, what) : filesOf(tx, live.id));
  if (what === 'replacement') await dropReplacement(tx, live);
  else if (await replacementOf(tx, live))
    await tx.query(
      `update fsa.correction set state = 'pending'
       where serial = (select max(serial) from fsa.correction where (kind, subject) = ('replace', $1))`,
      [live.period],
    );
  await dropClaim(tx, live.period);
  await closeCorrections(tx, 'withdrawn', `(state, subject) = ('decided', $1)`, [live.period]);
  await reinstate(tx, files, `Its ${what} was cancelled, and it is not known whether UCOP has it.`);
}

export async function surveySealed({ tx, cycles }: LedgerView, live: Snapshot): Promise<Survey> {
  const { period, revision } = live;
  const replacement = await replacementOf(tx, live);
  const claim = await claimOn(tx, period);
  const files = await filesOf(tx, live.id);
  const isVoiding = claim?.request === 'void';
  if (!replacement && !isVoiding)
    throw refusal(
      `${period} is sealed, so it cannot be cancelled.`,
      ...files.map(({ name, program }): Remedy => ({
        when: `If ${name} was rejected or discarded`,
        request: 'replace',
        ask: { period, replaceRevision: revision, only: VENDORS[program].id },
      })),
    );
  if (files.some(({ state, purgedAt }) => state === 'withdrawn' && purgedAt))
    throw refusal(`A file of ${period} was lost with the database, so its replacement must be built.`, {
      when: 'To build it',
      run: { period },
    });

  const what = isVoiding ? 'void' : 'replacement';
  const standing = await filesLeftStanding(tx, live, what);
  const besides = isVoiding ? await stillReplaced(tx, live) : '';
  return {
    subject: period,
    summary: `The ${what} of ${period} would be cancelled. Revision ${revision} would stand, and its money would count as sent.${besides}`,
    amounts: carriedBy(
      cycles,
      period,
      standing.flatMap(({ program }) => gtnsOf(program)),
    ),
    files: standing,
    takesOver: Boolean(claim?.problem),
    async apply() {
      await letStand(tx, live, what);
      return {
        event: { kind: 'cancel', period, ofVoid: isVoiding || undefined },
        outcome: `The ${what} of ${period} is cancelled. Revision ${revision} stands, and its money counts as sent.${besides}`,
        wakes: period,
      };
    },
  };
}

async function surveyOtherFile({ tx }: LedgerView, name: string): Promise<Survey> {
  function assertWaiting(file: StoredFile | undefined): asserts file {
    if (!file) throw refusal(`No file ${name} is stored.`, { when: 'To see the files', errand: 'status' });
    if (file.state === 'withdrawn') throw new InputError(`${name} is withdrawn already.`);
    if (file.state === 'delivered' || file.state === 'unconfirmed')
      throw new InputError(
        `${name} is ${file.state}, so it cannot be cancelled. Ask UCOP whether they have it, and to discard it.`,
      );
  }
  const file = await latestSubmitted(tx, name);
  assertWaiting(file);
  return {
    subject: name,
    summary: `${name} would be withdrawn, and not be delivered.`,
    files: [file],
    async apply() {
      assertWaiting((await lockFiles(tx, [file]))[0]);
      await withdraw(tx, [file]);
      return { outcome: `${name} is withdrawn, and will not be delivered.`, wakes: name };
    },
  };
}

async function surveyProposal({ tx }: LedgerView, name: string): Promise<Survey> {
  const named = `from fsa.proposal where 'proposal-' || id = $1`;
  const [found] = await tx.query<{ ticket: string }>(`select ticket ${named}`, [name]);
  if (!found) throw refusal(`There is no ${name}.`, { when: 'To see the proposals', errand: 'status' });
  return {
    subject: name,
    summary: `The proposal with ticket ${found.ticket} would be withdrawn, with its signature. No money moves.`,
    terms: found.ticket,
    apply: () =>
      tx
        .query(`delete ${named}`, [name])
        .then(() => ({ outcome: `The proposal with ticket ${found.ticket} is withdrawn.` })),
  };
}

export const cancelling: Entry<'cancel', 'cancel'> = {
  action: 'cancel',

  async survey(view, { period, file, proposal }) {
    if (proposal) return surveyProposal(view, proposal);
    if (period === undefined) return surveyOtherFile(view, file!);
    const live = await liveRevision(view.tx, period);
    if (live) return surveySealed(view, live);
    if (!(await recordedRuns(view.tx)).some((run) => run.period === period))
      throw refusal(`${period} has no run to cancel.`, { when: 'To see the periods', errand: 'status' });
    return {
      subject: period,
      summary: `The run of ${period} would be cancelled. It has marked and sent nothing, so no money moves.`,
      apply: () =>
        Promise.resolve({
          outcome: `${period} is cancelled. Nothing was marked or sent, and it can be run again.`,
        }),
    };
  },

  claim: ({ period }) =>
    period === undefined
      ? undefined
      : {
          act: (outside) => outside.endRuns(period).then(() => []),
          conclude: (tx) => forgetRuns(tx, period).then(() => ({})),
        },

  restore: {
    async cancel(tx, { period, ofVoid }) {
      const live = await liveRevision(tx, period);
      if (live) await letStand(tx, live, ofVoid ? 'void' : 'replacement');
      return true;
    },
  },
};
