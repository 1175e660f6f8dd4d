import { setTimeout as sleep } from 'node:timers/promises';
import type { Queryable } from '../database/connection.js';
import { findSnapshot } from '../ledger/sealing/revisions.js';
import { periodReport } from '../reports/period-report.js';
import type { Message, RunResult, RunStatus } from '../interface/types.js';
import { FsaError } from '../payroll/errors.js';
import { stopsIn } from '../payroll/messages.js';
import { handlesFor, type RunHandle } from '../runtime/period-workflows.js';
import type { Temporal } from '../runtime/temporal.js';
import { adviceFor, isWaiting } from '../workflows/ui/advice.js';
import { STEP_NAMES } from '../workflows/ui/run-details.js';
import { follow, statusOf } from './follow.js';
import { fileState, heldLines, reportText } from './format/controls.js';
import { adviceLines, block, messageLines, paragraphs } from './format/text-layout.js';
import { EXIT, type Result } from './terminal.js';

/** Shows a run's progress until it is delivered or waits for an operator. */
export function followRun(
  temporal: Temporal,
  db: Queryable,
  run: RunHandle,
  headline?: (result: RunResult) => string,
): Promise<Result> {
  return follow<RunStatus, RunResult>(temporal, run, {
    ifWaiting: (status) => (isWaiting(status) ? waitingResult(db, status) : undefined),
    doing: ({ step }) => (step === 'done' ? undefined : STEP_NAMES[step]),
    files: ({ report }) => report?.files ?? [],
    // The verdict is of today. The JSON is the control report, which a later call must give unchanged.
    async done({ verdict, ...result }) {
      const { leftUnsent = [] } = (result.alreadyDone && (await statusOf<RunStatus>(temporal, run))) || {};
      const usual = `${result.period} ${result.alreadyDone ? 'was already delivered. Nothing was sent.' : 'is delivered.'}`;
      return {
        json: { status: 'delivered', ...result },
        text: reportText(
          [
            headline?.(result) ?? usual,
            ...leftUnsent,
            ...(verdict?.level === 'bad' ? [`${verdict.text} See fsa status.`] : []),
          ],
          result,
        ),
      };
    },
  });
}

/** The run's stopping messages with every employee listed. History holds only a sample. */
export async function allStops(db: Queryable, { snapshotId, stops }: RunStatus): Promise<Message[]> {
  const snapshot = snapshotId && (await findSnapshot(db, snapshotId));
  if (!snapshot) return stops;
  const { files } = await periodReport(db, snapshot, ({ severity }) => severity === 'stop');
  const inFull = stopsIn(files.flatMap((file) => file.messages));
  const sameStop = (a: Message, b: Message): boolean =>
    a.code === b.code &&
    a.detail === b.detail &&
    a.employeeCount === b.employeeCount &&
    a.employeeIds.every((id, at) => id === b.employeeIds[at]);
  const listed = stops.map((stop) => inFull.find((full) => sameStop(stop, full)) ?? stop);
  return listed.filter((stop, at) => listed.findIndex((other) => sameStop(stop, other)) === at);
}

async function waitingResult(db: Queryable, status: RunStatus): Promise<Result> {
  const { period } = status.request;
  const stops = await allStops(db, status);
  const files = status.step === 'stopped' ? [] : (status.report?.files ?? []);
  const steps = adviceFor(status);
  return {
    exitCode: EXIT.waiting,
    json: { status: 'waiting', period, stops, files, reviewTicket: status.reviewTicket, nextSteps: steps },
    text: paragraphs(
      [
        `${period} is waiting for an operator.${status.step === 'stopped' ? ' Nothing has been marked or sent.' : ''}`,
      ],
      ...(status.reviewTicket ? heldLines(status) : [block('What holds it', messageLines(stops))]),
      files.flatMap((file) => [
        `${file.name}: ${fileState(file)}`,
        ...(file.problem ? [`  ${file.problem}`] : []),
      ]),
      adviceLines(steps),
    ),
  };
}

/** A stopped run looks at payroll again now and then, so one that is building is given time to finish. */
export async function stoppedRun(
  temporal: Temporal,
  db: Queryable,
  period: string,
): Promise<(RunStatus & { handle: RunHandle }) | undefined> {
  for (; ; await sleep(500)) {
    const statuses: (RunStatus & { handle: RunHandle })[] = [];
    for (const handle of await handlesFor(temporal, db, period)) {
      const running = await handle.describe().then(
        ({ status }) => status.name === 'RUNNING',
        () => false,
      );
      const status = running && (await statusOf<RunStatus>(temporal, handle));
      if (status) statuses.push({ ...status, handle });
      else if (running)
        throw new FsaError('No worker answers, so nothing was changed. Check it with fsa doctor.');
    }
    const stopped = statuses.find(({ step }) => step === 'stopped');
    if (stopped || statuses.every(({ step }) => step === 'deliver' || step === 'done')) return stopped;
  }
}
