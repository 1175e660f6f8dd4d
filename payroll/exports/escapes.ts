// PostgreSQL's COPY and MySQL write a line break as `\n`, a backslash as `\\`, and no value as `\N`.

/** What a cell's backslashes prove about its file, if it has any. */
export function backslashesShown(cell: string): 'no value' | 'escapes' | 'text' | undefined {
  if (!cell.includes('\\')) return undefined;
  if (cell === '\\N') return 'no value';
  return cell.replace(/\\[\\nrt]/g, '').includes('\\') ? 'text' : 'escapes';
}

/** A line break or a tab becomes a blank, as it would in the vendor files. */
export const withoutEscapes = (cell: string): string =>
  cell.replace(/\\r\\n|\\./g, (escape) => (escape === '\\\\' ? '\\' : ' '));
