import { amount, amountStyleShown, decimalMarkShown } from './amounts.js';
import { BadCell, type Conventions } from './cells.js';
import { cleanCell, MAX_CELL, MISSING, unwrapped } from './clean-cell.js';
import { dataRows } from './data-rows.js';
import { date, dateOrderShown } from './date-cells.js';
import { readText, type ByteSource } from './decode.js';
import { backslashesShown, withoutEscapes } from './escapes.js';
import type { FoundHeader, RowBlock } from './header.js';
import { keepsWords, mayMeanNoValue } from './no-value.js';
import { MAX_PROBLEMS, problemAt } from './problems.js';
import { RepeatedDeductions } from './repeats.js';
import { widthCheck } from './row-width.js';
import type { Table } from './tables.js';
import { textRows } from './text-rows.js';
import { sheetRows, type SheetSource } from './workbook/sheet.js';

/** What the user has said about spellings that a file may leave open. */
export interface Stated {
  dateOrder?: 'mdy' | 'dmy';
  /** A file without a header has its table's columns, in order. */
  headerless?: boolean;
  /** In a file with no decimal marks, the last two digits of an amount are cents. */
  impliedDecimals?: boolean;
}

/** What reading a file has shown or assumed. */
export interface Observed {
  /** The order in which slashed dates were read, if there were any. */
  dates?: 'shown day first' | 'shown month first' | 'assumed month first';
  /** How the amounts were written, if they were read as cents. */
  cents?: 'zero-filled' | 'digits';
  hadNoHeader?: boolean;
  /** It is laid out as a query's result, but has no footer. */
  lacksRowCount?: boolean;
  /** Backslashes were read as escapes, though no `\N` or `\'` proved that they are. */
  assumedEscapes?: boolean;
  /** For each cycle with an unusual share of equal deductions, what was found. */
  repeats?: string[];
  /** By column, how many rows hold a word such as `NA` that was kept as a value. */
  doubtfulWords: Map<string, number>;
}

export interface TableFile {
  table: Table;
  name: string;
  content: { bytes: ByteSource; encoding: string } | { sheet: SheetSource };
  stated: Stated;
  observed: Observed;
  found?: FoundHeader;
}

/** Valid rows as cells in COPY's text format, with empty for null. */
export interface CleanBlock {
  rows: string[][];
  lines: number[];
  problems: string[];
}

interface FileConventions extends Conventions {
  backslashesEscape(): boolean;
}

/** A sheet names its merged cells only after its last row, which a refusal may not reach. */
const MISSING_IN_SHEET = new BadCell(`${MISSING.cause}; fill it in, and unmerge it first if it is merged`);

/** The rows as they are written. */
export function blocksOf(file: TableFile, onBytes?: (count: number) => void): AsyncGenerator<RowBlock> {
  const { table, content, stated, found } = file;
  const wanted = { columns: table.columns.map(({ name }) => name), headerless: stated.headerless, found };
  const blocks =
    'sheet' in content
      ? sheetRows(content.sheet(onBytes), wanted)
      : textRows(readText(content.bytes(onBytes), content.encoding), wanted);
  return dataRows(blocks, () => {
    file.observed.lacksRowCount = true;
  });
}

/**
 * Reads cells by their file's conventions. Few files have a cell that depends on the rest, so the file is surveyed
 * only once one turns up, and that `read` is then done again.
 */
export function byConventions(file: TableFile): <T>(read: (conventions: FileConventions) => T) => Promise<T> {
  let surveyed: FileConventions | undefined;
  let needsSurvey = false;
  const untilSurveyed = <T>(guess: T): T => {
    needsSurvey = true;
    return guess;
  };
  const provisional: FileConventions = {
    dateOrder: () => file.stated.dateOrder ?? untilSurveyed('mdy'),
    decimalMark: () => untilSurveyed('.'),
    unit: () => (file.stated.impliedDecimals ? untilSurveyed('cents') : 'dollars'),
    backslashesEscape: () => untilSurveyed(false),
  };
  return async (read) => {
    const result = read(surveyed ?? provisional);
    return needsSurvey && !surveyed ? read((surveyed = await survey(file))) : result;
  };
}

/** Streams a file's rows, checked and normalised. */
export async function* cleanRows(
  file: TableFile,
  onBytes?: (count: number) => void,
): AsyncGenerator<CleanBlock> {
  const withConventions = byConventions(file);
  let widths: ReturnType<typeof widthCheck> | undefined;
  const repeats = file.table.name === 'pppdrc' ? new RepeatedDeductions() : undefined;
  file.observed.doubtfulWords.clear();
  for await (const block of blocksOf(file, onBytes)) {
    if (block.rows.length === 0) continue;
    file.observed.hadNoHeader = block.header.line === 0;
    const misfit = (widths ??= widthCheck(block));
    const clean = await withConventions((conventions) => cleanBlock(file, block, misfit, conventions));
    countDoubtfulWords(file, clean);
    repeats?.see(clean.rows, clean.lines);
    yield clean;
  }
  file.observed.repeats = repeats?.judge();
}

async function survey(file: TableFile): Promise<FileConventions> {
  const orders = new Set<ReturnType<typeof dateOrderShown>>();
  const marks = new Set<ReturnType<typeof decimalMarkShown>>();
  const styles = new Set<ReturnType<typeof amountStyleShown>>();
  const backslashes = new Set<ReturnType<typeof backslashesShown>>();
  let hasTabs = false;
  for await (const { header, rows } of blocksOf(file)) {
    hasTabs = header.delimiter === '\t';
    if (header.delimiter)
      for (const row of rows)
        for (const cell of row) if (cell.includes('\\')) backslashes.add(backslashesShown(cell));
    file.table.columns.forEach(({ read }, index) => {
      if (read !== date && read !== amount) return;
      for (const raw of new Set(rows.map((row) => row[header.positions[index]!] ?? ''))) {
        const cell = unwrapped(raw);
        if (cell.length > MAX_CELL) continue;
        if (read === date) orders.add(dateOrderShown(cell));
        if (read === amount) marks.add(decimalMarkShown(cell));
        if (read === amount) styles.add(amountStyleShown(cell));
      }
    });
  }
  orders.delete(undefined);
  marks.delete(undefined);
  const [order] = orders;
  const [mark] = marks;
  const { stated, observed } = file;
  return {
    dateOrder() {
      if (stated.dateOrder) return stated.dateOrder;
      if (order === undefined) observed.dates = 'assumed month first';
      else observed.dates = order === 'dmy' ? 'shown day first' : 'shown month first';
      return orders.size > 1 ? 'mixed' : (order ?? 'mdy');
    },
    decimalMark: () => (marks.size > 1 ? 'mixed' : (mark ?? 'unknown')),
    unit() {
      if (!stated.impliedDecimals) return 'dollars';
      if (styles.has('decimal')) return 'mixed';
      observed.cents = styles.has('zero-filled') ? 'zero-filled' : 'digits';
      return 'cents';
    },
    backslashesEscape() {
      if (backslashes.has('text')) return false;
      const isProved = backslashes.has('no value') || backslashes.has('quotes');
      observed.assumedEscapes = hasTabs && !isProved;
      return hasTabs || isProved;
    },
  };
}

function cleanBlock(
  { table, name }: TableFile,
  { header, rows, lines }: RowBlock,
  misfit: (row: string[]) => string | undefined,
  conventions: FileConventions,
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

  rows.forEach((row, index) => {
    const cause = misfit(row);
    if (cause) return complain(index, undefined, cause);
    const cells: string[] = [];
    for (const reader of readers) {
      const raw = row[reader.at] ?? '';
      if (raw !== reader.raw) {
        reader.raw = raw;
        const shown = backslashesShown(raw);
        const isEscaped = (shown === 'escapes' || shown === 'quotes') && conventions.backslashesEscape();
        reader.value = cleanCell(isEscaped ? withoutEscapes(raw) : raw, reader.column, conventions);
        if (reader.value === MISSING && header.layout === 'sheet') reader.value = MISSING_IN_SHEET;
      }
      if (typeof reader.value === 'string') cells.push(reader.value);
      else complain(index, reader.column.name, reader.value.cause);
    }
    if (cells.length < readers.length) return;
    clean.rows.push(cells);
    clean.lines.push(lines[index]!);
  });
  return clean;
}

function countDoubtfulWords({ table, observed }: TableFile, { rows }: CleanBlock): void {
  table.columns.forEach((column, index) => {
    if (column.required || !keepsWords(column)) return;
    const { name } = column;
    let count = observed.doubtfulWords.get(name) ?? 0;
    for (const row of rows) if (mayMeanNoValue(row[index]!)) count++;
    observed.doubtfulWords.set(name, count);
  });
}
