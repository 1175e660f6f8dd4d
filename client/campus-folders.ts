// Finds the files that the campuses have put on UCOP's drop.
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import type { Program } from '../interface/types.js';
import { isIsoDate } from '../payroll/dates.js';
import { errorCode, InputError, problemList } from '../payroll/errors.js';
import { oneVendorAdvice, type CampusFiles } from '../payroll/files/merge.js';
import type { Period } from '../payroll/periods.js';
import { fileName, PROGRAMS, VENDORS } from '../payroll/plans.js';
import { CAMPUS_ID } from '../runtime/settings.js';

type Expected = Pick<CampusFiles, 'only' | 'vouchedFor'>;

export interface Sent extends Expected {
  campus: string;
  files: Partial<Record<Program, { path: string; size: number }>>;
}

/** `1,3:shps,4:2009-01-08,10`. What is said of a campus in several entries adds up. */
function expectedCampuses(list = ''): Map<string, Expected> {
  const refusal = new InputError(
    '--expect takes campus IDs such as 1,3,10. For a campus with one vendor, write 3:shps or 3:conexis. ' +
      'For one that ran early, give its pay run date, as in 3:2009-01-08.',
  );
  const campuses = new Map<string, Expected>();
  for (const entry of list === '' ? [] : list.split(',')) {
    const [campus = '', ...words] = entry.trim().split(':');
    if (!CAMPUS_ID.test(campus)) throw refusal;
    const expected = campuses.get(campus) ?? {};
    for (const word of words) {
      const only = PROGRAMS.find((program) => VENDORS[program].name === word.toUpperCase());
      if (only) expected.only = only;
      else if (isIsoDate(word) || /^\d{4}$/.test(word)) expected.vouchedFor = word;
      else throw refusal;
    }
    campuses.set(campus, expected);
  }
  return campuses;
}

/** A folder that cannot be read must not pass for a campus that sent nothing, so only absence is forgiven. */
async function pathsIn(folders: string[], wanted: (name: string) => boolean): Promise<string[]> {
  const paths: string[] = [];
  for (const folder of folders) {
    const names = await readdir(folder).catch((error: unknown): string[] => {
      if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return [];
      throw error;
    });
    paths.push(...names.filter((name) => wanted(name.toUpperCase())).map((name) => path.join(folder, name)));
  }
  return paths.toSorted();
}

/** FTP clients change the case of names, and people compress a file or save it as text. */
async function findCampusFiles(
  homes: string[],
  period: Period,
): Promise<{ files: Sent['files']; faults: string[] }> {
  const folders = await pathsIn(await pathsIn(homes, (name) => name === 'PUT'), (name) => name === 'CAR');
  const files: Sent['files'] = {};
  const faults: string[] = [];
  for (const program of PROGRAMS) {
    const wanted = fileName(program, period);
    const similar = await pathsIn(folders, (name) => name.includes(wanted));
    const [file, rival] = similar.filter(
      (found) =>
        path
          .basename(found)
          .toUpperCase()
          .replace(/(\.TXT)?(\.GZ)?$/, '') === wanted,
    );
    if (file && rival) faults.push(`has both ${path.basename(file)} and ${path.basename(rival)}; keep one`);
    if (file) files[program] = { path: file, size: (await stat(file)).size };
    else if (similar[0])
      faults.push(`has not sent ${wanted}, only ${path.basename(similar[0])}, which may still be arriving`);
  }
  return { files, faults };
}

/**
 * The campuses that have sent the period, and those with a folder that have not, in numeric order. `vendor` is the one
 * vendor of every campus for which `expect` names none.
 */
export async function findCampuses(
  period: Period,
  from: string,
  expect?: string,
  vendor?: Program,
): Promise<{ sent: Sent[]; silent: string[] }> {
  const expected = expectedCampuses(expect);
  const entries = await readdir(from).catch((error: unknown) => {
    throw new InputError(
      `Cannot read ${from} (${errorCode(error)}). Give --from the folder that holds ftpusr1, ftpusr2 and so on.`,
    );
  });
  const campusOf = (entry: string): string | undefined => /^ftpusr(.+)$/i.exec(entry)?.[1];
  const campuses = new Set([...entries.flatMap((entry) => campusOf(entry) ?? []), ...expected.keys()]);

  const sent: Sent[] = [];
  const silent: string[] = [];
  const problems: string[] = [];
  for (const campus of [...campuses].toSorted(new Intl.Collator('en', { numeric: true }).compare)) {
    const homes = entries
      .filter((entry) => campusOf(entry) === campus)
      .map((entry) => path.join(from, entry));
    const { files, faults } = await findCampusFiles(homes, period).catch((error: unknown) => ({
      files: {} as Sent['files'],
      faults: [`has a folder or a file that cannot be read (${errorCode(error)})`],
    }));
    const { only = vendor, vouchedFor } = expected.get(campus) ?? {};
    const missing = (only ? [only] : PROGRAMS).filter((program) => !files[program]);
    const [other] = PROGRAMS.filter((program) => files[program]);
    if (faults.length > 0) problems.push(...faults.map((fault) => `campus ${campus} ${fault}`));
    else if (missing.length === 0) sent.push({ campus, only, vouchedFor, files });
    else if (!other && !expected.has(campus)) silent.push(campus);
    else
      problems.push(
        `campus ${campus} has not sent ${missing.map((program) => fileName(program, period)).join(' or ')}` +
          (other && !only ? `; ${oneVendorAdvice(campus, other)}` : ''),
      );
  }
  if (problems.length > 0)
    throw problemList(
      'Nothing was written, because files are missing:',
      problems.map((problem) => problem.replace(/\p{Cc}/gu, ' ')),
    );
  if (sent.length === 0)
    throw new InputError(
      `No campus has ${(vendor ? [vendor] : PROGRAMS).map((program) => fileName(program, period)).join(' and ')} under ${path.join(from, 'ftpusr*', 'put', 'car')}. Check the period and --from.`,
    );
  return { sent, silent };
}
