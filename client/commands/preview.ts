// Files written to a local folder, with nothing marked, booked or sent.
import path from 'node:path';
import { previewRun, writeEnrollment } from '../../database/reports/preview.js';
import { liveRevision } from '../../database/ledger/revisions.js';
import { campusDate } from '../../payroll/dates.js';
import { openEnrollment, weeklyEnrollment } from '../../payroll/enrollment.js';
import { InputError } from '../../payroll/errors.js';
import { stopsIn } from '../../payroll/messages.js';
import type { Message } from '../../payroll/messages.js';
import { assertPeriodEnded, parsePeriod } from '../../payroll/periods.js';
import { fileName, PROGRAMS } from '../../payroll/plans.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { dateArgument, runRequest } from '../arguments.js';
import type { RunFlags } from '../arguments.js';
import { withDatabase } from '../connections.js';
import { controlLines, CYCLE_COLUMNS, cycleRows } from '../format/controls.js';
import { block, messageLines, paragraphs, table } from '../format/text.js';
import { writeFiles } from '../local-files.js';
import type { Result } from '../terminal.js';

function refuseStops(messages: Message[]): void {
  const stops = new Map(stopsIn(messages).map((stop) => [JSON.stringify(stop), stop]));
  if (stops.size > 0)
    throw new InputError(
      paragraphs(
        block('Nothing was written, because of these stopping messages:', messageLines([...stops.values()])),
      ),
    );
}

export async function preview(
  env: Environment,
  periodText: string,
  flags: RunFlags & { out: string },
): Promise<Result> {
  const request = await runRequest(periodText, flags);
  const period = parsePeriod(request.period);
  const today = campusDate(new Date());
  return withDatabase(env, async ({ db, rules }) => {
    if (!request.early && !(await liveRevision(db, period.id))) assertPeriodEnded(period, today);
    const options = { ...request, ...rules, period, runDate: request.runDate ?? today, holdBack: [] };
    const { plan, files, replacesRevision } = await writeFiles(
      flags.out,
      PROGRAMS.map((program) => fileName(program, period)),
      async (write) => {
        const built = await previewRun(db, options, (program, bytes) =>
          write(fileName(program, period), bytes),
        );
        refuseStops([built.plan, ...built.files].flatMap(({ messages }) => messages));
        return built;
      },
    );

    const written = files.map((file) => ({
      name: fileName(file.program, period),
      path: path.join(flags.out, fileName(file.program, period)),
      ...file,
    }));
    const cyclesTaken = plan.cycles.map(({ code, endDate, checkDate }) => ({ code, endDate, checkDate }));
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
        cyclesTaken,
        cyclesLeft: plan.cyclesLeft,
        messages: plan.messages,
        files: written,
      },
      text: paragraphs(
        [
          `Preview of ${period.id}, plan year ${year}, run date ${runDate}. Nothing was marked or sent.`,
          ...sealed,
        ],
        [...table(CYCLE_COLUMNS, cycleRows(cyclesTaken, plan.cyclesLeft)), ...messageLines(plan.messages)],
        ...written.map((file) => controlLines(file.program, file.path, file)),
      ),
    };
  });
}

export function enrollment(
  env: Environment,
  flags: { openEnrollment?: string; weekly?: boolean; runDate?: string; out: string },
): Promise<Result> {
  if ((flags.openEnrollment === undefined) === !flags.weekly)
    throw new InputError('Give --open-enrollment YEAR or --weekly, and not both.');
  const runDate =
    flags.runDate === undefined ? campusDate(new Date()) : dateArgument('--run-date', flags.runDate);
  const { name, ...dates } =
    flags.openEnrollment === undefined ? weeklyEnrollment(runDate) : openEnrollment(flags.openEnrollment);
  return withDatabase(env, async ({ db, rules }) => {
    const controls = await writeFiles(flags.out, [name], async (write) => {
      const built = await writeEnrollment(
        db,
        { ...dates, runDate, framing: rules.framing },
        (_program, bytes) => write(name, bytes),
      );
      refuseStops(built.messages);
      return built;
    });
    const written = path.join(flags.out, name);
    return {
      json: { name, path: written, ...dates, ...controls },
      text: paragraphs(
        [`Enrollment file for plan year ${dates.year}, dated ${dates.from} to ${dates.to}. It was not sent.`],
        controlLines('ppp466', written, controls),
      ),
    };
  });
}
