// Files written to a local folder, with nothing marked, booked or sent.
import path from 'node:path';
import { liveRevision } from '../../ledger/sealing/revisions.js';
import { previewRun } from '../../reports/preview.js';
import { campusDate } from '../../payroll/dates.js';
import { findingsIn } from '../../payroll/messages.js';
import { parsePeriod } from '../../payroll/periods.js';
import { fileName, vendorsOf } from '../../payroll/plans.js';
import { tieOutLine } from '../../payroll/review/balance-rules.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { readSettings } from '../../runtime/settings.js';
import { runRequest, type RunFlags } from '../arguments.js';
import { withDatabase } from '../connections.js';
import { auditDisclosure } from '../disclosures.js';
import { controlLines, CYCLE_COLUMNS, cycleRows } from '../format/controls.js';
import { messageLines, paragraphs, table } from '../format/text-layout.js';
import { refuseStops, writeFiles } from '../local-files.js';
import type { Result } from '../terminal.js';

export async function preview(
  env: Environment,
  periodText: string,
  flags: RunFlags & { out: string },
): Promise<Result> {
  const request = await runRequest(periodText, flags);
  const period = parsePeriod(request.period);
  const today = campusDate(new Date());
  return withDatabase(env, async ({ db, rules }) => {
    const { policy, autoHoldBack } = readSettings(env, ['review']).review;
    const options = {
      ...request,
      ...rules,
      autoHoldBack,
      period,
      runDate: request.runDate ?? today,
      holdBack: [],
    };
    const { plan, cyclesTaken, files, replacesRevision, tieOut } = await writeFiles(
      flags.out,
      vendorsOf((await liveRevision(db, period.id)) ?? rules).map((program) => fileName(program, period)),
      async (write) => {
        const built = await previewRun(db, options, policy, (program, bytes) =>
          write(fileName(program, period), bytes),
        );
        refuseStops([built.plan, ...built.files].flatMap(({ messages }) => messages));
        await auditDisclosure(
          db,
          'preview',
          period.id,
          'Files with SSNs were written to a local folder, and not sent.',
        );
        return built;
      },
    );

    const written = files.map((file) => ({
      name: fileName(file.program, period),
      path: path.join(flags.out, fileName(file.program, period)),
      ...file,
    }));
    const { year, runDate, location } = plan.spec;
    const sealed = replacesRevision
      ? [
          `${period.id} is already sealed. These are the files that fsa replace would send; fsa export gives those that were sent.`,
        ]
      : [];
    return {
      json: {
        period: period.id,
        year,
        runDate,
        location,
        replacesRevision,
        tieOut,
        cyclesTaken,
        cyclesLeft: plan.cyclesLeft,
        messages: plan.messages,
        files: written,
      },
      text: paragraphs(
        [
          `Preview of ${period.id}, plan year ${year}, run date ${runDate}. Nothing was marked or sent.`,
          ...sealed,
          tieOutLine(tieOut),
          ...(findingsIn(plan.messages).length > 0 ? ['A run would be held, for the reasons below.'] : []),
        ],
        [...table(CYCLE_COLUMNS, cycleRows(cyclesTaken, plan.cyclesLeft)), ...messageLines(plan.messages)],
        ...written.map((file) => controlLines(file.program, file.path, file)),
      ),
    };
  });
}
