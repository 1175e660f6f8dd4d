// A file has one amount for each employee, and the ledger has one for each cycle. This divides the one among the others.
import type { Cents } from '../../interface/types.js';

export type ByEmployee = Map<string, Cents>;

const total = (amounts: Iterable<Cents>): Cents => [...amounts].reduce((sum, cents) => sum + cents, 0);

/**
 * `guesses` are each cycle's amounts as payroll has them now, and `totals` what each cycle carried in all. Returns
 * amounts by cycle that add up to `carried` for every employee. What payroll has changed since goes first to the
 * cycles whose totals show that change.
 */
export function apportion(carried: ByEmployee, guesses: ByEmployee[], totals: Cents[]): ByEmployee[] {
  const cycles = guesses.map((guess, at) => {
    const amounts: ByEmployee = new Map([...guess].filter(([employeeId]) => carried.has(employeeId)));
    return { amounts, lacking: (totals[at] ?? 0) - total(amounts.values()) };
  });
  for (const [employeeId, cents] of carried) {
    let rest = cents - total(cycles.map(({ amounts }) => amounts.get(employeeId) ?? 0));
    if (rest === 0) continue;
    const ownFirst = cycles.toSorted(
      (a, b) => Number(b.amounts.has(employeeId)) - Number(a.amounts.has(employeeId)),
    );
    const give = (cycle: (typeof cycles)[number], share: Cents): void => {
      cycle.amounts.set(employeeId, (cycle.amounts.get(employeeId) ?? 0) + share);
      cycle.lacking -= share;
      rest -= share;
    };
    for (const cycle of ownFirst)
      if (rest * cycle.lacking > 0)
        give(cycle, Math.sign(rest) * Math.min(Math.abs(rest), Math.abs(cycle.lacking)));
    if (ownFirst[0] && rest !== 0) give(ownFirst[0], rest);
  }
  return cycles.map(({ amounts }) => amounts);
}
