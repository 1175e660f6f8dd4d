import type { IsoDate, Message } from '../../interface/types.js';
import { chooseCycles, cycleName } from '../../payroll/cycles.js';
import type { CycleChoice } from '../../payroll/cycles.js';
import { message } from '../../payroll/messages.js';
import type { Period } from '../../payroll/periods.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { Framing } from '../../payroll/records/framing.js';
import { yearMessages } from '../../payroll/reporting-year.js';
import type { Queryable } from '../connection.js';
import { bookingsIn, listCycles } from './cycles.js';
import type { Cycle } from './cycles.js';
import { differsUnexpectedly } from './owed.js';
import { readLocation } from './participants.js';
import type { Snapshot, SnapshotDetails } from './revisions.js';

/** The settings that decide what a file holds. */
export interface FileRules {
  framing: Framing;
  recordTypes: RecordTypeRule;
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
}

export interface RunPlan extends Pick<SnapshotDetails, 'spec' | 'cyclesLeft' | 'messages'> {
  cycles: Cycle[];
}

/** Decides which cycles a run takes. A replacement takes those of the revision it replaces. Only reads. */
export async function planRun(tx: Queryable, options: RunOptions, replaces?: Snapshot): Promise<RunPlan> {
  const { period, runDate, framing } = options;
  const year = options.year ?? replaces?.spec.year ?? period.reportingYear;
  const all = await listCycles(tx);
  const choice = replaces
    ? sameCyclesAs(period, all)
    : chooseCycles(all, year, options.includePriorYear ?? false);

  const inAnotherYear = ({ bookings }: Cycle): boolean =>
    bookings.some((b) => b.year !== null && b.year !== year);
  const unasked = all.filter(
    (cycle) => !choice.taken.includes(cycle) || (cycle.openForHoldBack && !replaces),
  );
  return {
    spec: { from: period.from, to: period.to, year, runDate, location: await readLocation(tx), framing },
    cycles: choice.taken,
    cyclesLeft: choice.left,
    messages: [
      ...yearMessages(period, year),
      ...choice.messages,
      ...choice.taken.filter(inAnotherYear).map((cycle) => message('carriedInAnotherYear', cycleName(cycle))),
      ...(await changedSinceProcessed(tx, unasked, options.recordTypes)),
    ],
  };
}

function sameCyclesAs(period: Period, all: Cycle[]): CycleChoice<Cycle> {
  const taken = all.filter((cycle) => bookingsIn(cycle, period.id).length > 0);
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
    if (!cycle.present || !cycle.payrollChanged || cycle.sentElsewhere) continue;
    if (!cycle.processed && !cycle.openForHoldBack) continue;
    if (await differsUnexpectedly(tx, cycle, rule))
      messages.push(message('sentCycleChanged', cycleName(cycle)));
  }
  return messages;
}
