// The books in words, and as the terminal shows them. The page and the workbook take their sentences from here.
import type { AuditEntry } from '../../database/audit.js';
import type { OpenItem } from '../../interface/types.js';
import type { AccountCheck, VendorPlan, Whereabouts } from '../../payroll/account-checks.js';
import { cycleName } from '../../payroll/cycles.js';
import { campusDate, campusTime, yearOf } from '../../payroll/dates.js';
import { employeeList } from '../../payroll/messages.js';
import { PLAN_NAMES, PLANS } from '../../payroll/plans.js';
import { tieOutLine } from '../../payroll/review/balance-rules.js';
import { withFewIds } from '../../payroll/wording/concern-words.js';
import { counted } from '../../payroll/wording/counted.js';
import { firstFew } from '../../payroll/wording/forecast-words.js';
import { itemLine } from '../../payroll/wording/item-words.js';
import { dollars } from '../../payroll/wording/money.js';
import { inTodaysWords, whoOf } from '../../payroll/wording/placeholders.js';
import {
  choseYear,
  STATEMENT_ACTION,
  statementIn,
  type ComparedStatement,
} from '../../reports/audit-facts.js';
import { addedUp, type YearBooks } from '../../reports/year-books.js';
import { block, indented, paragraphs, table, wrapped } from './text-layout.js';

/** The first row is the header. */
export type Rows = string[][];

export const planName = ({ vendor, plan }: Pick<VendorPlan, 'vendor' | 'plan'>): string =>
  `${vendor} ${PLAN_NAMES[plan].toLowerCase()}`;

/** The stored names are those of the first release. */
export const requestOf = ({ action }: AuditEntry): string => (action === 'adjust' ? 'reprocess' : action);

/** These come with every period, and would bury the corrections. */
export const isRoutine = (entry: AuditEntry): boolean =>
  entry.accepted && ['load', 'run', 'send', 'preview'].includes(entry.action) && !choseYear(entry);

/** The one thing that a reader of the books must not miss. */
export function yearVerdict({
  year,
  totals,
  accounts,
  files,
  openItems,
  accountChecks,
  heldRuns,
}: YearBooks): {
  inOrder: boolean;
  text: string;
} {
  const { deductedCents, sentCents, pendingCents } = addedUp(totals);
  const undelivered = files.filter(({ state }) => state !== 'delivered').length;
  const isOpen = openItems.length > 0 || accounts.some(({ openCents }) => openCents !== 0);
  const isPending = accounts.some((account) => account.pendingCents !== 0);
  const standing = isOpen ? 'Not balanced' : isPending || undelivered > 0 ? 'On its way' : 'Balanced';
  const figures = `deducted ${dollars(deductedCents)} for ${year}, and ${
    standing === 'Balanced' ? 'all of it' : dollars(sentCents)
  } has been ${undelivered > 0 ? 'sent or sealed' : 'sent'}.`;
  const named = openItems.map((item) => `${item.subject}: ${item.what} (${dollars(item.cents)})`);
  const sentences = [
    ...(openItems.length > 0
      ? [
          `${standing}, because of ${counted(openItems.length, 'item')}. ${firstFew(named, 3).join('. ')}.`,
          `Payroll ${figures}`,
        ]
      : [`${standing}: payroll ${figures}`]),
    isPending &&
      `${dollars(pendingCents)} goes with the next run${heldRuns.length > 0 ? `, and ${heldRuns.join(' and ')} is held` : ''}.`,
    !isPending && heldRuns.length > 0 && `The run of ${heldRuns.join(' and ')} is held.`,
    undelivered > 0 && `${counted(undelivered, 'file')} ${undelivered === 1 ? 'is' : 'are'} not delivered.`,
    accountChecks.length > 0 && `Single accounts have ${counted(accountChecks.length, 'warning')}.`,
  ];
  return { inOrder: !isOpen, text: sentences.filter(Boolean).join(' ') };
}

function limitLines({ year, limits }: YearBooks): string[] {
  const known = PLANS.flatMap((plan) => {
    const limit = limits[plan];
    if (limit === 'unknown') return [];
    return [`${limit === 'none' ? 'no limit' : dollars(limit)} for ${PLAN_NAMES[plan].toLowerCase()}`];
  });
  return [
    ...(known.length > 0 ? [`Yearly limits on one person: ${known.join(', and ')}.`] : []),
    ...PLANS.filter((plan) => limits[plan] === 'unknown').map(
      (plan) =>
        `The ${PLAN_NAMES[plan].toLowerCase()} limit of ${year} is unknown, so no account was checked against it. Set it in FSA_LIMITS.`,
    ),
  ];
}

export const comparedLine = ({ at, line }: ComparedStatement): string =>
  `Compared on ${campusDate(new Date(at))}: ${line}`;

/** Of each vendor's statements, the one that was compared last. */
function latestStatements({ audit, openItems }: YearBooks): string[] {
  const compared = audit.filter(({ action }) => action === STATEMENT_ACTION).map(statementIn);
  return [...new Map(compared.map((entry) => [entry.vendor, entry])).values()].map((entry) => {
    const isOpen = openItems.some(({ kind, subject }) => kind === 'statement' && subject === entry.vendor);
    const isPast = entry.isKept && entry.grossCents > 0 && entry.planYears.length === 1 && !isOpen;
    return `${comparedLine(entry)}${isPast ? ' Those differences have been dealt with since.' : ''}`;
  });
}

/** What the figures cover, and what they do not. */
export function yearNotes(books: YearBooks): string[] {
  const {
    year,
    location,
    readAt,
    checks,
    notLoaded,
    bookedElsewhere,
    tieOut,
    lastTie,
    files,
    acceptedGapCents,
  } = books;
  const rejected = files
    .flatMap(({ takenBackByPlan }) => Object.values(takenBackByPlan))
    .reduce((sum, cents) => sum + cents, 0);
  const paid = checks
    ? `The figures cover checks dated ${checks.from} to ${checks.to}.`
    : 'No pay cycle is loaded.';
  return [
    `Plan year ${year}${location && `, location ${location}`}, as of ${campusTime(new Date(readAt))} Pacific time. ${paid}`,
    ...(notLoaded.length > 0
      ? [
          `They leave out ${counted(notLoaded.length, 'pay cycle')} that payroll does not have here and no file of ours carried: ${notLoaded.map(cycleName).join(', ')}.`,
        ]
      : []),
    ...bookedElsewhere.map(
      (cycle) =>
        `${cycleName(cycle)} was paid in ${yearOf(cycle.checkDate)}. What an operator had sent of it for ${cycle.planYear} is in that year's books.`,
    ),
    tieOut.verdict === 'another-year' && lastTie
      ? `Payroll no longer has this year's balances. They were last compared by ${lastTie.period}. ${tieOutLine(lastTie.tieOut)}`
      : tieOutLine(tieOut),
    ...(rejected === 0
      ? []
      : [
          `The files' totals include ${dollars(rejected)} that a vendor rejected. It was taken back, so those files do not count as having sent it.`,
        ]),
    ...(acceptedGapCents === 0
      ? []
      : [
          `By payroll's balances, the vendors also hold ${dollars(acceptedGapCents)} from pay cycles that were never loaded here.`,
        ]),
    ...latestStatements(books),
    ...limitLines(books),
  ];
}

export const PARTS: [name: keyof Whereabouts, title: string][] = [
  ['sentByUsCents', 'Sent by us'],
  ['sentByMainframeCents', 'By mainframe'],
  ['settledCents', 'Settled'],
  ['pendingCents', 'Pending'],
  ['openCents', 'Open'],
];

/** With a total. A column in which every row is zero is left out, except the first. */
function moneyRows(heading: string, rows: [label: string, money: Whereabouts][]): Rows {
  const parts = PARTS.filter(([name], at) => at === 0 || rows.some(([, money]) => money[name] !== 0));
  const total = ['Total', addedUp(rows.map(([, money]) => money))] as const;
  return [
    [heading, 'Deducted', ...parts.map(([, title]) => title)],
    ...[...rows, total].map(([label, money]) => [
      label,
      dollars(money.deductedCents),
      ...parts.map(([name]) => dollars(money[name])),
    ]),
  ];
}

export const planRows = ({ totals }: YearBooks): Rows =>
  moneyRows(
    'Plan',
    totals.map((total) => [planName(total), total]),
  );

/** All vendors and plans together. */
export const byMonth = ({ months }: YearBooks): [month: string, money: Whereabouts][] =>
  [...new Set(months.map(({ month }) => month))].map((month) => [
    month,
    addedUp(months.filter((row) => row.month === month)),
  ]);

export const monthRows = (books: YearBooks): Rows => moneyRows('Check date', byMonth(books));

export const ABOUT_MONTH_ENDS =
  'Closing is the money that was withheld and not yet sent. Deductions count by check date, and files by run date. A later correction restates its month.';

/** All vendors and plans together. */
export const monthEndRows = ({ monthEnds }: YearBooks): Rows => [
  ['Month', 'Opening', 'Deducted', 'Sent', 'Closing'],
  ...[...new Set(monthEnds.map(({ month }) => month))].map((month) => [
    month,
    ...(['openingCents', 'deductedCents', 'sentCents', 'closingCents'] as const).map((name) =>
      dollars(monthEnds.reduce((sum, row) => sum + (row.month === month ? row[name] : 0), 0)),
    ),
  ]),
];

export const itemWithIds = (item: OpenItem): string =>
  item.employeeCount > 0 ? withFewIds(`${itemLine(item)} Employees: ${employeeList(item)}.`) : itemLine(item);

export const electionRows = ({ totals }: YearBooks): Rows => [
  ['Plan', 'Accounts', 'Elections', 'Deducted'],
  ...totals.map((total) => [
    planName(total),
    total.accounts.toLocaleString('en-US'),
    dollars(total.electionCents),
    dollars(total.deductedCents),
  ]),
];

export const requestRows = ({ audit }: YearBooks): Rows => [
  ['When', 'Who', 'Request', 'Why', 'Outcome'],
  ...audit
    .filter((entry) => !isRoutine(entry))
    .map((entry) => [
      campusTime(new Date(entry.at)),
      whoOf(entry),
      `${requestOf(entry)} ${entry.subject}`,
      entry.reason,
      `${entry.accepted || entry.proposed ? '' : 'Refused: '}${inTodaysWords(entry.outcome)}`,
    ]),
];

export const checkLine = (check: AccountCheck): string => `${planName(check)}: ${check.what}.`;

/** Says what a shortened list leaves out. */
export const andMore = (all: number, shown: number): string[] =>
  all > shown ? [`And ${(all - shown).toLocaleString('en-US')} more, which --out and --json list.`] : [];

const MOST_LISTED = 20;

export function yearText(books: YearBooks): string {
  const { year, files, openItems, accountChecks } = books;
  const lines = ([header = [], ...rows]: Rows): string[] => table(header, rows);
  const listed = <T>(all: T[], line: (one: T) => string): string[] => [
    ...all.slice(0, MOST_LISTED).flatMap((one) => wrapped(line(one), 76)),
    ...andMore(all.length, MOST_LISTED),
  ];
  return paragraphs(
    [`Books of plan year ${year}`, ...wrapped(yearVerdict(books).text)],
    yearNotes(books).flatMap((note) => wrapped(note)),
    lines(planRows(books)),
    lines(monthRows(books)),
    lines(electionRows(books)),
    block(`Items (fsa reconcile --year ${year} says how to end each)`, listed(openItems, itemWithIds)),
    block(
      'Warnings about accounts',
      listed(accountChecks, (check) => `${check.employeeId} ${checkLine(check)}`),
    ),
    block(
      "Operators' requests, apart from ordinary loads and runs",
      requestRows(books)
        .slice(1)
        .flatMap(([when, who, request, why, outcome]) => [
          `${when}  ${request}`,
          ...indented([`By ${who}${why && `: ${why}`}`, outcome!].flatMap((line) => wrapped(line, 74))),
        ]),
    ),
    wrapped(
      `For each account and the year's ${counted(files.length, 'file')}, use fsa report ${year} --out DIR.`,
    ),
  );
}
