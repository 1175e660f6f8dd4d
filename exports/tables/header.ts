import { UnreadableFile } from './problems.js';

export const MAX_TITLE_LINES = 50;

export interface Header {
  layout: 'delimited' | 'aligned' | 'sheet';
  /** The separator, if a backslash in the file may start an escape, as in PostgreSQL's COPY. */
  delimiter?: string;
  /** Every column's name, wanted or not. */
  names: string[];
  /** Where each wanted column is. */
  positions: number[];
  /** Zero if the file has none. */
  line: number;
  /** For a report, which has titles, totals and footers among its rows. An export has only rows. */
  isRow?(cells: string[]): boolean;
}

export interface Line {
  cells: string[];
  line: number;
}

export interface RowBlock {
  header: Header;
  rows: string[][];
  /** The line on which each row starts. */
  lines: number[];
  /** The file ends in this block, without a line end. */
  endsMidLine?: boolean;
  /** A report's lines that are not rows. */
  aside?: Line[];
}

export interface Wanted {
  columns: string[];
  /** A file without a header has exactly these columns, in this order. */
  headerless?: boolean;
  /** The header, if a glance at the file has found it already. */
  found?: FoundHeader;
}

/** One way to cut the first lines of a file into cells. */
export interface Reading {
  layout: Header['layout'];
  delimiter?: string;
  lines: string[][];
  /** Each line's number in a sheet, whose blank lines are left out. */
  numbers?: number[];
}

/** The header's `line` counts the reading's lines. */
export interface FoundHeader {
  header: Header;
  reading: Reading;
}

export const columnName = (cell: string): string =>
  cell
    .trim()
    .replace(/^="(.*)"$|^'(.*)'$/, '$1$2')
    .toLowerCase()
    .replace(/[\s-]+/g, '_');

/** Every table's first column holds a number or a date, as no title, rule or footer does. */
export const startsLikeData = (cell = ''): boolean => /^ *'?\d[\d/.-]*'? *$/.test(cell);

export const filledCells = (cells: string[]): number => cells.filter((cell) => cell.trim() !== '').length;

/** The first line that names all the wanted columns, in the first reading that has one. */
export function findHeader(readings: Iterable<Reading>, wanted: Wanted): FoundHeader {
  if (wanted.found) return wanted.found;
  const { columns } = wanted;
  let closest = { missing: columns, line: 0 };
  const tried: Reading[] = [];
  for (const reading of readings) {
    tried.push(reading);
    for (const [index, cells] of reading.lines.slice(0, MAX_TITLE_LINES).entries()) {
      const names = cells.map(columnName);
      const missing = columns.filter((column) => !names.includes(column));
      if (missing.length < closest.missing.length) closest = { missing, line: index + 1 };
      if (missing.length > 0) continue;
      const positions = columns.map((column) => names.indexOf(column));
      const header = { layout: reading.layout, names, positions, line: index + 1 };
      checkHeader(header, reading, columns);
      return { header, reading };
    }
  }
  if (closest.line > 0)
    throw new UnreadableFile(`the header lacks ${closest.missing.join(', ')}`, closest.line);
  if (tried.every(({ lines }) => lines.every((cells) => filledCells(cells) === 0)))
    throw new UnreadableFile(
      'the file is empty; export it again, or take it out of the folder to keep the table as it is',
    );
  return assumedHeader(tried, wanted);
}

function checkHeader(
  { layout, names, positions, line }: Header,
  { lines }: Reading,
  columns: string[],
): void {
  const repeated = columns.find((column) => names.indexOf(column) !== names.lastIndexOf(column));
  if (repeated) throw new UnreadableFile(`the header names ${repeated} twice; remove one`, line);
  // Sorting a file moves its header down, and the rows above it would pass for a title.
  const rowAbove = lines
    .slice(0, line - 1)
    .findIndex(
      (cells) =>
        (layout === 'sheet' || (layout === 'delimited' && cells.length === names.length)) &&
        startsLikeData(cells[positions[0]!]) &&
        filledCells(cells) > Math.max(1, columns.length / 2),
    );
  if (rowAbove >= 0)
    throw new UnreadableFile(
      `a row stands above the header, which is on line ${line}; move the header to the top`,
      rowAbove + 1,
    );
}

function assumedHeader(readings: Reading[], { columns, headerless }: Wanted): FoundHeader {
  const list = columns.join(', ');
  if (!headerless)
    throw new UnreadableFile(
      `no header in the first ${MAX_TITLE_LINES} lines; it must name ${list}. If the file has exactly those columns, in that order, add --no-header`,
    );
  const reading = readings.find(({ layout, lines }) => {
    const firstRow = lines.find((cells) => filledCells(cells) > 0);
    return layout === 'sheet' || (layout === 'delimited' && firstRow?.length === columns.length);
  });
  if (!reading)
    throw new UnreadableFile(
      `it has no header, so each line must have exactly these columns, with a separator between them: ${list}`,
    );
  const positions = columns.map((_, index) => index);
  return { header: { layout: reading.layout, names: columns, positions, line: 0 }, reading };
}
