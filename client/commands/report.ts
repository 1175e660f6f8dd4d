import { auditTrail } from '../../database/audit.js';
import type { Queryable } from '../../database/connection.js';
import type { GtnAmounts } from '../../interface/types.js';
import { sentFor, type SentMoney } from '../../ledger/accounts/postings.js';
import { allOf, totalsOf as totalsByGtn } from '../../ledger/amounts/entries.js';
import {
  replacementOf,
  requireRevision,
  sealedRevisions,
  type Snapshot,
} from '../../ledger/sealing/revisions.js';
import { liveFiles } from '../../ledger/sealing/vendor-files.js';
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { accountingFile, type AccountingFormat } from '../../payroll/files/accounting.js';
import { message, messageLine } from '../../payroll/messages.js';
import { parsePeriod } from '../../payroll/periods.js';
import { hasAmounts, VENDOR_PROGRAMS, VENDORS, vendorsOf } from '../../payroll/plans.js';
import { factsOf, verdictOf } from '../../payroll/verdict.js';
import { ownFirst, withStanding, type CampusStanding } from '../../reports/concerns/list.js';
import { periodReport } from '../../reports/period-report.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { withDatabase } from '../connections.js';
import {
  AUDIT_COLUMNS,
  auditRows,
  comparisonRows,
  concernsOf,
  hasNobody,
  type FullReport,
  type PeriodTotals,
} from '../format/comparison.js';
import { concernLines } from '../format/concern-lines.js';
import { reportText } from '../format/controls.js';
import { reportPage } from '../format/report-page.js';
import { block, paragraphs, table } from '../format/text-layout.js';
import { askTemporal, concernSettings } from '../standing.js';
import { say, type Result } from '../terminal.js';

export interface ReportFlags {
  html?: boolean;
  accounting?: AccountingFormat;
  vendor?: 'shps' | 'conexis';
  revision?: number;
  allEmployees?: boolean;
}

const MOST_CONCERNS = 20;

async function standingOf(
  tx: Queryable,
  snapshot: Snapshot,
  sealed: Snapshot[],
): Promise<FullReport['standing']> {
  if (snapshot.state === 'live') return (await replacementOf(tx, snapshot)) ? 'being replaced' : 'live';
  const isReplaced = sealed.some(({ period, state }) => period === snapshot.period && state === 'live');
  return isReplaced ? 'replaced' : 'void';
}

async function fullReport(
  { view: { tx, cycles }, concerns, toSend, offer }: CampusStanding,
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

  const sent = sentFor(cycles, own.year);
  const sentBy = (who: SentMoney['sender']): Promise<GtnAmounts> =>
    totalsByGtn(tx, allOf(sent.filter(({ sender }) => sender === who).map(({ entries }) => entries)));
  const previous = earlier.at(-1);
  const standing = await standingOf(tx, snapshot, sealed);
  return {
    ...own,
    verdict: verdictOf({ ...factsOf(own, standing), toSend: toSend.get(own.period) }, concerns),
    concerns: await offer(ownFirst(concerns, own.period).slice(0, MOST_CONCERNS)),
    previous: previous ? earlierTotals(previous) : null,
    yearToDate: [
      ...earlier.filter(({ spec }) => spec.year === own.year).map(earlierTotals),
      totalsOf(own.period, own.files),
    ],
    withoutFile: { mainframe: await sentBy('by_mainframe'), settled: await sentBy('settled') },
    standing,
    audit: await auditTrail(tx, null, [
      own.period,
      ...own.files.map(({ name }) => name),
      ...own.cyclesTaken.map(cycleName),
    ]),
  };
}

export function report(env: Environment, periodText: string, flags: ReportFlags): Promise<Result> {
  const period = parsePeriod(periodText).id;
  if (flags.vendor && !flags.accounting) throw new InputError('--vendor goes with --accounting.');
  return withDatabase(env, async (connected) => {
    const { deployment = {} } = flags.accounting ? {} : await askTemporal(env, connected);
    return withStanding(
      connected.db,
      concernSettings(env),
      { deployment, depth: flags.accounting ? 'quick' : 'now' },
      async (standing) => {
        const { tx } = standing.view;
        const sealed = await sealedRevisions(tx);
        const live =
          sealed.findLast((other) => other.period === period) ?? (await requireRevision(tx, period));
        const snapshot = sealed.find(
          (other) => other.period === period && other.revision === (flags.revision ?? live.revision),
        );
        if (!snapshot)
          throw new InputError(`${period} has no such revision. The latest is ${live.revision}.`);
        const full = await fullReport(standing, snapshot, sealed, flags.allEmployees);

        if (flags.html) return { text: reportPage(full) };
        if (flags.accounting) {
          const program = flags.vendor ? VENDOR_PROGRAMS[flags.vendor] : vendorsOf(snapshot)[0]!;
          if (!vendorsOf(snapshot).includes(program))
            throw new InputError(`${period} has no file for ${VENDORS[program].name}.`);
          const lines = full.files
            .filter((file) => file.program === program)
            .map(({ totals }) => ({ ...snapshot.spec, totals }));
          const [shps, conexis] = full.files.map(({ totals }) => hasAmounts(totals));
          if (!flags.vendor && !shps && conexis)
            say(`${messageLine(message('onlyShps'))} For its totals, use --accounting csv --vendor conexis.`);
          return { text: accountingFile(lines, flags.accounting, snapshot.spec.framing) };
        }
        const headline = [`Control report for ${period}`, full.verdict.text];
        const controls = reportText(
          headline,
          full,
          (file) => {
            const [header = [], ...rows] = comparisonRows(full, file);
            return table(header, rows);
          },
          (file) => hasNobody(full, file),
        );
        return {
          json: full,
          text: paragraphs(
            [controls],
            block('Needs a person', concernsOf(full).own.flatMap(concernLines)),
            block(
              'Elsewhere on the campus',
              concernsOf(full).others.map(({ sentence }) => sentence),
            ),
            block("Operators' requests", table(AUDIT_COLUMNS, auditRows(full.audit))),
          ),
        };
      },
    );
  });
}
