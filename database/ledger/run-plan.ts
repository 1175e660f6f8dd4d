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
import { compareCycle, differs } from './owed.js';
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
}

export interface RunPlan extends SnapshotDetails {
  cycles: Cycle[];
}

/** Decides which cycles a run takes. A replacement takes those of the revision it replaces. Only reads. */
export async function planRun(tx: Queryable, options: RunOptions, replaces?: Snapshot): Promise<RunPlan> {
  const { period, runDate, framing, holdBack } = options;
  const year = options.year ?? replaces?.spec.year ?? period.reportingYear;
  const all = await listCycles(tx);
  const choice = replaces
    ? sameCyclesAs(period, all)
    : chooseCycles(all, year, options.includePriorYear ?? false);

  const inAnotherYear = ({ bookings }: Cycle): boolean =>
    bookings.some((b) => b.year !== null && b.year !== year);
  const untouched = all.filter((cycle) => !choice.taken.includes(cycle));
  return {
    spec: { from: period.from, to: period.to, year, runDate, location: await readLocation(tx), framing },
    cycles: choice.taken,
    cyclesLeft: choice.left,
    heldBack: holdBack,
    messages: [
      ...yearMessages(period, year),
      ...choice.messages,
      ...choice.taken.filter(inAnotherYear).map((cycle) => message('carriedInAnotherYear', cycleName(cycle))),
      ...(await changedSinceProcessed(tx, untouched, options.recordTypes)),
      ...(holdBack.length > 0 ? [message('heldBack', '', holdBack)] : []),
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

/** Warning 46-506 for each processed cycle that no longer matches the ledger. */
export async function changedSinceProcessed(
  tx: Queryable,
  cycles: Cycle[],
  rule: RecordTypeRule,
): Promise<Message[]> {
  const messages: Message[] = [];
  for (const cycle of cycles) {
    if (!cycle.processed || !cycle.present || !cycle.payrollChanged || cycle.sentElsewhere) continue;
    if (differs(await compareCycle(tx, cycle, rule)))
      messages.push(message('sentCycleChanged', cycleName(cycle)));
  }
  return messages;
}
