// Sets a file's rows apart from what tools print around them, and uses that to check that the file is whole.
import { seemsCutShort } from './cut-short.js';
import { columnName, startsLikeData, type Header, type Line, type RowBlock } from './header.js';
import { UnreadableFile } from './problems.js';

const COMPARED_ROWS = 200;

const ROW_COUNTS = [
  /^\(([\d,]+) (?:rows?|row\(s\))(?: affected)?\)$/i, // psql, SQL Server
  /^([\d,]+|no) (?:rows?|records?|row\(s\)|record\(s\)) (?:selected|fetched|returned|exported)\.?$/i, // Oracle, DB2
  /^([\d,]+) rows? in set\b/i, // MySQL
  /^DSNE610I NUMBER OF ROWS DISPLAYED IS (\d+)$/, // SPUFI
  /^0? ?SUCCESSFUL RETRIEVAL OF (\d+) ROW\(S\)$/, // DSNTEP2
];
/** Blank rows, and rules drawn with any of these. */
export const RULE = /^[-=+|:_ \u2500-\u257f]*$/;
const CHATTER = /^(?:DSNE6\d\dI |DB20000I |SQL>|Elapsed: |Time: |Completion time: |1? ?PAGE \d+$|\\\.$)/;
/** `Total`, `Grand total:`, `70001 Total`, `Count` */
export const TOTALS_LABEL = /(?:^|\s)(?:(?:sub-?)?totals?|sum|count)(?:[\s:]|$)/i;
const TRUNCATED = /^DSNE6\d\dI .*TRUNCATED/;
/** Right after its row count, SPUFI gives SQLCODE 100 if it reached the last row, and 0 if its own limit. */
const STOPPED_EARLY = /^DSNE616I .* SQLCODE IS 0$/;

const lineOf = (row: string[]): string => row.join(' ').replace(/\s+/g, ' ').trim();

function rowCountIn(text: string): number | undefined {
  const stated = ROW_COUNTS.map((pattern) => pattern.exec(text)?.[1]).find((count) => count !== undefined);
  return stated === undefined ? undefined : Number(stated.replace(/\D/g, ''));
}

const repeatsHeader = (row: string[], { names, positions }: Header): boolean =>
  positions.every((at) => columnName(row[at] ?? '').replaceAll('"', '') === names[at]);

/** Drops blank rows, rules, repeated headers and footers. `onUncounted` hears of a query's result with no row count. */
export async function* dataRows(
  blocks: AsyncIterable<RowBlock>,
  onUncounted: () => void,
): AsyncGenerator<RowBlock> {
  let count = 0;
  let firstRow: string | undefined;
  let belowHeader = true;
  let footerLine = 0;
  let ruled = false;

  function isData(row: string[], line: number, header: Header, aside: Line[]): boolean {
    if (
      header.isRow?.(row) ??
      (row.length > 1 && startsLikeData(row[header.positions[0]!]) && header.layout !== 'aligned')
    )
      return true;
    const text = lineOf(row);
    if (TRUNCATED.test(text) || (line === footerLine + 1 && STOPPED_EARLY.test(text)))
      throw new UnreadableFile(
        'SPUFI stopped at its limit of rows or of width; raise it and run the query again',
        line,
      );
    ruled ||= count === 0 && text !== '' && RULE.test(text);
    if (RULE.test(text)) return false;
    if (repeatsHeader(row, header)) {
      belowHeader = true;
      return false;
    }
    const stated = rowCountIn(text);
    if (stated === undefined) {
      if (header.isRow) aside.push({ cells: row, line });
      if (header.isRow || CHATTER.test(text)) return false;
      // The first wanted column holds a code or a date, so a label there is nobody's name.
      if (TOTALS_LABEL.test(row[header.positions[0]!]?.trim() || text))
        throw new UnreadableFile('it is a totals row, which would load as one more row; remove it', line);
      return true;
    }
    if (stated !== count)
      throw new UnreadableFile(
        `the footer's row count is ${stated}, but the file has ${count}; export it again`,
        line,
      );
    footerLine = line;
    return false;
  }

  /** Equal deductions are separate ones, so an export that was appended to itself would pay twice. */
  function refuseSecondExport(row: string[], line: number): void {
    if (footerLine > 0 || lineOf(row) === firstRow)
      throw new UnreadableFile(
        `${footerLine > 0 ? 'more follows the footer' : 'the rows start over here'}, as if the file held two exports; export it again into a new file`,
        line,
      );
    firstRow ??= lineOf(row);
    belowHeader = false;
  }

  let latestRows: string[][] = [];
  for await (const block of blocks) {
    const aside: Line[] = [];
    const data: RowBlock = { header: block.header, rows: [], lines: [], aside };
    try {
      block.rows.forEach((row, index) => {
        const line = block.lines[index]!;
        if (!isData(row, line, block.header, aside)) return;
        if (belowHeader || footerLine > 0) refuseSecondExport(row, line);
        count++;
        data.rows.push(row);
        data.lines.push(line);
      });
    } catch (error) {
      // A fault in the rows above comes first, since it may be why their count is wrong.
      yield data;
      throw error;
    }
    latestRows = [...latestRows, ...data.rows.slice(-COMPARED_ROWS)].slice(-COMPARED_ROWS);
    const endsInRow = block.endsMidLine && data.lines.at(-1) === block.lines.at(-1);
    // A query tool ends every line.
    if (
      endsInRow &&
      ((ruled && block.header.layout === 'aligned') || seemsCutShort(latestRows, block.header))
    )
      throw new UnreadableFile(
        'the last line has no line end and seems cut short; export it again, and if it comes out the same, add a line end',
        data.lines.at(-1),
      );
    yield data;
  }
  if (ruled && footerLine === 0) onUncounted();
}
