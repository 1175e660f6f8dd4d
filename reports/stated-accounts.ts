// What the kept statements say of one employee.
import type { Cents, Gtn, Plan } from '../interface/types.js';
import { isOneOf } from '../ledger/amounts/entries.js';
import { withOtherIds } from '../ledger/amounts/ssns.js';
import type { LedgerView } from '../ledger/open-items/item.js';
import { causesOf } from '../ledger/statements/causes.js';
import { PLANS, VENDORS } from '../payroll/plans.js';
import { differenceOf } from '../payroll/rejections.js';
import { listedDifferences, type StatementDifference } from './statement.js';

export interface StatedAccount extends StatementDifference {
  gtn: Gtn;
  through: string;
  /** It differs, and that has been settled. */
  isSettled?: true;
}

export async function statedAccounts(view: LedgerView, employeeId: string): Promise<StatedAccount[]> {
  const ids = await withOtherIds(view.tx, [employeeId]);
  const all = await view.statements();
  const accounts: StatedAccount[] = [];
  for (const statement of all.filter(({ isCompared }) => isCompared)) {
    const { program, year: planYear, through, rows, people, settled } = statement;
    const differs = people.some((person) => ids.includes(person.employeeId));
    const differences = differs
      ? listedDifferences(statement, await causesOf(view, statement, all, ids))
      : [];
    const stated = await view.tx.query<{ plan: Plan; cents: Cents }>(
      `select plan, sum(cents)::bigint as cents from (${rows}) stated where ${isOneOf(ids)} group by 1 order by 1 desc`,
    );
    const own = settled.filter((person) => ids.includes(person.employeeId));
    const agreeing = PLANS.flatMap((plan) => {
      const cents = stated.find((row) => row.plan === plan)?.cents;
      const differenceCents = own.reduce((sum, person) => sum + differenceOf(person, plan), 0);
      if (differences.some((other) => other.plan === plan) || (cents === undefined && differenceCents === 0))
        return [];
      const sentCents = (cents ?? 0) - differenceCents;
      const isSettled = differenceCents !== 0 || undefined;
      return {
        employeeId,
        plan,
        planYear,
        sentCents,
        statementCents: cents ?? null,
        differenceCents,
        files: [],
        doubt: null,
        isSettled,
      };
    });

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
