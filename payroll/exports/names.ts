// Which table a file or a sheet is named for.
import { TABLES } from './tables.js';
import type { Table } from './tables.js';

/** What stands beside an export, and may have its name: the query, a log, a checksum, an earlier copy. */
const COMPANION = /(?:\.(?:sql|jcl|ctl|sh|bat|py|log|msg|md|pdf|docx?|md5|sha\d*|sig|bak|old|orig)|~)$/i;
/** The system's own files, and the lock that Excel keeps beside an open workbook. */
const HIDDEN = /(?:^|\/)(?:\.|~\$|__MACOSX\/)/;

export const isCompanion = (name: string): boolean => COMPANION.test(name);
export const isHidden = (path: string): boolean => HIDDEN.test(path);

/** `pppdbl (1).csv`, `PPPDBL_20261216.csv` and the view's name `pppvzdbl_dbl` are all for `pppdbl`. */
export function tablesNamedIn(name: string): Table[] {
  return TABLES.filter((table) => new RegExp(`pp(?:vz)?${table.name.slice(3)}`, 'i').test(name));
}
