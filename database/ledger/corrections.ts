import type { CycleKey, IsoDate, Outcome } from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { audited } from '../audit.js';
import type { Requester } from '../audit.js';
import type { Database, Queryable } from '../connection.js';
import { listCycles, reopenCycle, sameCycle } from './cycles.js';
import type { Cycle } from './cycles.js';
import { liveRevision, replacementOf } from './revisions.js';
import type { Snapshot } from './revisions.js';
import { filesOf } from './vendor-files.js';

export async function requireCycle(db: Queryable, key: CycleKey): Promise<Cycle> {
  const cycle = (await listCycles(db)).find((candidate) => sameCycle(candidate, key));
  if (!cycle)
    throw new InputError(
      `There is no pay cycle ${cycleName(key)}. Check the code and the end date; fsa reconcile lists the cycles.`,
    );
  return cycle;
}

export async function requireRevision(db: Queryable, period: string): Promise<Snapshot> {
  const live = await liveRevision(db, period);
  if (!live) throw new InputError(`${period} has not been sealed. Run it with fsa run ${period}.`);
  return live;
}

/** Sets a cycle to `N`, so that the next run sends the difference between payroll and the ledger. */
export function adjustCycle(
  db: Database,
  request: Requester & { cycle: CycleKey; sendInFull: boolean },
): Promise<Outcome> {
  const name = cycleName(request.cycle);
  return audited(db, { ...request, action: 'adjust', subject: name }, async (tx) => {
    const cycle = await requireCycle(tx, request.cycle);
    if (!cycle.present)
      throw new InputError(`${name} has been purged from payroll. Load it again, then reprocess it.`);
    if (cycle.sentElsewhere && !request.sendInFull) {
      throw new InputError(
        `${name} was ${cycle.beforeCutOver ? 'paid before the cut-over' : 'marked processed'}, but the ledger does not know what was sent, so all of it would go again. ` +
          'If the vendor has it, book it with fsa init-cycles. If not, add --send-in-full ("sendInFull": true).',
      );
    }
    if (!cycle.processed && !cycle.sentElsewhere && !cycle.openForHoldBack)
      return { outcome: `${name} was already waiting for the next run. Nothing changed.` };

    await reopenCycle(tx, cycle);
    return {
      outcome: `${name} is set to N. The next run sends ${cycle.sentElsewhere ? 'all of it' : 'the difference'}.`,
    };
  });
}

export interface ReplaceRequest extends Requester {
  /** The period, the cycle it carried, or both. */
  period?: string;
  cycle?: CycleKey;
  revision: number;
  runDate?: IsoDate;
}

/** Opens a replacement, which the period's next run builds. Files not yet delivered are withdrawn at once. */
export function requestReplacement(db: Database, request: ReplaceRequest): Promise<Outcome> {
  const subject = request.period ?? (request.cycle ? cycleName(request.cycle) : '');
  return audited(db, { ...request, action: 'replace', subject }, async (tx) => {
    const period = request.cycle
      ? periodThatCarried(await requireCycle(tx, request.cycle), request.period)
      : subject;
    const live = await requireRevision(tx, period);
    if (live.revision !== request.revision) {
      throw new InputError(
        `${period} is at revision ${live.revision}, not ${request.revision}. This request is a repeat or out of date.`,
      );
    }
    if (await replacementOf(tx, live)) {
      throw new InputError(
        `Revision ${live.revision} of ${period} is already being replaced. Follow it with fsa run ${period}.`,
      );
    }

    await tx.query('select from fsa.file where snapshot_id = $1 for no key update', [live.id]);
    const inFlight = (await filesOf(tx, live.id)).find(({ state }) => state === 'publishing');
    if (inFlight) {
      throw new InputError(
        `${inFlight.name} may be reaching UCOP at this moment. Let its delivery settle (see fsa status), then ask again.`,
      );
    }
    await tx.query(
      `update fsa.file set state = 'withdrawn', problem = null, needs_operator = false where snapshot_id = $1 and state <> 'delivered'`,
      [live.id],
    );
    await tx.query('insert into fsa.replacement (period, replaces, run_date) values ($1, $2, $3)', [
      period,
      live.revision,
      request.runDate,
    ]);
    return { outcome: `${period} is being rebuilt as revision ${live.revision + 1}.`, period };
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
