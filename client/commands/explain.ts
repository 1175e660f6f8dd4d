import { explainEmployee } from '../../database/reports/explain.js';
import type { Explanation } from '../../database/reports/explain.js';
import type { Cents, Gtn, OpenItem } from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import { campusDate } from '../../payroll/dates.js';
import { InputError } from '../../payroll/errors.js';
import { GTN_NAMES } from '../../payroll/plans.js';
import { tieOutLine } from '../../payroll/review/tie-out.js';
import { dollars } from '../../payroll/wording/money.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { employeeArgument } from '../arguments.js';
import { withDatabase } from '../connections.js';
import { openItemLines } from '../format/open-items.js';
import { block, paragraphs, table } from '../format/text.js';
import type { Result } from '../terminal.js';

function carrier({
  file,
  revision,
  state,
  deliveredAt,
  year,
  settles,
}: Explanation['carriedBy'][number]): string {
  if (settles) return `settled by hand for ${year} (item ${settles})`;
  if (!file) return 'booked at cut-over as sent by the mainframe';
  return `carried by ${file}, revision ${revision}, ${state}${deliveredAt ? ` ${campusDate(new Date(deliveredAt))}` : ''}, for ${year}`;
}

function whyWaiting(amount: Explanation, openItems: OpenItem[]): string {
  const item = openItems.find(({ subject, kind }) => subject === cycleName(amount) && kind !== 'other-year');
  if (item) return `not sent: open item ${item.id}, below`;
  if (amount.cycleState === 'processed')
    return `not sent, and the cycle is processed. Use fsa reprocess ${cycleName(amount)}`;
  return `not sent yet: it goes with the next run of plan year ${amount.planYear}`;
}

function explanationLines(amount: Explanation, openItems: OpenItem[]): string[] {
  const line = (cents: number, text: string): string => `${dollars(cents).padStart(10)}  ${text}`;
  return block(
    `${cycleName(amount)}, paid ${amount.checkDate}, ${amount.cycleState}: ${GTN_NAMES[amount.gtn]} (GTN ${amount.gtn})`,
    [
      ...amount.deductions.map(({ cents, counted: counts, why }) =>
        line(cents, `${counts ? 'counted' : 'not counted'}: ${why}`),
      ),
      ...amount.carriedBy.map((carried) => line(carried.cents, carrier(carried))),
      ...(amount.owedCents ? [line(amount.owedCents, whyWaiting(amount, openItems))] : []),
    ],
  );
}

/** By plan year and plan: what the vendor has, what sealed files are still to bring it, and what no file carries. */
function totalsOf(amounts: Explanation[]) {
  const totals = new Map<
    string,
    { year: number; gtn: Gtn; withVendorCents: Cents; inTransitCents: Cents; owedCents: Cents }
  >();
  function account(year: number, gtn: Gtn) {
    const found = totals.get(`${year}${gtn}`) ?? {
      year,
      gtn,
      withVendorCents: 0,
      inTransitCents: 0,
      owedCents: 0,
    };
    totals.set(`${year}${gtn}`, found);
    return found;
  }
  for (const { gtn, planYear, carriedBy, owedCents } of amounts) {
    for (const { year, cents, file, state } of carriedBy)
      account(year, gtn)[file && state !== 'delivered' ? 'inTransitCents' : 'withVendorCents'] += cents;
    if (owedCents) account(planYear, gtn).owedCents += owedCents;
  }
  return [...totals.values()].toSorted((a, b) => a.year - b.year);
}

export function explain(env: Environment, id: string): Promise<Result> {
  const employeeId = employeeArgument(id);
  return withDatabase(env, async ({ db, rules }) => {
    const { known, amounts, openItems, balances, tieOut } = await explainEmployee(
      db,
      employeeId,
      rules.recordTypes,
    );
    // The ID is not repeated, in case an SSN was typed by mistake.
    if (!known)
      throw new InputError(
        'Neither payroll nor the ledger knows that employee. Give an employee ID such as 000050001.',
      );
    const totals = totalsOf(amounts);
    return {
      json: { employeeId, amounts, totals, openItems, balances },
      text: paragraphs(
        [`Employee ${employeeId}${amounts.length === 0 ? ' has no FSA deductions.' : ''}`],
        ...amounts.map((amount) => explanationLines(amount, openItems)),
        table(
          ['Totals', 'With the vendor', 'Not delivered', 'Not sent'],
          totals.map(({ year, gtn, withVendorCents, inTransitCents, owedCents }) => [
            `${year} ${GTN_NAMES[gtn]}`,
            ...[withVendorCents, inTransitCents, owedCents].map(dollars),
          ]),
        ),
        [
          ...table(
            ['Year to date', "Payroll's balance", 'Deductions', 'Gap'],
            balances.map(({ gtn, year, balanceCents, deductedCents }) => [
              `${year ?? ''} ${GTN_NAMES[gtn]}`.trim(),
              ...[balanceCents, deductedCents, balanceCents - deductedCents].map(dollars),
            ]),
          ),
          ...(balances.length > 0 && tieOut.verdict !== 'tied' ? [tieOutLine(tieOut)] : []),
        ],
        openItemLines(openItems, "Open items (this employee's part)"),
      ),
    };
  });
}
