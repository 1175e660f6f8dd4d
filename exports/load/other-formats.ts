// Formats that may hold a table and that the loader does not read. Passing over one could lose its rows.
import { UnreadableFile } from '../tables/problems.js';
import { TABLES, type Table } from '../tables/tables.js';
import type { Part } from '../tables/workbook/workbook.js';

const ARCHIVE_NAME = /\.(?:7z|rar|bz2|xz|zst|t?gz|tar|zip)$/i;
/** In hexadecimal: 7-Zip, RAR, bzip2, xz, Zstandard, compress and tar. */
const ARCHIVE_START = /^(?:377abcaf|526172211a|425a683.3141|fd377a58|28b52ffd|1f9d|.{514}7573746172)/;
const TABLE_NAME = /\.(?:xls[xmb]?|f?ods|numbers|ixf|parquet|dbf|mdb|accdb|sas7bdat)$/i;
/** An .xls file or any workbook with a password, and Parquet. */
const TABLE_START = /^(?:d0cf11e0|5041523115)/;
/** These are as often a manifest or a report, so they count only if they mention a table's columns. */
const MARKUP_NAME = /\.(?:jsonl?|xml|html?)$/i;
/** What marks a zip archive as the document of another program. */
const PACKAGE_PART = /^(?:mimetype|\[Content_Types\]\.xml|Index\/Document\.iwa)$/;

/** The first characters, without a byte-order mark or the zeros of UTF-16. */
const startOf = (head: Buffer): string =>
  head
    .toString('latin1', 0, 4096)
    .replaceAll('\0', '')
    .replace(/^[\s\xbb\xbf\xef\xfe\xff]+/, '');

/** A web page, XML or a PDF. */
export const isDocument = (head: Buffer): boolean => /^(?:<[!?a-z]|MIME-Version:|%PDF)/i.test(startOf(head));

/** Report writers give this name to text with separators, so that Excel opens it. */
const isTextNamedXls = (name: string, head: Buffer): boolean =>
  /\.xls$/i.test(name) && !isDocument(head) && /^[\P{Cc}\s\x80-\x9f]+$/u.test(startOf(head));

const otherFormat = (table?: Table): UnreadableFile =>
  new UnreadableFile(
    `it is neither CSV nor an .xlsx workbook without a password; if it is an export, save it as ${table ? `${table.name}.csv` : 'one of those, named for its table'}. Then take this file out`,
    undefined,
    'format',
  );

/** For a file that is neither gzip nor zip. `table` is the one that it is named for. */
export function refuseOtherFormat(name: string, head: Buffer, table?: Table): void {
  const start = head.toString('hex', 0, 262);
  if (ARCHIVE_START.test(start) || ARCHIVE_NAME.test(name))
    throw new UnreadableFile(
      'it is neither a zip archive nor one gzipped export; unpack any exports in it into the folder, then take it out',
      undefined,
      'archive',
    );
  const text = head.toString('latin1').toLowerCase();
  const isMentioned = ({ columns }: Table): boolean => columns.every((column) => text.includes(column.name));
  const isMarkedUpTable = MARKUP_NAME.test(name) && (table !== undefined || TABLES.some(isMentioned));
  const isNamedAsOther = TABLE_NAME.test(name) && !isTextNamedXls(name, head);
  if (TABLE_START.test(start) || isNamedAsOther || isMarkedUpTable) throw otherFormat(table);
}

/** For a zip archive that has no sheets. */
export function refuseOtherPackage(name: string, members: Part[], table?: Table): void {
  if (TABLE_NAME.test(name) || members.some((member) => PACKAGE_PART.test(member.name)))
    throw otherFormat(table);
}
