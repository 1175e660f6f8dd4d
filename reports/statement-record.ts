// A statement's comparison as the audit table keeps it. An analyst may write nowhere else, so it is read back from there.
import type { Cents } from '../interface/types.js';
import { counted } from '../payroll/wording/counted.js';
import { firstFew } from '../payroll/wording/forecast-words.js';
import { dollars } from '../payroll/wording/money.js';
import type { AuditEntry } from '../database/audit.js';
import type { Queryable } from '../database/connection.js';

export const STATEMENT_ACTION = 'statement';
const MOST_NAMED = 200;

export interface StatementResult {
  vendor: string;
  through: string;
  /** Of the statement's file. */
  sha256: string;
  planYears: number[];
  /** Ours, on either side. */
  accounts: number;
  differing: number;
  grossCents: Cents;
  /** Another period with which more accounts would agree. Null as a period means before our first file. */
  seemsThrough: { period: string | null } | null;
  differences: { employeeId: string }[];
}

/** The result in a sentence or two. */
export function statementLine({
  vendor,
  through,
  planYears,
  accounts,
  differing,
  grossCents,
  seemsThrough,
}: StatementResult): string {
  const result =
    differing === 0
      ? `agrees with what was sent, for ${counted(accounts, 'account')}`
      : `differs from what was sent in ${differing.toLocaleString('en-US')} of ${counted(accounts, 'account')}, by ${dollars(grossCents)} in all`;
  const hint = seemsThrough?.period
    ? `It seems to run through ${seemsThrough.period}.`
    : 'It seems to be older than our first file.';
  return `The ${vendor.toUpperCase()} statement for ${planYears.join(' and ')}, through ${through}, ${result}.${seemsThrough ? ` ${hint}` : ''}`;
}

export function statementOutcome(comparison: StatementResult): string {
  const ids = firstFew([...new Set(comparison.differences.map(({ employeeId }) => employeeId))], MOST_NAMED);
  return `${statementLine(comparison)} SHA-256 ${comparison.sha256}.${ids.length > 0 ? ` Employees: ${ids.join(', ')}.` : ''}`;
}

export interface RecordedStatement {
  vendor: string;
  at: string;
  line: string;
  planYears: number[];
  /** Zero if it agreed. */
  grossCents: Cents;
  /** The first of those whose accounts differed. The last is a count if there were more. */
  employees: string[];
}

export function recordedStatement({
  subject,
  at,
  outcome,
}: Pick<AuditEntry, 'subject' | 'at' | 'outcome'>): RecordedStatement {
  const [line = '', rest = ''] = outcome.split(' SHA-256 ');
  return {
    vendor: subject,
    at,
    line,
    planYears: (line.split(', through')[0]!.match(/\d{4}/g) ?? []).map(Number),
    grossCents: Number(/ by ([\d,.]+) in all/.exec(line)?.[1]!.replace(/\D/g, '') ?? 0),
    employees: /Employees: (.*)\.$/.exec(rest)?.[1]!.split(', ') ?? [],
  };
}

/** Each vendor's latest comparison, if it found a difference. */
export async function differingStatements(db: Queryable): Promise<RecordedStatement[]> {
  const latest = await db.query<AuditEntry>(
    'select distinct on (subject) subject, at, outcome from fsa.audit where action = $1 order by subject, id desc',
    [STATEMENT_ACTION],
  );
  return latest.map(recordedStatement).filter(({ grossCents }) => grossCents > 0);
}
