// The findings that somebody else may have sent the money. Each returns the figures of what it found.
import { cycleName } from '../cycles.js';
import { addDays, campusTime, yearOf } from '../dates.js';
import { contradicts, straddles, wasMainframes } from '../hand-over.js';
import {
  DEFAULT_DECEMBER_RUN_DAY,
  parsePeriod,
  periodScheduledBy,
  periodsRunFrom,
  runDayOf,
  type Period,
} from '../periods.js';
import { firstFew } from '../wording/forecast-words.js';
import type { Draft, Found, TakenCycle } from './facts.js';

const MOST_LISTED = 6;

/** Never sent, and no operator has said that the vendors lack it. */
const inDoubt = ({ taken }: Draft): TakenCycle[] =>
  taken.filter(({ standing, now }) => standing === 'unsent' && now.employees > 0);

/** The first period that could have carried a cycle, and of which there is no record here. */
function couldHaveCarried(
  cycle: TakenCycle,
  { period, history: { periodsRun, handOver } }: Draft,
): Period | undefined {
  const firstRun = periodsRun.map((id) => runDayOf(parsePeriod(id))).toSorted()[0];
  const hasCutOver = handOver.paidBefore !== null || handOver.table !== null;
  const isS3 = ({ id }: Period): boolean => id.endsWith('S3');
  function couldTake(earlier: Period): boolean {
    if (!isS3(earlier) && earlier.from <= cycle.checkDate && cycle.checkDate <= earlier.to) return true;
    // A cycle goes once it is computed, which may be a period before it is paid.
    if (cycle.endDate > earlier.to) return false;
    const wasLive = firstRun !== undefined && firstRun < runDayOf(earlier);
    // The mainframe's S3 takes every cycle, and ours only the new year's.
    return wasLive ? !isS3(earlier) || yearOf(cycle.checkDate) === earlier.reportingYear : hasCutOver;
  }

  const ours = runDayOf(parsePeriod(period));
  const [first, last] = [cycle.endDate, cycle.checkDate].toSorted();
  // S3 runs three days before the day that it is dated.
  for (const earlier of periodsRunFrom(addDays(first!, -3))) {
    const isOver = earlier.from > last! && firstRun === undefined && !hasCutOver;
    if (runDayOf(earlier) >= ours || isOver) return undefined;
    if (!periodsRun.includes(earlier.id) && !wasMainframes(earlier, handOver) && couldTake(earlier))
      return earlier;
  }
  return undefined;
}

export function skippedPeriods(draft: Draft): Found[] {
  // Whoever moves a file to another plan year has named the money that it is to carry.
  if (draft.replacing && draft.year !== parsePeriod(draft.period).reportingYear) return [];
  const skipped = inDoubt(draft).flatMap((cycle) => {
    const earlier = couldHaveCarried(cycle, draft)?.id;
    return earlier
      ? [{ earlier, line: `${cycleName(cycle)}, paid ${cycle.checkDate}, may have gone with ${earlier}` }]
      : [];
  });
  if (skipped.length === 0) return [];
  const more = skipped.length > MOST_LISTED ? [`${skipped.length - MOST_LISTED} more`] : [];
  const detail = [...skipped.slice(0, MOST_LISTED).map(({ line }) => line), ...more].join('; ');
  const isWaiting = skipped.every(({ earlier }) => draft.history.periodsWaiting?.includes(earlier));
  const text = isWaiting ? "That period's own run is held. Finish that first, then retry." : undefined;
  return [{ detail, neverHolds: false, text }];
}

export function straddlingCutOver(draft: Draft): string[] {
  const { paidBefore, table } = draft.history.handOver;
  // A table from before that date says nothing of the mainframe's later runs.
  if (!paidBefore || (table && table.through >= paidBefore)) return [];
  return inDoubt(draft)
    .filter((cycle) => straddles(cycle, paidBefore))
    .map(
      (cycle) => `${cycleName(cycle)}, paid ${cycle.checkDate}, ended before the cut-over on ${paidBefore}`,
    );
}

export const missedStart = ({ missedAt, replacing }: Draft): string[] =>
  missedAt && !replacing ? [`it was due to start at ${campusTime(new Date(missedAt))} Pacific`] : [];

export function notInTable({ taken, history: { handOver } }: Draft): string[] {
  const { table } = handOver;
  if (!table) return [];
  const last = periodScheduledBy(table.through, DEFAULT_DECEMBER_RUN_DAY).id;
  const isInDoubt = (cycle: TakenCycle): boolean =>
    cycle.standing === 'unsent'
      ? contradicts(cycle, table)
      : !cycle.sent && (table.doubted ?? []).includes(cycleName(cycle));
  const lines = taken
    .filter((cycle) => cycle.now.employees > 0 && isInDoubt(cycle))
    .map((cycle) => `${cycleName(cycle)}, paid ${cycle.checkDate}`);
  return lines.length > 0
    ? [`${firstFew(lines, MOST_LISTED).join('; ')}. The mainframe's last run was ${last}`]
    : [];
}
