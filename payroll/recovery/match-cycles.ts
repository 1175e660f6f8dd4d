// Which cycles did a file carry? Nothing in it says so, but they must add up to it for every employee.
import type { Cents } from '../../interface/types.js';

/** Cents by employee ID and GTN, as `000050001/226`. */
export type Amounts = Map<string, Cents>;

/** Every choice among this many is tried. Any further ones, as long hold-backs leave, go with the last of them. */
export const MOST_CANDIDATES = 16;

const employeeOf = (key: string): string => key.slice(0, -4);

/**
 * Returns the places of the cycles, of which the earlier ones are preferred, and those who are owed on them and are
 * not in the file at all. They were held back, as long as they are few.
 */
export function matchCycles(
  carried: Amounts,
  inFile: Set<string>,
  cycles: Amounts[],
): { taken: number[]; heldBack: string[] } | undefined {
  const sum = (amounts: Amounts): Cents =>
    [...amounts].reduce((total, [key, cents]) => total + (inFile.has(employeeOf(key)) ? cents : 0), 0);
  const [wanted, totals] = [sum(carried), cycles.map(sum)];
  for (let choice = 0; choice < 2 ** Math.min(cycles.length, MOST_CANDIDATES); choice++) {
    const taken = cycles.map((_, at) => at).filter((at) => choice & (1 << Math.min(at, MOST_CANDIDATES - 1)));
    if (taken.reduce((total, at) => total + totals[at]!, 0) !== wanted) continue;
    const rest = new Map(carried);
    for (const at of taken)
      for (const [key, cents] of cycles[at]!) rest.set(key, (rest.get(key) ?? 0) - cents);
    const unmatched = [
      ...new Set([...rest].filter(([, cents]) => cents !== 0).map(([key]) => employeeOf(key))),
    ];
    if (unmatched.length <= Math.max(3, inFile.size / 10) && !unmatched.some((id) => inFile.has(id)))
      return { taken, heldBack: unmatched.toSorted() };
  }
  return undefined;
}
