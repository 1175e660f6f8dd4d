import { writeAudit } from '../../database/audit.js';
import type { Queryable } from '../../database/connection.js';
import type { LoadedCycle } from '../../ledger/cycles/loaded-cycles.js';
import { cycleName } from '../../payroll/cycles.js';
import { counted } from '../../payroll/wording/counted.js';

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

/** `cycles` are those that the load replaced. */
export async function auditLoad(
  tx: Queryable,
  requestedBy: string,
  tables: LoadedTable[],
  cycles: LoadedCycle[],
): Promise<void> {
  const changed = cycles.filter(({ state }) => state !== 'processed, unchanged');
  const unchanged = cycles.length - changed.length;
  const names = [
    ...changed.map(cycleName),
    ...(unchanged > 0 ? [counted(unchanged, 'unchanged cycle')] : []),
  ];
  const files = tables.map(
    ({ file, rows, rowsBefore, sha256 }) =>
      `${file}: ${counted(rows, 'row')}, was ${rowsBefore.toLocaleString('en-US')}, SHA-256 ${sha256}`,
  );
  await writeAudit(
    tx,
    {
      action: 'load',
      subject: cycles.length > 0 ? `payroll for ${names.join(', ')}` : 'payroll',
      requestedBy,
      reason: '',
    },
    { accepted: true, outcome: files.join('; ') },
    { cycles: changed.map(({ code, endDate }) => ({ code, endDate })) },
  );
}
