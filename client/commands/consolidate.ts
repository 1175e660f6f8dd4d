import { existsSync } from 'node:fs';
import { readdir, realpath } from 'node:fs/promises';
import path from 'node:path';
import type { Program } from '../../interface/types.js';
import { counted } from '../../payroll/counted.js';
import { errorCode, InputError, problemList } from '../../payroll/errors.js';
import { accountingFile } from '../../payroll/files/accounting.js';
import type { AccountingFormat } from '../../payroll/files/accounting.js';
import { consolidate as merge } from '../../payroll/files/consolidate.js';
import { parsePeriod } from '../../payroll/periods.js';
import type { Period } from '../../payroll/periods.js';
import { fileName, PROGRAMS } from '../../payroll/plans.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { CAMPUS_ID, readSettings } from '../../runtime/settings.js';
import { block, paragraphs, totalsTable } from '../format/text.js';
import { readLocalFile, writeFiles } from '../local-files.js';
import type { Result } from '../terminal.js';

export interface ConsolidateFlags {
  from: string;
  out: string;
  expect?: string;
  accounting: Exclude<AccountingFormat, 'fixed'>;
}

const campusFolder = (from: string, campus: string): string =>
  path.join(from, `ftpusr${campus}`, 'put', 'car');

/** The campuses that have sent the period, in numeric order. */
async function findCampuses(period: Period, { from, expect }: ConsolidateFlags): Promise<string[]> {
  const expected = expect?.split(',').map((id) => id.trim()) ?? [];
  if (!expected.every((id) => CAMPUS_ID.test(id)))
    throw new InputError('--expect takes campus IDs such as 1,3,10.');
  const entries = await readdir(from).catch((error: unknown) => {
    throw new InputError(
      `Cannot read ${from} (${errorCode(error)}). Give --from the folder that holds ftpusr1, ftpusr2 and so on.`,
    );
  });
  const present = entries.flatMap((entry) => /^ftpusr(.+)$/.exec(entry)?.[1] ?? []);

  const names = PROGRAMS.map((program) => fileName(program, period));
  const [campuses, problems]: [string[], string[]] = [[], []];
  for (const campus of [...new Set([...present, ...expected])].toSorted(
    new Intl.Collator('en', { numeric: true }).compare,
  )) {
    // A folder that cannot be read must not pass for a campus that sent nothing.
    const held = await readdir(campusFolder(from, campus)).catch((error: unknown): string[] => {
      if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'ENOTDIR')
        problems.push(`the folder of campus ${campus} cannot be read (${errorCode(error)})`);
      return [];
    });
    const missing = names.filter((name) => !held.includes(name));
    if (missing.length === 0) campuses.push(campus);
    else if (missing.length < names.length || expected.includes(campus))
      problems.push(`campus ${campus} has not sent ${missing.join(' or ')}`);
  }
  if (problems.length > 0) throw problemList('Nothing was written, because files are missing:', problems);
  if (campuses.length === 0)
    throw new InputError(
      `No campus has ${names.join(' and ')} under ${campusFolder(from, '*')}. Check the period and --from.`,
    );
  return campuses;
}

async function assertNotAnInput({ from, out }: ConsolidateFlags, campuses: string[]): Promise<void> {
  if (!existsSync(out)) return;
  const inputs = await Promise.all(campuses.map((campus) => realpath(campusFolder(from, campus))));
  if (inputs.includes(await realpath(out)))
    throw new InputError(
      "--out is a campus's own folder, and its files would be overwritten. Give another folder.",
    );
}

export async function consolidate(
  env: Environment,
  periodText: string,
  flags: ConsolidateFlags,
): Promise<Result> {
  const period = parsePeriod(periodText);
  const { framing } = readSettings(env, ['rules']).rules;
  const campuses = await findCampuses(period, flags);
  await assertNotAnInput(flags, campuses);

  const fixed = `BENACCT.${period.fileSuffix}`;
  const delimited = `${fixed}.${flags.accounting}`;
  const merged = await writeFiles(
    flags.out,
    [...PROGRAMS.map((program) => fileName(program, period)), fixed, delimited],
    async (write) => {
      const done = await merge({
        period,
        framing,
        campuses: campuses.map((campus) => ({
          campus,
          open: (program: Program) =>
            readLocalFile(path.join(campusFolder(flags.from, campus), fileName(program, period))),
        })),
        write: (program, bytes) => write(fileName(program, period), bytes),
      });
      await write(fixed, accountingFile(done.accounting, 'fixed', framing));
      await write(delimited, accountingFile(done.accounting, flags.accounting, framing));
      return done;
    },
  );

  return {
    json: { period: period.id, campuses, ...merged, accountingFiles: [fixed, delimited] },
    text: paragraphs(
      [
        `Consolidated ${period.id} from ${campuses.length === 1 ? 'campus' : 'campuses'} ${campuses.join(', ')} into ${flags.out}.`,
      ],
      ...merged.files.map(({ name, employees, records, totals }) =>
        block(
          `${name}: ${counted(employees, 'employee')}, ${counted(records, 'record')}`,
          totalsTable(totals),
        ),
      ),
      [`${fixed} and ${delimited}: Benefits Accounting for ${counted(merged.accounting.length, 'location')}`],
      block('Warnings', merged.warnings),
    ),
  };
}
