// Ties the known cycles to payroll's year-to-date balances. pppdbl has no date, so which year its balances are of, and
// whether they are as new as the cycles, is told by what they agree with.
import { queryOne, type Queryable } from '../../database/connection.js';
import type { IsoDate, TieOut } from '../../interface/types.js';
import { hasDoubtfulDate, isDue, sameCycle } from '../../payroll/cycles.js';
import { monthOf, yearOf } from '../../payroll/dates.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { forYear, isMany, mostAgree, notTied } from '../../payroll/review/balance-rules.js';
import { payrollOf } from '../amounts/deductions.js';
import { allOf, entriesOf, figuresOf, negated, without, type Entries } from '../amounts/entries.js';
import {
  acceptGaps,
  BALANCES,
  countGaps,
  hasBalances,
  keepGaps,
  type Comparison,
  type GapCounts,
  type Sides,
} from '../amounts/gaps.js';
import { bookingsOf, differenceEntries, outstandingEntries } from '../amounts/owed.js';
import { listCycles, type Cycle } from '../cycles/stored-cycles.js';
import type { DraftCycle, DraftRun } from './draft.js';

export type SealedComparison = Comparison & {
  snapshotId: string;
  /** The latest comparison of a period that still stands. A void period's cycles have not gone, so its gaps are news again. */
  standing: { snapshotId: string; digest: string } | null;
};

/** The latest of each year. */
export async function sealedComparisons(db: Queryable): Promise<SealedComparison[]> {
  const rows = await db.query<{ snapshotId: string; comparison: Comparison; stands: boolean }>(
    `select id as "snapshotId", details -> 'comparison' as comparison,
            period in (select period from fsa.snapshot where state = 'live' and period is not null) as stands
     from fsa.snapshot where state <> 'draft' and details ? 'comparison' order by sealed_at`,
  );
  return [...new Map(rows.map((row) => [row.comparison.year, row])).values()].map(
    ({ snapshotId, comparison }) => {
      const last = rows.findLast((row) => row.stands && row.comparison.year === comparison.year);
      const standing = last ? { snapshotId: last.snapshotId, digest: last.comparison.digest } : null;
      return { ...comparison, snapshotId, standing };
    },
  );
}

/** A cycle's deductions. For one that is known to agree with the ledger, the ledger is quicker to read. */
export function deductionsOf(cycle: Cycle, rule: RecordTypeRule, mayDiffer = cycle.mayDiffer): Entries {
  const booked = entriesOf(bookingsOf(cycle));
  if (!cycle.present) return allOf([booked, without(outstandingEntries(cycle, rule), [''])]);
  return cycle.standing === 'sent' && !mayDiffer ? booked : payrollOf(cycle, rule);
}

/** The known cycles of a year from a check date on, in the order of their checks. */
export const paidIn = (cycles: Cycle[], year: number, from = ''): Cycle[] =>
  cycles
    .filter(
      ({ present, booked, checkDate }) =>
        (present || booked) && yearOf(checkDate) === year && checkDate >= from,
    )
    .toSorted((a, b) => a.checkDate.localeCompare(b.checkDate));

/**
 * What the cycles have gained since `last` compared them. Only those count that were paid by the end of the period in
 * which the gaps were accepted, since no gap can stand for a later one.
 */
export async function loadedSince(
  db: Queryable,
  last: SealedComparison,
  cycles: Cycle[],
  deductions: (cycle: Cycle) => Entries,
): Promise<Entries> {
  // Gaps are accepted by every comparison that is not trusted, or else by the first.
  const { paidBy } = await queryOne<{ paidBy: IsoDate }>(
    db,
    `select greatest(details #>> '{comparison,to}', details #>> '{spec,to}') as "paidBy"
     from fsa.snapshot where state <> 'draft' and details #> '{comparison,year}' = $1
     order by case when details #> '{comparison,trusted}' = 'false' then sealed_at end desc nulls last, sealed_at limit 1`,
    [last.year],
  );
  const bookedThen = await db.query<{ id: number; cycleId: number }>(
    `select b.id, b.cycle_id as "cycleId" from fsa.booking b join fsa.snapshot s on s.id = b.snapshot_id
     where s.id = $1 or (s.state = 'live' and s.sealed_at < (select sealed_at from fsa.snapshot where id = $1))`,
    [last.snapshotId],
  );
  return allOf(
    cycles
      .filter(({ checkDate }) => checkDate <= paidBy)
      .flatMap((cycle) => {
        const then = bookedThen.filter(({ cycleId }) => cycleId === cycle.id).map(({ id }) => id);
        // It was loaded by then, and the ledger cannot say with what.
        if (then.length === 0 && last.unbooked?.some((id) => id === cycle.id)) return [];
        return [deductions(cycle), negated(entriesOf(then))];
      }),
  );
}

export interface Tie {
  tieOut: TieOut;
  /** Absent if the balances cannot be compared with the cycles. */
  compared?: { sides: Sides; counts: GapCounts; comparison: Comparison };
}

export async function tieOut(
  tx: Queryable,
  cycles: Cycle[],
  deductions: (cycle: Cycle) => Entries,
): Promise<Tie> {
  if (!(await hasBalances(tx))) return { tieOut: notTied('no-balances') };
  const latest = cycles
    .filter((cycle) => (cycle.present || cycle.booked) && !hasDoubtfulDate(cycle))
    .reduce((last, { checkDate }) => (checkDate > last ? checkDate : last), '');
  if (!latest) return { tieOut: notTied('never-agreed') };
  const sealed = await sealedComparisons(tx);
  const wasTrusted = sealed.some(({ trusted }) => trusted);

  async function compare(year: number, leaveOut = 0) {
    const last = sealed.find((other) => other.year === year);
    const own = paidIn(cycles, year, last?.from);
    const taken = own.slice(0, own.length - leaveOut);
    const earlier = paidIn(cycles, year).filter((cycle) => !own.includes(cycle));
    const sides: Sides = {
      year,
      balances: BALANCES,
      known: allOf(taken.map(deductions)),
      earlier: allOf(earlier.map(deductions)),
      reportedBy: last?.standing?.snapshotId,
      isFirst: !last && !wasTrusted,
    };
    const counts = await countGaps(tx, sides);
    if (!last || counts.filled === 0) return { year, last, own, sides, counts };
    sides.loadedSince = await loadedSince(tx, last, taken, deductions);
    return { year, last, own, sides, counts: await countGaps(tx, sides) };
  }
  type Compared = Awaited<ReturnType<typeof compare>>;

  /** They are what the last run had, or they agree once the newest cycles are left out. */
  async function isOlder({
    year,
    last,
    own,
    counts: { digest, netCents, news, accounts },
  }: Compared): Promise<boolean> {
    if (digest === last?.standing?.digest) return true;
    let [leaveOut, excess] = [0, -netCents];
    for (const cycle of own.toReversed()) {
      if (excess <= 0) break;
      const { cents } = await figuresOf(tx, deductions(cycle));
      if (Math.abs(excess - cents) > excess) break;
      excess -= cents;
      leaveOut++;
    }
    if (excess === -netCents) return false;
    const then = (await compare(year, leaveOut)).counts.news.accounts;
    return then === 0 || (isMany(news.accounts, accounts) && !isMany(then, accounts));
  }

  // Payroll sets its balances to zero at the turn of the year, on a day that we do not know.
  let best = await compare(yearOf(latest));
  const neighbour = { 1: best.year - 1, 12: best.year + 1 }[monthOf(latest)];
  if (neighbour && best.counts.news.accounts > 0) {
    const other = await compare(neighbour);
    const isPossible = neighbour > best.year || other.own.length > 0;
    if (isPossible && Math.abs(other.counts.netCents) < Math.abs(best.counts.netCents)) best = other;
  }
  const { year, last, own, sides, counts } = best;
  const { accounts, differing, withGap, digest, balanceCents } = counts;
  if (own.length === 0) return { tieOut: notTied('another-year', year) };

  // Gaps that stay as they were prove something only if money has moved meanwhile.
  const hasMoved =
    last !== undefined && Math.abs(balanceCents - last.balanceCents) > Math.abs(balanceCents) / 100;
  const trusted = wasTrusted || mostAgree(withGap, accounts) || (hasMoved && mostAgree(differing, accounts));
  if ((trusted || !last) && counts.news.accounts > 0 && (await isOlder(best)))
    return { tieOut: notTied('older-balances', year) };

  // Balances that are trusted at a year's first comparison show that the year is loaded, so no gap is accepted.
  const from = last?.from ?? (trusted ? `${year}-01-01` : own[0]!.checkDate);
  const comparison = {
    year,
    trusted,
    from,
    to: own.at(-1)!.checkDate,
    digest,
    balanceCents,
    differing: trusted ? differing : 0,
    unbooked: own.flatMap(({ id, booked }) => (booked ? [] : (id ?? []))),
  };
  const compared = { sides, counts, comparison };
  if (!trusted) return { tieOut: { ...notTied('never-agreed', year), accepted: withGap }, compared };
  const verdict = isMany(counts.news.accounts, accounts) ? 'differs' : 'tied';
  return {
    tieOut: { verdict, year, accounts, differing, accepted: counts.resting, news: counts.news },
    compared,
  };
}

/** As a run of one plan year sees it. */
export async function tieOutDraft(tx: Queryable, draft: DraftRun, rule: RecordTypeRule): Promise<Tie> {
  const tie = await tieOut(tx, await listCycles(tx), (cycle) => {
    const taken = cycle.present && draft.cycles.find((other) => sameCycle(other.cycle, cycle));
    return taken ? taken.whole : deductionsOf(cycle, rule);
  });
  const own = forYear(tie.tieOut, draft.spec.year);
  return own === tie.tieOut ? tie : { tieOut: own };
}

/**
 * Stores the comparison with a draft, to count once the draft is sealed. A gap that it reports is not raised again, so
 * it reports none that could come from money which this draft leaves behind.
 */
export async function keepComparison(
  tx: Queryable,
  snapshotId: string,
  { compared }: Tie,
  draft: DraftRun,
  rule: RecordTypeRule,
): Promise<Comparison | undefined> {
  if (!compared) return undefined;
  const { sides, counts, comparison } = compared;
  if (!comparison.trusted) {
    if (counts.differing + counts.closed > 0) await acceptGaps(tx, snapshotId, sides);
    return comparison;
  }
  const own = counts.news.accounts > 0 ? paidIn(await listCycles(tx), comparison.year, comparison.from) : [];
  const taken = (cycle: Cycle): DraftCycle | undefined =>
    draft.cycles.find((other) => sameCycle(other.cycle, cycle));
  // Anyone may be missing from a cycle that has not gone.
  if (own.some((cycle) => isDue(cycle) && cycle.standing !== 'held-back' && !taken(cycle))) return undefined;
  const changed = own.filter((cycle) => cycle.present && cycle.booked && cycle.mayDiffer);
  const unsent = changed
    .filter((cycle) => !taken(cycle) || taken(cycle)!.carriedOver)
    .map((cycle) => differenceEntries(cycle, rule));
  await keepGaps(tx, snapshotId, sides, counts, allOf(unsent));
  return comparison;
}
