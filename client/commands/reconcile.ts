// Showing that every cent went once.
import { explainEmployee } from '../../database/reports/explain.js';
import type { Explanation } from '../../database/reports/explain.js';
import { reconcile as compareAll } from '../../database/reports/reconcile.js';
import type { CycleCheck, FileCheck } from '../../database/reports/reconcile.js';
import { counted } from '../../payroll/counted.js';
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { dollars, signedDollars } from '../../payroll/money.js';
import { GTN_NAMES } from '../../payroll/plans.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { employeeArgument } from '../arguments.js';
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

function explanationLines(amount: Explanation): string[] {
  const line = (cents: number, text: string): string => `${dollars(cents).padStart(10)}  ${text}`;
  const owed =
    amount.cycleState === 'processed'
      ? `not sent, and the cycle is processed. Use fsa reprocess ${cycleName(amount)}`
      : 'not sent yet';
  return block(
    `${cycleName(amount)}, paid ${amount.checkDate}, ${amount.cycleState}: ${GTN_NAMES[amount.gtn]} (GTN ${amount.gtn})`,
    [
      ...amount.deductions.map(({ cents, counted: counts, why }) =>
        line(cents, `${counts ? 'counted' : 'not counted'}: ${why}`),
      ),
      ...amount.carriedBy.map(({ cents, file, revision, state }) =>
        line(
          cents,
          file
            ? `carried by ${file}, revision ${revision}, ${state}`
            : 'booked at cut-over as sent by the mainframe',
        ),
      ),
      ...(amount.owedCents ? [line(amount.owedCents, owed)] : []),
    ],
  );
}

export function explain(env: Environment, id: string): Promise<Result> {
  const employeeId = employeeArgument(id);
  return withDatabase(env, async ({ db, rules }) => {
    const { known, amounts } = await explainEmployee(db, employeeId, rules.recordTypes);
    // The ID is not repeated, in case an SSN was typed by mistake.
    if (!known)
      throw new InputError(
        'Neither payroll nor the ledger knows that employee. Give an employee ID such as 000050001.',
      );
    return {
      json: { employeeId, amounts },
      text: paragraphs(
        [`Employee ${employeeId}${amounts.length === 0 ? ' has no FSA deductions.' : ''}`],
        ...amounts.map(explanationLines),
      ),
    };
  });
}
