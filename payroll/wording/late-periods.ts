const MOST_LISTED = 3;

export interface NeverRan {
  oldest: string;
  line: string;
}

/** Periods since a cut-over can be late by the hundred. More than three that never ran become one sentence. */
export function sumUpNeverRan<P extends { period: string; state: string; late: boolean }>(
  periods: P[],
): { listed: P[]; neverRan?: NeverRan } {
  const neverRan = ({ state, late }: P): boolean => state === 'not run' && late;
  const ids = periods.filter(neverRan).map(({ period }) => period);
  if (ids.length <= MOST_LISTED) return { listed: periods };
  return {
    listed: periods.filter((period) => !neverRan(period)),
    neverRan: {
      oldest: ids[0]!,
      line: `${ids.length} periods from ${ids[0]} to ${ids.at(-1)} are late, and never ran here`,
    },
  };
}
