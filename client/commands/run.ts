import { setTimeout as sleep } from 'node:timers/promises';
import { WorkflowExecutionAlreadyStartedError } from '@temporalio/client';
import type { Queryable } from '../../database/connection.js';
import { liveRevision } from '../../database/ledger/revisions.js';
import { campusDate } from '../../payroll/dates.js';
import { FsaError, InputError } from '../../payroll/errors.js';
import { assertPeriodEnded, parsePeriod } from '../../payroll/periods.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { handlesFor, runOptions, signalRuns } from '../../runtime/temporal.js';
import type { RunHandle, Temporal } from '../../runtime/temporal.js';
import { MAX_HELD_BACK } from '../../workflows/inputs.js';
import { retrySignal } from '../../workflows/interface.js';
import type { RunRequest, RunStatus } from '../../workflows/interface.js';
import { employeeArgument, runRequest } from '../arguments.js';
import type { RunFlags } from '../arguments.js';
import { withBoth } from '../connections.js';
import { allStops, followRun, statusOf } from '../follow-run.js';
import { say } from '../terminal.js';
import type { Result } from '../terminal.js';

export async function run(env: Environment, period: string, flags: RunFlags): Promise<Result> {
  const request = await runRequest(period, flags);
  return withBoth(env, async ({ db, temporal }) => {
    const sealed = await liveRevision(db, request.period);
    if (!sealed && !request.early) assertPeriodEnded(parsePeriod(request.period), campusDate(new Date()));

    const { handle, joined } = await startOrJoin(temporal, request);
    if (joined) {
      if (!sealed) await assertSameOptions(temporal, handle, request);
      say(`${request.period} is already running. Asking it to look again.`);
      await handle.signal(retrySignal).catch(() => {}); // it may just have ended
    }
    return followRun(temporal, db, handle);
  });
}

export async function startOrJoin(
  temporal: Temporal,
  request: RunRequest,
): Promise<{ handle: RunHandle; joined: boolean }> {
  const options = runOptions(temporal, request);
  try {
    return { handle: await temporal.client.workflow.start('periodRun', options), joined: false };
  } catch (error) {
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    return { handle: temporal.client.workflow.getHandle(options.workflowId), joined: true };
  }
}

/** Following a run that ignores the options just typed would send files that the operator did not ask for. */
async function assertSameOptions(temporal: Temporal, handle: RunHandle, asked: RunRequest): Promise<void> {
  const given = (['runDate', 'year', 'includePriorYear'] as const).filter(
    (option) => asked[option] !== undefined,
  );
  if (given.length === 0) return;
  const running = (await statusOf(temporal, handle))?.request;
  if (given.every((option) => asked[option] === running?.[option])) return;
  throw new InputError(
    `${asked.period} is already running${running ? ` with other options, ${JSON.stringify(running)}` : ', and no worker can say with which options'}. ` +
      `Leave out the options to follow it, or terminate ${handle.workflowId} in the Temporal UI and run again.`,
  );
}

export function retry(env: Environment, periodText: string, flags: { holdBack?: string[] }): Promise<Result> {
  const period = parsePeriod(periodText).id;
  const holdBack = (flags.holdBack ?? [])
    .flatMap((ids) => ids.split(','))
    .filter(Boolean)
    .map(employeeArgument);
  return withBoth(env, async ({ db, temporal }) => {
    if (holdBack.length > 0) await assertCanHoldBack(temporal, db, period, holdBack);
    const handle = await signalRuns(temporal, db, period, { holdBack });
    if (!handle)
      throw new InputError(
        `${period} is not running, so there is nothing to retry. Start it with fsa run ${period}.`,
      );
    return followRun(temporal, db, handle);
  });
}

/** A mistyped ID would otherwise keep somebody else's money back. */
async function assertCanHoldBack(
  temporal: Temporal,
  db: Queryable,
  period: string,
  ids: string[],
): Promise<void> {
  const status = await stoppedRun(temporal, db, period);
  if (!status)
    throw new InputError(
      `${period} has no stopped run, so nobody can be held back. fsa run ${period} shows where it stands.`,
    );

  const known = new Set([
    ...status.holdBack,
    ...(await allStops(db, status)).flatMap((stop) => stop.employeeIds),
  ]);
  const others = ids.filter((id) => !known.has(id));
  if (others.length > 0)
    throw new InputError(
      `No stopping message names ${others.join(', ')}. Hold back only employees that fsa run ${period} lists.`,
    );
  if (new Set([...status.holdBack, ...ids]).size > MAX_HELD_BACK)
    throw new InputError(`At most ${MAX_HELD_BACK} employees can be held back. Correct the data instead.`);
}

/** A stopped run looks at payroll again now and then, so one that is building is given time to finish. */
async function stoppedRun(temporal: Temporal, db: Queryable, period: string): Promise<RunStatus | undefined> {
  for (; ; await sleep(500)) {
    const statuses: RunStatus[] = [];
    for (const handle of await handlesFor(temporal, db, period)) {
      const running = await handle.describe().then(
        ({ status }) => status.name === 'RUNNING',
        () => false,
      );
      const status = running && (await statusOf(temporal, handle));
      if (status) statuses.push(status);
      else if (running)
        throw new FsaError('No worker answers, so nothing was changed. Check it with fsa doctor.');
    }
    const stopped = statuses.find(({ step }) => step === 'stopped');
    if (stopped || statuses.every(({ step }) => step === 'deliver' || step === 'done')) return stopped;
  }
}
