// Cells with a separator between them, and perhaps quotation marks around them.
import Papa from 'papaparse';
import { UnreadableFile } from './problems.js';

export const DELIMITERS = [',', ';', '\t', '|', '\u2502'];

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
  meta: { cursor: number };
}

export const countLines = (text: string): number => text.split('\n').length - 1;

/** Parses the whole rows in `text`; `rest` is what follows them. */
function parse(text: string, delimiter: string): Parsed & { rest: string } {
  // Papa takes a quote as an opening one only right after the delimiter, so padding before it has to go.
  const padded = text.includes('"') && /[ \t]"/.test(text);
  const quotedCell = new RegExp(
    `(?<=^|[\n${delimiter}])[ ${delimiter === '\t' ? '' : '\t'}]*("[^"]*(?:""[^"]*)*(?:"|$))`,
    'g',
  );
  const input = padded ? text.replace(quotedCell, '$1') : text;
  const parsed = new Papa.Parser({ delimiter, newline: '\n' }).parse(input, 0, true) as Parsed;
  return { ...parsed, rest: input.slice(parsed.meta.cursor) };
}

export const cellsOfLine = (line: string, delimiter: string): string[] =>
  line.includes('"') ? (parse(`${line}\n`, delimiter).data[0] ?? [line]) : line.split(delimiter);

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
