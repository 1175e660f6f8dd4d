// Finds out how a text file lays out its cells, and streams the rows below its header.
import { alignedCutter, isColumnRule } from './aligned.js';
import { cellsOfLines, countLines, cutDelimited, DELIMITERS, type CutText } from './delimited.js';
import {
  findHeader,
  MAX_TITLE_LINES,
  type Header,
  type Reading,
  type RowBlock,
  type Wanted,
} from './header.js';
import { UnreadableFile } from './problems.js';

const MAX_LINE = 64 * 1024;

interface TextLayout {
  header: Header;
  cut(wholeLines: string, firstLine: number): CutText;
}

/** A query tool repeats the statement above its result, and the statement names the columns too. */
export function withoutStatement(lines: string[]): string[] {
  const first = lines.findIndex((line) => /^(?:.*[>#])?\s*select(?:\s|$)/i.test(line));
  const last = lines.findIndex((line, index) => index >= first && /(?:^|\s)from(?:\s|$)/i.test(line));
  return lines.map((line, index) => (first >= 0 && index >= first && index <= last ? '' : line));
}

const lineByLine =
  (cutLine: (line: string) => string[]): TextLayout['cut'] =>
  (text, firstLine) => {
    const rows = text.split('\n').slice(0, -1).map(cutLine);
    const lines = rows.map((_, index) => firstLine + index);
    return { rows, lines, nextLine: firstLine + rows.length, rest: '' };
  };

/** psql marks a line break in a cell with `+` or an arrow, and goes on below with the row's other cells blank. */
const cutDrawn =
  (bar: string): TextLayout['cut'] =>
  (text, firstLine) => {
    const cut = lineByLine((line) => line.split(bar))(text, firstLine);
    const isMarked = (cell = ''): boolean => /[^-][+\u21b5]$/.test(cell);
    const goesOn = (row: string[], below?: string[]): boolean =>
      below?.length === row.length && below.every((cell, at) => isMarked(row[at]) || cell.trim() === '');
    const broken = cut.rows.findIndex((row, at) => row.some(isMarked) && goesOn(row, cut.rows[at + 1]));
    if (broken < 0) return cut;
    const cause =
      'a cell holds a line break, which spreads its row over several lines; export it with psql --csv';
    return { ...cut, rows: cut.rows.slice(0, broken), failure: new UnreadableFile(cause, cut.lines[broken]) };
  };

/** The likeliest first. */
export function* readingsOf(lines: string[]): Generator<Reading> {
  for (const delimiter of DELIMITERS) {
    // Over a rule with blanks in it, a tab stands for blanks.
    const cells = cellsOfLines(lines, delimiter).map((row, index) =>
      delimiter === '\t' && isColumnRule(lines[index + 1]) ? [lines[index]!] : row,
    );
    yield { layout: 'delimited', delimiter, lines: cells };
  }
  const cells = lines.map((line, index) => alignedCutter(line, lines[index + 1])(line));
  yield { layout: 'aligned', lines: cells };
}

function findLayout(head: string[], wanted: Wanted): TextLayout {
  const lines = withoutStatement(head);
  const { header, reading } = findHeader(readingsOf(lines), wanted);
  const { delimiter } = reading;
  const below = lines[header.line] ?? '';
  if (delimiter === undefined)
    return { header, cut: lineByLine(alignedCutter(lines[header.line - 1]!, below)) };
  // A table drawn with bars, as psql's is, never quotes a cell.
  if (/[|\u2502]/.test(delimiter) && /-\+-|\u253c/.test(below)) return { header, cut: cutDrawn(delimiter) };
  return {
    header: { ...header, delimiter },
    cut: (text, firstLine) => cutDelimited(text, firstLine, delimiter, header.names.length),
  };
}

/** Low-values fill a cell. A longer run of them is a part of the file that was never written. */
function refuseDamage(text: string, firstLine: number): void {
  if (!text.includes('\ufffd') && !text.includes('\0')) return;
  // oxlint-disable-next-line no-control-regex -- low-values are what it looks for
  const damage = text.search(/\ufffd|\0{256}/);
  if (damage < 0) return;
  throw new UnreadableFile(
    'it holds bytes that are not text in the encoding of the file; export it again as UTF-8, or give --encoding',
    firstLine + countLines(text.slice(0, damage)),
    'encoding',
  );
}

const tooLong = (line: number): UnreadableFile =>
  new UnreadableFile(
    `the line is longer than ${MAX_LINE} characters, or a quotation mark is never closed`,
    line,
  );

export async function* textRows(texts: AsyncIterable<string>, wanted: Wanted): AsyncGenerator<RowBlock> {
  let layout: TextLayout | undefined;
  let pending = '';
  let line = 1;

  function readHeader(): TextLayout {
    const lines = pending.split('\n');
    const head = lines.slice(0, MAX_TITLE_LINES + 1);
    const overlong = head.findIndex(({ length }) => length > MAX_LINE);
    if (overlong >= 0) throw tooLong(overlong + 1);
    const found = findLayout(head, wanted);
    pending = lines.slice(found.header.line).join('\n');
    line += found.header.line;
    return found;
  }

  function* takeRows(endsMidLine: boolean): Generator<RowBlock> {
    layout ??= readHeader();
    if (pending.indexOf('\n') > MAX_LINE) throw tooLong(line);
    const end = pending.lastIndexOf('\n') + 1;
    const { rows, lines, nextLine, rest, failure } = layout.cut(pending.slice(0, end), line);
    yield { header: layout.header, rows, lines, endsMidLine };
    if (failure) throw failure;
    line = nextLine;
    pending = rest + pending.slice(end);
    if (pending.length > MAX_LINE) throw tooLong(line);
  }

  const hasWholeHead = (): boolean =>
    countLines(pending) > MAX_TITLE_LINES || pending.length - pending.lastIndexOf('\n') > MAX_LINE + 1;

  for await (const text of texts) {
    pending += text;
    refuseDamage(pending, line);
    if (layout || hasWholeHead()) yield* takeRows(false);
  }
  const endsMidLine = pending !== '' && !pending.endsWith('\n');
  pending += '\n';
  yield* takeRows(endsMidLine);
  if (pending.trim() !== '')
    throw new UnreadableFile('a quotation mark is never closed; the file may be cut short', line);
}
