// `1200.00` cut to `12`, or `2009-01-15` to `2009-01-1`, is still a value. Only the rows above show the loss.
import type { Header } from './header.js';

const FEWEST_ROWS_ABOVE = 3;
/** A blank last cell is ordinary, so it takes more rows without one to make it doubtful. */
const FEWEST_LONGER_ROWS = 10;

const hasCents = (cell: string): boolean => /[.,]\d\d[-)]?$/.test(cell);
const shapeOf = (cell: string): string => cell.replace(/\d/g, '9').replace(/[a-z]/gi, 'A');

function isCutCell(cell: string, cellsAbove: string[]): boolean {
  const filled = cellsAbove.filter((above) => above !== '');
  if (filled.length < FEWEST_ROWS_ABOVE) return false;
  if (filled.every(hasCents)) return cell === '' ? filled.length === cellsAbove.length : !hasCents(cell);
  // Plain numbers and names are as long as they happen to be.
  if (cell === '' || filled.every((above) => /^[1-9]\d*$|[a-z]{3}/i.test(above))) return false;
  return filled.every((above) => above.length > cell.length && shapeOf(above).startsWith(shapeOf(cell)));
}

/** For the last rows of a file that ends without a line end. */
export function seemsCutShort(rows: string[][], { layout }: Header): boolean {
  const trimmed = rows.map((row) => row.map((cell) => cell.trim()));
  const last = trimmed.pop() ?? [];
  const column = (at: number): string[] => trimmed.map((row) => row[at] ?? '');
  if (layout !== 'aligned') return isCutCell(last.at(-1) ?? '', column(last.length - 1));

  // Without separators to count, the line may end in any column.
  const reached = last.findLastIndex((cell) => cell !== '');
  const allGoFurther =
    trimmed.length >= FEWEST_LONGER_ROWS &&
    trimmed.every((row) => row.findLastIndex((cell) => cell !== '') > reached);
  const endsInFirstCell = reached === 0 && last.length > 1;
  return endsInFirstCell || allGoFurther || isCutCell(last[reached] ?? '', column(reached));
}
