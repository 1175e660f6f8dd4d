import path from 'node:path';
import { writeEnrollment } from '../../reports/preview.js';
import { campusDate } from '../../payroll/dates.js';
import { openEnrollment, weeklyEnrollment } from '../../payroll/enrollment-file.js';
import { InputError } from '../../payroll/errors.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { dateArgument } from '../arguments.js';
import { withDatabase } from '../connections.js';
import { auditDisclosure } from '../disclosures.js';
import { controlLines } from '../format/controls.js';
import { paragraphs } from '../format/text-layout.js';
import { refuseStops, writeFiles } from '../local-files.js';
import type { Result } from '../terminal.js';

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
      await auditDisclosure(db, 'enrollment', name, 'A file with SSNs was written to a local folder.');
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
