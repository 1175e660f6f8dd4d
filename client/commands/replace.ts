import { bookingsIn } from '../../ledger/amounts/owed.js';
import type { Planned } from '../../ledger/requests/table.js';
import { requireRevision } from '../../ledger/sealing/revisions.js';
import type { Vendor } from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import { yearOf } from '../../payroll/dates.js';
import { parsePeriod } from '../../payroll/periods.js';
import { GTN_NAMES } from '../../payroll/plans.js';
import { parseYear } from '../../payroll/reporting-year.js';
import { accountName } from '../../payroll/requests/plan-words.js';
import { dollars, signedDollars } from '../../payroll/wording/money.js';
import { startOrJoin } from '../../runtime/period-workflows.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { dateArgument } from '../arguments.js';
import { discardQuestion } from '../confirmation.js';
import { withBoth } from '../connections.js';
import { followRun } from '../follow-run.js';
import { table } from '../format/text-layout.js';
import { reasonOf, request, type RequestFlags } from '../requesting.js';
import { say, type Result } from '../terminal.js';

export interface ReplaceFlags extends RequestFlags {
  runDate?: string;
  only?: Vendor;
  addCycles?: boolean;
  year?: string;
}

function comparison({ plan, survey: { live, year, gtns, before, cycles } }: Planned<'replace'>): string[][] {
  const rows = gtns.map((gtn) => {
    const after = plan.money.find((part) => accountName(part) === GTN_NAMES[gtn])?.cents ?? 0;
    return [GTN_NAMES[gtn], dollars(before[gtn]), dollars(after), signedDollars(after - before[gtn])];
  });
  return [
    table(['Plan', `Revision ${live.revision}`, `Revision ${live.revision + 1}`, 'Change'], rows),
    cycles.flatMap((cycle) => [
      ...(bookingsIn(cycle, live.period).length === 0 ? [`${cycleName(cycle)} is added.`] : []),
      ...(yearOf(cycle.checkDate) === year
        ? []
        : [`${cycleName(cycle)}, paid ${cycle.checkDate}, is BOOKED TO ${year}.`]),
    ]),
  ];
}

export function replace(env: Environment, periodText: string, flags: ReplaceFlags): Promise<Result> {
  const period = parsePeriod(periodText).id;
  reasonOf('replace', flags);
  const runDate = flags.runDate === undefined ? undefined : dateArgument('--run-date', flags.runDate);
  const year = flags.year === undefined ? undefined : parseYear(flags.year);
  const { only, addCycles } = flags;
  return withBoth(env, async (connected) => {
    const { db, temporal } = connected;
    const ask = {
      period,
      replaceRevision: (await requireRevision(db, period)).revision,
      runDate,
      only,
      addCycles,
      year,
    };
    const replaced = await request(connected, 'replace', ask, flags, {
      details: comparison,
      question: ({ plan }) =>
        discardQuestion(plan, 'If only one was rejected, add --only shps or --only conexis.'),
    });
    if (!replaced.isDone) return replaced;
    say(replaced.text);
    const { handle } = await startOrJoin(temporal, { period });
    const followed = await followRun(
      temporal,
      db,
      handle,
      ({ revision }) => `${period} is delivered as revision ${revision}.`,
    );
    return { ...followed, json: { ...(followed.json as object), correction: replaced.correction } };
  });
}
