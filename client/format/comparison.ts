import type { AuditEntry } from '../../database/audit.js';
import type { Cents, FileReport, PeriodReport } from '../../interface/types.js';
import { campusTime } from '../../payroll/dates.js';
import { dollars, signedDollars } from '../../payroll/wording/money.js';
import { PLAN_NAMES, PLANS } from '../../payroll/plans.js';

export interface PeriodTotals {
  period: string;
  files: Pick<FileReport, 'program' | 'employees' | 'records' | 'totals'>[];
}

/** What `fsa report` shows. */
export interface FullReport extends PeriodReport {
  previous: PeriodTotals | null;
  /** The plan year's periods up to this one. */
  yearToDate: PeriodTotals[];
  audit: AuditEntry[];
}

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
  audit.map(({ at, requestedBy, action, subject, reason, accepted, outcome }) => [
    campusTime(new Date(at)),
    requestedBy,
    `${action} ${subject}`,
    reason,
    `${accepted ? '' : 'Refused: '}${outcome.replace(/, SHA-256 \w{64}/g, '')}`,
  ]);
