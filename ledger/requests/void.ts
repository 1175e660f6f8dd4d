// Taking back a period that UCOP has discarded, with no files in its place. Its money counts as sent until its files
// are off the drop, since UCOP could still collect them while the next run sent it again.
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { VENDOR_PROGRAMS, type RecordTypeRule } from '../../payroll/plans.js';
import { UNNAMED_REQUESTER } from '../../payroll/wording/placeholders.js';
import type { Queryable } from '../../database/connection.js';
import { assertNoneInFlight, withdraw, withdrawAs } from '../../database/outbox/file-moves.js';
import { selectFiles } from '../../database/outbox/files.js';
import { claimOn, dropClaim, recordDecision } from '../../database/unfinished.js';
import { bookingsIn } from '../amounts/owed.js';
import { carriedBy, listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { cyclesReopened } from '../cycles/transitions.js';
import { whoSends } from '../open-items/item.js';
import { openBooks } from '../open-items/open-items.js';
import { liveRevision, requireRevision, type Snapshot } from '../sealing/revisions.js';
import { filesOf } from '../sealing/vendor-files.js';
import { forgetRuns } from './cancel.js';
import type { Entry } from './entry.js';
import { cautionsOnFiles, noteOnSettled } from './made-good.js';
import { restoreRejected, surveyRejected } from './rejected-records.js';
import { requireCurrentRevision } from './replace.js';

function requireVoidable(cycles: Cycle[], period: string): Cycle[] {
  const own = cycles.filter((cycle) => bookingsIn(cycle, period).length > 0);
  const purged = own.filter(({ present }) => !present).map(cycleName);
  if (purged.length > 0)
    throw new InputError(
      `No run could send ${purged.join(' or ')}, which payroll no longer has. Load it again, then void ${period}.`,
    );
  return own;
}

async function takeBack(tx: Queryable, live: Snapshot, rule: RecordTypeRule): Promise<void> {
  const own = (await listCycles(tx)).filter((cycle) => bookingsIn(cycle, live.period).length > 0);
  await withdraw(tx, await filesOf(tx, live.id));
  await tx.query(`update fsa.snapshot set state = 'void' where id = $1`, [live.id]);
  await cyclesReopened(tx, own, rule);
  await forgetRuns(tx, live.period);
}

export const voiding: Entry<'void', 'voiding' | 'void' | 'rejected'> = {
  action: 'void',

  async survey(books, { period, revision, only, employees }) {
    const { tx } = books;
    const live = await requireCurrentRevision(tx, period, revision);
    if (only) return surveyRejected(books, live, VENDOR_PROGRAMS[only], employees!);
    const files = await filesOf(tx, live.id);
    assertNoneInFlight(files);
    const cycles = requireVoidable(books.cycles, period);
    const settled = await noteOnSettled(books, period, files);
    return {
      subject: period,
      terms: settled,
      summary: `Revision ${revision} of ${period} would be void. Files of ours that still lie on the drop are removed first. ${whoSends(books, live.spec.year, 'its money')}${settled}`,
      cautions: await cautionsOnFiles(tx, live, files),
      amounts: carriedBy(cycles, period),
      cycles,
      // An earlier revision's file may still lie on the drop.
      files: await selectFiles(tx, 'f.subject = $1', [period]),
      takesOver: (await claimOn(tx, period))?.request === 'void',
      async apply() {
        await withdraw(tx, files);
        // Whoever asks again has UCOP's word on a file that vanished while we were removing it.
        for (const file of files)
          if (file.state === 'withdrawn' && file.withdrawnFrom === 'delivered')
            await withdrawAs(tx, file, 'unconfirmed');
        return { event: { kind: 'voiding', period, revision } };
      },
    };
  },

  claim: ({ period, revision, only }) =>
    only
      ? undefined
      : {
          lookFirst: (outside) => outside.checkDrop(period),
          async act(outside, decision) {
            await outside.endRuns(period);
            return outside.clearDrop(decision);
          },
          async conclude(tx, _decision, rule) {
            const live = await requireRevision(tx, period);
            await takeBack(tx, live, rule);
            return {
              event: { kind: 'void', period, revision },
              outcome: `${period} is void. ${whoSends(await openBooks(tx, rule), live.spec.year, 'its money')}`,
            };
          },
        },

  restore: {
    rejected: restoreRejected,
    async voiding(tx, { period }) {
      const live = await liveRevision(tx, period);
      if (live)
        await recordDecision(tx, {
          request: 'void',
          subject: period,
          ask: { period, revision: live.revision },
          plan: null,
          requester: { requestedBy: UNNAMED_REQUESTER, reason: '' },
          claims: true,
          wakes: null,
          problem: 'The database was restored before the void was finished.',
        });
      return true;
    },
    // A revision that was discarded since the backup is not booked again, so an earlier one may be live, or none.
    async void(tx, { period }, rule) {
      const live = await liveRevision(tx, period);
      if (!live) return true;
      requireVoidable(await listCycles(tx), period);
      await takeBack(tx, live, rule);
      await dropClaim(tx, period);
      return true;
    },
  },
};
