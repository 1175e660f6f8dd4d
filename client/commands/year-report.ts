// fsa report YEAR: the plan year's books.
import path from 'node:path';
import type { Database } from '../../database/connection.js';
import { readYearBooks, type YearBooks } from '../../reports/year-books.js';
import { InputError } from '../../payroll/errors.js';
import { parseYear } from '../../payroll/reporting-year.js';
import { counted } from '../../payroll/wording/counted.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { withDatabase } from '../connections.js';
import { auditDisclosure } from '../disclosures.js';
import { csvOf, writeWorkbook } from '../format/spreadsheets.js';
import { block, paragraphs, wrapped } from '../format/text-layout.js';
import { yearPage } from '../format/year-page.js';
import { sheetsOf } from '../format/year-sheets.js';
import { yearText, yearVerdict } from '../format/year-text.js';
import { writeFiles } from '../local-files.js';
import type { Result } from '../terminal.js';
import { report, type ReportFlags } from './report.js';

export interface YearFlags {
  html?: boolean;
  out?: string;
  reveal?: boolean;
}

async function writeBooks(db: Database, books: YearBooks, out: string): Promise<Result> {
  const { year, names, accounts } = books;
  const sheets = sheetsOf(books);
  const workbook = `fsa-books-${year}.xlsx`;
  const files = [workbook, ...sheets.map(({ file }) => file)];
  await writeFiles(out, files, async (write) => {
    await writeWorkbook(sheets, (bytes) => write(workbook, bytes));
    for (const sheet of sheets) for (const lines of csvOf(sheet)) await write(sheet.file, Buffer.from(lines));
    if (names)
      await auditDisclosure(
        db,
        'reveal',
        { planYear: year },
        `The books were written to a local folder, with the names for ${counted(accounts.length, 'account')}.`,
      );
  });
  const written = files.map((file) => path.join(out, file));
  const verdict = yearVerdict(books).text;
  return {
    json: { year, verdict, written },
    text: paragraphs(
      wrapped(verdict),
      block(`Wrote the books of ${year}${names ? ', with names' : ''}. Only you can read them.`, written),
    ),
  };
}

export function yearReport(
  env: Environment,
  typed: string,
  { html, out, reveal }: YearFlags,
): Promise<Result> {
  const year = parseYear(typed);
  if (reveal && out === undefined)
    throw new InputError('--reveal adds names to the files that --out writes. Give --out DIR too.');
  return withDatabase(env, async ({ db, rules }) => {
    const books = await readYearBooks(db, year, rules, reveal);
    if (out !== undefined) return writeBooks(db, books, out);
    if (html) return { text: yearPage(books) };
    return { json: { verdict: yearVerdict(books).text, ...books }, text: yearText(books) };
  });
}

/** A year has its books, and a period its control report. */
export function reportOn(env: Environment, subject: string, flags: ReportFlags & YearFlags): Promise<Result> {
  const isYear = /^\d{4}$/.test(subject);
  if (/^\d{4}-\d\d$/.test(subject))
    throw new InputError(
      `A month is in its year's books: see fsa report ${subject.slice(0, 4)}. For a period's report, give one such as ${subject}-S1.`,
    );
  const { accounting, vendor, revision, allEmployees, out, reveal } = flags;
  const misplaced = isYear
    ? { accounting, vendor, revision, 'all-employees': allEmployees }
    : { out, reveal };
  const [flag] = Object.entries(misplaced).find(([, value]) => value !== undefined) ?? [];
  if (flag)
    throw new InputError(
      `--${flag} goes with ${isYear ? 'a period, such as 2009-01-S1' : 'a plan year, such as 2009'}.`,
    );
  return isYear ? yearReport(env, subject, flags) : report(env, subject, flags);
}
