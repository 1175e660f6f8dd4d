// What a cut-over would change. It only reads.
import type { GtnAmounts, IsoDate, PayCycle } from '../../interface/types.js';
import { cycleName, isDue, payCycleOf, sameCycle } from '../../payroll/cycles.js';
import { addDays, campusDate, yearOf } from '../../payroll/dates.js';
import { InputError } from '../../payroll/errors.js';
import {
  contradicts,
  lastRunIn,
  straddles,
  wasComputedBy,
  type MainframeCycle,
  type TableSpan,
} from '../../payroll/hand-over.js';
import { DEFAULT_DECEMBER_RUN_DAY, parsePeriod, periodScheduledBy, runDayOf } from '../../payroll/periods.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { Ask } from '../../payroll/requests/forms.js';
import { refusal } from '../../payroll/requests/remedies.js';
import type { Queryable } from '../../database/connection.js';
import { payrollOf } from '../amounts/deductions.js';
import { entriesOf, totalsOf, type Entries } from '../amounts/entries.js';
import { listCycles, type Cycle, type LiveBooking } from '../cycles/stored-cycles.js';
import { readHandOver } from '../cycles/stored-hand-over.js';

export interface CutOverChanges {
  before?: IsoDate;
  table?: TableSpan;
  toBook: Cycle[];
  /** An earlier cut-over booked them, although the mainframe did not send them. */
  toGiveBack: Cycle[];
  /** The mainframe sent them, and payroll here does not have them. */
  notLoaded: PayCycle[];
}

type Totalled = PayCycle & { centsByGtn: GtnAmounts };

export interface CutOverReport {
  updated: boolean;
  /** PPOTRRRR's audit counts. The last three add up to the first. */
  cyclesRead: number;
  markedProcessed: number;
  /** Those that the mainframe did not send. */
  paidOnOrAfter: number;
  alreadyInLedger: number;
  cycles: Totalled[];
  /** The cycles that an earlier cut-over booked by mistake. `paidOnOrAfter` counts them too. */
  givenBack: Totalled[];
  /** By date: paid on or after it, but perhaps sent before it. */
  unsure: PayCycle[];
  /** The mainframe's, but an operator has since asked for them to be sent. They count under `alreadyInLedger`. */
  askedFor: PayCycle[];
  /** By table: what it has that payroll here does not. */
  sentNotLoaded: PayCycle[];
  unsentNotLoaded: PayCycle[];
  /** By table: `N` in one that seems out of date, and still booked as sent. */
  contradicted: PayCycle[];
  /** By table: the last period that the mainframe is taken to have run. */
  lastPeriod: string | null;
  /** Nobody has said so, or the table seems older than one that was booked before. */
  lastPeriodIsGuess: boolean;
  seemsOutOfDate: boolean;
  /** By table: absent or `N` there, although that last run should have taken them. A run that takes one is held. */
  notAccountedFor: PayCycle[];
}

export const cutOverBookings = ({ bookings }: Cycle): LiveBooking[] =>
  bookings.filter(({ period, settles }) => !period && !settles);

interface Verdicts extends Pick<CutOverChanges, 'before' | 'table'> {
  wasSent(cycle: Cycle): boolean;
  wasNotSent(cycle: Cycle): boolean;
  rows: MainframeCycle[];
  isCurrent: boolean;
}

async function byDate(tx: Queryable, before: IsoDate, known: Cycle[]): Promise<Verdicts> {
  if (!known.some(({ present }) => present))
    throw new InputError('There are no ppppir rows, so no cycles to initialize. Load payroll first.');
  const [first] = await tx.query<{ period: string }>(
    `select period from fsa.snapshot where state = 'live' and period is not null order by 1 limit 1`,
  );
  const ours = first && parsePeriod(first.period);
  if (ours && before > addDays(ours.to, 1))
    throw refusal(
      `This product has sent ${ours.id}, so the cut-over cannot be as late as ${before}: cycles that nobody has sent would count as sent.`,
      { when: 'If the mainframe has run since, export its PPPSHP table. Then', errand: 'bookTable' },
    );
  return {
    before,
    rows: [],
    isCurrent: true,
    wasSent: ({ checkDate }) => checkDate < before,
    wasNotSent: (cycle) =>
      cycle.checkDate >= before && !cutOverBookings(cycle).some(({ byTable }) => byTable),
  };
}

/** A table that seems out of date moves nothing forward, and gives back only cycles paid from `before` on. */
async function byTable(
  tx: Queryable,
  { table: all = [], before, lastPeriod }: Ask<'cutOver'>,
  known: Cycle[],
): Promise<Verdicts> {
  const guess = lastRunIn(all);
  if (!guess)
    throw new InputError(
      "No cycle in that file has the indicator Y. Export all of the mainframe's PPPSHP table.",
    );
  const stated = lastPeriod && runDayOf(parsePeriod(lastPeriod));
  if (stated && stated > campusDate(new Date()))
    throw new InputError(
      `The mainframe cannot have run ${lastPeriod} yet. Give the last period that it has run.`,
    );
  // Earlier years' cycles would only lengthen every list. If one is ever loaded, it is an open item.
  const rows = all.filter(({ checkDate }) => yearOf(checkDate) >= yearOf(guess) - 1);
  const from = rows.map(({ checkDate }) => checkDate).toSorted()[0]!;
  const earlier = (await readHandOver(tx)).table;
  const isCurrent = guess >= (earlier?.guess ?? (stated ? undefined : earlier?.through) ?? '');
  const isStated = isCurrent && Boolean(stated);
  const through = isStated ? stated! : guess;

  const rowOf = (cycle: Cycle): MainframeCycle | undefined => all.find((row) => sameCycle(row, cycle));
  // The mainframe enters a cycle in its table when it is computed, so such a row has been lost.
  const isLeftOut = (cycle: Cycle): boolean => !rowOf(cycle) && wasComputedBy(cycle, through);
  // A Y may be from before the vendors were found to lack it, or from a run since.
  const isDisputed = (cycle: Cycle): boolean => cycle.sendInFull && rowOf(cycle)?.sent === true;
  const doubted = known.filter(
    (cycle) => isDue(cycle) && !cycle.booked && (isLeftOut(cycle) || isDisputed(cycle)),
  );
  return {
    table: {
      from,
      through,
      guess,
      isStated,
      doubted: isCurrent ? doubted.map(cycleName) : undefined,
      unsent: rows.filter(({ sent }) => !sent).map(cycleName),
    },
    rows,
    isCurrent,
    wasSent: (cycle) => rowOf(cycle)?.sent === true,
    wasNotSent: (cycle) =>
      rowOf(cycle)?.sent === false && (isCurrent || (before !== undefined && cycle.checkDate >= before)),
  };
}

export async function surveyCutOver(
  tx: Queryable,
  ask: Ask<'cutOver'>,
  rule: RecordTypeRule,
): Promise<{ plan: CutOverChanges; report: CutOverReport }> {
  const known = await listCycles(tx);
  const verdicts = await (ask.table ? byTable(tx, ask, known) : byDate(tx, ask.before!, known));
  const { before, table, rows } = verdicts;
  const loaded = known.filter(({ present }) => present);
  // Booking a cycle that the ledger already has would swallow any correction still owed on it.
  const unbooked = loaded.filter(({ booked }) => !booked);
  const theirs = unbooked.filter((cycle) => verdicts.wasSent(cycle));
  const toBook = theirs.filter(({ sendInFull, processed }) => !sendInFull || processed);
  const toGiveBack = known.filter((cycle) => cutOverBookings(cycle).length > 0 && verdicts.wasNotSent(cycle));
  const gone = toGiveBack.find(({ present }) => !present);
  if (gone)
    throw new InputError(
      `${cycleName(gone)} would be given back, but payroll no longer has it. Load it again first.`,
    );
  const notLoaded = (sent: boolean): PayCycle[] =>
    rows
      .filter(
        (row) =>
          row.sent === sent &&
          !known.some((cycle) => sameCycle(cycle, row) && (cycle.present || cycle.booked)),
      )
      .map(payCycleOf);

  async function totalled(cycles: Cycle[], entries: (cycle: Cycle) => Entries): Promise<Totalled[]> {
    const all: Totalled[] = [];
    for (const cycle of cycles)
      all.push({ ...payCycleOf(cycle), centsByGtn: await totalsOf(tx, entries(cycle)) });
    return all;
  }
  const sentNotLoaded = notLoaded(true);
  const paidOnOrAfter = unbooked.length - theirs.length + toGiveBack.length;
  const mayBeTheirs = [...unbooked.filter(({ standing }) => standing === 'unsent'), ...toGiveBack];
  return {
    plan: { before, table, toBook, toGiveBack, notLoaded: sentNotLoaded },
    report: {
      updated: false,
      cyclesRead: loaded.length,
      markedProcessed: toBook.length,
      paidOnOrAfter,
      alreadyInLedger: loaded.length - toBook.length - paidOnOrAfter,
      cycles: await totalled(toBook, (cycle) => payrollOf(cycle, rule)),
      givenBack: await totalled(toGiveBack, (cycle) => entriesOf(cutOverBookings(cycle).map(({ id }) => id))),
      unsure: mayBeTheirs.filter((cycle) => before && straddles(cycle, before)).map(payCycleOf),
      askedFor: theirs.filter((cycle) => !toBook.includes(cycle)).map(payCycleOf),
      sentNotLoaded,
      unsentNotLoaded: notLoaded(false),
      contradicted: known
        .filter((cycle) => cutOverBookings(cycle).length > 0 && !toGiveBack.includes(cycle))
        .filter((cycle) => rows.some((row) => !row.sent && sameCycle(row, cycle)))
        .map(payCycleOf),
      lastPeriodIsGuess: table !== undefined && !table.isStated,
      seemsOutOfDate: !verdicts.isCurrent,
      notAccountedFor: unbooked
        .filter(
          (cycle) =>
            table && cycle.standing === 'unsent' && !theirs.includes(cycle) && contradicts(cycle, table),
        )
        .map(payCycleOf),
      lastPeriod: table ? periodScheduledBy(table.through, DEFAULT_DECEMBER_RUN_DAY).id : null,
    },
  };
}
