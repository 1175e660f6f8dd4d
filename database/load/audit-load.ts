import { counted } from '../../payroll/wording/counted.js';
import type { Queryable } from '../connection.js';

export interface LoadedTable {
  table: string;
  /** With the sheet or the member, if it is a workbook or an archive. */
  file: string;
  /** Of the file as it lay in the folder. */
  sha256: string;
  rows: number;
  /** How many rows these replaced: the table's, or those of the load's cycles. */
  rowsBefore: number;
}

/** `cycles` are the names of those that the load replaced. */
export async function auditLoad(
  tx: Queryable,
  requestedBy: string,
  tables: LoadedTable[],
  cycles: string[],
): Promise<void> {
  const files = tables.map(
    ({ file, rows, rowsBefore, sha256 }) =>
      `${file}: ${counted(rows, 'row')}, was ${rowsBefore.toLocaleString('en-US')}, SHA-256 ${sha256}`,
  );
  await tx.query(
    `insert into fsa.audit (requested_by, action, subject, reason, accepted, outcome)
     values ($1, 'load', $2, '', true, $3)`,
    [requestedBy, cycles.length > 0 ? `payroll for ${cycles.join(', ')}` : 'payroll', files.join('; ')],
  );
}
