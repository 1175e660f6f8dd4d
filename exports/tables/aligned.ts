// Columns that a query tool has lined up with blanks.

interface Span {
  start: number;
  end: number;
}

const TAB_STOP = 8;

/** SQL*Plus writes runs of blanks as tabs. Low-values take a blank's place. */
function withBlanks(line: string): string {
  let expanded = '';
  for (const [index, piece] of line.replaceAll('\0', ' ').split('\t').entries())
    expanded += index === 0 ? piece : ' '.repeat(TAB_STOP - (expanded.length % TAB_STOP)) + piece;
  return expanded;
}

const spansOf = (text: string, pattern: RegExp, offset = 0): Span[] =>
  [...text.matchAll(pattern)].map(({ index, 0: found }) => ({
    start: offset + index,
    end: offset + index + found.length,
  }));

const WORDS = /[^ ]+/g;
const PHRASES = /[^ ]+(?: [^ ]+)*/g;

/** `------ ---- ---`, which gives each column's width. */
export const isColumnRule = (line = ''): boolean => /^\s*[-=]+(?: +[-=]+)+\s*$/.test(line);

function cutUnderRule(line: string, columns: Span[]): string[] | undefined {
  let end = 0;
  const cells: string[] = [];
  for (const column of columns) {
    if (line.slice(end, column.start).trim() !== '') return undefined;
    cells.push(line.slice(column.start, column.end));
    end = column.end;
  }
  return line.slice(end).trim() === '' ? cells : undefined;
}

/** With no widths to go by, text starts where its heading starts, and a number ends where its heading ends. */
function cutUnderHeadings(line: string, headings: Span[]): string[] | undefined {
  // The line is read from left to right, so the headings that end before a span are never looked at again.
  let next = 0;
  const above = ({ start, end }: Span): number[] => {
    while (next < headings.length && headings[next]!.end <= start) next++;
    return [next, next + 1].filter((index) => index < headings.length && headings[index]!.start < end);
  };

  const cells: (Span | undefined)[] = headings.map(() => undefined);
  let previous = -1;
  for (const phrase of spansOf(line, PHRASES)) {
    const spansColumns = above(phrase).length > 1;
    const pieces = spansColumns
      ? spansOf(line.slice(phrase.start, phrase.end), WORDS, phrase.start)
      : [phrase];
    for (const piece of pieces) {
      const [own, second] = above(piece);
      // A piece between two headings ends text that starts on the left, or else starts the next cell.
      const afterText = previous >= 0 && cells[previous]?.start === headings[previous]?.start;
      if (second !== undefined || (own === undefined && afterText && spansColumns)) return undefined;
      const column = own ?? (afterText ? previous : next);
      if (column === headings.length) return undefined;
      cells[column] = { start: cells[column]?.start ?? piece.start, end: piece.end };
      previous = column;
    }
  }
  const linesUp = cells.every(
    (cell, index) => !cell || cell.start === headings[index]!.start || cell.end === headings[index]!.end,
  );
  return linesUp ? cells.map((cell) => (cell ? line.slice(cell.start, cell.end) : '')) : undefined;
}

/**
 * Cuts lines into the columns of `heading`, whose next line is `below`.
 * A line that does not fit the columns comes back as a single cell.
 */
export function alignedCutter(heading: string, below = ''): (line: string) => string[] {
  const ruled = isColumnRule(below);
  const columns = spansOf(withBlanks(ruled ? below : heading), WORDS);
  const cut = ruled ? cutUnderRule : cutUnderHeadings;

  /** DB2 pads by bytes, so that each accented letter moves the rest of its line to the left. */
  const cutByBytes = (line: string): string[] | undefined =>
    cut(Buffer.from(line).toString('latin1'), columns)?.map((cell) => Buffer.from(cell, 'latin1').toString());

  return (text) => {
    const line = withBlanks(text);
    const bytes = Buffer.byteLength(line);
    if (bytes === line.length) return cut(line, columns) ?? [line];
    const [byCharacters, byBytes] = [cut(line, columns), cutByBytes(line)];
    const isAsLongAsRule = bytes === below.length;
    return (isAsLongAsRule ? (byBytes ?? byCharacters) : (byCharacters ?? byBytes)) ?? [line];
  };
}
