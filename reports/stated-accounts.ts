// What the kept statements say of one employee.
import type { Cents, Gtn, Plan } from '../interface/types.js';
import { isOneOf } from '../ledger/amounts/entries.js';
import { withOtherIds } from '../ledger/amounts/ssns.js';
import type { LedgerView } from '../ledger/open-items/item.js';
import { causesOf } from '../ledger/statements/causes.js';
import { VENDORS } from '../payroll/plans.js';
import { listedDifferences, type StatementDifference } from './statement.js';

export interface StatedAccount extends StatementDifference {
  gtn: Gtn;
  through: string;
}

export async function statedAccounts(view: LedgerView, employeeId: string): Promise<StatedAccount[]> {
  const ids = await withOtherIds(view.tx, [employeeId]);
  const all = await view.statements();
  const accounts: StatedAccount[] = [];
  for (const statement of all.filter(({ isCompared }) => isCompared)) {
    const { program, year: planYear, through, rows, people } = statement;
    const differs = people.some((person) => ids.includes(person.employeeId));
    const differences = differs
      ? listedDifferences(statement, await causesOf(view, statement, all, ids))
      : [];
    const stated = await view.tx.query<{ plan: Plan; cents: Cents }>(
      `select plan, sum(cents)::bigint as cents from (${rows}) stated where ${isOneOf(ids)} group by 1 order by 1 desc`,
    );
    const agreeing = stated
      .filter(({ plan }) => !differences.some((other) => other.plan === plan))
      .map(({ plan, cents }) => ({
        employeeId,
        plan,
        planYear,
        sentCents: cents,
        statementCents: cents,
        differenceCents: 0,
        files: [],
        doubt: null,
      }));
    accounts.push(
      ...[...differences, ...agreeing].map((account) => ({
        ...account,
        gtn: VENDORS[program].gtn[account.plan],
        through,
      })),
    );
  }
  return accounts;
}
