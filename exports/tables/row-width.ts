// A row with a cell too many or too few has every later cell under the wrong heading.
import { counted } from '../../payroll/wording/counted.js';
import type { Header, RowBlock } from './header.js';

const isBlank = (cell = ''): boolean => cell.trim() === '';

/**
 * Some tools end every row but the header with a separator. That cannot hide a shifted cell if all the
 * rows do it and the last column is one that is checked.
 */
function rowsEndInSeparator({ header, rows }: RowBlock): boolean {
  const width = header.names.length;
  return (
    header.positions.includes(width - 1) &&
    rows.length > 1 &&
    rows.every((row) => row.length === width + 1 && isBlank(row[width]))
  );
}

/** Others end the header alone with one. Some row must end in a value, or each may have lost a cell. */
function headerEndsInSeparator({ header: { names }, rows }: RowBlock): boolean {
  return (
    names.at(-1) === '' &&
    rows.every((row) => row.length < names.length) &&
    rows.some((row) => row.length === names.length - 1 && !isBlank(row.at(-1)))
  );
}

/** What is left of a cell whose separator was protected by single quotes or a backslash. */
const HALF_QUOTED = /^\s*'.*[^'\s]\s*$|\\$/;

function wrongWidth({ layout, names, line }: Header, row: string[], width: number): string {
  const cells = row.length;
  if (layout === 'aligned')
    return 'its cells do not line up under the headings; export it with a separator between the columns';
  const expected = line > 0 ? `the header has ${names.length}` : `the table has ${names.length} columns`;
  const fix =
    cells < width
      ? 'a cell is missing, a cell holds a line break, or the line is cut short'
      : row.some((cell) => HALF_QUOTED.test(cell))
        ? 'single quotes and backslashes do not protect a separator, so export it with double quotes'
        : 'quote any cell that holds the separator';
  return `it has ${counted(cells, 'cell')} but ${width === names.length ? expected : `the rows above have ${width}`}; ${fix}`;
}

/** Learns from a file's first rows how wide a row is. The check gives the cause if a row does not fit. */
export function widthCheck(first: RowBlock): (row: string[]) => string | undefined {
  const { header } = first;
  const width =
    header.names.length + Number(rowsEndInSeparator(first)) - Number(headerEndsInSeparator(first));
  const named = header.names.findLastIndex((name) => name !== '') + 1;
  return (row) => {
    if (row.length !== width && header.layout !== 'sheet') return wrongWidth(header, row, width);
    if (row.length > named && !row.slice(named).every(isBlank))
      return 'it has a cell beyond the last heading, so others may have shifted; correct the row, or give a column of notes a heading';
    return undefined;
  };
}
