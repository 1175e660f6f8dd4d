// The one check on what a draft carries. Every amount must be new, left on purpose, or asked for by a pending
// correction, and must go for the plan year that belongs to it. What goes again must not be with the vendor already.
// A run, a preview and a forecast all ask here.
import type { Queryable } from '../../database/connection.js';
import type { Gtn } from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import type { Unaccounted } from '../../payroll/review/facts.js';
import {
  allOf,
  asEntries,
  entriesOf,
  entriesWhere,
  exceptGtns,
  figuresOf,
  HAS_MONEY,
  less,
  perGtn,
  tally,
  without,
  type Entries,
} from '../amounts/entries.js';
import { bookingsIn, bookingsOf } from '../amounts/owed.js';
import { underCurrentIds } from '../amounts/ssns.js';
import { askedAndGone, askedIn, hasLostItsPayroll, unaskedIn } from '../cycles/corrections.js';
import { goneUnasked } from '../cycles/left-owed.js';
import { listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { compareKept } from '../statements/differences.js';
import { heldByVendors, type Leaving } from '../statements/held-by-vendors.js';
import { gtnsNotBuilt, type DraftRun, type Owed } from './draft.js';

/**
 * The other plan years that some of the cycle's money belongs to, and that the run was not told to move it from.
 * `includePriorYear` does not move money from a year that still has a period to run.
 */
function otherYears(cycle: Cycle, { plan, options, replacement }: Owed): number[] {
  const { year } = plan.spec;
  const own = [cycle.planYear, ...cycle.corrections.flatMap((part) => part.year ?? [])];
  return [...new Set(own)].filter(
    (its) =>
      its !== year &&
      !replacement?.year &&
      !(options.includePriorYear && its < year && its !== plan.openYear),
  );
}

/** Those of `entries` that have the other sign than the same person's amount in `others`. */
function opposing(entries: Entries, others: Entries): Entries {
  const opposed = (gtn: Gtn): string =>
    `case when sign(own.cents_${gtn}) = -sign(other.cents_${gtn}) then own.cents_${gtn} end as cents_${gtn}`;
  return asEntries`select employee_id, ${perGtn(opposed)}
    from (${underCurrentIds(entries)}) own join (${underCurrentIds(others)}) other using (employee_id)`;
}

/** For each other plan year that has some of the cycle, the people whose refund and deposit would lie in different years. */
function partedByYear(
  cycle: Cycle,
  entries: Entries,
  { plan, options }: Owed,
): { year: number; parted: Entries }[] {
  const others = cycle.bookings.filter(({ period }) => period !== options.period.id);
  const inYear = (year: number): Entries =>
    entriesOf(others.filter((booking) => booking.year === year).map(({ id }) => id));
  const theirs = entriesWhere(
    allOf([entries, inYear(plan.spec.year)]),
    `employee_id in (select employee_id from (${entries}) moving where ${HAS_MONEY})`,
  );
  return [...new Set(others.map(({ year }) => year))]
    .filter((year) => year !== plan.spec.year)
    .map((year) => ({ year, parted: opposing(theirs, inYear(year)) }));
}

/** Those of `entries` whose person's money in the cycle a correction has dealt with, or is about to. */
function ofCorrected(entries: Entries, cycle: Cycle): Entries {
  const corrected = allOf([askedIn(cycle.corrections), entriesOf(bookingsOf(cycle).slice(1))]);
  return entriesWhere(
    entries,
    `employee_id in (select employee_id from (${underCurrentIds(entriesWhere(corrected, HAS_MONEY))}) corrected)`,
  );
}

export async function unaccountedFor(tx: Queryable, draft: DraftRun, owed: Owed): Promise<Unaccounted[]> {
  const { period, recordTypes: rule } = owed.options;
  const inFiles = (entries: Entries): Entries =>
    exceptGtns(without(underCurrentIds(entries), draft.heldBack), gtnsNotBuilt(owed));

  const found: Unaccounted[] = [];
  async function report(
    why: Pick<Unaccounted, 'why' | 'cycle' | 'year'>,
    entries: Entries,
  ): Promise<boolean> {
    const sum = await tally(tx, entries);
    if (sum.employeeCount > 0) found.push({ ...why, ...sum });
    return sum.employeeCount > 0;
  }

  const again: Entries[] = [];
  const replaced: Leaving[] = [];
  for (const { cycle, entries } of draft.cycles) {
    const own = bookingsIn(cycle, period.id);
    replaced.push(...own.map((booking) => ({ booking, entries: entriesOf([booking]) })));
    if (cycle.standing !== 'unsent') again.push(entries);
    const name = cycleName(cycle);
    const [year] = otherYears(cycle, owed);
    if (
      year &&
      (await report({ why: 'other-year', cycle: name, year }, inFiles(less(entries, entriesOf(own)))))
    )
      continue;
    for (const other of partedByYear(cycle, entries, owed))
      await report({ why: 'parted', cycle: name, year: other.year }, inFiles(other.parted));
    // The seal ends the cycle's corrections, even for people and vendors that these files leave out.
    const gone = askedAndGone(cycle, rule, period.id);
    if (gone) await report({ why: 'gone', cycle: name }, less(gone, inFiles(gone)));

    const rest = unaskedIn(entries, cycle, period.id, rule);
    if (rest && (await report({ why: 'unasked', cycle: name }, inFiles(rest))))
      found.at(-1)!.changesAgain = (await figuresOf(tx, ofCorrected(inFiles(rest), cycle))).employees > 0;
    else if (cycle.booked && (await hasLostItsPayroll(tx, cycle, rule, period.id)))
      found.push({ why: 'gone', cycle: name, ...(await tally(tx, allOf([]))) });
  }
  // What was left of an earlier plan year is in no draft.
  const cycles = await listCycles(tx);
  for (const cycle of owed.replacement ? owed.plan.cycles : cycles) {
    const gone = goneUnasked(cycle, rule);
    if (gone) await report({ why: 'gone', cycle: cycleName(cycle) }, gone);
  }
  const statements = again.length > 0 ? await compareKept(tx, cycles) : [];

  if (statements.length > 0)
    await report({ why: 'vendor-holds' }, heldByVendors(statements, inFiles(allOf(again)), replaced));
  return found;
}
