// Gathers what review needs to know, inside the transaction that reads the amounts.
import type { Queryable } from '../../database/connection.js';
import { sealsInJournal } from '../../database/journal.js';
import type { Gtn, Program, RunControls } from '../../interface/types.js';
import { SAMPLE_SIZE } from '../../payroll/messages.js';
import { sumOf } from '../../payroll/plans.js';
import type {
  Figures,
  FileFigures,
  History,
  KnownCycle,
  ReviewFacts,
  TakenCycle,
  Whose,
} from '../../payroll/review/facts.js';
import {
  allOf,
  asEntries,
  entriesOf,
  entriesWhere,
  figuresOf,
  HAS_MONEY,
  isOneOf,
  perGtn,
  sumByEmployee,
  type Entries,
} from '../amounts/entries.js';
import { lastFilesLocation } from '../amounts/location.js';
import { countChangedSsns } from '../amounts/ssns.js';
import { listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { readHandOver } from '../cycles/stored-hand-over.js';
import { unaccountedFor } from './accounted-for.js';
import type { DraftCycle, DraftRun, Owed } from './draft.js';
import { liveRevisionsInOrder, setsWhatIsUsual } from './revisions.js';
import { missedStartOf, recordedRuns } from './runs.js';
import { liveFiles } from './vendor-files.js';

const NOTHING: Figures = { employees: 0, cents: 0 };
/** Enough to have met a benefits holiday, and last year's elections. */
const CYCLES_REMEMBERED = 120;

const firstIdsIn = async (tx: Queryable, select: string): Promise<string[]> =>
  (
    await tx.query<{ id: string }>(
      `select distinct employee_id as id from (${select}) ids order by 1 limit ${SAMPLE_SIZE}`,
    )
  ).map(({ id }) => id);

async function whoseAre(tx: Queryable, entries: Entries): Promise<Whose> {
  const figures = await figuresOf(tx, entries);
  return figures.employees === 0
    ? figures
    : { ...figures, employeeIds: await firstIdsIn(tx, entriesWhere(entries, HAS_MONEY)) };
}

function asKnown({ code, endDate, checkDate, beginDate, bookings }: Cycle): KnownCycle {
  return {
    code,
    endDate,
    checkDate,
    beginDate,
    sent: bookings.findLast(({ figures }) => figures)?.figures ?? null,
  };
}

export function fileFigures(
  period: string,
  year: number,
  { program, employees, totals, elections }: RunControls & { program: Program },
): FileFigures {
  const asFarAsKnown = {
    campusParticipants: employees,
    participants: employees,
    annualCents: totals.health.annualCents + totals.dependentCare.annualCents,
    fromEarlierYear: 0,
    forLaterYear: 0,
  };
  return {
    program,
    period,
    year,
    annualCents: asFarAsKnown.annualCents,
    elections: elections ?? asFarAsKnown,
    estimated: !elections,
  };
}

export async function campusHistory(db: Queryable): Promise<History> {
  const files = await liveFiles(db);
  const periods = await liveRevisionsInOrder(db);
  const handOver = await readHandOver(db);
  return {
    cycles: (await listCycles(db)).slice(-CYCLES_REMEMBERED).map(asKnown),
    files: periods
      .filter(setsWhatIsUsual)
      .flatMap(({ id, period, spec }) =>
        files
          .filter(({ snapshotId }) => snapshotId === id)
          .map(({ program, controls }) => fileFigures(period, spec.year, { ...controls, program })),
      ),
    newestDelivered: files.findLast(({ state }) => state === 'delivered')?.period ?? null,
    location: await lastFilesLocation(db),
    cutOver: handOver.paidBefore,
    handOver,
    periodsRun: (await sealsInJournal(db)).map(({ period }) => period),
    periodsWaiting: (await recordedRuns(db)).flatMap(({ period, stoppedBy }) => (stoppedBy ? [period] : [])),
    knownMissing: periods.flatMap((period) => period.missingCycles ?? []),
  };
}

/** Refunds of a cycle that an earlier year's files carried, and refunds that overdraw the new year's account. */
async function lastYearsRefund(
  tx: Queryable,
  taken: DraftCycle[],
  period: string,
  year: number,
): Promise<Whose> {
  const carried = allOf(taken.map(({ entries }) => entries));
  const anyRefund = perGtn((gtn) => `cents_${gtn} < 0`, ' or ');
  const refunded = await tx.query<{ id: string }>(
    `select distinct employee_id as id from (${carried}) entries where ${anyRefund}`,
  );
  if (refunded.length === 0) return NOTHING;

  const theirs = (entries: Entries): Entries => entriesWhere(entries, isOneOf(refunded.map(({ id }) => id)));
  const others = (await listCycles(tx))
    .flatMap(({ bookings }) => bookings)
    .filter((booking) => booking.period !== period);
  const ledgerOf = (planYear: number): Entries =>
    entriesOf(others.filter((booking) => booking.year === planYear).map(({ id }) => id));
  const reversals = taken.filter(({ cycle }) =>
    cycle.bookings.some((booking) => booking.period !== period && booking.year < year),
  );
  const refund = (gtn: Gtn): string =>
    `case when run.cents_${gtn} < 0 and last_year.cents_${gtn} > 0 then greatest(run.cents_${gtn}, least(balance.cents_${gtn}, 0)) end`;
  return whoseAre(
    tx,
    asEntries`select employee_id, ${perGtn((gtn) => `least(${refund(gtn)}, reversed.cents_${gtn}, 0) as cents_${gtn}`)}
     from (${sumByEmployee(theirs(carried))}) run
     join (${sumByEmployee(theirs(allOf([carried, ledgerOf(year)])))}) balance using (employee_id)
     left join (${sumByEmployee(theirs(ledgerOf(year - 1)))}) last_year using (employee_id)
     left join (${sumByEmployee(theirs(allOf(reversals.map(({ entries }) => entries))))}) reversed using (employee_id)`,
  );
}

export async function gatherFacts(
  tx: Queryable,
  draft: DraftRun,
  owed: Owed,
  run: Pick<ReviewFacts, 'period' | 'tieOut' | 'replacing' | 'workflowId'>,
): Promise<ReviewFacts> {
  const { cycles, spec, entries: carried } = draft;
  const { year, location } = spec;
  const taken = cycles.flatMap(({ cycle, figures, vendorsLeft = [], centsByGtn }): TakenCycle[] => {
    const carriedCents = vendorsLeft.length > 0 ? sumOf(centsByGtn) : undefined;
    return figures ? [{ ...asKnown(cycle), standing: cycle.standing, now: figures, carriedCents }] : [];
  });
  const changedSsns = await countChangedSsns(tx, carried);
  return {
    ...run,
    year,
    location,
    missedAt: await missedStartOf(tx, run.period),
    taken,
    unaccounted: await unaccountedFor(tx, draft, owed),
    carriesMoney: cycles.some(({ hasMoney }) => hasMoney),
    lastYearsRefund: await lastYearsRefund(tx, cycles, run.period, year),
    changedSsns,
    withChangedSsn:
      changedSsns > 0
        ? await firstIdsIn(
            tx,
            `select employee_id from (${carried}) entries join fsa.last_ssn using (employee_id) where sealed_with is not null`,
          )
        : [],
    history: await campusHistory(tx),
  };
}
