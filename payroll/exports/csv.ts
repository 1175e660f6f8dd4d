import Papa from 'papaparse';
import { UnreadableFile } from './problems.js';

const MAX_LINE = 64 * 1024;
const MAX_TITLE_LINES = 50;
const DELIMITERS = [',', ';', '\t', '|'];

export interface Header {
  delimiter: string;
  width: number;
  /** Where each wanted column is. */
  positions: number[];
}

export interface RowBlock {
  header: Header;
  rows: string[][];
  /** The line on which each row starts. */
  lines: number[];
}

interface Parsed {
  data: string[][];
  errors: { row: number }[];
  meta: { cursor: number };
}

const countLines = (text: string): number => text.split('\n').length - 1;
const tooLong = (line: number): UnreadableFile =>
  new UnreadableFile(
    `the line is longer than ${MAX_LINE} characters, or a quotation mark is never closed`,
    line,
  );

/** Parses the whole rows in `text`; `rest` is what follows them. */
function parse(text: string, delimiter: string): Parsed & { rest: string } {
  // Papa takes a quote as an opening one only right after the delimiter, so padding before it has to go.
  const padded = /[ \t]"/.test(text);
  const quotedCell = new RegExp(
    `(?<=^|[\n${delimiter}])[ ${delimiter === '\t' ? '' : '\t'}]*("[^"]*(?:""[^"]*)*(?:"|$))`,
    'g',
  );
  const input = padded ? text.replace(quotedCell, '$1') : text;
  const parsed = new Papa.Parser({ delimiter, newline: '\n' }).parse(input, 0, true) as Parsed;
  return { ...parsed, rest: input.slice(parsed.meta.cursor) };
}

function matchHeader(line: string, columns: string[]): Header & { names: string[]; found: number } {
  const candidates = DELIMITERS.map((delimiter) => {
    const names = (parse(`${line}\n`, delimiter).data[0] ?? []).map((name) =>
      name
        .trim()
        .toLowerCase()
        .replace(/[\s-]+/g, '_'),
    );
    const positions = columns.map((column) => names.indexOf(column));
    return {
      delimiter,
      width: names.length,
      positions,
      names,
      found: positions.filter((at) => at >= 0).length,
    };
  });
  return candidates.reduce((best, candidate) => (candidate.found > best.found ? candidate : best));
}

/** Streams the rows below the header, which is the first line that names all of `columns`. */
export async function* readRows(texts: AsyncIterable<string>, columns: string[]): AsyncGenerator<RowBlock> {
  let header: Header | undefined;
  let closest = { missing: columns, line: 0 };
  let [pending, line, blank] = ['', 1, true];

  const noHeader = (): UnreadableFile => {
    if (blank)
      return new UnreadableFile(
        'the file is empty; export it again, or take it out of the folder to keep the table as it is',
      );
    const cause = closest.line
      ? 'the header lacks'
      : `no header in the first ${MAX_TITLE_LINES} lines; it must name`;
    return new UnreadableFile(`${cause} ${closest.missing.join(', ')}`, closest.line);
  };

  for await (const text of texts) {
    pending += text;
    const damage = text.search(/[\0\ufffd]/);
    if (damage >= 0) {
      const at = line + countLines(pending.slice(0, pending.length - text.length + damage));
      throw new UnreadableFile(
        'it holds bytes that are not text in the encoding of the file; export it again as UTF-8, or give --encoding',
        at,
      );
    }

    for (let end; !header && (end = pending.indexOf('\n')) >= 0; line++) {
      if (end > MAX_LINE) throw tooLong(line);
      blank &&= pending.slice(0, end).trim() === '';
      if (line > MAX_TITLE_LINES) throw noHeader();
      const match = matchHeader(pending.slice(0, end), columns);
      pending = pending.slice(end + 1);
      const missing = columns.filter((column) => !match.names.includes(column));
      const repeated = columns.find(
        (column) => match.names.indexOf(column) !== match.names.lastIndexOf(column),
      );
      if (missing.length === 0 && repeated)
        throw new UnreadableFile(`the header names ${repeated} twice; remove one`, line);
      if (missing.length === 0) header = match;
      else if (missing.length < closest.missing.length) closest = { missing, line };
    }

    if (header) {
      const end = pending.lastIndexOf('\n') + 1;
      if (pending.indexOf('\n') > MAX_LINE) throw tooLong(line);
      const quoted = pending.includes('"');
      const { data: rows, errors, rest } = parse(pending.slice(0, end), header.delimiter);
      const lines = rows.map((row) => {
        const start = line++;
        if (quoted) for (const cell of row) if (cell.includes('\n')) line += countLines(cell);
        return start;
      });
      const broken = errors[0]?.row;
      yield { header, rows: rows.slice(0, broken), lines };
      if (broken !== undefined)
        throw new UnreadableFile(
          'a quoted cell has a stray quotation mark; inside quotes, write it twice',
          lines[broken] ?? line,
        );
      pending = rest + pending.slice(end);
    }
    if (pending.length > MAX_LINE) throw tooLong(line);
  }
  if (!header) throw noHeader();
  if (pending.trim() !== '')
    throw new UnreadableFile('a quotation mark is never closed; the file may be cut short', line);
}
