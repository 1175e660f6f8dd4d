// Refuses a second file or sheet that may hold a table's rows.
// Passing over it would lose them, and loading it would be a guess.
import { glanceAt, hasRowOf, headerIn, type Glance } from '../tables/glance.js';
import { TABLES, type Table } from '../tables/tables.js';
import type { Source } from './sources.js';

const JOIN_OR_REMOVE =
  'if they are parts of one table, join them into one, and otherwise take out the one that is not wanted';

const labelOf = ({ name, hidden }: Source): string => (hidden ? `${name} (a hidden sheet)` : name);

export const rivalProblem = (table: Table, chosen: Source, rival: Source): string =>
  `${labelOf(chosen)} and ${labelOf(rival)} are both for ${table.name}; ${JOIN_OR_REMOVE}`;

const requiredIn = ({ columns }: Table): number => columns.filter(({ required }) => required).length;
/** With this many required columns, other data hardly ever reads as a table's rows. */
const UNMISTAKABLE = 3;

/** `chosen` is the table's export, if it has one. What continues it has its columns in the same places. */
async function mayHoldRows(glance: Glance, table: Table, chosen?: Source): Promise<boolean> {
  const width = table.columns.length;
  const inOrder = { positions: [...table.columns.keys()], width };
  if (!chosen)
    return hasRowOf(glance, table, {
      ...inOrder,
      fewestFilled: Math.max(3, width / 2 + 1),
      despiteHeadings: false,
    });
  const mayReplaceHidden = chosen.hidden === true && glance[0]?.layout === 'sheet';
  return hasRowOf(glance, table, {
    ...(headerIn(await glanceAt(chosen.content), table) ?? inOrder),
    fewestFilled: width > 3 ? 3 : 2,
    despiteHeadings: mayReplaceHidden || requiredIn(table) >= UNMISTAKABLE,
  });
}

/** The refusal for a source that is named for no table, if it may hold the rows of one. */
export async function strayProblem(stray: Source, chosen: Map<Table, Source>): Promise<string | undefined> {
  const problem = (table: Table, sign: string): string => {
    const source = chosen.get(table);
    return source
      ? `${labelOf(stray)} has ${sign} ${table.name}, which ${labelOf(source)} is for; ${JOIN_OR_REMOVE}`
      : `${labelOf(stray)} has ${sign} ${table.name} but is not named for it; if it is that table's export, name it ${table.name}, and otherwise take it out`;
  };
  const glance = await glanceAt(stray.content);
  const headed = TABLES.find((table) => headerIn(glance, table));
  if (headed) return problem(headed, 'the columns of');

  // Several tables may take the same row. The one that asks most of it is the likeliest.
  const likeliestFirst = TABLES.toSorted((a, b) => requiredIn(b) - requiredIn(a));
  for (const table of likeliestFirst)
    if (await mayHoldRows(glance, table, chosen.get(table))) return problem(table, 'rows like those of');
  return undefined;
}
