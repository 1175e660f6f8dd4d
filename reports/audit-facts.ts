// What an audit entry decided. Entries from before 1.4.0 have only their sentences, which nothing else may parse.
import { auditTrail, type AuditEntry } from '../database/audit.js';
import type { Queryable } from '../database/connection.js';
import type { Cents, CycleKey } from '../interface/types.js';
import { cycleName, sameCycle } from '../payroll/cycles.js';
import { PROGRAMS, VENDORS } from '../payroll/plans.js';
import { statementLine } from '../payroll/wording/statement-words.js';

export interface ComparedStatement {
  /** The name of the vendor. */
  vendor: string;
  at: string;
  line: string;
  planYears: number[];
  /** Zero if it agreed. */
  grossCents: Cents;
  isKept: boolean;
  /** Only an earlier release's entry names those whose accounts differed. The last is a count if there were more. */
  employees: string[];
}

export const STATEMENT_ACTION = 'statement';

export function statementIn({ subject: vendor, at, outcome, facts }: AuditEntry): ComparedStatement {
  if (facts?.statement)
    return { ...facts.statement, vendor, at, line: statementLine(facts.statement), employees: [] };
  const [line = '', rest = ''] = facts ? [] : outcome.split(' SHA-256 ');
  return {
    vendor,
    at,
    line,
    planYears: (line.split(', through')[0]!.match(/\d{4}/g) ?? []).map(Number),
    grossCents: Number(/ by ([\d,.]+) in all/.exec(line)?.[1]!.replace(/\D/g, '') ?? 0),
    isKept: false,
    employees: /Employees: (.*)\.$/.exec(rest)?.[1]!.split(', ') ?? [],
  };
}

/** For each vendor and year, the last comparison, if it found a difference.  */
export async function lastDifferences(db: Queryable): Promise<ComparedStatement[]> {
  const entries = await auditTrail(
    db,
    null,
    PROGRAMS.map((program) => VENDORS[program].name),
  );
  const latest = new Map<string, ComparedStatement>();
  for (const entry of entries.filter(
    ({ action, facts }) => action === STATEMENT_ACTION && (!facts || facts.statement?.isKept),
  )) {
    const compared = statementIn(entry);
    for (const year of compared.planYears) latest.set(`${compared.vendor}/${year}`, compared);
  }
  return [...new Set(latest.values())].filter(({ grossCents }) => grossCents > 0);
}

/** The differences that an earlier release found, of a vendor and year that have not been compared since. */
export const earlierDifferences = async (db: Queryable): Promise<ComparedStatement[]> =>
  (await lastDifferences(db)).filter(({ isKept }) => !isKept);

/** Whether it is the entry of a run that was told which plan year its money belongs to. */
export const choseYear = ({ action, outcome, facts }: AuditEntry): boolean =>
  action === 'run' &&
  (facts
    ? Boolean(facts.run?.year ?? facts.run?.includePriorYear)
    : /"year":|"includePriorYear":true/.test(outcome));

/** The plan years that it names outright. */
export function planYearsIn(entry: AuditEntry): number[] {
  const { action, subject, facts, plan } = entry;
  if (action === STATEMENT_ACTION) return statementIn(entry).planYears;
  if (!facts) return (/^plan year (\d{4})$/.exec(subject)?.slice(1) ?? []).map(Number);
  return (
    facts.planYears ??
    (action === 'settle' || action === 'withdraw' ? (plan?.money ?? []).map(({ year }) => year) : [])
  );
}

export const namesCycle = ({ subject, outcome, facts, plan }: AuditEntry, cycle: CycleKey): boolean =>
  facts
    ? subject === cycleName(cycle) ||
      [...(facts.cycles ?? []), ...(plan?.cycles ?? [])].some((key) => sameCycle(key, cycle))
    : `${subject} ${outcome}`.includes(cycleName(cycle));
