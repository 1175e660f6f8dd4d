// A file has one amount for each employee, and the ledger has one for each cycle. This divides the one among the others.
import type { Cents } from '../../interface/types.js';

export type ByEmployee = Map<string, Cents>;

const total = (amounts: Iterable<Cents>): Cents => [...amounts].reduce((sum, cents) => sum + cents, 0);

/** The search doubles with each change, so it looks at no more than this many. */
const MOST_SEARCHED = 16;

/** Employees whose changes add up to `wanted`, or none. */
function explaining(changes: [employeeId: string, cents: Cents][], wanted: Cents): string[] {
  const bySum = new Map<Cents, string[]>([[0, []]]);
  for (const [employeeId, cents] of changes.slice(0, MOST_SEARCHED))
    for (const [sum, employeeIds] of Array.from(bySum))
      if (!bySum.has(sum + cents)) bySum.set(sum + cents, [...employeeIds, employeeId]);
  return bySum.get(wanted) ?? [];
}

/**
 * `guesses` are each cycle's amounts as payroll has them now, and `totals` what each cycle carried in all. Returns
 * amounts by cycle that add up to `carried` for every employee. What payroll has changed since goes to the cycle
 * whose total it explains exactly, or else first to the cycles whose totals show such a change.
 */
export function apportion(carried: ByEmployee, guesses: ByEmployee[], totals: Cents[]): ByEmployee[] {
  const cycles = guesses.map((guess, at) => {
    const amounts: ByEmployee = new Map([...guess].filter(([employeeId]) => carried.has(employeeId)));
    return { amounts, lacking: (totals[at] ?? 0) - total(amounts.values()) };
  });
  const restOf = (employeeId: string): Cents =>
    carried.get(employeeId)! - total(cycles.map(({ amounts }) => amounts.get(employeeId) ?? 0));
  const give = (cycle: (typeof cycles)[number], employeeId: string, share: Cents): void => {
    cycle.amounts.set(employeeId, (cycle.amounts.get(employeeId) ?? 0) + share);
    cycle.lacking -= share;
  };
  const changed = [...carried.keys()].filter((employeeId) => restOf(employeeId) !== 0);

  for (const cycle of cycles) {
    const own = changed.filter((employeeId) => cycle.amounts.has(employeeId) && restOf(employeeId) !== 0);
    const changes = own.map((employeeId): [string, Cents] => [employeeId, restOf(employeeId)]);
    for (const employeeId of explaining(changes, cycle.lacking)) give(cycle, employeeId, restOf(employeeId));
  }
  for (const employeeId of changed) {
    const ownFirst = cycles.toSorted(
      (a, b) => Number(b.amounts.has(employeeId)) - Number(a.amounts.has(employeeId)),
    );
    for (const cycle of ownFirst) {
      const rest = restOf(employeeId);
      if (rest * cycle.lacking > 0)
        give(cycle, employeeId, Math.sign(rest) * Math.min(Math.abs(rest), Math.abs(cycle.lacking)));
    }
    if (ownFirst[0] && restOf(employeeId) !== 0) give(ownFirst[0], employeeId, restOf(employeeId));
  }
  return cycles.map(({ amounts }) => amounts);
}
