import { statementLine } from '../../reports/statement-record.js';
import {
  compareStatement,
  type StatementComparison,
  type StatementRequest,
} from '../../reports/statement.js';
import { InputError } from '../../payroll/errors.js';
import { parsePeriod } from '../../payroll/periods.js';
import { PLAN_NAMES, PROGRAMS, VENDORS } from '../../payroll/plans.js';
import type { Doubt } from '../../payroll/rejections.js';
import { parseYear } from '../../payroll/reporting-year.js';
import { parseHeadings } from '../../exports/vendor/statement-columns.js';
import { counted } from '../../payroll/wording/counted.js';
import { dollars } from '../../payroll/wording/money.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { readingOptions, type FormFlags } from '../arguments.js';
import { withDatabase } from '../connections.js';
import { adviceLines, block, paragraphs, table } from '../format/text-layout.js';
import { EXIT, operatorName, type Result } from '../terminal.js';

export interface StatementFlags extends FormFlags {
  statement?: string;
  vendor?: string;
  through?: string;
  column?: string[];
  year?: string;
}

const DOUBTS: Record<Doubt, string> = {
  'other-period':
    'Ask the vendor which file it posted last, and compare again with that period. If it skipped a whole file, see fsa replace --only.',
  'no-file':
    'No records of ours add up to the difference in both plans. Ask the vendor what it posted; fsa explain ID shows what was sent.',
  'changed-since':
    'Money of theirs was taken back, corrected or settled after that period. Compare a later statement.',
  'file-in-doubt':
    'A file that carried them is undelivered, or agrees for nobody. Ask the vendor whether it has posted that file, and compare a later statement.',
  'not-listed':
    'The statement may have left out an account that the record paid. Ask the vendor for their row in each plan, even if it holds 0.00.',
  'accepted-gap':
    "The difference equals the account's accepted gap, which no file of ours carried. Ask the vendor which deposit it lacks.",
  'held-elsewhere':
    'The vendor holds too much in another account of theirs. Ask it whether the money went there.',
  'cannot-resend':
    "A pay cycle of that file is purged, or was paid in another plan year than the file's. Load a purged cycle again, and compare again. Otherwise ask the vendor to post the record by hand.",
};

function statementText(found: StatementComparison): string {
  const { differences, differing, otherAccounts, filesInDoubt } = found;
  const doubts = new Set(differences.flatMap(({ doubt }) => doubt ?? []));
  return paragraphs(
    table(
      ['Employee', 'Year', 'Plan', 'Sent', 'Statement', 'Difference', 'Explained by', 'Remedy'],
      differences.map(
        ({ employeeId, planYear, plan, sentCents, statementCents, differenceCents, files, doubt }) => [
          employeeId,
          String(planYear),
          PLAN_NAMES[plan],
          dollars(sentCents),
          statementCents === null ? 'no row' : dollars(statementCents),
          dollars(differenceCents),
          files.length > 3 ? `${files.length} files, to ${files.at(-1)}` : files.join(', '),
          doubt ?? 'void',
        ],
      ),
    ),
    differing > differences.length
      ? [
          `${counted(differing - differences.length, 'more difference')} will be listed once these are put right.`,
        ]
      : [],
    ...[...doubts].map((doubt) => block(`${doubt}:`, [DOUBTS[doubt]])),
    adviceLines(found.endWith),
    [
      ...found.notes,
      ...(filesInDoubt.length > 0
        ? [`Nothing shows that the vendor had posted ${filesInDoubt.join(' or ')}.`]
        : []),
      ...(otherAccounts > 0
        ? [`Not this campus's, and not compared: ${counted(otherAccounts, 'account')}.`]
        : []),
      statementLine(found),
    ],
  );
}

export async function reconcileStatement(env: Environment, flags: StatementFlags): Promise<Result> {
  const { statement, vendor, through, column = [], year } = flags;
  const program = PROGRAMS.find((known) => VENDORS[known].name === vendor?.toUpperCase());
  if (statement === undefined || !program || through === undefined)
    throw new InputError(
      'To compare a statement, give --statement FILE, --vendor shps or conexis, and --through with the last period that it includes.',
    );
  const request: StatementRequest = {
    file: {
      ...readingOptions(flags),
      path: statement,
      headings: parseHeadings(column),
      year: year === undefined ? undefined : parseYear(year),
    },
    program,
    through: parsePeriod(through),
    requestedBy: operatorName(),
  };
  const found = await withDatabase(env, ({ db, rules }) => compareStatement(db, request, rules.recordTypes));
  return { json: found, text: statementText(found), exitCode: found.differing > 0 ? EXIT.failed : EXIT.done };
}
