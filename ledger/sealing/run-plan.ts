import type { Queryable } from '../../database/connection.js';
import type { IsoDate, Message, Program } from '../../interface/types.js';
import { chooseCycles, cycleName, type CycleChoice } from '../../payroll/cycles.js';
import { yearOf } from '../../payroll/dates.js';
import type { OwnLimits } from '../../payroll/limits.js';
import { message } from '../../payroll/messages.js';
import type { Period } from '../../payroll/periods.js';
import { vendorsOf, type RecordTypeRule } from '../../payroll/plans.js';
import type { Framing } from '../../payroll/records/framing.js';
import { yearMessages } from '../../payroll/reporting-year.js';
import { readLocation } from '../amounts/location.js';
import { bookingsIn } from '../amounts/owed.js';
import { hasUnaskedDifference } from '../cycles/corrections.js';
import { listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { liveRevision, type Replacement, type SnapshotDetails } from './revisions.js';

/** The settings that decide what a file holds, and what a run warns of. */
export interface FileRules {
  framing: Framing;
  recordTypes: RecordTypeRule;
  /** The programs whose vendors get a file; all of them if absent. */
  vendors?: Program[];
  limits?: OwnLimits;
}

export interface RunOptions extends FileRules {
  period: Period;
  runDate: IsoDate;
  year?: number;
  includePriorYear?: boolean;
  holdBack: string[];
  /** Who asked for that. */
  heldBy?: string;
  /** The most employees that the run may hold back by itself. */
  autoHoldBack?: number;
  /** For a forecast: the periods that are scheduled before this one, and will have run by then. */
  assumeRun?: string[];
}

export interface RunScope extends Pick<SnapshotDetails, 'spec' | 'cyclesLeft' | 'messages'> {
  cycles: Cycle[];
  vendors: Program[];
  /** An earlier plan year whose last period is still to run. */
  openYear?: number;
}

/** Decides which cycles a run takes. A replacement takes those of the revision it replaces. Only reads. */
export async function planRun(tx: Queryable, options: RunOptions, replaces?: Replacement): Promise<RunScope> {
  const { period, runDate, framing } = options;
  const year = replaces?.year ?? options.year ?? replaces?.live.spec.year ?? period.reportingYear;
  // A sealed period keeps the vendors that it had.
  const vendors = vendorsOf(replaces ? replaces.live : options);
  const all = await listCycles(tx);
  const waitsForVendor = ({ standing, heldBack, vendorsLeft }: Cycle): boolean =>
    standing === 'held-back' &&
    heldBack.length === 0 &&
    !vendorsLeft.some((program) => vendors.includes(program));
  const candidates = all.filter((cycle) => !waitsForVendor(cycle));
  const openYear = replaces ? undefined : await yearStillOpen(tx, period);
  const choice = replaces
    ? sameCyclesAs(period, all, replaces.addCycles ? chooseCycles(candidates, year, false).taken : [])
    : chooseCycles(candidates, year, options.includePriorYear ?? false, openYear);

  const inAnotherYear = ({ bookings }: Cycle): boolean =>
    bookings.some((b) => b.year !== year && (b.period ?? b.settles) !== null);
  const unasked = all.filter(
    (cycle) => !choice.taken.includes(cycle) || (cycle.standing === 'held-back' && !replaces),
  );
  return {
    spec: { from: period.from, to: period.to, year, runDate, location: await readLocation(tx), framing },
    cycles: choice.taken,
    vendors,
    openYear,
    cyclesLeft: choice.left,
    messages: [
      ...yearMessages(period, year),
      ...choice.messages,
      ...choice.taken.filter(inAnotherYear).map((cycle) => message('carriedInAnotherYear', cycleName(cycle))),
      ...(await changedSinceProcessed(tx, unasked, options.recordTypes)),
    ],
  };
}

/** S3 runs before December's S2. */
async function yearStillOpen(tx: Queryable, { id }: Period): Promise<number | undefined> {
  return id.endsWith('S3') && !(await liveRevision(tx, id.replace('S3', 'S2'))) ? yearOf(id) : undefined;
}

function sameCyclesAs(period: Period, all: Cycle[], added: Cycle[]): CycleChoice<Cycle> {
  const taken = all.filter((cycle) => bookingsIn(cycle, period.id).length > 0 || added.includes(cycle));
  const purged = taken
    .filter(({ present }) => !present)
    .map((cycle) => message('purgedCycleCarried', cycleName(cycle)));
  return { taken, left: [], messages: taken.length === 0 ? [message('noCycles')] : purged };
}

/** Warning 46-506 for each cycle that no longer matches the ledger, unless someone has asked for its difference. */
export async function changedSinceProcessed(
  tx: Queryable,
  cycles: Cycle[],
  rule: RecordTypeRule,
): Promise<Message[]> {
  const messages: Message[] = [];
  for (const cycle of cycles) {
    if (!cycle.mayDiffer || (cycle.standing !== 'sent' && cycle.standing !== 'held-back')) continue;
    if (await hasUnaskedDifference(tx, cycle, rule))
      messages.push(message('sentCycleChanged', cycleName(cycle)));
  }
  return messages;
}
