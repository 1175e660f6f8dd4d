// Which of the audit table's entries belong in a plan year's books.
import { auditTrail, type AuditEntry } from '../database/audit.js';
import type { Queryable } from '../database/connection.js';
import { yearsOf } from '../ledger/accounts/postings.js';
import type { Cycle } from '../ledger/cycles/stored-cycles.js';
import type { Snapshot } from '../ledger/sealing/revisions.js';
import { campusDate, yearOf } from '../payroll/dates.js';
import { parsePeriod, PERIOD_PATTERN } from '../payroll/periods.js';
import { namedBy } from '../payroll/plans.js';
import { namesCycle, planYearsIn } from './audit-facts.js';

/**
 * An entry belongs to the years of the period, file, cycle or plan year that it names. One that names none belongs to
 * the calendar year in which it was made, and to the plan year that was being sent then. So none is in no year's books.
 */
export async function auditTrailOfYear(
  tx: Queryable,
  year: number,
  cycles: Cycle[],
  revisions: Snapshot[],
): Promise<AuditEntry[]> {
  const bySeal = revisions.toSorted((a, b) => a.sealedAt!.localeCompare(b.sealedAt!));

  function yearsOfPeriod(period: string): number[] {
    const sealed = revisions.filter((revision) => revision.period === period);
    return sealed.length > 0 ? sealed.map(({ spec }) => spec.year) : [parsePeriod(period).reportingYear];
  }

  function yearsNamed(entry: AuditEntry): number[] {
    const { subject } = entry;
    const named = planYearsIn(entry);
    if (named.length > 0) return named;
    const period = PERIOD_PATTERN.test(subject) ? subject : namedBy(subject)?.period.id;
    if (period) return yearsOfPeriod(period);

    return cycles
      .filter(
        (cycle) => namesCycle(entry, cycle) || cycle.bookings.some(({ settles }) => settles === subject),
      )
      .flatMap(yearsOf);
  }

  return (await auditTrail(tx, null)).filter((entry) => {
    const named = yearsNamed(entry);
    if (named.length > 0) return named.includes(year);
    const then = bySeal.findLast(({ sealedAt }) => sealedAt! <= entry.at) ?? bySeal[0];
    return yearOf(campusDate(new Date(entry.at))) === year || (then?.spec.year ?? year) === year;
  });
}
