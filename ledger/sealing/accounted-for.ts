// The one check on what a draft carries. Every amount must be new, left on purpose, or asked for by a pending
// correction, and must go for the plan year that belongs to it. A run, a preview and a forecast all ask here.
import type { Queryable } from '../../database/connection.js';
import { cycleName } from '../../payroll/cycles.js';
import { gtnsOf, programsOtherThan } from '../../payroll/plans.js';
import type { Unaccounted } from '../../payroll/review/facts.js';
import { entriesOf, exceptGtns, less, tally, without, type Entries } from '../amounts/entries.js';
import { bookingsIn } from '../amounts/owed.js';
import { underCurrentIds } from '../amounts/ssns.js';
import { askedIn, unasked } from '../cycles/corrections.js';
import { apartFromLeft, type Cycle } from '../cycles/stored-cycles.js';
import type { DraftRun, Owed } from './draft.js';

/** The plan years, other than the run's, that money of the cycle belongs to, unless the run was told to change them. */
function otherYears(cycle: Cycle, { plan, options, replacement }: Owed): number[] {
  const { year } = plan.spec;
  const own = [cycle.planYear, ...cycle.corrections.flatMap((part) => part.year ?? [])];
  return [...new Set(own)].filter(
    (its) => its !== year && !replacement?.year && !(options.includePriorYear && its < year),
  );
}

export async function unaccountedFor(tx: Queryable, draft: DraftRun, owed: Owed): Promise<Unaccounted[]> {
  const { period, recordTypes: rule } = owed.options;
  const only = owed.replacement?.only;
  const unsentGtns = programsOtherThan(only ? [only] : owed.plan.vendors).flatMap(gtnsOf);
  const inFiles = (entries: Entries): Entries =>
    exceptGtns(without(underCurrentIds(entries), draft.heldBack), unsentGtns);

  const found: Unaccounted[] = [];
  async function report(cycle: Cycle, entries: Entries, year?: number): Promise<boolean> {
    const { centsByGtn: _byGtn, ...whose } = await tally(tx, entries);
    if (whose.employeeCount > 0) found.push({ cycle: cycleName(cycle), year, ...whose });
    return whose.employeeCount > 0;
  }

  for (const { cycle, entries } of draft.cycles) {
    // A replacement says again what the files that it replaces said.
    const added = less(entries, entriesOf(bookingsIn(cycle, period.id)));
    const [otherYear] = otherYears(cycle, owed);
    if (otherYear && (await report(cycle, inFiles(added), otherYear))) continue;
    const notShown = apartFromLeft(inFiles(less(added, askedIn(cycle.corrections))), cycle);
    const rest = unasked(notShown, cycle, rule, period.id);
    if (rest) await report(cycle, rest);
  }
  return found;
}
