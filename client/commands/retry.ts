import { setTimeout as sleep } from 'node:timers/promises';
import type { Queryable } from '../../database/connection.js';
import type { RunStatus } from '../../interface/types.js';
import { FsaError, InputError } from '../../payroll/errors.js';
import { parsePeriod } from '../../payroll/periods.js';
import { handlesFor, signalRuns } from '../../runtime/runs.js';
import type { Environment } from '../../runtime/setting-reader.js';
import type { Temporal } from '../../runtime/temporal.js';
import { MAX_HELD_BACK } from '../../workflows/inputs.js';
import { employeeArgument } from '../arguments.js';
import { withBoth } from '../connections.js';
import { allStops, followRun, statusOf } from '../follow-run.js';
import type { Result } from '../terminal.js';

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
