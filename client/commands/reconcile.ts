import { reconcile as compareAll } from '../../database/reports/reconcile.js';
import type { CycleCheck, FileCheck } from '../../database/reports/reconcile.js';
import { counted } from '../../payroll/counted.js';
import { cycleName } from '../../payroll/cycles.js';
import { dollars, signedDollars } from '../../payroll/money.js';
import { GTN_NAMES } from '../../payroll/plans.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { withDatabase } from '../connections.js';
import { block, paragraphs, table } from '../format/text.js';
import { EXIT } from '../terminal.js';
import type { Result } from '../terminal.js';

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
  const shown = `${verdict === 'balanced' ? verdict : verdict.toUpperCase()}${state === 'delivered' ? '' : `, not delivered (${state})`}`;
  if (plans.length === 0) return [[name, '', '', '', shown]];
  return plans.map(({ gtn, ledgerCents, fileCents }, at) => [
    at === 0 ? name : '',
    GTN_NAMES[gtn],
    dollars(ledgerCents),
    dollars(fileCents),
    shown,
  ]);
}

export function reconcile(env: Environment): Promise<Result> {
  return withDatabase(env, async ({ db, rules }) => {
    const found = await compareAll(db, rules.recordTypes);
    const fixes = [
      ...found.cycles
        .filter(({ verdict }) => verdict === 'differs')
        .map(
          (cycle) =>
            `Payroll is not what was sent. Send the difference: fsa reprocess ${cycleName(cycle)} --reason TEXT`,
        ),
      ...found.files
        .filter(({ verdict }) => verdict !== 'balanced')
        .map(
          ({ name }) =>
            `${name} and the ledger disagree, so the database is damaged. See docs/deployment.md on restoring it.`,
        ),
    ];
    return {
      json: found,
      exitCode: found.balanced ? EXIT.done : EXIT.failed,
      text: paragraphs(
        table(['Pay cycle', 'Plan', 'Payroll', 'Ledger', 'Difference', ''], found.cycles.flatMap(cycleRows)),
        table(['Stored file', 'Plan', 'Ledger', 'File', ''], found.files.flatMap(fileRows)),
        found.balanced ? ['Balanced.'] : block('Not balanced.', fixes),
      ),
    };
  });
}
