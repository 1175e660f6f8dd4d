import { findHeader, MAX_TITLE_LINES } from '../header.js';
import type { Header, RowBlock, Wanted } from '../header.js';
import { UnreadableFile } from '../problems.js';
import { dateText, numberText } from './numbers.js';
import { withControlCharacters } from './shared-strings.js';
import { damagedWorkbook, parseInSteps } from './xml.js';
import type { Attributes } from './xml.js';

const LAST_ROW = 1_048_576;
const LAST_COLUMN = 16_384;

/** Rows of a sheet as text, each without its final blank cells, and their numbers. */
export type SheetBlock = Pick<RowBlock, 'rows' | 'lines'>;

/** Reads a sheet from its start, each time that it is called. */
export type SheetSource = (onBytes?: (count: number) => void) => AsyncIterable<SheetBlock>;

/** What a cell needs from the rest of its workbook. */
export interface CellContext {
  sharedString(index: number): string;
  dateStyles: boolean[];
  countsFrom1904: boolean;
}

function cellText(value: string, { t: type = 'n', s: style }: Attributes, context: CellContext): string {
  if (value === '') return '';
  if (type === 's') return context.sharedString(Number(value));
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  if (type !== 'n') return withControlCharacters(value);
  return context.dateStyles[Number(style ?? 0)] ? dateText(value, context.countsFrom1904) : numberText(value);
}

/** `C7` is in column 2. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return column - 1;
}

export async function* readSheet(
  bytes: AsyncIterable<Buffer>,
  context: CellContext,
): AsyncGenerator<SheetBlock> {
  let block: SheetBlock = { rows: [], lines: [] };
  let row: string[] = [];
  let line = 0;
  let column = -1;
  let cell: Attributes = {};
  let value = '';
  let hasFormula = false;
  let inValue = false;
  let inPronunciation = false;
  let ended = false;

  function closeCell(): void {
    // A program that writes a formula does not work it out. Blank would be a wrong answer.
    const lacksResult = hasFormula && value === '' && cell.t !== 'str';
    const text = lacksResult ? '#VALUE!' : cellText(value, cell, context);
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
      inValue = name === 'v' || (name === 't' && !inPronunciation);
      if (name === 'c') {
        cell = attributes();
        column = cell.r === undefined ? column + 1 : columnOf(cell.r);
        value = '';
        hasFormula = false;
      } else if (name === 'row') {
        line = Number(attributes().r ?? line + 1);
        row = [];
        column = -1;
      } else if (name === 'f') hasFormula = true;
      else if (name === 'rPh') inPronunciation = true;
    },
    text(text) {
      if (inValue) value += text;
    },
    close(name) {
      inValue = false;
      if (name === 'c') closeCell();
      else if (name === 'row') closeRow();
      else if (name === 'rPh') inPronunciation = false;
      else if (name === 'sheetData') ended = true;
    },
  });
  for await (const _ of steps) {
    yield block;
    block = { rows: [], lines: [] };
  }
  if (!ended) throw damagedWorkbook();
}

/** Streams the rows below a sheet's header. */
export async function* sheetRows(
  blocks: AsyncIterable<SheetBlock>,
  wanted: Wanted,
): AsyncGenerator<RowBlock> {
  const head: SheetBlock = { rows: [], lines: [] };
  function belowHeader(): RowBlock {
    const found = findHeader([{ layout: 'sheet', lines: head.rows }], wanted).header;
    const header = { ...found, line: head.lines[found.line - 1] ?? 0 };
    return { header, rows: head.rows.slice(found.line), lines: head.lines.slice(found.line) };
  }

  let header: Header | undefined;
  for await (const block of blocks) {
    if (header) {
      yield { header, ...block };
      continue;
    }
    head.rows.push(...block.rows);
    head.lines.push(...block.lines);
    if (head.rows.length < MAX_TITLE_LINES) continue;
    const first = belowHeader();
    header = first.header;
    yield first;
  }
  if (!header) yield belowHeader();
}
