// The findings about pay cycles. Each returns the figures of what it found.
import type { IsoDate } from '../../interface/types.js';
import { cycleName, hasDoubtfulDate, LONG_AFTER_DAYS } from '../cycles.js';
import { addDays, daysBetween, yearOf } from '../dates.js';
import { parsePeriod } from '../periods.js';
import { PROGRAMS, vendorsWith } from '../plans.js';
import { counted } from '../wording/counted.js';
import { dollars, netAndGross } from '../wording/money.js';
import { allElections, openEnrollmentIsLoaded } from './election-rules.js';
import {
  naming,
  type Draft,
  type Figures,
  type Found,
  type KnownCycle,
  type MissingCycle,
  type TakenCycle,
} from './facts.js';
import { isFar, isFewPeople, isSmallStep, movement, usualLevels } from './movement.js';
import { isRegular, kindOf, mayDeductNothing, missingCycles } from './rhythm.js';

const MOST_LISTED = 6;

export const missingCycleLine = (cycle: MissingCycle): string =>
  `${cycleName(cycle)}, paid about ${cycle.checkDate}${cycle.mayBeEmpty ? ', which may be a benefits holiday' : ''}`;

export function missing({ period, replacing, history }: Draft): Found[] {
  const cycles = replacing ? [] : missingCycles(parsePeriod(period), history);
  const listed = cycles
    .slice(0, MOST_LISTED)
    .map((cycle) => ({ detail: missingCycleLine(cycle), neverHolds: cycle.mayBeEmpty }));
  return cycles.length > MOST_LISTED ? [...listed, `${cycles.length - MOST_LISTED} more`] : listed;
}

function clash(a: KnownCycle, b: KnownCycle): string | undefined {
  if (a.checkDate === b.checkDate) return `are both paid ${a.checkDate}`;
  // No regular cycle is shorter than a week.
  const begins = ({ beginDate, endDate }: KnownCycle): IsoDate => beginDate ?? addDays(endDate, -6);
  return begins(a) <= b.endDate && begins(b) <= a.endDate ? 'cover the same days' : undefined;
}

function haveEqualFigures(other: KnownCycle & { now?: Figures }, { now }: TakenCycle): boolean {
  const { employees, cents } = other.sent ?? other.now ?? {};
  return employees === now.employees && cents === now.cents;
}

/** B1 and B2 pay the same people, so one cycle can be loaded under both. */
const isCopy = (other: KnownCycle, cycle: TakenCycle): boolean =>
  kindOf(other) === kindOf(cycle) && other.endDate === cycle.endDate && haveEqualFigures(other, cycle);

export function overlapping({ taken, history }: Draft): string[] {
  const fresh = taken.filter((cycle) => isRegular(cycle) && !cycle.sent && cycle.now.employees > 0);
  const sent = history.cycles.filter((cycle) => cycle.sent?.employees);
  return fresh.flatMap((cycle, at) =>
    [...sent, ...fresh.slice(0, at)].flatMap((other) => {
      const how =
        other.code === cycle.code
          ? clash(other, cycle)
          : isCopy(other, cycle) && 'have the same dates and figures';
      return how ? [`${cycleName(other)} and ${cycleName(cycle)} ${how}`] : [];
    }),
  );
}

/** What is usual for the cycle's kind. Open enrollment may move a new year's cycles as far as it moved the elections. */
function usualFor(cycle: TakenCycle, draft: Draft): Figures[] {
  const { cycles, files } = draft.history;
  const ofKind = cycles.filter((other) => kindOf(other) === kindOf(cycle) && other.sent?.employees);
  const most = Math.max(0, ...ofKind.map((other) => other.sent?.employees ?? 0));
  const ordinary = ofKind.filter(
    (other) => other.sent!.employees > most / 10 || !mayDeductNothing(other, cycles),
  );
  const earlier = ordinary.filter(({ endDate }) => endDate < cycle.endDate);
  const levels = usualLevels(
    (earlier.length > 0 ? earlier : ordinary).map((other) => ({
      ...other.sent!,
      year: yearOf(other.checkDate),
    })),
  );

  return levels.flatMap((level) => {
    const old = files
      .filter((file) => file.year === level.year && !openEnrollmentIsLoaded(file))
      .slice(-PROGRAMS.length);
    const [now, then] = [allElections(draft.files), allElections(old)];
    if (level.year >= yearOf(cycle.checkDate) || then.cents === 0) return [level];
    return [
      level,
      {
        employees: (level.employees * now.employees) / then.employees,
        cents: (level.cents * now.cents) / then.cents,
      },
    ];
  });
}

export function farFromUsual(draft: Draft): Found[] {
  return draft.taken.flatMap((cycle) => {
    const usual = cycle.sent ? [cycle.sent] : isRegular(cycle) ? usualFor(cycle, draft) : [];
    const last = draft.history.cycles.findLast(
      (other) => kindOf(other) === kindOf(cycle) && other.endDate < cycle.endDate && other.sent?.employees,
    );
    if (!cycle.sent && last?.sent && isSmallStep(cycle.now, last.sent)) return [];
    const [first] = usual;
    if (!first || !usual.every((level) => isFar(cycle.now, level))) return [];
    if (
      !cycle.sent &&
      cycle.now.employees <= first.employees / 10 &&
      mayDeductNothing(cycle, draft.history.cycles)
    )
      return [];
    const detail = `${cycleName(cycle)}: ${movement(cycle.now, first, cycle.sent ? { earlier: 'earlier' } : {})}`;
    // Payroll's own balances show that the money was really deducted.
    return [{ detail, neverHolds: draft.tieOut.verdict === 'tied' || isFewPeople(cycle.now, first) }];
  });
}

export function exceedingElections({ taken, files }: Draft): string[] {
  const annual = Math.max(
    allElections(files).cents,
    files.reduce((sum, file) => sum + file.annualCents, 0),
  );
  return taken
    .filter(({ now, carriedCents = now.cents }) => carriedCents > annual)
    .map((cycle) => `${cycleName(cycle)}: ${dollars(cycle.now.cents)}, annual elections ${dollars(annual)}`);
}

export function paidLongAfter({ taken, period }: Draft): string[] {
  const { to } = parsePeriod(period);
  return taken
    .filter(({ checkDate, sent }) => !sent && daysBetween(to, checkDate) > LONG_AFTER_DAYS)
    .map(
      (cycle) =>
        `${cycleName(cycle)}: paid ${cycle.checkDate}, ${daysBetween(to, cycle.checkDate)} days after ${to}`,
    );
}

/** A mistyped year keeps a cycle out of the run without a word from the other rules. */
export function leftOutByDate({ taken, period, year, replacing, history }: Draft): string[] {
  const { from, to } = parsePeriod(period);
  const endsAboutNow = ({ endDate }: KnownCycle): boolean =>
    endDate <= to && daysBetween(endDate, from) <= 20;
  return history.cycles
    .filter(
      (cycle) =>
        !replacing &&
        !cycle.sent &&
        endsAboutNow(cycle) &&
        hasDoubtfulDate(cycle) &&
        yearOf(cycle.checkDate) !== year,
    )
    .filter((cycle) => !taken.some((other) => cycleName(other) === cycleName(cycle)))
    .map((cycle) => `${cycleName(cycle)}: paid ${cycle.checkDate}, so it would be left out`);
}

/** A column that a spreadsheet sorted by itself would send everyone's money to a colleague. */
export function manyChangedSsns({ changedSsns, withChangedSsn, taken }: Draft): Found[] {
  const paid = taken.reduce((sum, { now }) => sum + now.employees, 0);
  return changedSsns > Math.max(10, paid / 5)
    ? [naming(counted(changedSsns, 'employee'), { employees: changedSsns, employeeIds: withChangedSsn })]
    : [];
}

/** Two irregular cycles may well share a check date, so even equal figures only warn. */
export const irregularTwins = ({ taken, history }: Draft): Found[] =>
  taken
    .filter((cycle) => !isRegular(cycle) && !cycle.sent && cycle.now.employees > 0)
    .flatMap((cycle, at, fresh) =>
      [...history.cycles.filter(({ sent }) => sent), ...fresh.slice(0, at)]
        .filter(
          (other) =>
            other.code === cycle.code &&
            other.checkDate === cycle.checkDate &&
            haveEqualFigures(other, cycle),
        )
        .map((other) => ({
          detail: `${cycleName(other)} and ${cycleName(cycle)} have the same check date and figures`,
          neverHolds: true,
        })),
    );

/** If payroll's own balances agree with the amounts to the cent, they were really deducted. That says nothing of their year, and an old export agrees with its own balances. */
export const notAskedFor = ({ unaccounted = [], tieOut, year: ofRun }: Draft): Found[] =>
  unaccounted
    .filter(({ why }) => why !== 'vendor-holds')
    .map(({ why, cycle, year, changesAgain, employeeCount, employeeIds, ...money }) => ({
      detail: `${cycle}: ${
        why === 'gone'
          ? `payroll has changed what was still to send${employeeCount ? `, by ${netAndGross(money)}` : ''}`
          : why === 'parted'
            ? `${netAndGross(money)} would be left in ${ofRun}, and what it cancels in ${year}`
            : `${netAndGross(money)} ${year ? `of plan year ${year} would go for ${ofRun}` : 'that nobody asked for'}`
      }`,
      neverHolds:
        why === 'unasked' && !changesAgain && tieOut.verdict === 'tied' && tieOut.news.accounts === 0,
      employees: { employeeCount, employeeIds },
    }));

export const heldByVendor = ({ unaccounted = [] }: Draft): Found[] =>
  unaccounted
    .filter(({ why }) => why === 'vendor-holds')
    .map(({ centsByGtn, grossCents, employeeCount, employeeIds }) => ({
      detail: `${vendorsWith(centsByGtn)}: ${dollars(grossCents)}`,
      neverHolds: false,
      employees: { employeeCount, employeeIds },
    }));
