import { amount, decimalMarkShown } from './amounts.js';
import { BadCell } from './cells.js';
import type { Conventions } from './cells.js';
import { readRows } from './csv.js';
import type { RowBlock } from './csv.js';
import { date, dateOrderShown } from './dates.js';
import { readText } from './decode.js';
import type { ByteSource } from './decode.js';
import { MAX_PROBLEMS, problemAt } from './problems.js';
import type { Column, Table } from './tables.js';

const MAX_CELL = 1000;

export interface TableFile {
  table: Table;
  name: string;
  open: ByteSource;
  encoding: string;
  /** Stated by the user. */
  dateOrder?: 'mdy' | 'dmy';
  /** Set on reading: the order in which slashed dates were read, if there were any. */
  datesRead?: 'shown day first' | 'shown month first' | 'assumed month first';
}

/** Valid rows as cells in COPY's text format, with empty for null. */
export interface CleanBlock {
  rows: string[][];
  lines: number[];
  problems: string[];
}

const blocksOf = (file: TableFile, onBytes?: (count: number) => void): AsyncGenerator<RowBlock> =>
  readRows(
    readText(file.open, file.encoding, onBytes),
    file.table.columns.map(({ name }) => name),
  );

/** Streams a file's rows, checked and normalised. */
export async function* cleanRows(
  file: TableFile,
  onBytes?: (count: number) => void,
): AsyncGenerator<CleanBlock> {
  // Few files have a cell that depends on the rest, so the file is surveyed only once one turns up.
  let surveyed: Conventions | undefined;
  let needsSurvey = false;
  const provisional: Conventions = {
    dateOrder: () => file.dateOrder ?? ((needsSurvey = true), 'mdy'),
    decimalMark: () => ((needsSurvey = true), '.'),
  };

  for await (const block of blocksOf(file, onBytes)) {
    const clean = cleanBlock(file, block, surveyed ?? provisional);
    if (needsSurvey && !surveyed) yield cleanBlock(file, block, (surveyed = await survey(file)));
    else yield clean;
  }
}

async function survey(file: TableFile): Promise<Conventions> {
  const orders = new Set<'mdy' | 'dmy' | undefined>();
  const marks = new Set<'.' | ',' | undefined>();
  for await (const { header, rows } of blocksOf(file)) {
    file.table.columns.forEach(({ read }, index) => {
      if (read !== date && read !== amount) return;
      for (const cell of new Set(rows.map((row) => row[header.positions[index]!]?.trim() ?? ''))) {
        if (read === date) orders.add(dateOrderShown(cell));
        else marks.add(decimalMarkShown(cell));
      }
    });
  }
  orders.delete(undefined);
  marks.delete(undefined);
  const [[order], [mark = 'unknown' as const]] = [orders, marks];
  return {
    dateOrder() {
      if (file.dateOrder) return file.dateOrder;
      file.datesRead =
        order === undefined
          ? 'assumed month first'
          : order === 'dmy'
            ? 'shown day first'
            : 'shown month first';
      return orders.size > 1 ? 'mixed' : (order ?? 'mdy');
    },
    decimalMark: () => (marks.size > 1 ? 'mixed' : mark),
  };
}

const MISSING = new BadCell('it is blank, but required');
const TOO_LONG = new BadCell(`it is longer than ${MAX_CELL} characters`);

function cleanCell(raw: string, column: Column, conventions: Conventions): string | BadCell {
  const cell = raw.trim();
  if (cell.length > MAX_CELL) return TOO_LONG;
  // Query tools spell out a missing value, but Null is also a surname.
  const missing = cell === '' || cell === '\\N' || (cell === 'NULL' && column.name !== 'last_name');
  const value = missing ? '' : column.read(cell, conventions);
  return value === '' && column.required ? MISSING : value;
}

/** Blank rows, and the dashes that DB2 prints under a header. */
const isFiller = (row: string[]): boolean => row.every((cell) => /^\s*(?:-{2,}\s*)?$/.test(cell));

function cleanBlock(
  { table, name }: TableFile,
  { header, rows, lines }: RowBlock,
  conventions: Conventions,
): CleanBlock {
  const clean: CleanBlock = { rows: [], lines: [], problems: [] };
  const complain = (index: number, column: string | undefined, cause: string): void => {
    if (clean.problems.length < MAX_PROBLEMS)
      clean.problems.push(problemAt(name, lines[index], column, cause));
  };
  // Most columns repeat the row above, so each remembers its last answer.
  const readers = table.columns.map((column, index) => ({
    column,
    at: header.positions[index]!,
    raw: undefined as string | undefined,
    value: '' as string | BadCell,
  }));
  const needed = Math.max(...header.positions) + 1;

  rows.forEach((row, index) => {
    if (isFiller(row)) return;
    if (row.length !== header.width && (row.length < needed || !isFiller(row.slice(header.width)))) {
      const fix =
        row.length < needed ? 'the line may be cut short' : 'quote any cell that holds the separator';
      return complain(
        index,
        undefined,
        `it has ${row.length} cells but the header has ${header.width}; ${fix}`,
      );
    }
    const cells: string[] = [];
    for (const reader of readers) {
      const raw = row[reader.at]!;
      if (raw !== reader.raw) reader.value = cleanCell((reader.raw = raw), reader.column, conventions);
      if (typeof reader.value === 'string') cells.push(reader.value);
      else complain(index, reader.column.name, reader.value.cause);
    }
    if (cells.length < readers.length) return;
    clean.rows.push(cells);
    clean.lines.push(lines[index]!);
  });
  return clean;
}
