// Taking back a period that UCOP has discarded, with no files in its place.
import { cycleName } from '../../../payroll/cycles.js';
import { InputError } from '../../../payroll/errors.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import type { Queryable } from '../../connection.js';
import { assertNoneInFlight } from '../../outbox/files.js';
import { bookingsIn } from '../amounts/owed.js';
import { listCycles } from '../cycles/cycles.js';
import type { Cycle } from '../cycles/cycles.js';
import { cyclesReopened } from '../cycles/transitions.js';
import { liveRevision } from '../sealing/revisions.js';
import type { Snapshot } from '../sealing/revisions.js';
import { filesOf } from '../sealing/vendor-files.js';
import { forgetRuns } from './cancel.js';
import type { Corrected, Correction } from './correction.js';
import { requireCurrentRevision, withdrawFiles } from './replace.js';

/** Returns the revision, and the cycles whose money it carried. */
export async function requireVoidable(
  db: Queryable,
  period: string,
  revision: number,
): Promise<{ live: Snapshot; cycles: Cycle[] }> {
  const live = await requireCurrentRevision(db, period, revision);
  assertNoneInFlight(await filesOf(db, live.id));
  const cycles = (await listCycles(db)).filter((cycle) => bookingsIn(cycle, period).length > 0);
  const purged = cycles.filter(({ present }) => !present).map(cycleName);
  if (purged.length > 0)
    throw new InputError(
      `No run could send ${purged.join(' or ')}, which payroll no longer has. Load it again, then void ${period}.`,
    );
  return { live, cycles };
}

/** The period's workflows must have ended. */
export async function voidPeriod(
  tx: Queryable,
  period: string,
  revision: number,
  rule: RecordTypeRule,
): Promise<Corrected> {
  const { live, cycles } = await requireVoidable(tx, period, revision);
  await withdrawFiles(tx, live);
  await tx.query(`update fsa.snapshot set state = 'void' where id = $1`, [live.id]);
  await cyclesReopened(tx, cycles, rule);
  await forgetRuns(tx, period);
  return {
    event: { kind: 'void', period, revision },
    outcome: `${period} is void. The next run of the same plan year sends its money.`,
  };
}

export const voiding: Correction<{ period: string; revision: number }, 'void'> = {
  action: 'void',
  subject: ({ period }) => period,
  endsRuns: (db, { period, revision }) => requireVoidable(db, period, revision).then(() => period),
  act: (tx, { period, revision }, rule) => voidPeriod(tx, period, revision, rule),

  // A revision that was discarded since the backup is not booked again, so an earlier one may be live, or none.
  async restore(tx, { period }, rule) {
    const live = await liveRevision(tx, period);
    if (live) await voidPeriod(tx, period, live.revision, rule);
    return true;
  },
};
