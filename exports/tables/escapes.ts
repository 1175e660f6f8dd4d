// PostgreSQL's COPY and MySQL write a line break as `\n`, a backslash as `\\`, and no value as `\N`.
// Some tools also put a backslash before a quotation mark.

/** What a cell's backslashes prove about its file, if it has any. */
export function backslashesShown(cell: string): 'no value' | 'quotes' | 'escapes' | 'text' | undefined {
  if (!cell.includes('\\')) return undefined;
  if (cell === '\\N') return 'no value';
  const rest = cell.replace(/\\[\\nrt]/g, '');
  if (!rest.includes('\\')) return 'escapes';
  return /\\(?!['"])/.test(rest) ? 'text' : 'quotes';
}

/** A line break or a tab becomes a blank, as it would in the vendor files. */
export const withoutEscapes = (cell: string): string =>
  cell.replace(/\\r\\n|\\./g, (escape) => (/[nrt]$/.test(escape) ? ' ' : escape.slice(1)));
