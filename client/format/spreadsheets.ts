// Sheets as CSV and as a workbook. Both are written a page at a time, and no cell of either can run as a formula.
import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { Style } from '@cj-tech-master/excelts';
import Papa from 'papaparse';
import { campusTime } from '../../payroll/dates.js';
import { plainAmount } from '../../payroll/wording/money.js';

/** Money is in cents, a date is `2009-01-31`, and a time is an instant as ISO text. */
export type CellKind = 'text' | 'count' | 'money' | 'date' | 'time';
export type Cell = string | number | null;

export interface SheetColumn {
  /** Its heading in CSV. */
  name: string;
  title: string;
  kind: CellKind;
}

export interface Sheet {
  title: string;
  file: string;
  columns: SheetColumn[];
  rowCount: number;
  rowAt(index: number): Cell[];
  /** These two stand under the rows in the workbook, and are not in CSV. */
  totals?: Cell[];
  notes?: string[];
}

const ROWS_PER_PAGE = 500;

function* pagesOf(sheet: Sheet): Generator<Cell[][]> {
  for (let from = 0; from < sheet.rowCount; from += ROWS_PER_PAGE)
    yield Array.from({ length: Math.min(ROWS_PER_PAGE, sheet.rowCount - from) }, (_, at) =>
      sheet.rowAt(from + at),
    );
}

/** XML cannot hold most control characters, and in CSV a line break can start a cell. */
const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');

function csvCell(cell: Cell, { kind }: SheetColumn): string {
  if (cell === null) return '';
  if (typeof cell === 'number') return kind === 'money' ? plainAmount(cell) : String(cell);
  if (kind === 'time') return campusTime(new Date(cell));
  // A spreadsheet runs a cell that starts with one of these, even full-width. In some countries a semicolon starts a cell.
  return printable(cell).replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
}

export function* csvOf(sheet: Sheet): Generator<string> {
  const lines = (rows: string[][]): string => `${Papa.unparse(rows, { newline: '\n' })}\n`;
  yield lines([sheet.columns.map(({ name }) => name)]);
  for (const page of pagesOf(sheet))
    yield lines(page.map((row) => row.map((cell, at) => csvCell(cell, sheet.columns[at]!))));
}

const FORMATS: Record<CellKind, string> = {
  text: '@',
  count: '#,##0',
  money: '#,##0.00',
  date: 'yyyy-mm-dd',
  time: 'yyyy-mm-dd hh:mm',
};
const LONGEST_CELL = 32_767;
/** In characters. A wider sheet would be shrunk until it is hard to read, so long texts wrap instead. */
const PAGE_WIDTH = 160;
const NARROWEST_WRAP = 22;
const PADDING = 3;
/** In points. A spreadsheet does not work out the height of a wrapped row by itself, and allows no more than the second. */
const [LINE_HEIGHT, TALLEST_ROW] = [15, 409];

/** A workbook's dates have no zone, so each is the campus's wall clock, given as if it were UTC. */
function workbookCell(cell: Cell, { kind }: SheetColumn): string | number | Date | null {
  if (cell === null || cell === '') return null;
  if (typeof cell === 'number') return kind === 'money' ? cell / 100 : cell;
  if (kind === 'date') return new Date(`${cell}T00:00Z`);
  if (kind === 'time') return new Date(`${campusTime(new Date(cell)).replace(' ', 'T')}Z`);
  const text = printable(cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL - 1)}…` : cell);
  // A workbook reads `_x000D_` as a character's code, unless its first underscore is itself written as a code.
  return text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
}

/** The indent keeps a heading clear of its filter button, and text clear of the number before it. */
const alignmentOf = ({ kind }: SheetColumn) =>
  kind === 'money' || kind === 'count'
    ? ({ vertical: 'top', horizontal: 'right', indent: 2 } as const)
    : ({ vertical: 'top', horizontal: 'left', indent: 1 } as const);

/** In characters. A heading wraps at its blanks, but a number that does not fit would show as ###. */
function widthsOf(sheet: Sheet): number[] {
  const widths = sheet.columns.map(({ title }) =>
    Math.max(...title.split(' ').map((word) => word.length + 2)),
  );
  function fit(row: Cell[]): void {
    for (const [at, cell] of row.entries()) {
      const { kind } = sheet.columns[at]!;
      const length = kind === 'time' ? FORMATS.time.length : String(cell ?? '').length;
      widths[at] = Math.max(widths[at]!, typeof cell === 'number' ? Math.ceil((length * 4) / 3) : length);
    }
  }
  for (let at = 0; at < sheet.rowCount; at++) fit(sheet.rowAt(at));
  fit(sheet.totals ?? []);
  return widths;
}

/** Narrows the widest columns until the sheet fits on a page. One that has whole paragraphs keeps more room. */
function fittedToPage(widths: number[]): number[] {
  const longest = Math.max(...widths);
  const capped = (most: number): number[] =>
    widths.map((width) => Math.min(width, width === longest && width > PAGE_WIDTH ? 3 * most : most));
  let most = PAGE_WIDTH / 2;
  while (most > NARROWEST_WRAP && capped(most).reduce((sum, width) => sum + width + PADDING, 0) > PAGE_WIDTH)
    most--;
  return capped(most);
}

/** A line breaks at a blank, and so seldom fills its width. */
const heightOf = (texts: Cell[], widths: number[]): number =>
  Math.min(
    TALLEST_ROW,
    LINE_HEIGHT *
      Math.max(
        ...texts.map((text, at) =>
          typeof text === 'string' && text.length > widths[at]!
            ? Math.ceil((1.25 * text.length) / widths[at]!)
            : 1,
        ),
      ),
  );

export async function writeWorkbook(sheets: Sheet[], write: (bytes: Buffer) => Promise<void>): Promise<void> {
  // It takes a while to load, and only this needs it.
  const { WorkbookWriter } = await import('@cj-tech-master/excelts');
  const stream = new PassThrough();
  const workbook = new WorkbookWriter({
    stream,
    useStyles: true,
    creator: 'fsa',
    lastModifiedBy: 'fsa',
  });

  async function add(sheet: Sheet): Promise<void> {
    const { title, columns, rowCount, totals, notes = [] } = sheet;
    const worksheet = workbook.addWorksheet(title, {
      views: [{ state: 'frozen', ySplit: 1 }],
      autoFilter: { from: { row: 1, column: 1 }, to: { row: rowCount + 1, column: columns.length } },
      pageSetup: {
        orientation: 'landscape',
        fitToPage: true,
        fitToWidth: 1,
        fitToHeight: 0,
        printTitlesRow: '1:1',
        margins: { left: 0.4, right: 0.4, top: 0.8, bottom: 0.7, header: 0.4, footer: 0.4 },
      },
      headerFooter: { oddHeader: '&L&B&A&B&R&F', oddFooter: '&RPage &P of &N' },
    });
    const needed = widthsOf(sheet);
    const widths = fittedToPage(needed);
    const wraps = needed.some((width, at) => width > widths[at]!);
    worksheet.columns = widths.map((width) => ({ width: width + PADDING }));
    // The library knows a style again only if it is the same object, and working one out is most of a cell's cost.
    const styles = columns.map((column, at) => ({
      numFmt: FORMATS[column.kind],
      alignment: { ...alignmentOf(column), wrapText: needed[at]! > widths[at]! },
    }));
    function addRow(cells: Cell[], own: Partial<Style>[] = styles): void {
      const row = worksheet.addRow(cells.map((cell, at) => workbookCell(cell, columns[at]!)));
      row.eachCell((cell, column) => (cell.style = own[column - 1]!));
      if (wraps)
        row.height = heightOf(
          cells.map((cell, at) => (columns[at]!.kind === 'text' ? cell : null)),
          widths,
        );
      row.commit();
    }

    const headings = worksheet.addRow(columns.map((column) => column.title));
    headings.eachCell((cell, column) => {
      cell.style = {
        alignment: { ...alignmentOf(columns[column - 1]!), wrapText: true },
        font: { name: 'Calibri', size: 11, bold: true, color: { argb: 'FFFFFFFF' } },
        fill: { type: 'pattern', pattern: 'solid', fgColor: { argb: 'FF14508C' } },
      };
    });
    headings.height = heightOf(
      columns.map((column) => column.title),
      widths,
    );
    headings.commit();
    // The library would flush its compressor after every row, so each page is gathered and handed over whole.
    const xml = worksheet.stream;
    for (const page of pagesOf(sheet)) {
      xml.pause();
      for (const [at, row] of page.entries()) {
        addRow(row);
        // The page before is compressed meanwhile, a piece in each turn of the event loop. Otherwise they would pile up.
        if (at % 20 === 0) await setImmediate();
      }
      xml.resume();
      await xml.write(xml.read());
    }
    // The empty rows keep a filter or a sort from taking these for data.
    if (totals) {
      worksheet.addRow([]);
      addRow(
        totals,
        styles.map((style) => ({ ...style, font: { name: 'Calibri', size: 11, bold: true } })),
      );
    }
    if (notes.length > 0) worksheet.addRow([]);
    for (const note of notes) {
      const row = worksheet.addRow([workbookCell(note, columns[0]!)]);
      worksheet.mergeCells(row.number, 1, row.number, columns.length);
      row.getCell(1).style = { ...styles[0], alignment: { ...styles[0]!.alignment, wrapText: true } };
      row.height = heightOf([note], [widths.reduce((sum, width) => sum + width + PADDING, 0)]);
      row.commit();
    }
    worksheet.commit();
  }

  async function fill(): Promise<void> {
    for (const sheet of sheets) await add(sheet);
    await workbook.commit();
  }
  async function drain(): Promise<void> {
    for await (const bytes of stream) await write(bytes as Buffer);
  }
  await Promise.all([fill(), drain()]);
}
