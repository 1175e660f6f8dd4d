import type { FileReport, Message, PeriodReport } from '../../interface/types.js';
import { withAllEmployees } from '../../payroll/message-log.js';
import { parsePeriod } from '../../payroll/periods.js';
import type { Queryable } from '../connection.js';
import { bookedCycles } from '../ledger/sealing/revisions.js';
import type { Snapshot } from '../ledger/sealing/revisions.js';
import { filesOf, messageBatches } from '../ledger/sealing/vendor-files.js';
import type { VendorFile } from '../ledger/sealing/vendor-files.js';
import { deliveryReport } from '../outbox/files.js';

export const fileReport = (file: VendorFile): FileReport => ({
  program: file.program,
  ...deliveryReport(file),
  ...file.controls,
});

/** Messages that pass `listInFull` name every employee, not just a sample. */
export async function periodReport(
  db: Queryable,
  snapshot: Snapshot,
  listInFull?: (message: Message) => boolean,
): Promise<PeriodReport> {
  const {
    period,
    revision,
    spec,
    sealedAt,
    cyclesLeft,
    heldBack,
    messages,
    findings = [],
    approval = null,
    tieOut = null,
  } = snapshot;
  const files: FileReport[] = [];
  for (const file of await filesOf(db, snapshot.id)) {
    const report = fileReport(file);
    if (listInFull) {
      const codes = report.messages.filter(listInFull).map(({ code }) => code);
      report.messages = withAllEmployees(report.messages, await messageBatches(db, file, codes));
    }
    files.push(report);
  }
  const { year, runDate, location } = spec;
  const cyclesTaken = await bookedCycles(db, snapshot.id);
  return {
    period,
    revision,
    year,
    runDate,
    dueDate: parsePeriod(period).dueDate,
    location,
    sealedAt,
    cyclesTaken,
    cyclesLeft,
    heldBack,
    messages: [...messages, ...findings],
    approval,
    tieOut,
    files,
  };
}
