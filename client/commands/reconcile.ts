import type { Queryable } from '../../database/connection.js';
import { cycleName } from '../../payroll/cycles.js';
import { safeMessage } from '../../payroll/errors.js';
import { parsePeriod } from '../../payroll/periods.js';
import { GTN_NAMES, sumOf } from '../../payroll/plans.js';
import { parseYear } from '../../payroll/reporting-year.js';
import { tieOutLine } from '../../payroll/review/balance-rules.js';
import { counted } from '../../payroll/wording/counted.js';
import { firstFew } from '../../payroll/wording/forecast-words.js';
import { itemsSummary } from '../../payroll/wording/item-words.js';
import { dollars, signedDollars } from '../../payroll/wording/money.js';
import { earlierDifferences } from '../../reports/audit-facts.js';
import { listPeriods } from '../../reports/overview.js';
import {
  reconcile as compareAll,
  type CycleCheck,
  type FileCheck,
  type Reconciliation,
} from '../../reports/reconcile.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { withDatabase, withTemporal } from '../connections.js';
import { openItemLines } from '../format/concern-lines.js';
import { paragraphs, table } from '../format/text-layout.js';
import { EXIT, progressLine, type Result } from '../terminal.js';

function cycleRows(cycle: CycleCheck): string[][] {
  const plans = cycle.plans.filter(
    (plan) => plan.payrollCents || plan.ledgerCents || plan.employeesDiffering,
  );
  if (plans.length === 0) return [[cycleName(cycle), '', '', '', '', cycle.verdict]];
  return plans.map(({ gtn, payrollCents, ledgerCents, employeesDiffering }, at) => [
    at === 0 ? cycleName(cycle) : '',
    GTN_NAMES[gtn],
    dollars(payrollCents),
    dollars(ledgerCents),
    signedDollars(payrollCents - ledgerCents),
    cycle.verdict !== 'differs'
      ? cycle.verdict
      : employeesDiffering > 0
        ? `DIFFERS for ${counted(employeesDiffering, 'employee')}`
        : 'balanced',
  ]);
}

function fileRows({ name, state, verdict, plans }: FileCheck): string[][] {
  const shown = `${verdict === 'balanced' || verdict === 'purged' ? verdict : verdict.toUpperCase()}${state === 'delivered' ? '' : `, not delivered (${state})`}`;
  if (plans.length === 0) return [[name, '', '', '', shown]];
  return plans.map(({ gtn, ledgerCents, fileCents }, at) => [
    at === 0 ? name : '',
    GTN_NAMES[gtn],
    dollars(ledgerCents),
    dollars(fileCents),
    shown,
  ]);
}

/** What needs nobody is one line, however many years there are. */
function inOrderLine(cycles: CycleCheck[], files: FileCheck[]): string[] {
  const both = (wanted: string, file: string): string =>
    `${counted(cycles.filter(({ verdict }) => verdict === wanted).length, 'pay cycle')} and ${counted(files.filter(({ verdict }) => verdict === wanted).length, file)}`;
  const hasPurged = [...cycles, ...files].some(({ verdict }) => verdict === 'purged');
  if (cycles.length + files.length === 0) return [];
  return [
    `The ledger agrees with ${both('balanced', 'delivered file')}.` +
      (hasPurged ? ` Purged, and so not compared in full: ${both('purged', 'file')}.` : ''),
  ];
}

const isInOrder = ({ verdict, state = 'delivered' }: { verdict: string; state?: string }): boolean =>
  (verdict === 'balanced' || verdict === 'purged') && state === 'delivered';

/** Says all that is not yet with the vendors, whatever the exit code. */
function lastLine({ balanced, files, openItems, pending }: Reconciliation): string {
  const total = (cycles: typeof pending): string =>
    signedDollars(cycles.reduce((sum, { centsByGtn }) => sum + sumOf(centsByGtn), 0));
  const corrections = pending.filter(({ isCorrection }) => isCorrection);
  const unsent = pending.filter(({ isCorrection }) => !isCorrection);
  const underway = files.filter(
    ({ name, state }) => state !== 'delivered' && !openItems.some(({ subject }) => subject === name),
  );
  const rest = [
    openItems.length > 0 && itemsSummary(openItems),
    corrections.length > 0 &&
      `${counted(corrections.length, 'correction')} still to send (${total(corrections)})`,
    unsent.length > 0 && `${counted(unsent.length, 'cycle')} still to send (${total(unsent)})`,
    underway.length > 0 && `${counted(underway.length, 'file')} not delivered yet`,
  ]
    .filter(Boolean)
    .join('; ');
  if (!balanced) return rest ? `Not balanced: ${rest}.` : 'Not balanced.';
  return rest ? `The vendors' accounts do not equal payroll yet: ${rest}.` : 'Balanced.';
}

/** Payroll that nobody has loaded is on neither side of the comparison. */
function notRunLine(periods: string[]): string[] {
  if (periods.length === 0) return [];
  return [
    `Late, with no files yet: ${firstFew(periods, 3).join(', ')}. Payroll that is not loaded is not in these figures. See fsa status.`,
  ];
}

/** Asks the witness, because a restored database has forgotten files and yet looks balanced. */
async function witnessOn(
  env: Environment,
  db: Queryable,
): Promise<{ objection?: string; unchecked?: string }> {
  if (!env.FSA_CAMPUS_ID?.trim()) return {};
  const { askWitness, objectionOf } = await import('../../runtime/ask-witness.js');
  return withTemporal(env, async (temporal) => ({
    objection: objectionOf(await askWitness(temporal, db)),
  })).catch((error: unknown) => ({
    unchecked: `It was not checked that this is the campus's latest database. ${safeMessage(error)}`,
  }));
}

export function reconcile(
  env: Environment,
  flags: { strict?: boolean; year?: string } = {},
): Promise<Result> {
  const year = flags.year === undefined ? undefined : parseYear(flags.year);
  return withDatabase(env, async ({ db, rules, calendar }) => {
    const progress = progressLine();
    const onProgress = (subject: string, done: number, all: number): void =>
      progress.show(`Checking ${subject}: ${done + 1} of ${all}`);
    const found = await compareAll(db, rules.recordTypes, { year, onProgress }).finally(() =>
      progress.clear(),
    );
    const damage = found.files
      .filter(({ verdict }) => verdict === 'differs' || verdict === 'damaged')
      .map(
        ({ name }) =>
          `${name} and the ledger disagree, so the database is damaged. See docs/recovery.md on restoring it.`,
      );
    const latePeriods = (await listPeriods(db, new Date(), calendar.decemberRunDay))
      .filter(({ late, files }) => late && files.length === 0)
      .map(({ period }) => period)
      .filter((period) => year === undefined || parsePeriod(period).reportingYear === year);
    const statements = (await earlierDifferences(db)).filter(
      ({ planYears }) => !year || planYears.includes(year),
    );
    const { objection, unchecked } = await witnessOn(env, db);
    const passes = found.balanced && !(flags.strict && (found.openItems.length > 0 || objection));
    return {
      json: { ...found, latePeriods, witnessObjects: objection ?? null },
      exitCode: passes ? EXIT.done : EXIT.failed,
      text: paragraphs(
        damage,
        notRunLine(latePeriods),
        objection ? [] : openItemLines(found.openItems),
        table(
          ['Pay cycle', 'Plan', 'Payroll', 'Ledger', 'Difference', ''],
          found.cycles.filter((cycle) => !isInOrder(cycle)).flatMap(cycleRows),
        ),
        table(
          ['Stored file', 'Plan', 'Ledger', 'File', ''],
          found.files.filter((file) => !isInOrder(file)).flatMap(fileRows),
        ),
        [
          ...inOrderLine(found.cycles.filter(isInOrder), found.files.filter(isInOrder)),
          tieOutLine(found.tieOut),
        ],
        found.bookedElsewhere.map(
          (cycle) =>
            `${cycleName(cycle)}, paid ${cycle.checkDate}, was sent for ${cycle.planYear} at an operator's request.`,
        ),
        statements.map(({ line }) => `${line} See fsa status.`),
        unchecked ? [unchecked] : [],
        [objection ? `These figures are not the vendors'. ${objection}` : lastLine(found)],
      ),
    };
  });
}
