// What a run would send. A run and a preview both get it here, and differ only in whether they store it.
import { cycleName } from '../../../payroll/cycles.js';
import { yearOf } from '../../../payroll/dates.js';
import { message } from '../../../payroll/messages.js';
import { gtnsOf, otherProgram } from '../../../payroll/plans.js';
import type { Queryable } from '../../connection.js';
import { payrollOf } from '../amounts/deductions.js';
import {
  allOf,
  entriesOf,
  entriesWhere,
  figuresOf,
  HAS_MONEY,
  isOneOf,
  onlyGtns,
  rowsOf,
  sumsOf,
  without,
} from '../amounts/entries.js';
import type { Entries, SsnEntries } from '../amounts/entries.js';
import { bookingsIn, differenceEntries, owedEntries } from '../amounts/owed.js';
import { withPayrollSsn } from '../amounts/ssns.js';
import type { BookedYears, BookingSummary } from '../cycles/bookings.js';
import type { Cycle } from '../cycles/cycles.js';
import { chooseHoldBacks } from './hold-backs.js';
import type { Replacement, SnapshotDetails } from './revisions.js';
import type { RunOptions, RunPlan } from './run-plan.js';

/** Stores what is owed on a cycle, and returns the entries to read it from. */
export type Keep = (cycle: Cycle, years: BookedYears, owed: SsnEntries) => Promise<SsnEntries>;

export interface DraftCycle extends BookingSummary {
  cycle: Cycle;
  /** The whole cycle, as payroll has it. */
  whole: Entries;
  /** What the files carry of it. */
  entries: Entries;
  /** The other vendor's part of that, when only one vendor's file is replaced. */
  carriedOver?: SsnEntries;
}

export interface DraftRun extends Pick<
  SnapshotDetails,
  'spec' | 'cyclesLeft' | 'messages' | 'heldBack' | 'heldBy'
> {
  cycles: DraftCycle[];
  /** What the files carry of all the cycles. */
  entries: Entries;
}

/** A replacement keeps the year that a cycle was booked to, even if its check date has since left it. */
function yearsOf(cycle: Cycle, year: number, replacement?: Replacement): BookedYears {
  const replaced = replacement?.year
    ? undefined
    : cycle.bookings.find(({ period }) => period === replacement?.live.period);
  return { year, paidYear: replaced?.paidYear ?? yearOf(cycle.checkDate) };
}

export async function draftRun(
  tx: Queryable,
  { cycles, ...plan }: RunPlan,
  options: RunOptions,
  replacement: Replacement | undefined,
  keep: Keep = (_cycle, _years, owed) => Promise.resolve(owed),
): Promise<DraftRun> {
  const { period, recordTypes: rule } = options;
  const only = replacement?.only;
  const taken: { cycle: Cycle; owed: SsnEntries }[] = [];
  for (const cycle of cycles) {
    const all = withPayrollSsn(owedEntries(cycle, rule, period.id));
    const years = yearsOf(cycle, plan.spec.year, replacement);
    taken.push({ cycle, owed: await keep(cycle, years, only ? onlyGtns(all, gtnsOf(only)) : all) });
  }
  const held = await chooseHoldBacks(tx, taken, options);

  async function draftCycle(cycle: Cycle, owed: SsnEntries): Promise<DraftCycle> {
    const theirs = entriesWhere(owed, `${isOneOf(held.heldBack)} and ${HAS_MONEY}`);
    const stillOwed =
      held.heldBack.length > 0 ? (await rowsOf(tx, theirs)).map((row) => row.employee_id) : [];
    const others = only && gtnsOf(otherProgram(only));
    const carriedOver = others && onlyGtns(entriesOf(bookingsIn(cycle, period.id)), others);
    const othersDiffer =
      others &&
      cycle.present &&
      (await figuresOf(tx, onlyGtns(withPayrollSsn(differenceEntries(cycle, rule)), others))).employees > 0;

    const entries = carriedOver
      ? allOf([without(owed, held.heldBack), carriedOver])
      : without(owed, held.heldBack);
    const sums = await sumsOf(tx, entries);
    // A cycle that is sent whole for the first time is its entries, which are quicker to read than payroll.
    const isWhole = !cycle.booked && entries === owed;
    const whole = isWhole ? owed : payrollOf(cycle, rule);
    const staysOpen = stillOwed.length > 0 || (othersDiffer && !cycle.processed);
    return {
      cycle,
      whole,
      entries,
      carriedOver,
      centsByGtn: sums.centsByGtn,
      figures: !cycle.present ? null : isWhole ? sums.figures : await figuresOf(tx, whole),
      indicator: !cycle.present ? null : staysOpen ? 'N' : 'Y',
      heldBack: othersDiffer ? [...new Set([...stillOwed, ...cycle.heldBack])] : stillOwed,
    };
  }

  const drafted: DraftCycle[] = [];
  for (const { cycle, owed } of taken) drafted.push(await draftCycle(cycle, owed));
  const messages = [
    ...plan.messages,
    ...(held.heldBack.length > 0 ? [message('heldBack', '', held.heldBack)] : []),
    ...drafted
      .filter(({ cycle, heldBack }) => !cycle.present && heldBack.length > 0)
      .map(({ cycle, heldBack }) => message('heldBackOnPurgedCycle', cycleName(cycle), heldBack)),
  ];
  return {
    ...plan,
    ...held,
    messages,
    cycles: drafted,
    entries: allOf(drafted.map(({ entries }) => entries)),
  };
}
