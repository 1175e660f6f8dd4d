import type { Queryable } from '../../database/connection.js';
import { listPeriods } from '../../database/reports/overview.js';
import { InputError } from '../../payroll/errors.js';
import { isOtherFile } from '../../payroll/other-files/interface-files.js';
import { parsePeriod } from '../../payroll/periods.js';
import { signalRuns } from '../../runtime/runs.js';
import type { Environment } from '../../runtime/setting-reader.js';
import type { Temporal } from '../../runtime/temporal.js';
import { MAX_HELD_BACK } from '../../workflows/inputs.js';
import { employeeArgument } from '../arguments.js';
import { withBoth } from '../connections.js';
import { allStops, followRun, stoppedRun } from '../follow-run.js';
import { followSender } from '../follow-sender.js';
import { requireFile } from '../sealed-files.js';
import { operatorName } from '../terminal.js';
import type { Result } from '../terminal.js';

export function retry(env: Environment, periodText: string, flags: { holdBack?: string[] }): Promise<Result> {
  if (isOtherFile(periodText) && !flags.holdBack)
    return withBoth(env, async ({ db, temporal }) => {
      const { subject, state } = await requireFile(db, periodText);
      return followSender(temporal, subject, state === 'delivered');
    });
  const period = parsePeriod(periodText).id;
  const holdBack = (flags.holdBack ?? [])
    .flatMap((ids) => ids.split(','))
    .filter(Boolean)
    .map(employeeArgument);
  return withBoth(env, async ({ db, calendar, temporal }) => {
    if (holdBack.length > 0) await assertCanHoldBack(temporal, db, period, holdBack);
    const handle = await signalRuns(
      temporal,
      db,
      period,
      holdBack.length > 0 ? { holdBack, requestedBy: operatorName() } : {},
    );
    if (!handle) {
      const delivered = (await listPeriods(db, new Date(), calendar.decemberRunDay)).some(
        (other) => other.period === period && other.state === 'delivered',
      );
      throw new InputError(
        `${period} is not running, so there is nothing to retry. ${delivered ? `It is delivered: see fsa report ${period}.` : `Start it with fsa run ${period}.`}`,
      );
    }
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
