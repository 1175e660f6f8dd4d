// Taking back a period that UCOP has discarded, with no files in its place. Its money counts as sent until its files
// are off the drop, since UCOP could still collect them while the next run sent it again.
import type { Queryable } from '../../database/connection.js';
import { assertNoneInFlight, withdraw, withdrawAs } from '../../database/outbox/file-moves.js';
import { selectFiles } from '../../database/outbox/files.js';
import { claimOn, dropClaim, recordDecision } from '../../database/unfinished.js';
import type { CycleKey, GtnAmounts } from '../../interface/types.js';
import { cycleName, isDue, sameCycle } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { VENDOR_PROGRAMS, type RecordTypeRule } from '../../payroll/plans.js';
import type { RequestEvent } from '../../payroll/recovery/journal-events.js';
import { UNNAMED_REQUESTER } from '../../payroll/wording/placeholders.js';
import { allOf, totalsOf } from '../amounts/entries.js';
import { bookingsIn } from '../amounts/owed.js';
import { underCurrentIds, withPayrollSsn } from '../amounts/ssns.js';
import {
  closeCorrections,
  correctionTookOut,
  forgetDecidedVoid,
  keepCorrection,
  notShownYet,
  restoreCorrection,
  selectCorrections,
} from '../cycles/corrections.js';
import { carriedBy, listCycles, planYearOf, type Cycle, type CycleAmount } from '../cycles/stored-cycles.js';
import { cyclesReopened } from '../cycles/transitions.js';
import { whoSendsEach, type LedgerView } from '../open-items/item.js';
import { viewLedger } from '../open-items/open-items.js';
import { differencesIn, including } from '../open-items/owed-items.js';
import { liveRevision, requireRevision, type Snapshot } from '../sealing/revisions.js';
import { filesOf } from '../sealing/vendor-files.js';
import { cautionOfHeld } from '../statements/held-by-vendors.js';
import { forgetRuns } from './cancel.js';
import type { Entry, Survey } from './entry.js';
import { restoreRejected, surveyRejected } from './rejected-records.js';
import { requireCurrentRevision } from './replace.js';
import { noteOnSettled } from './settled-since.js';

function requireVoidable(cycles: Cycle[], period: string): Cycle[] {
  const own = cycles.filter((cycle) => bookingsIn(cycle, period).length > 0);
  const purged = own.filter(({ present }) => !present).map(cycleName);
  if (purged.length > 0)
    throw new InputError(
      `No run could send ${purged.join(' or ')}, which payroll no longer has. Load it again, then void ${period}.`,
    );
  return own;
}

/** What a later run would send: what the files carried, with whatever payroll has changed since. */
function afterVoid({ rule, cycles }: LedgerView, period: string): CycleAmount[] {
  return carriedBy(cycles, period).map(({ cycle, entries }) => ({
    cycle,
    year: planYearOf(
      cycle.checkDate,
      cycle.bookings.filter((booking) => booking.period !== period),
    ),
    entries: withPayrollSsn(underCurrentIds(allOf([entries, notShownYet(cycle, rule)]))),
  }));
}

async function takeOutOfLedger(
  tx: Queryable,
  live: Snapshot,
  correction: string,
  rule: RecordTypeRule,
): Promise<void> {
  const own = (await listCycles(tx)).filter((cycle) => bookingsIn(cycle, live.period).length > 0);
  await withdraw(tx, await filesOf(tx, live.id));
  await tx.query(`update fsa.snapshot set state = 'void' where id = $1`, [live.id]);
  // The terms of a replacement stay, in case the void is withdrawn.
  await closeCorrections(tx, 'withdrawn', `(kind, subject) = ('replace', $1)`, [live.period]);

  await correctionTookOut(tx, correction, live.id);
  await cyclesReopened(tx, own, rule);
  await forgetRuns(tx, live.period);
}

/** `carried` are the cycles of the revision that was voided, which may not be the one that this database has. */
export async function restoreVoid(
  tx: Queryable,
  { period, correction }: Pick<RequestEvent & { kind: 'void' }, 'period' | 'correction'>,
  carried: CycleKey[],
  rule: RecordTypeRule,
): Promise<void> {
  const live = await liveRevision(tx, period);
  const known = await listCycles(tx);
  const own = live ? requireVoidable(known, period) : [];
  // A revision that was discarded since the backup is not booked again, but the vendors are still known to lack its cycles.
  const unbooked = known.filter(
    (cycle) => !own.includes(cycle) && isDue(cycle) && carried.some((key) => sameCycle(key, cycle)),
  );
  const parts = [...own, ...unbooked].map((cycle) => ({ cycle }));
  // The backup may have it as decided.
  await forgetDecidedVoid(tx, period);
  if (!live && parts.length === 0) return;
  const id = await restoreCorrection(tx, correction, { kind: 'void', subject: period }, parts);
  await cyclesReopened(tx, unbooked, rule);
  if (live) await takeOutOfLedger(tx, live, id, rule);
  await dropClaim(tx, period);
}

export const voiding = {
  action: 'void',
  async survey(
    view,
    { period, revision, only, employees },
  ): Promise<Survey & { centsByCycle?: Record<string, GtnAmounts> }> {
    const { tx } = view;
    const live = await requireCurrentRevision(tx, period, revision);
    if (only) return surveyRejected(view, live, VENDOR_PROGRAMS[only], employees!);
    const files = await filesOf(tx, live.id);
    assertNoneInFlight(files);
    const cycles = requireVoidable(view.cycles, period);
    const settled = await noteOnSettled(view, period, files);
    const amounts = afterVoid(view, period);
    const centsByCycle: Record<string, GtnAmounts> = {};
    for (const { cycle, entries } of amounts) centsByCycle[cycleName(cycle)] = await totalsOf(tx, entries);
    const { openItems, words } = including(await differencesIn(view, cycles));
    return {
      subject: period,
      terms: settled,
      summary: `Revision ${revision} of ${period} would be void. Files of ours that still lie on the drop are removed first. ${whoSendsEach(view, amounts, live.spec.year, 'its money')}${words}${settled}`,
      openItems,
      centsByCycle,
      cautions: await cautionOfHeld(tx, await view.statements(), carriedBy(cycles, period)),
      amounts,
      cycles,
      // An earlier revision's file may still lie on the drop.
      files: await selectFiles(tx, 'f.subject = $1', [period]),
      takesOver: (await claimOn(tx, period))?.request === 'void',
      leaves: (isBound) => ({ kind: 'void', amounts, isBound, state: 'decided' }),
      async apply({ correction }) {
        await forgetDecidedVoid(tx, period, correction);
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
          async conclude(tx, { requester }, rule) {
            const live = await requireRevision(tx, period);
            const view = await viewLedger(tx, rule);
            const amounts = afterVoid(view, period);
            // A void that an earlier release decided has no correction yet.
            const [decided] = await selectCorrections(tx, `(state, subject) = ('decided', $1)`, [period]);
            const correction =
              decided?.id ??
              (await keepCorrection(
                tx,
                { kind: 'void', subject: period, requestedBy: requester.requestedBy },
                amounts,
              ));
            await takeOutOfLedger(tx, live, correction, rule);
            return {
              correction,
              event: { kind: 'void', period, revision },
              outcome: `${period} is void. ${whoSendsEach(await viewLedger(tx, rule), amounts, live.spec.year, 'its money')}`,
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
    void: (tx, event, rule) => restoreVoid(tx, event, event.correction?.cycles ?? [], rule).then(() => true),
  },
} satisfies Entry<'void', 'voiding' | 'void' | 'rejected'>;
