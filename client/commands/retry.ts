import type { Queryable } from '../../database/connection.js';
import { listPeriods } from '../../reports/overview.js';
import { InputError } from '../../payroll/errors.js';
import { isOtherFile } from '../../payroll/other-files/interface-files.js';
import { parsePeriod } from '../../payroll/periods.js';
import { signalRuns } from '../../runtime/period-workflows.js';
import type { Environment } from '../../runtime/setting-reader.js';
import type { Temporal } from '../../runtime/temporal.js';
import { employeesArgument } from '../arguments.js';
import { withBoth } from '../connections.js';
import { allStops, followRun, stoppedRun } from '../follow-run.js';
import { followSender } from '../follow-sender.js';
import { reasonOf, request } from '../requesting.js';
import { requireFile } from '../sealed-files.js';
import type { Result } from '../terminal.js';

export function retry(
  env: Environment,
  periodText: string,
  flags: { holdBack?: string[]; release?: string[]; reason?: string },
): Promise<Result> {
  if (isOtherFile(periodText) && !flags.holdBack && !flags.release)
    return withBoth(env, async ({ db, temporal }) => {
      const { subject, state } = await requireFile(db, periodText);
      return followSender(temporal, subject, state === 'delivered');
    });
  const period = parsePeriod(periodText).id;
  const [holdBack, release] = [employeesArgument(flags.holdBack), employeesArgument(flags.release)];
  const reason = reasonOf('holdBack', flags);
  return withBoth(env, async (connected) => {
    const { db, calendar, temporal } = connected;
    if (holdBack.length + release.length > 0) {
      await assertMayHoldBack(temporal, db, period, reason ? [] : holdBack);
      const named = await request(connected, 'holdBack', { period, holdBack, release }, flags, {
        isLocal: true,
      });
      if (!named.isDone) return named;
    }
    const handle = await signalRuns(temporal, db, period);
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

/** A mistyped ID would keep somebody else's money back, so anyone who does not stop the run needs a reason. */
async function assertMayHoldBack(
  temporal: Temporal,
  db: Queryable,
  period: string,
  ids: string[],
): Promise<void> {
  const status = await stoppedRun(temporal, db, period);
  if (!status)
    throw new InputError(
      `${period} has no held run, so nobody can be held back or released. fsa run ${period} shows where it stands.`,
    );

  const known = new Set([
    ...status.holdBack,
    ...(await allStops(db, status)).flatMap((stop) => stop.employeeIds),
  ]);
  const others = ids.filter((id) => !known.has(id));
  if (others.length > 0)
    throw new InputError(
      `Nothing that holds the run names ${others.join(', ')}. fsa run ${period} lists those who hold it. To hold back anyone else, add --reason.`,
    );
}
