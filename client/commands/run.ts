import { liveRevision } from '../../ledger/sealing/revisions.js';
import { auditRun } from '../../ledger/sealing/runs.js';
import type { RunRequest } from '../../interface/types.js';
import { campusDate } from '../../payroll/dates.js';
import { InputError } from '../../payroll/errors.js';
import { assertPeriodEnded, parsePeriod } from '../../payroll/periods.js';
import { optionsOf, startOrJoin, type RunHandle } from '../../runtime/period-workflows.js';
import type { Environment } from '../../runtime/setting-reader.js';

import { retrySignal } from '../../workflows/interface.js';
import { runRequest, type RunFlags } from '../arguments.js';
import { withBoth } from '../connections.js';
import { followRun } from '../follow-run.js';

import { operatorName, say, type Result } from '../terminal.js';

export async function run(env: Environment, period: string, flags: RunFlags): Promise<Result> {
  const request = await runRequest(period, flags);
  return withBoth(env, async ({ db, temporal }) => {
    const sealed = await liveRevision(db, request.period);
    if (!sealed && !request.early) assertPeriodEnded(parsePeriod(request.period), campusDate(new Date()));

    const { handle, joined } = await startOrJoin(temporal, request);
    if (!joined) await auditRun(db, request, { requestedBy: operatorName() });
    if (joined) {
      if (!sealed) await assertSameOptions(handle, request);
      say(`${request.period} is already running. Asking it to look again.`);
      await handle.signal(retrySignal).catch(() => {}); // it may just have ended
    }
    return followRun(temporal, db, handle);
  });
}

/** Following a run that ignores the options just typed would send files that the operator did not ask for. */
async function assertSameOptions(handle: RunHandle, asked: RunRequest): Promise<void> {
  const given = (['runDate', 'year', 'includePriorYear'] as const).filter(
    (option) => asked[option] !== undefined,
  );
  if (given.length === 0) return;
  const running = await optionsOf(handle);
  if (given.every((option) => asked[option] === running[option])) return;
  throw new InputError(
    `${asked.period} is already running with other options, ${JSON.stringify(running)}. ` +
      `Leave out the options to follow it, or drop it with fsa cancel ${asked.period} --reason TEXT and run again.`,
  );
}
