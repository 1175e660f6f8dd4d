// fsa explain as text: the answer for somebody who rings, and then each deduction, newest first.
import type { Cents, OpenItem } from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import { campusDate, yearOf } from '../../payroll/dates.js';
import { GTN_NAMES, PLAN_NAMES, PLANS } from '../../payroll/plans.js';
import { tieOutLine } from '../../payroll/review/balance-rules.js';
import { dollars } from '../../payroll/wording/money.js';
import { WHY_NO_VOID } from '../../payroll/wording/statement-words.js';
import type { ComparedStatement } from '../../reports/audit-facts.js';
import type { EmployeeStory, Explanation, PlanStanding } from '../../reports/explain.js';
import type { StatedAccount } from '../../reports/stated-accounts.js';
import { openItemLines } from './concern-lines.js';
import { block, fitted, paragraphs, table } from './text-layout.js';
import { checkLine, comparedLine, planName } from './year-text.js';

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
  return `carried by ${file}${revision > 1 ? `, revision ${revision}` : ''}, ${state}${deliveredAt ? ` ${campusDate(new Date(deliveredAt))}` : ''}, for ${year}`;
}

function whyWaiting(amount: Explanation, openItems: OpenItem[]): string {
  const item = openItems.find(({ subject, kind }) => subject === cycleName(amount) && kind !== 'other-year');
  if (item) return `not sent: item ${item.id}, above`;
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

/** Every row counts, and one file or the mainframe sent them all. */
const isPlain = ({ deductions, carriedBy, owedCents }: Explanation): boolean =>
  deductions.every(({ counted }) => counted) && carriedBy.length === 1 && !owedCents;

function deductionRow(amount: Explanation): string[] {
  const { checkDate, gtn, deductions, carriedBy, cycleState } = amount;
  const counting = cycleState === 'purged' ? carriedBy : deductions.filter(({ counted }) => counted);
  const [{ file, state, settles } = { file: null, state: null, settles: null }] = carriedBy;
  const sent = file
    ? `${file}${state === 'delivered' ? '' : `, ${state}`}`
    : settles
      ? 'settled'
      : 'the mainframe';
  const cents = counting.reduce((sum, part) => sum + part.cents, 0);
  return [checkDate, cycleName(amount), GTN_NAMES[gtn], dollars(cents), isPlain(amount) ? sent : 'see below'];
}

function accountLines({ plans, balances }: EmployeeStory): string[] {
  const amount = (cents: Cents | null): string => (cents === null ? 'none' : dollars(cents));
  function notesOn({ year, gtn, deductedCents, electionCents, terminationDate }: PlanStanding): string[] {
    // Cycles from before the campus went live may never have been loaded.
    const balance =
      balances.find((other) => other.year === year && other.gtn === gtn)?.balanceCents ?? deductedCents;
    const left =
      electionCents === null || terminationDate
        ? ''
        : `, which would leave ${dollars(electionCents - balance)}`;
    return [
      ...(terminationDate ? [`${year} ${GTN_NAMES[gtn]} ends ${terminationDate}.`] : []),
      ...(balance === deductedCents
        ? []
        : [`Payroll's own balance for ${year} ${GTN_NAMES[gtn]} is ${dollars(balance)}${left}.`]),
    ];
  }
  return [
    ...table(
      ['Plan', 'Election', 'Deducted', 'Sent', 'Left to deduct'],
      plans.map((plan) => [
        `${plan.year} ${planName(plan)}`,
        amount(plan.electionCents),
        dollars(plan.deductedCents),
        dollars(plan.sentCents),
        plan.leftCents === null ? '' : dollars(plan.leftCents),
      ]),
    ),
    ...plans.flatMap(notesOn),
    ...new Set(
      plans
        .filter(({ year, leftCents }) => (leftCents ?? 0) > 0 && year < yearOf(campusDate(new Date())))
        .map(({ year }) => `${year} has ended, so payroll will deduct no more for it.`),
    ),
  ];
}

const statementLines = (statements: StatedAccount[]): string[] => [
  ...table(
    ["Vendor's statement", 'Through', 'Sent by then', 'Vendor has'],
    statements.map(({ planYear, gtn, through, sentCents, statementCents }) => [
      `${planYear} ${GTN_NAMES[gtn]}`,
      through,
      dollars(sentCents),
      dollars(statementCents ?? 0),
    ]),
  ),
  ...new Set(
    statements.flatMap(({ files, doubt, isSettled }) => [
      ...(isSettled ? ['That difference has been settled, so it is no item.'] : []),

      ...(files.length > 0 ? [`Files that could explain the difference: ${files.join(', ')}.`] : []),
      ...(doubt ? [WHY_NO_VOID[doubt]] : []),
    ]),
  ),
];

export function explanationText(
  heading: string[],
  story: EmployeeStory,
  earlier: ComparedStatement[],
): string {
  const { amounts, openItems, statements, takenBack, accountChecks, balances, tieOut } = story;
  const newestFirst = amounts.toSorted((a, b) => b.checkDate.localeCompare(a.checkDate));
  const unsent = amounts.reduce((sum, { owedCents }) => sum + (owedCents ?? 0), 0);
  const undelivered = amounts
    .flatMap(({ carriedBy }) => carriedBy)
    .filter(({ file, state }) => file && state !== 'delivered');
  return fitted(
    paragraphs(
      heading,
      [
        ...accountLines(story),
        ...(unsent === 0 ? [] : [`${dollars(unsent)} is not sent yet.`]),
        ...new Set(undelivered.map(({ file }) => `${file} counts as sent, and is not delivered yet.`)),
        ...takenBack.map(
          ({ file, centsByPlan }) =>
            `Rejected, and taken back from ${file}: ${PLANS.filter((plan) => centsByPlan[plan] !== 0)
              .map((plan) => `${dollars(centsByPlan[plan])} ${PLAN_NAMES[plan].toLowerCase()}`)
              .join(', ')}.`,
        ),
        ...accountChecks.map((check) => `Warning: ${check.year} ${checkLine(check)}`),
        ...earlier.map((statement) => `This employee's account differed. ${comparedLine(statement)}`),
        ...(balances.length > 0 && tieOut.verdict !== 'tied' ? [tieOutLine(tieOut)] : []),
      ],
      statementLines(statements),
      openItemLines(openItems, "Items (this employee's part)"),
      table(['Paid', 'Pay cycle', 'Plan', 'Deducted', 'Sent by'], newestFirst.map(deductionRow)),
      ...newestFirst
        .filter((amount) => !isPlain(amount))
        .map((amount) => explanationLines(amount, openItems)),
    ),
  );
}
