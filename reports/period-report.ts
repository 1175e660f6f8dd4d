import type { Approval, FileReport, Message, PeriodReport } from '../interface/types.js';
import { withAllEmployees } from '../payroll/message-log.js';
import { findingsIn, messageLine } from '../payroll/messages.js';
import { parsePeriod } from '../payroll/periods.js';
import type { Queryable } from '../database/connection.js';
import { bookedCycles, sealedRevisions, type Snapshot } from '../ledger/sealing/revisions.js';
import { filesOf, messageBatches, type VendorFile } from '../ledger/sealing/vendor-files.js';
import { deliveryReport } from '../database/outbox/files.js';

export const fileReport = (file: VendorFile): FileReport => ({
  program: file.program,
  ...deliveryReport(file),
  ...file.controls,
});

/** A file that a revision shares with an earlier one went out under that one's approval, so that still counts. */
export function reviewOf(
  snapshot: Snapshot,
  files: VendorFile[],
  sealed: Snapshot[],
): { findings: Message[]; approval: Approval | null } {
  const { period, revision, findings = [], approval } = snapshot;
  const earlier = sealed.find(
    (other) =>
      other.period === period &&
      other.revision < revision &&
      other.approval &&
      files.some(({ version }) => version === other.revision),
  );
  const inherited = findingsIn(earlier?.findings ?? []).filter(
    (old) => !findings.some((own) => messageLine(own) === messageLine(old) && own.severity === old.severity),
  );
  return { findings: [...findings, ...inherited], approval: approval ?? earlier?.approval ?? null };
}

/** Messages that pass `listInFull` name every employee, not just a sample. */
export async function periodReport(
  db: Queryable,
  snapshot: Snapshot,
  listInFull?: (message: Message) => boolean,
): Promise<PeriodReport> {
  const { period, revision, spec, sealedAt, cyclesLeft, heldBack, messages, tieOut = null } = snapshot;
  const files: FileReport[] = [];
  const own = await filesOf(db, snapshot.id);
  const { findings, approval } = reviewOf(
    snapshot,
    own,
    snapshot.sharedFiles ? await sealedRevisions(db) : [],
  );
  for (const file of own) {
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
