import { findByName, wordsOf, type NamedEmployee } from '../../reports/employee-names.js';
import { explainEmployee, type Balance, type Explanation, type PlanStanding } from '../../reports/explain.js';
import { differingStatements } from '../../reports/statement-record.js';
import type { Cents, Gtn, OpenItem } from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import { campusDate } from '../../payroll/dates.js';
import { InputError } from '../../payroll/errors.js';
import { GTN_NAMES, PLAN_NAMES, PLANS } from '../../payroll/plans.js';
import { parseYear } from '../../payroll/reporting-year.js';
import { tieOutLine } from '../../payroll/review/balance-rules.js';
import { counted } from '../../payroll/wording/counted.js';
import { dollars } from '../../payroll/wording/money.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { employeeArgument } from '../arguments.js';
import { withDatabase, type Connected } from '../connections.js';
import { openItemLines } from '../format/concern-lines.js';
import { block, paragraphs, table, wrapped } from '../format/text-layout.js';
import { checkLine, comparedLine, planName } from '../format/year-text.js';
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

/** What someone who rings wants to know first. */
function openingLines(plans: PlanStanding[], balances: Balance[]): string[] {
  const amount = (cents: Cents | null): string => (cents === null ? '' : dollars(cents));
  // Cycles from before the campus went live may never have been loaded.
  const otherBalance = ({ year, gtn, deductedCents, electionCents }: PlanStanding): string[] => {
    const cents = balances.find((balance) => balance.year === year && balance.gtn === gtn)?.balanceCents;
    if (cents === undefined || cents === deductedCents) return [];
    const left = electionCents === null ? '' : `, which would leave ${dollars(electionCents - cents)}`;
    return wrapped(`Payroll's own balance for ${year} ${GTN_NAMES[gtn]} is ${dollars(cents)}${left}.`);
  };
  return [
    ...table(
      ['Plan', 'Election', 'Deducted so far', 'Left to deduct', ''],
      plans.map((plan) => [
        `${plan.year} ${planName(plan)}`,
        amount(plan.electionCents),
        dollars(plan.deductedCents),
        amount(plan.leftCents),
        [plan.electionCents === null && 'no election', plan.terminationDate && `ends ${plan.terminationDate}`]
          .filter(Boolean)
          .join(', '),
      ]),
    ),
    ...plans.flatMap(otherBalance),
  ];
}

export interface ExplainFlags {
  name?: string;
  year?: string;
}

const MOST_MATCHES = 50;

async function explainByName(connected: Connected, name: string, year?: number): Promise<Result> {
  const words = wordsOf(name);
  if (words.length === 0) throw new InputError('Give --name a part of a name, such as Plain or "Ada Pl".');
  const all = await findByName(connected.db, words);
  const [first, second] = all;
  if (!first) throw new InputError('No employee in payroll has such a name. Try a shorter part of it.');
  if (!second) return explainOne(connected, first.employeeId, year, first);
  const matches = all.slice(0, MOST_MATCHES);
  return {
    json: { matchCount: all.length, matches },
    text: paragraphs(
      table(
        ['Employee', 'Name', 'Department'],
        matches.map((match) => [match.employeeId, match.name, match.department]),
      ),
      [
        `${counted(all.length, 'employee')} match${all.length > matches.length ? `, and the first ${matches.length} are shown` : ''}. Give more of the name, or use fsa explain ID.`,
      ],
    ),
  };
}

export function explain(env: Environment, id: string | undefined, flags: ExplainFlags = {}): Promise<Result> {
  if ((id === undefined) === (flags.name === undefined))
    throw new InputError('Give an employee ID such as 000050001, or --name TEXT, and not both.');
  const year = flags.year === undefined ? undefined : parseYear(flags.year);
  const employeeId = id === undefined ? undefined : employeeArgument(id);
  return withDatabase(env, (connected) =>
    employeeId === undefined
      ? explainByName(connected, flags.name ?? '', year)
      : explainOne(connected, employeeId, year),
  );
}

async function explainOne(
  { db, rules }: Connected,
  employeeId: string,
  year?: number,
  match?: NamedEmployee,
): Promise<Result> {
  const { known, plans, accountChecks, amounts, openItems, takenBack, balances, tieOut } =
    await explainEmployee(db, employeeId, rules, year);
  // The ID is not repeated, in case an SSN was typed by mistake.
  if (!known)
    throw new InputError(
      'Neither payroll nor the ledger knows that employee. Give an employee ID such as 000050001, or find one with --name.',
    );
  const statements = (await differingStatements(db)).filter(
    ({ employees, planYears }) => employees.includes(employeeId) && planYears.includes(year ?? planYears[0]!),
  );
  const totals = totalsOf(amounts).filter((total) => total.year === (year ?? total.year));
  const newId = plans.find((plan) => plan.employeeId !== employeeId)?.employeeId;
  const hasNone = amounts.length === 0 && plans.every(({ deductedCents }) => deductedCents === 0);
  return {
    json: {
      employeeId,
      plans,
      accountChecks,
      amounts,
      totals,
      openItems,
      takenBack,
      balances,
      ...(match && { matchCount: 1, matches: [match] }),
    },
    text: paragraphs(
      [
        `Employee ${employeeId}${match ? ` (${match.name})` : ''}${hasNone ? ` has no FSA deductions${year ? ` for ${year}` : ''}.` : ''}`,
        ...(newId ? [`This person's ID is now ${newId}. The first table counts both.`] : []),
      ],
      openingLines(plans, balances),
      block(
        "The vendor's own figure for this employee differed from ours",
        statements.flatMap((statement) => wrapped(comparedLine(statement), 76)),
      ),
      block(
        'Rejected by the vendor, and taken back',
        takenBack.map(
          ({ file, centsByPlan }) =>
            `${file}: ${PLANS.map((plan) => `${dollars(centsByPlan[plan])} ${PLAN_NAMES[plan].toLowerCase()}`).join(', ')}`,
        ),
      ),
      block(
        'Account checks',
        accountChecks.flatMap((check) => wrapped(`${check.year} ${checkLine(check)}`, 76)),
      ),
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
}
