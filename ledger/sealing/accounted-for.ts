// The one check on what a draft carries. Every amount must be new, left on purpose, or asked for by a pending
// correction, and must go for the plan year that belongs to it. What goes again must not be with the vendor already.
// A run, a preview and a forecast all ask here.
import type { Queryable } from '../../database/connection.js';
import { cycleName } from '../../payroll/cycles.js';
import { gtnsOf, programsOtherThan } from '../../payroll/plans.js';
import type { Unaccounted } from '../../payroll/review/facts.js';
import { allOf, entriesOf, exceptGtns, less, tally, without, type Entries } from '../amounts/entries.js';
import { bookingsIn } from '../amounts/owed.js';
import { underCurrentIds } from '../amounts/ssns.js';
import { askedIn, unasked } from '../cycles/corrections.js';
import { apartFromLeft, listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { compareKept } from '../statements/differences.js';
import { heldByVendors, type Leaving } from '../statements/held-by-vendors.js';
import type { DraftRun, Owed } from './draft.js';

/** The plan years, other than the run's, that money of the cycle belongs to, unless the run was told to change them. */
function otherYears(cycle: Cycle, { plan, options, replacement }: Owed): number[] {
  const { year } = plan.spec;
  const own = [cycle.planYear, ...cycle.corrections.flatMap((part) => part.year ?? [])];
  return [...new Set(own)].filter(
    (its) => its !== year && !replacement?.year && !(options.includePriorYear && its < year),
  );
}

/** A first sending, or only what payroll has changed since, is money that no vendor was ever meant to have. */
const sendsAgain = ({ standing, booked, heldBack, corrections }: Cycle): boolean =>
  standing !== 'unsent' &&
  (!booked || heldBack.length > 0 || corrections.some(({ kind }) => kind !== 'reprocess'));

export async function unaccountedFor(tx: Queryable, draft: DraftRun, owed: Owed): Promise<Unaccounted[]> {
  const { period, recordTypes: rule } = owed.options;
  const only = owed.replacement?.only;
  const unsentGtns = programsOtherThan(only ? [only] : owed.plan.vendors).flatMap(gtnsOf);
  const inFiles = (entries: Entries): Entries =>
    exceptGtns(without(underCurrentIds(entries), draft.heldBack), unsentGtns);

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
    if (sendsAgain(cycle)) again.push(entries);
    // A replacement says again what the files that it replaces said.
    const added = less(entries, entriesOf(own));
    const [year] = otherYears(cycle, owed);
    if (year && (await report({ why: 'other-year', cycle: cycleName(cycle), year }, inFiles(added))))
      continue;
    const notShown = apartFromLeft(inFiles(less(added, askedIn(cycle.corrections))), cycle);
    const rest = unasked(notShown, cycle, rule, period.id);
    if (rest) await report({ why: 'unasked', cycle: cycleName(cycle) }, rest);
  }
  const statements = again.length > 0 ? await compareKept(tx, await listCycles(tx)) : [];
  if (statements.length > 0)
    await report({ why: 'vendor-holds' }, heldByVendors(statements, inFiles(allOf(again)), replaced));
  return found;
}
