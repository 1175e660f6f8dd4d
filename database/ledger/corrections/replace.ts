// Taking back files that UCOP has discarded, so that new ones stand in their place.
import type { CycleKey, Program } from '../../../interface/types.js';
import { cycleName } from '../../../payroll/cycles.js';
import { InputError } from '../../../payroll/errors.js';
import type { Queryable } from '../../connection.js';
import { withdraw } from '../../outbox/files.js';
import { requireCycle } from '../cycles/cycles.js';
import type { Cycle } from '../cycles/cycles.js';
import { liveRevision, replacementOf, requireRevision } from '../sealing/revisions.js';
import type { ReplacementTerms, Snapshot } from '../sealing/revisions.js';
import { filesOf } from '../sealing/vendor-files.js';
import type { Corrected, Correction } from './correction.js';

export interface ReplaceRequest extends ReplacementTerms {
  /** The period, the cycle it carried, or both. */
  period?: string;
  cycle?: CycleKey;
  revision: number;
}

/** Opens a replacement, which the period's next run builds. Files not yet delivered are withdrawn at once. */
export const replacing: Correction<ReplaceRequest, 'replace'> = {
  action: 'replace',
  subject: ({ period, cycle }) => period ?? (cycle ? cycleName(cycle) : ''),

  async act(tx, { cycle, period = '', ...terms }) {
    const carrier = cycle ? periodThatCarried(await requireCycle(tx, cycle), period || undefined) : period;
    return openReplacement(tx, carrier, terms);
  },

  // If the revision was itself discarded and is not booked again, nothing is left to do.
  async restore(tx, event) {
    const live = await liveRevision(tx, event.period);
    if (live?.revision === event.revision && !(await replacementOf(tx, live)))
      await openReplacement(tx, event.period, event);
    return true;
  },
};

function periodThatCarried(cycle: Cycle, named: string | undefined): string {
  const periods = cycle.bookings.flatMap(({ period }) =>
    period !== null && (named ?? period) === period ? [period] : [],
  );
  const [only, another] = periods;
  if (only === undefined)
    throw new InputError(
      `No file${named ? ` of ${named}` : ''} carried ${cycleName(cycle)}, so there is nothing to replace.`,
    );
  if (another !== undefined) {
    throw new InputError(
      `${cycleName(cycle)} was carried by ${periods.join(' and ')}. Say which UCOP discarded, as in "period": "${only}".`,
    );
  }
  return only;
}

export async function requireCurrentRevision(
  db: Queryable,
  period: string,
  revision: number,
): Promise<Snapshot> {
  const live = await requireRevision(db, period);
  if (live.revision !== revision)
    throw new InputError(
      `${period} is at revision ${live.revision}, not ${revision}. This request is a repeat or out of date.`,
    );
  return live;
}

/** Stops a revision's files, or one of them, from being delivered. */
export async function withdrawFiles(tx: Queryable, live: Snapshot, only?: Program): Promise<void> {
  await tx.query('select from fsa.file where snapshot_id = $1 for no key update', [live.id]);
  const files = (await filesOf(tx, live.id)).filter(({ program }) => program === (only ?? program));
  await withdraw(tx, files);
}

/** Drops an open replacement. A withdrawn file that UCOP may have waits for an operator; any other goes on its way. */
export async function dropReplacement(tx: Queryable, live: Snapshot): Promise<void> {
  await tx.query('delete from fsa.replacement where (period, replaces) = ($1, $2)', [
    live.period,
    live.revision,
  ]);
  await tx.query(
    `update fsa.file set state = case when unsent then 'pending' else 'unconfirmed' end, needs_operator = not unsent,
                         problem = case when not unsent then $2 end, upload_id = null, ticket = nextval('fsa.ticket')
     from (select id as file_id, withdrawn_from is not distinct from 'pending' as unsent from fsa.file) withdrawn
     where id = file_id and snapshot_id = $1 and state = 'withdrawn'`,
    [live.id, 'Its replacement was cancelled, and it is not known whether UCOP has it.'],
  );
}

export async function openReplacement(
  tx: Queryable,
  period: string,
  request: ReplacementTerms & { revision: number },
): Promise<Corrected> {
  const live = await requireCurrentRevision(tx, period, request.revision);
  if (await replacementOf(tx, live)) {
    throw new InputError(
      `Revision ${live.revision} of ${period} is already being replaced. Follow it with fsa run ${period}, or drop it with fsa cancel ${period}.`,
    );
  }
  await withdrawFiles(tx, live, request.only);
  await tx.query(
    'insert into fsa.replacement (period, replaces, run_date, only_program, add_cycles, year) values ($1, $2, $3, $4, $5, $6)',
    [period, live.revision, request.runDate, request.only, request.addCycles ?? false, request.year],
  );
  const { revision, runDate, only, addCycles, year } = request;
  return {
    outcome: `${period} is being rebuilt as revision ${live.revision + 1}.`,
    period,
    event: { kind: 'replace', period, revision, runDate, only, addCycles, year },
  };
}
