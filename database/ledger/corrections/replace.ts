// Taking back files that UCOP has discarded, so that new ones stand in their place.
import type { CycleKey, Outcome, Program } from '../../../interface/types.js';
import { cycleName } from '../../../payroll/cycles.js';
import { InputError } from '../../../payroll/errors.js';
import { audited } from '../../audit.js';
import type { Done, Requester } from '../../audit.js';
import type { Database, Queryable } from '../../connection.js';
import { writeJournal } from '../../journal.js';
import { withdraw } from '../../outbox/files.js';
import { requireCycle, requireRevision } from './reprocess.js';
import type { Cycle } from '../cycles/cycles.js';
import { replacementOf } from '../sealing/revisions.js';
import type { ReplacementTerms, Snapshot } from '../sealing/revisions.js';
import { filesOf } from '../sealing/vendor-files.js';

export interface ReplaceRequest extends Requester, ReplacementTerms {
  /** The period, the cycle it carried, or both. */
  period?: string;
  cycle?: CycleKey;
  revision: number;
}

/** Opens a replacement, which the period's next run builds. Files not yet delivered are withdrawn at once. */
export function requestReplacement(db: Database, request: ReplaceRequest): Promise<Outcome> {
  const subject = request.period ?? (request.cycle ? cycleName(request.cycle) : '');
  return audited(db, { ...request, action: 'replace', subject }, async (tx) => {
    const period = request.cycle
      ? periodThatCarried(await requireCycle(tx, request.cycle), request.period)
      : subject;
    return openReplacement(tx, period, request);
  });
}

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
): Promise<Done> {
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
  await writeJournal(tx, { kind: 'replace', period, revision, runDate, only, addCycles, year });
  return { outcome: `${period} is being rebuilt as revision ${live.revision + 1}.`, period };
}
