// Concerns as every screen shows them: one entry for each cause.
import type { Concern } from '../../interface/types.js';
import { employeeList } from '../messages.js';
import { firstFew } from './forecast-words.js';

const MOST_EFFECTS = 4;
const MOST_NAMED = 3;

type Foldable = Pick<Concern, 'id' | 'lines' | 'causedBy' | 'asEffect'>;

/** Shortens the list of employee IDs that ends a line. */
export const withFewIds = (line: string): string =>
  line.replace(
    /Employees: ((?:\w+, )*\w+)(?: and (\d+) more)?(\.?)$/,
    (_, ids: string, more = '0', stop: string) => {
      const all = ids.split(', ');
      return `Employees: ${employeeList({ employeeIds: all.slice(0, MOST_NAMED), employeeCount: all.length + Number(more) })}${stop}`;
    },
  );

/** The causes, each with a line for whatever follows from it. A concern whose cause is not among these stands by itself. */
export function folded<C extends Foldable>(concerns: C[]): C[] {
  const ids = new Set(concerns.map(({ id }) => id));
  const effects = concerns.filter(({ causedBy }) => causedBy !== undefined && ids.has(causedBy));
  return concerns
    .filter((concern) => !effects.includes(concern))
    .map((cause) => {
      const own = effects.flatMap(({ causedBy, asEffect }) =>
        causedBy === cause.id && asEffect ? [`So ${asEffect}.`] : [],
      );
      return { ...cause, lines: [...cause.lines.map(withFewIds), ...firstFew(own, MOST_EFFECTS)] };
    });
}
