import { explainEmployee } from '../../database/reports/explain.js';
import type { Explanation } from '../../database/reports/explain.js';
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { dollars } from '../../payroll/money.js';
import { GTN_NAMES } from '../../payroll/plans.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { employeeArgument } from '../arguments.js';
import { withDatabase } from '../connections.js';
import { block, paragraphs } from '../format/text.js';
import type { Result } from '../terminal.js';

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
