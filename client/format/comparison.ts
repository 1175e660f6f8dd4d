import type { AuditEntry } from '../../database/audit.js';
import type { Cents, Concern, FileReport, GtnAmounts, PeriodReport, Verdict } from '../../interface/types.js';
import { campusTime } from '../../payroll/dates.js';
import { PLAN_NAMES, PLANS } from '../../payroll/plans.js';
import { folded } from '../../payroll/wording/concern-words.js';
import { dollars, signedDollars } from '../../payroll/wording/money.js';
import { inTodaysWords, whoOf } from '../../payroll/wording/placeholders.js';

export interface PeriodTotals {
  period: string;
  files: Pick<FileReport, 'program' | 'employees' | 'records' | 'totals'>[];
}

/** What `fsa report` shows. */
export interface FullReport extends PeriodReport {
  previous: PeriodTotals | null;
  /** The plan year's periods up to this one. */
  yearToDate: PeriodTotals[];
  /** What the ledger has for the plan year that no file of ours carried. */
  withoutFile: { mainframe: GtnAmounts; settled: GtnAmounts };
  /** Whether this revision's money counts as sent. */
  standing: 'live' | 'being replaced' | 'replaced' | 'void';
  verdict: Verdict;
  /** What needs a person: the period's own first. */
  concerns: Concern[];
  audit: AuditEntry[];
}

/** A vendor that has just lost all its participants is news, so that one is shown in full. */
export const hasNobody = (
  { previous }: Pick<FullReport, 'previous'>,
  { program, employees }: FileReport,
): boolean =>
  employees === 0 && !previous?.files.some((file) => file.program === program && file.employees > 0);

/** A file's totals beside the previous period's. The first row is the header. */
export function comparisonRows({ period, previous }: FullReport, file: FileReport): string[][] {
  const before = previous?.files.find(({ program }) => program === file.program);
  const count = (label: string, now: number, then?: number): string[] => [
    label,
    now.toLocaleString('en-US'),
    ...(then === undefined
      ? []
      : [then.toLocaleString('en-US'), (now - then).toLocaleString('en-US', { signDisplay: 'exceptZero' })]),
  ];
  const money = (label: string, now: Cents, then?: Cents): string[] => [
    label,
    dollars(now),
    ...(then === undefined ? [] : [dollars(then), signedDollars(now - then)]),
  ];
  return [
    ['', period, ...(previous ? [previous.period, 'Change'] : [])],
    count('Employees', file.employees, before?.employees),
    count('Records', file.records, before?.records),
    ...PLANS.flatMap((plan) => [
      money(
        `${PLAN_NAMES[plan]}, deducted`,
        file.totals[plan].activityCents,
        before?.totals[plan].activityCents,
      ),
      money(
        `${PLAN_NAMES[plan]}, annual elections`,
        file.totals[plan].annualCents,
        before?.totals[plan].annualCents,
      ),
    ]),
  ];
}

export const AUDIT_COLUMNS = ['When', 'Who', 'Request', 'Why', 'Outcome'];

export const auditRows = (audit: AuditEntry[]): string[][] =>
  audit.map(({ at, requestedBy, logins, action, subject, reason, accepted, proposed, outcome }) => [
    campusTime(new Date(at)),
    whoOf({ requestedBy, logins }),
    // The stored names are those of the first release.
    `${action === 'adjust' ? 'reprocess' : action} ${subject}`,
    reason,
    `${accepted || proposed ? '' : 'Refused: '}${inTodaysWords(outcome).replace(/, SHA-256 \w{64}/g, '')}`,
  ]);

export const concernsOf = ({ concerns, period }: FullReport): { own: Concern[]; others: Concern[] } => ({
  own: folded(concerns).filter(({ periods }) => periods.includes(period)),
  others: folded(concerns).filter(({ periods }) => !periods.includes(period)),
});
