// Whether something that is not named for a table may hold its rows, judged by its first lines.
import { cleanCell } from './clean-cell.js';
import { detectEncoding, readText, type ByteSource } from './decode.js';
import { looksEbcdic } from '../../payroll/records/ebcdic.js';
import type { Conventions } from './cells.js';
import { columnName, filledCells, type Reading } from './header.js';
import type { Table } from './tables.js';
import { readingsOf, withoutStatement } from './text-rows.js';
import type { SheetSource } from './workbook/sheet.js';

const LINES = 200;

/** The first lines, cut into cells in every way that the loader knows. */
export type Glance = Reading[];

export async function firstChunk(bytes: ByteSource): Promise<Buffer> {
  for await (const chunk of bytes()) return chunk;
  return Buffer.alloc(0);
}

/** Faults in the text do not stop it, since a faulty export is an export still. */
export async function glanceAt(
  content: { bytes: ByteSource; encoding?: string } | { sheet: SheetSource },
): Promise<Glance> {
  if ('sheet' in content) {
    const lines: string[][] = [];
    const numbers: number[] = [];
    for await (const block of content.sheet()) {
      numbers.push(...block.lines);
      if (lines.push(...block.rows) >= LINES) break;
    }
    return [{ layout: 'sheet', lines, numbers }];
  }
  const head = await firstChunk(content.bytes);
  const start: ByteSource = async function* () {
    yield head;
  };
  // Column names and digits are the same in all the code pages of one family.
  const encoding =
    content.encoding ??
    (await detectEncoding(start, looksEbcdic(head.subarray(0, 4096)) ? 'cp037' : 'latin1'));
  let text = '';
  for await (const piece of readText(start(), encoding)) text += piece;
  return [...readingsOf(withoutStatement(text.split('\n', LINES)))];
}

export const isEmpty = (glance: Glance): boolean =>
  glance.every(({ lines }) => lines.every((cells) => filledCells(cells) === 0));

/** Where a table's columns stand, among how many. */
export interface Places {
  positions: number[];
  width: number;
}

/** Undefined if no line names all of the table's columns. */
export function headerIn(glance: Glance, { columns }: Table): Places | undefined {
  for (const cells of glance.flatMap(({ lines }) => lines)) {
    if (cells.length < columns.length) continue;
    const names = cells.map(columnName);
    const positions = columns.map(({ name }) => names.indexOf(name));
    if (!positions.includes(-1)) return { positions, width: cells.length };
  }
  return undefined;
}

const SPELLINGS: Conventions[] = [
  { dateOrder: () => 'mdy', decimalMark: () => '.', unit: () => 'cents' },
  { dateOrder: () => 'dmy', decimalMark: () => ',', unit: () => 'cents' },
];

export interface Likeness extends Places {
  /** How many of the table's columns a row must fill. */
  fewestFilled: number;
  /** Whether rows count that stand under headings of their own, as those of a summary do. */
  despiteHeadings: boolean;
}

/** Whether one of the lines would load as a row of the table. */
export function hasRowOf(glance: Glance, { columns }: Table, likeness: Likeness): boolean {
  const { positions, width, fewestFilled, despiteHeadings } = likeness;
  return glance.some(({ layout, lines }) => {
    // Cut at its blanks, any sentence that starts with a number could pass for a row.
    if (layout === 'aligned' && !despiteHeadings) return false;
    let widestHeading = 0;
    return lines.some((line) => {
      const cells = positions.map((at) => line[at] ?? '');
      const filled = filledCells(cells);
      if (!/\d/.test(cells[0]!)) {
        if (!despiteHeadings) widestHeading = Math.max(widestHeading, filled);
        return false;
      }
      const loads = (spelling: Conventions): boolean =>
        columns.every((column, at) => typeof cleanCell(cells[at]!, column, spelling) === 'string');
      const fits = layout === 'delimited' ? line.length === width : line.length <= width;
      return fits && filled >= fewestFilled && filled > widestHeading && SPELLINGS.some(loads);
    });
  });
}
