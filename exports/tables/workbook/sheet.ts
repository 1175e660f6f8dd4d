import { NO_RESULT, TOTAL } from '../clean-cell.js';
import { findHeader, MAX_TITLE_LINES, type Header, type RowBlock, type Wanted } from '../header.js';
import { UnreadableFile } from '../problems.js';
import { mergeCheck, type Range } from './merges.js';
import { numberText, type NumberFormat } from './numbers.js';
import { withControlCharacters } from './shared-strings.js';
import { damagedWorkbook, parseInSteps, type Attributes } from './xml.js';

const LAST_ROW = 1_048_576;
const LAST_COLUMN = 16_384;

/** Rows of a sheet as text, each without its final blank cells, and their numbers. */
export interface SheetBlock extends Pick<RowBlock, 'rows' | 'lines'> {
  /** A sheet lists its merged cells after its last row. */
  merges: Range[];
}

/** Reads a sheet from its start, each time that it is called. */
export type SheetSource = (onBytes?: (count: number) => void) => AsyncIterable<SheetBlock>;

/** What a cell needs from the rest of its workbook. */
export interface CellContext {
  sharedString(index: number): string;
  formats: NumberFormat[];
  /** The program that wrote the workbook left its formulas for Excel to work out. */
  awaitsCalculation: boolean;
}

function cellText(value: string, { t: type = 'n', s: style }: Attributes, context: CellContext): string {
  if (value === '') return '';
  if (type === 's') return context.sharedString(Number(value));
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  if (type !== 'n') return withControlCharacters(value);
  return (context.formats[Number(style ?? 0)] ?? numberText)(value);
}

/** `C7` is in column 2. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return column - 1;
}

function rangeOf(reference = ''): Range {
  const [from = '', to = from] = reference.split(':');
  const lineOf = (cell: string): number => Number(cell.replace(/\D/g, ''));
  return { reference, left: columnOf(from), right: columnOf(to), top: lineOf(from), bottom: lineOf(to) };
}

/** Whether a formula adds up or counts the cells of its own column, or is one that a totals row gets. */
function isTotal(formula: string, column: number): boolean {
  const summed = /^(?:SUM|COUNTA?|AVERAGE)\(\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)$/.exec(formula)?.[1];
  return summed === undefined ? formula.startsWith('SUBTOTAL(') : columnOf(summed) === column;
}

export async function* readSheet(
  bytes: AsyncIterable<Buffer>,
  context: CellContext,
): AsyncGenerator<SheetBlock> {
  let block: SheetBlock = { rows: [], lines: [], merges: [] };
  let row: string[] = [];
  let line = 0;
  let column = -1;
  let cell: Attributes = {};
  let value = '';
  let formula: string | undefined;
  let isInline = false;
  let within = '';
  let inPronunciation = false;
  let ended = false;

  function formulaText(written: string): string {
    // A program that writes a formula stores nothing or zero for its result. Either would be a wrong answer.
    const lacksResult = context.awaitsCalculation ? Number(value) === 0 : value === '' && cell.t !== 'str';
    const result = lacksResult ? NO_RESULT : cellText(value, cell, context);
    return isTotal(written, column) ? TOTAL + result : result;
  }

  function closeCell(): void {
    const text = formula === undefined ? cellText(value, cell, context) : formulaText(formula);
    if (text === '') return;
    if (column < row.length || column >= LAST_COLUMN) throw damagedWorkbook();
    while (row.length < column) row.push('');
    row.push(text);
  }

  function closeRow(): void {
    if (row.length === 0) return;
    if (line >= LAST_ROW)
      throw new UnreadableFile(
        'the sheet is full, so rows were probably lost; export the table as CSV',
        line,
      );
    block.rows.push(row);
    block.lines.push(line);
  }

  const steps = parseInSteps(bytes, {
    open(name, attributes) {
      within = name;
      if (name === 'c') {
        cell = attributes();
        column = cell.r === undefined ? column + 1 : columnOf(cell.r);
        value = '';
        formula = undefined;
        isInline = false;
      } else if (name === 'row') {
        line = Number(attributes().r ?? line + 1);
        row = [];
        column = -1;
      } else if (name === 'f') formula = '';
      else if (name === 'is') {
        // The sheet shows the inline string, and not a value that stands beside it.
        value = '';
        cell = { t: 'inlineStr' };
        isInline = true;
      } else if (name === 'mergeCell') block.merges.push(rangeOf(attributes().ref));
      else if (name === 'rPh') inPronunciation = true;
    },
    text(text) {
      if (within === 'v' ? !isInline : within === 't' && !inPronunciation) value += text;
      else if (within === 'f') formula += text;
    },
    close(name) {
      within = '';
      if (name === 'c') closeCell();
      else if (name === 'row') closeRow();
      else if (name === 'rPh') inPronunciation = false;
      else if (name === 'sheetData') ended = true;
    },
  });
  for await (const _ of steps) {
    yield block;
    block = { rows: [], lines: [], merges: [] };
  }
  if (!ended) throw damagedWorkbook();
}

/** Streams the rows below a sheet's header. */
export async function* sheetRows(
  blocks: AsyncIterable<SheetBlock>,
  wanted: Wanted,
): AsyncGenerator<RowBlock> {
  const head: SheetBlock = { rows: [], lines: [], merges: [] };
  let header: Header | undefined;
  let merges: ReturnType<typeof mergeCheck> | undefined;

  function* belowHeader(block: SheetBlock): Generator<RowBlock> {
    let start = 0;
    if (!header) {
      const found = findHeader([{ layout: 'sheet', lines: block.rows }], wanted).header;
      header = { ...found, line: block.lines[found.line - 1] ?? 0 };
      start = found.line;
    }
    const below = { header, rows: block.rows.slice(start), lines: block.lines.slice(start) };
    merges ??= mergeCheck(header, LAST_ROW);
    merges.see(below);
    yield below;
    block.merges.forEach(merges.refuseIfInRows);
  }

  for await (const block of blocks) {
    if (header) {
      yield* belowHeader(block);
      continue;
    }
    head.rows.push(...block.rows);
    head.lines.push(...block.lines);
    head.merges.push(...block.merges);
    if (head.rows.length >= MAX_TITLE_LINES) yield* belowHeader(head);
  }
  if (!header) yield* belowHeader(head);
}
