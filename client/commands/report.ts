import { auditTrail } from '../../database/audit.js';
import type { Queryable } from '../../database/connection.js';
import { requireRevision, sealedRevisions } from '../../database/ledger/sealing/revisions.js';
import type { Snapshot } from '../../database/ledger/sealing/revisions.js';
import { liveFiles } from '../../database/ledger/sealing/vendor-files.js';
import { periodReport } from '../../database/reports/period-report.js';
import { atOneInstant } from '../../database/transactions.js';
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { accountingFile } from '../../payroll/files/accounting.js';
import type { AccountingFormat } from '../../payroll/files/accounting.js';
import { message, messageLine } from '../../payroll/messages.js';
import { parsePeriod } from '../../payroll/periods.js';
import { hasAmounts, VENDOR_PROGRAMS } from '../../payroll/plans.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { withDatabase } from '../connections.js';
import { AUDIT_COLUMNS, auditRows, comparisonRows } from '../format/comparison.js';
import type { FullReport, PeriodTotals } from '../format/comparison.js';
import { reportText } from '../format/controls.js';
import { reportPage } from '../format/report-page.js';
import { block, paragraphs, table } from '../format/text.js';
import { say } from '../terminal.js';
import type { Result } from '../terminal.js';

export interface ReportFlags {
  html?: boolean;
  accounting?: AccountingFormat;
  vendor?: 'shps' | 'conexis';
  revision?: number;
  allEmployees?: boolean;
}

async function fullReport(
  tx: Queryable,
  snapshot: Snapshot,
  sealed: Snapshot[],
  allEmployees = false,
): Promise<FullReport> {
  const own = await periodReport(tx, snapshot, () => allEmployees);
  const files = await liveFiles(tx);
  const totalsOf = (period: string, of: PeriodTotals['files']): PeriodTotals => ({
    period,
    files: of.map(({ program, employees, records, totals }) => ({ program, employees, records, totals })),
  });
  const earlier = sealed.filter(({ state, period }) => state === 'live' && period < own.period);
  const earlierTotals = ({ id, period }: Snapshot): PeriodTotals =>
    totalsOf(
      period,
      files
        .filter(({ snapshotId }) => snapshotId === id)
        .map(({ program, controls }) => ({ program, ...controls })),
    );

  const previous = earlier.at(-1);
  return {
    ...own,
    previous: previous ? earlierTotals(previous) : null,
    yearToDate: [
      ...earlier.filter(({ spec }) => spec.year === own.year).map(earlierTotals),
      totalsOf(own.period, own.files),
    ],
    audit: await auditTrail(tx, null, [
      own.period,
      ...own.files.map(({ name }) => name),
      ...own.cyclesTaken.map(cycleName),
    ]),
  };
}

export function report(env: Environment, periodText: string, flags: ReportFlags): Promise<Result> {
  const period = parsePeriod(periodText).id;
  if (flags.vendor && (!flags.accounting || (flags.vendor === 'conexis' && flags.accounting === 'fixed')))
    throw new InputError(
      '--vendor goes with --accounting csv or tsv. The fixed record is laid out for SHPS alone.',
    );
  return withDatabase(env, ({ db }) =>
    atOneInstant(db, 'read', async (tx) => {
      const sealed = await sealedRevisions(tx);
      const live = sealed.findLast((other) => other.period === period) ?? (await requireRevision(tx, period));
      const snapshot = sealed.find(
        (other) => other.period === period && other.revision === (flags.revision ?? live.revision),
      );
      if (!snapshot) throw new InputError(`${period} has no such revision. The latest is ${live.revision}.`);
      const full = await fullReport(tx, snapshot, sealed, flags.allEmployees);

      if (flags.html) return { text: reportPage(full) };
      if (flags.accounting) {
        const program = VENDOR_PROGRAMS[flags.vendor ?? 'shps'];
        const lines = full.files
          .filter((file) => file.program === program)
          .map(({ totals }) => ({ ...snapshot.spec, totals }));
        const [shps, conexis] = full.files.map(({ totals }) => hasAmounts(totals));
        if (!flags.vendor && !shps && conexis)
          say(`${messageLine(message('onlyShps'))} For its totals, use --accounting csv --vendor conexis.`);
        return { text: accountingFile(lines, flags.accounting, snapshot.spec.framing) };
      }
      const headline = `Control report for ${period}${snapshot.state === 'void' ? ' (this revision has been replaced or voided)' : ''}`;
      const controls = reportText(headline, full, (file) => {
        const [header = [], ...rows] = comparisonRows(full, file);
        return table(header, rows);
      });
      return {
        json: full,
        text: paragraphs(
          [controls],
          block("Operators' requests", table(AUDIT_COLUMNS, auditRows(full.audit))),
        ),
      };
    }),
  );
}
