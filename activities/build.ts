// The steps from payroll to a sealed pair of files.
import { DatabaseFault } from '../database/faults-explained.js';
import { reviewDraft } from '../ledger/sealing/approvals.js';
import { findSnapshot, liveRevision, replacementOf } from '../ledger/sealing/revisions.js';
import { auditRun, recordMissedStart, recordRun } from '../ledger/sealing/runs.js';
import { seal } from '../ledger/sealing/seal.js';
import { takeSnapshot } from '../ledger/sealing/snapshot.js';
import { storeFile } from '../ledger/sealing/vendor-files.js';
import { fileReport, periodReport } from '../reports/period-report.js';
import { claimOn } from '../database/unfinished.js';
import { wasMissed, type ScheduledStart } from '../database/uptime.js';
import type { FileReport, Message, PeriodReport, Program, RunRequest } from '../interface/types.js';
import { campusDate } from '../payroll/dates.js';
import { FsaError, WrongDatabase } from '../payroll/errors.js';
import { message, messageLine, type MessageName } from '../payroll/messages.js';
import { assertPeriodEnded, parsePeriod } from '../payroll/periods.js';
import { UNNAMED_REQUESTER } from '../payroll/wording/placeholders.js';
import { readConcerns, type RunConcerns } from './screens.js';
import type { Step } from './step.js';

/** With neither a value nor stops, the step was overtaken: the run looks at the database again. */
export interface Stoppable<T> {
  value?: T;
  stops: Message[];
  /** The stops are findings, which an approval with this ticket lets go. */
  reviewTicket?: string;
}

const SQL_ERROR = { ppp466: 'shpsSqlError', ppp467: 'conexisSqlError' } as const;

/** Turns a failure that no retry can mend into the University's stopping messages. */
async function stoppable<T>(names: MessageName[], work: Promise<T | undefined>): Promise<Stoppable<T>> {
  try {
    return { value: await work, stops: [] };
  } catch (error) {
    if (error instanceof WrongDatabase) return { stops: [message('wrongDatabase', error.message)] };
    if (!(error instanceof FsaError) || (error instanceof DatabaseFault && !error.lasting)) throw error;
    const own = error instanceof DatabaseFault ? error.messageNames : undefined;
    return { stops: (own ?? names).map((name) => message(name, error.message)) };
  }
}

/** The period's sealed files, or null if they have still to be built or rebuilt. */
export async function readPeriod(
  { db, workflowId }: Step,
  request: RunRequest & { startedInUi?: string; scheduled?: ScheduledStart },
): Promise<PeriodReport | null> {
  const live = await liveRevision(db, request.period);
  if (!live && !request.early) assertPeriodEnded(parsePeriod(request.period), campusDate(new Date()));
  await recordRun(db, request.period, workflowId, null);
  if (request.scheduled && (await wasMissed(db, request.scheduled)))
    await recordMissedStart(db, request.period, request.scheduled.at);
  if (request.startedInUi)
    await auditRun(db, request, {
      requestedBy: UNNAMED_REQUESTER,
      logins: [],
      key: `run/${request.startedInUi}`,
    });
  const stands =
    live && !(await replacementOf(db, live)) && (await claimOn(db, request.period))?.request !== 'void';
  return stands ? periodReport(db, live) : null;
}

interface Taken {
  snapshotId: string;
  report: PeriodReport;
  /** Whom operators have named. Absent before 1.3.0. */
  holdBack?: string[];
  /** The programs to run. Absent before 1.3.0. */
  vendors?: Program[];
}

export async function snapshotPayroll(
  step: Step,
  request: RunRequest & { holdBack: string[]; heldBy?: string },
): Promise<Stoppable<Taken>> {
  if (await claimOn(step.db, request.period)) return { stops: [message('requestUnfinished')] };
  const options = {
    ...request,
    ...step.rules,
    autoHoldBack: step.review.autoHoldBack,
    period: parsePeriod(request.period),
    runDate: request.runDate ?? campusDate(new Date()),
  };
  async function take(): Promise<Taken | undefined> {
    await step.consultWitness();
    const id = await takeSnapshot(step.db, options, step.workflowId, (bytes) =>
      step.progress('reading payroll', bytes),
    );
    const snapshot = id && (await findSnapshot(step.db, id));
    return snapshot
      ? {
          snapshotId: snapshot.id,
          report: await periodReport(step.db, snapshot),
          holdBack: snapshot.asked?.holdBack,
          vendors: snapshot.vendors,
        }
      : undefined;
  }
  return stoppable(Object.values(SQL_ERROR), take());
}

export function writeFile(
  step: Step,
  { snapshotId, program }: { snapshotId: string; program: Program },
): Promise<Stoppable<FileReport>> {
  async function write(): Promise<FileReport | undefined> {
    const file = await storeFile(step.db, snapshotId, program, (bytes) => step.progress('writing', bytes));
    return file && fileReport(file);
  }
  return stoppable([SQL_ERROR[program]], write());
}

/** Review comes first, in the same step, so that no workflow of any release can seal without it. */
export async function sealPeriod(
  step: Step,
  { snapshotId }: { snapshotId: string },
): Promise<Stoppable<boolean>> {
  const { db, review } = step;
  const reviewed = await stoppable(Object.values(SQL_ERROR), reviewDraft(db, snapshotId, review.policy));
  if (reviewed.value) return { stops: reviewed.value.findings, reviewTicket: reviewed.value.ticket };
  if (reviewed.stops.length > 0) return { stops: reviewed.stops };
  const sealing = step.consultWitness().then(() => seal(db, snapshotId));
  return stoppable(Object.values(SQL_ERROR), sealing);
}

/** Puts why the period waits on the list of concerns, and returns that list. Before 1.3.0 it returned nothing. */
export async function recordStop(
  step: Step,
  { period, stops, reviewTicket }: { period: string; stops: Message[]; reviewTicket?: string },
): Promise<RunConcerns | undefined> {
  await recordRun(step.db, period, step.workflowId, stops.map(messageLine).join('\n'), reviewTicket);
  return readConcerns(step, { period });
}
