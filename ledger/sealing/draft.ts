// What a run would send. A run and a preview both get it here, and differ only in whether they store it.
import type { Queryable } from '../../database/connection.js';
import type { Gtn, Message, Program } from '../../interface/types.js';
import { cycleName, isDue, sameCycle } from '../../payroll/cycles.js';
import { yearOf } from '../../payroll/dates.js';
import { message } from '../../payroll/messages.js';
import { parsePeriod } from '../../payroll/periods.js';
import {
  gtnsOf,
  otherProgram,
  programsOtherThan,
  VENDORS,
  type RecordTypeRule,
} from '../../payroll/plans.js';
import { dollars } from '../../payroll/wording/money.js';
import { payrollOf } from '../amounts/deductions.js';
import {
  allOf,
  entriesOf,
  entriesWhere,
  exceptGtns,
  figuresOf,
  HAS_MONEY,
  isOneOf,
  onlyGtns,
  rowsOf,
  sumsOf,
  tally,
  without,
  type Entries,
  type SsnEntries,
} from '../amounts/entries.js';
import { bookingsIn, differenceEntries, differsUnder, owedEntries } from '../amounts/owed.js';
import { withPayrollSsn } from '../amounts/ssns.js';
import type { Moved } from '../amounts/tickets.js';
import { takesCycleWhole, type BookedYears, type BookingSummary } from '../cycles/bookings.js';
import { unaskedIn } from '../cycles/corrections.js';
import { listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { chooseHoldBacks } from './hold-backs.js';
import type { Replacement, SnapshotDetails } from './revisions.js';
import { planRun, type RunOptions, type RunScope } from './run-plan.js';

/** Stores what is owed on a cycle, and returns the entries to read it from. */
export type Keep = (cycle: Cycle, years: BookedYears, owed: SsnEntries) => Promise<SsnEntries>;

export interface DraftCycle extends BookingSummary {
  cycle: Cycle;
  /** The whole cycle, as payroll has it. */
  whole: Entries;
  /** What the files carry of it. */
  entries: Entries;
  hasMoney: boolean;
  /** The other vendor's part of that, when only one vendor's file is replaced. */
  carriedOver?: SsnEntries;
}

export interface DraftRun extends Pick<
  SnapshotDetails,
  'spec' | 'cyclesLeft' | 'messages' | 'heldBack' | 'heldBy' | 'vendors'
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

/** What a run is to send, as queries of payroll and the ledger. No amount has been read yet. */
export interface Owed extends Pick<SnapshotDetails, 'heldBack' | 'heldBy'> {
  plan: RunScope;
  options: RunOptions;
  replacement?: Replacement;
  taken: Taken[];
  /** What the files carry of all the cycles. */
  entries: Entries;
}

type Taken = Pick<DraftCycle, 'cycle' | 'carriedOver'> & { owed: SsnEntries };

const carried = ({ owed, carriedOver }: Taken, heldBack: string[]): Entries =>
  carriedOver ? allOf([without(owed, heldBack), carriedOver]) : without(owed, heldBack);

export async function whatIsOwed(
  tx: Queryable,
  plan: RunScope,
  options: RunOptions,
  replacement: Replacement | undefined,
): Promise<Owed> {
  const { period, recordTypes: rule } = options;
  const only = replacement?.only;
  const off = programsOtherThan(plan.vendors);
  const taken = plan.cycles.map((cycle): Taken => {
    const all = withPayrollSsn(owedEntries(cycle, rule, period.id));
    if (!only) return { cycle, owed: off.length > 0 ? onlyGtns(all, plan.vendors.flatMap(gtnsOf)) : all };
    const carriedOver = onlyGtns(entriesOf(bookingsIn(cycle, period.id)), gtnsOf(otherProgram(only)));
    return { cycle, owed: onlyGtns(all, gtnsOf(only)), carriedOver };
  });
  const held = await chooseHoldBacks(tx, taken, options);
  const entries = allOf(taken.map((part) => carried(part, held.heldBack)));
  return { plan, options, replacement, taken, entries, ...held };
}

/** The GTNs for which the run builds no file. */
export const gtnsNotBuilt = ({ plan, replacement }: Pick<Owed, 'plan' | 'replacement'>): Gtn[] =>
  programsOtherThan(replacement?.only ? [replacement.only] : plan.vendors).flatMap(gtnsOf);

const idsIn = async (tx: Queryable, entries: Entries): Promise<string[]> =>
  (await rowsOf(tx, entriesWhere(entries, HAS_MONEY))).map((row) => row.employee_id);

/** What a run for another plan year makes wait. */
async function ownYearWaits(
  tx: Queryable,
  plan: RunScope,
  { period, recordTypes }: RunOptions,
): Promise<Message[]> {
  if (plan.spec.year === period.reportingYear) return [];
  const waiting = (await listCycles(tx)).filter(
    (cycle) =>
      isDue(cycle) &&
      cycle.planYear === period.reportingYear &&
      !plan.cycles.some((other) => sameCycle(other, cycle)),
  );
  const { cents, employeeCount } = await tally(
    tx,
    allOf(waiting.map((cycle) => differenceEntries(cycle, recordTypes))),
  );
  return employeeCount > 0 ? [message('ownYearWaits', `${dollars(cents)} of ${period.reportingYear}`)] : [];
}

export async function draftRun(
  tx: Queryable,
  { plan, options, replacement, taken, heldBack, heldBy }: Owed,
  keep: Keep = (_cycle, _years, owed) => Promise.resolve(owed),
): Promise<DraftRun> {
  const rule = options.recordTypes;
  const off = programsOtherThan(plan.vendors);
  const others = replacement?.only && off.length === 0 && gtnsOf(otherProgram(replacement.only));

  async function draftCycle({ cycle, owed: unread, carriedOver }: Taken): Promise<DraftCycle> {
    const owed = await keep(cycle, yearsOf(cycle, plan.spec.year, replacement), unread);
    const theirs = entriesWhere(owed, isOneOf(heldBack));
    const withMoney = heldBack.length > 0 ? await idsIn(tx, theirs) : [];
    // A hold-back does not ask for an amount. One that nobody asked for stays a difference, which no run sends by itself.
    const rest = withMoney.length > 0 && unaskedIn(owed, cycle, options.period.id, rule);
    const notAsked = rest
      ? await idsIn(
          tx,
          exceptGtns(entriesWhere(rest, isOneOf(withMoney)), gtnsNotBuilt({ plan, replacement })),
        )
      : [];
    const stillOwed = withMoney.filter((id) => !notAsked.includes(id));

    const othersDiffer = others && (await differsUnder(tx, cycle, others, rule));

    const vendorsLeft: Program[] = [];
    for (const program of off)
      if (!cycle.processed && (await differsUnder(tx, cycle, gtnsOf(program), rule)))
        vendorsLeft.push(program);

    const entries = carried({ cycle, owed, carriedOver }, heldBack);
    const sums = await sumsOf(tx, entries);
    // A cycle that is sent whole for the first time is its entries, which are quicker to read than payroll.
    const isAll = !cycle.booked && entries === owed && off.length === 0;
    const whole = isAll ? owed : payrollOf(cycle, rule);
    const staysOpen = stillOwed.length + vendorsLeft.length > 0 || (othersDiffer && !cycle.processed);
    return {
      cycle,
      whole,
      entries,
      carriedOver,
      centsByGtn: sums.centsByGtn,
      hasMoney: sums.figures.employees > 0,
      isWhole: takesCycleWhole(cycle, options.period.id, plan.spec.year, withMoney.length > 0),
      figures: !cycle.present ? null : isAll ? sums.figures : await figuresOf(tx, whole),
      indicator: !cycle.present ? null : staysOpen ? 'N' : 'Y',
      vendorsLeft,
      heldBack: othersDiffer ? [...new Set([...stillOwed, ...cycle.heldBack])] : stillOwed,
    };
  }

  const drafted: DraftCycle[] = [];
  for (const part of taken) drafted.push(await draftCycle(part));
  const messages = [
    ...plan.messages,
    ...(replacement ? [] : await ownYearWaits(tx, plan, options)),
    ...(heldBack.length > 0 ? [message('heldBack', '', heldBack)] : []),
    ...drafted.flatMap(({ cycle, vendorsLeft = [] }) =>
      vendorsLeft.map((program) => message('vendorOff', `${VENDORS[program].name}, ${cycleName(cycle)}`)),
    ),
    ...drafted
      .filter((left) => !left.cycle.present && left.heldBack.length > 0)
      .map((left) => message('heldBackOnPurgedCycle', cycleName(left.cycle), left.heldBack)),
  ];
  return {
    spec: plan.spec,
    vendors: plan.vendors,
    cyclesLeft: plan.cyclesLeft,
    heldBack,
    heldBy,
    messages,
    cycles: drafted,
    entries: allOf(drafted.map(({ entries }) => entries)),
  };
}

/** What a run with these options would owe now. For a plan, which needs the amounts and no file. */
export async function owedNow(
  tx: Queryable,
  period: string,
  recordTypes: RecordTypeRule,
  asked: Pick<RunOptions, 'holdBack' | 'year' | 'includePriorYear' | 'vendors'>,
  replacement: Replacement | undefined,
): Promise<Owed> {
  const options: RunOptions = {
    ...asked,
    recordTypes,
    period: parsePeriod(period),
    runDate: '',
    framing: { lineEnding: 'lf', encoding: 'ascii' },
  };
  return whatIsOwed(tx, await planRun(tx, options, replacement), options, replacement);
}

/** What the new files would carry. */
export const movedBy = ({ taken, heldBack, plan }: Owed): Moved[] =>
  taken.map(({ cycle, owed }) => ({ year: plan.spec.year, cycle, entries: without(owed, heldBack) }));
