import { parseHeadings } from '../../exports/vendor/statement-columns.js';
import { InputError } from '../../payroll/errors.js';
import { parsePeriod } from '../../payroll/periods.js';
import { PLAN_NAMES, PROGRAMS, VENDORS } from '../../payroll/plans.js';
import { parseYear } from '../../payroll/reporting-year.js';
import { counted } from '../../payroll/wording/counted.js';
import { dollars } from '../../payroll/wording/money.js';
import { WHY_NO_VOID, statementLine } from '../../payroll/wording/statement-words.js';
import {
  compareStatement,
  type StatementComparison,
  type StatementRequest,
} from '../../reports/statement.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { readingOptions, type FormFlags } from '../arguments.js';
import { withDatabase } from '../connections.js';
import { adviceLines, block, paragraphs, table, wrapped } from '../format/text-layout.js';
import { EXIT, operatorName, type Result } from '../terminal.js';

export interface StatementFlags extends FormFlags {
  statement?: string;
  vendor?: string;
  through?: string;
  column?: string[];
  year?: string;
}

function statementText(found: StatementComparison): string {
  const { differences, differing, otherAccounts, filesInDoubt } = found;
  const doubts = new Set(differences.flatMap(({ doubt }) => doubt ?? []));
  return paragraphs(
    table(
      ['Employee', 'Year', 'Plan', 'Sent', 'Statement', 'Vendor', 'Files that could explain it', 'Remedy'],
      differences.map(
        ({ employeeId, planYear, plan, sentCents, statementCents, differenceCents, files, doubt }) => [
          employeeId,
          String(planYear),
          PLAN_NAMES[plan],
          dollars(sentCents),
          statementCents === null ? 'no row' : dollars(statementCents),
          `${dollars(Math.abs(differenceCents))} ${differenceCents < 0 ? 'short' : 'over'}`,
          files.length > 3 ? `${files.length} files, ${files[0]} to ${files.at(-1)}` : files.join(', '),
          doubt ?? 'void',
        ],
      ),
    ),
    differing > differences.length
      ? [
          `${counted(differing - differences.length, 'more difference')} will be listed once these are put right.`,
        ]
      : [],
    ...[...doubts].map((doubt) => block(`${doubt}:`, wrapped(WHY_NO_VOID[doubt], 76))),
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
