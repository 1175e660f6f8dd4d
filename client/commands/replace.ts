import { bookingsIn } from '../../database/ledger/amounts/owed.js';
import type { Cycle } from '../../database/ledger/cycles/cycles.js';
import { requireRevision } from '../../database/ledger/sealing/revisions.js';
import { previewReplacement } from '../../database/reports/preview.js';
import { cycleName } from '../../payroll/cycles.js';
import { campusDate, yearOf } from '../../payroll/dates.js';
import { parsePeriod } from '../../payroll/periods.js';
import { fileName, GTN_NAMES, otherProgram, PROGRAMS, VENDOR_PROGRAMS } from '../../payroll/plans.js';
import { parseYear } from '../../payroll/reporting-year.js';
import { dollars, signedDollars } from '../../payroll/wording/money.js';
import { startOrJoin } from '../../runtime/runs.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { dateArgument, reasonArgument } from '../arguments.js';
import { requireYes } from '../confirmation.js';
import { withBoth } from '../connections.js';
import { askDesk } from '../desk.js';
import { followRun } from '../follow-run.js';
import { block, paragraphs, table } from '../format/text.js';
import { say } from '../terminal.js';
import type { Result } from '../terminal.js';

export interface ReplaceFlags {
  reason: string;
  runDate?: string;
  only?: 'shps' | 'conexis';
  addCycles?: boolean;
  year?: string;
  yes?: boolean;
}

export function replace(env: Environment, periodText: string, flags: ReplaceFlags): Promise<Result> {
  const period = parsePeriod(periodText);
  const reason = reasonArgument(flags.reason);
  const runDate = flags.runDate === undefined ? undefined : dateArgument('--run-date', flags.runDate);
  const year = flags.year === undefined ? undefined : parseYear(flags.year);
  const { addCycles } = flags;
  const only = flags.only && VENDOR_PROGRAMS[flags.only];
  return withBoth(env, async ({ db, rules, temporal }) => {
    const live = await requireRevision(db, period.id);
    const { revision } = live;
    const options = { ...rules, period, runDate: runDate ?? campusDate(new Date()), holdBack: [] };
    const { plan, plans } = await previewReplacement(db, options, { live, only, addCycles, year });
    const rows = plans.map(({ gtn, beforeCents, afterCents }) => [
      GTN_NAMES[gtn],
      dollars(beforeCents),
      dollars(afterCents),
      signedDollars(afterCents - beforeCents),
    ]);
    const cycleLine = (cycle: Cycle): string => {
      const added = bookingsIn(cycle, period.id).length === 0 ? ', added' : '';
      const elsewhere = yearOf(cycle.checkDate) === plan.spec.year ? '' : `, BOOKED TO ${plan.spec.year}`;
      return `${cycleName(cycle)}, paid ${cycle.checkDate}${added}${elsewhere}`;
    };
    say(
      paragraphs(
        table(['Plan', `Revision ${revision}`, `Revision ${revision + 1}`, 'Change'], rows),
        block(
          `Plan year ${plan.spec.year}${plan.spec.year === live.spec.year ? '' : `, in place of ${live.spec.year}`}`,
          plan.cycles.map(cycleLine),
        ),
        only ? [`${fileName(otherProgram(only), period)} stays as it is.`] : [],
      ),
    );

    const names = only
      ? fileName(only, period)
      : `both ${PROGRAMS.map((program) => fileName(program, period)).join(' and ')}`;
    await requireYes(
      flags,
      `If a vendor has loaded the earlier file, its deductions will be paid twice.\nHas UCOP discarded ${names}?`,
      `Answer yes, or pass --yes, once UCOP has discarded ${only ? 'it' : 'both. If only one was rejected, add --only shps or --only conexis'}. If the vendors have the files, use fsa reprocess.`,
    );

    const request = {
      period: period.id,
      replaceRevision: revision,
      reason,
      runDate,
      only: flags.only,
      addCycles,
      year,
    };
    say((await askDesk({ temporal, db }, 'reprocessCycle', request)).outcome);
    const { handle } = await startOrJoin(temporal, { period: period.id });
    return followRun(
      temporal,
      db,
      handle,
      (result) => `${period.id} is delivered as revision ${result.revision}.`,
    );
  });
}
