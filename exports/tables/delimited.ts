// Cells with a separator between them, and perhaps quotation marks around them.
import Papa from 'papaparse';
import { UnreadableFile } from './problems.js';

export const DELIMITERS = [',', ';', '\t', '|', '\u2502'];
const MOST_HEADER_LINES = 20;

export interface CutText {
  rows: string[][];
  /** The line on which each row starts. */
  lines: number[];
  nextLine: number;
  /** The start of a row that goes on in the text to come. */
  rest: string;
  /** What ended the cutting early. The rows before it are sound. */
  failure?: UnreadableFile;
}

interface Parsed {
  data: string[][];
  errors: { row: number }[];
  rest: string;
}

export const countLines = (text: string): number => text.split('\n').length - 1;

/** For whole lines with no quotation mark. It is faster than `split`, which is what Papa would use. */
function splitLines(text: string, delimiter: string): string[][] {
  const rows: string[][] = [];
  let start = 0;
  let nextDelimiter = text.indexOf(delimiter);
  while (start < text.length) {
    const lineEnd = text.indexOf('\n', start);
    const row: string[] = [];
    while (nextDelimiter >= 0 && nextDelimiter < lineEnd) {
      row.push(text.slice(start, nextDelimiter));
      start = nextDelimiter + 1;
      nextDelimiter = text.indexOf(delimiter, start);
    }
    row.push(text.slice(start, lineEnd));
    rows.push(row);
    start = lineEnd + 1;
  }
  return rows;
}

/** Parses the whole rows in `text`; `rest` is what follows them. */
function parse(text: string, delimiter: string): Parsed {
  if (!text.includes('"')) return { data: splitLines(text, delimiter), errors: [], rest: '' };
  // Papa takes a quote as an opening one only right after the delimiter, so padding before it has to go.
  const padded = /[ \t]"/.test(text);
  const quotedCell = new RegExp(
    `(?<=^|[\n${delimiter}])[ ${delimiter === '\t' ? '' : '\t'}]*("[^"]*(?:""[^"]*)*(?:"|$))`,
    'g',
  );
  const input = padded ? text.replace(quotedCell, '$1') : text;
  const { data, errors, meta } = new Papa.Parser({ delimiter, newline: '\n' }).parse(
    input,
    0,
    true,
  ) as Parsed & {
    meta: { cursor: number };
  };
  return { data, errors, rest: input.slice(meta.cursor) };
}

/**
 * Cuts each line by itself, so that a stray quotation mark in a title harms no other line. A row with line breaks
 * in its quoted cells is given in the place of its last line.
 */
export function cellsOfLines(lines: string[], delimiter: string): string[][] {
  const alone = lines.map((line) => parse(`${line}\n`, delimiter).data[0]);
  const cells = alone.map((row, at) => row ?? [lines[at]!]);
  for (let first = 0; first < lines.length; first++) {
    if (alone[first]) continue;
    const { data, errors } = parse(
      `${lines.slice(first, first + MOST_HEADER_LINES).join('\n')}\n`,
      delimiter,
    );
    const [row] = data;
    if (!row || errors[0]?.row === 0 || swallowsRows(row, delimiter, Math.max(2, row.length))) continue;
    const last = first + countLines(row.join());
    cells.fill([], first, last)[last] = row;
    first = last;
  }
  return cells;
}

/** Two stray quotes make one cell of all that lies between them. Its lines are then as wide as rows. */
function swallowsRows(row: string[], delimiter: string, width: number): boolean {
  const lines = row.join(delimiter).split('\n');
  return lines.filter((line) => line.split(delimiter).length >= width).length > 1;
}

/** Cuts whole lines into rows of about `width` cells. */
export function cutDelimited(text: string, firstLine: number, delimiter: string, width: number): CutText {
  const { data: rows, errors, rest } = parse(text, delimiter);
  const cut: CutText = { rows, lines: [], nextLine: firstLine, rest };
  const stopAt = (index: number, cause: string): CutText => ({
    ...cut,
    rows: rows.slice(0, index),
    failure: new UnreadableFile(cause, cut.nextLine),
  });

  const quoted = text.includes('"');
  const broken = errors[0]?.row ?? Infinity;
  for (let index = 0; index < Math.min(rows.length, broken); index++) {
    const row = rows[index]!;
    const spansLines = quoted && row.some((cell) => cell.includes('\n'));
    if (spansLines && swallowsRows(row, delimiter, width))
      return stopAt(
        index,
        'a quotation mark here pairs with one on a later line, and would hide the rows between them; remove both',
      );
    cut.lines.push(cut.nextLine);
    cut.nextLine += spansLines ? 1 + countLines(row.join()) : 1;
  }
  return errors.length > 0
    ? stopAt(broken, 'a quoted cell has a stray quotation mark; inside quotes, write it twice')
    : cut;
}
