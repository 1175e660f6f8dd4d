// Adds a year's postings up by person, beside their elections. The books, explain and a run's checks all read this.
import { literal, type Queryable } from '../../database/connection.js';
import type { Cents, Gtn, IsoDate, Plan } from '../../interface/types.js';
import { checkAccounts, type AccountCheck, type YearAccount } from '../../payroll/account-checks.js';
import { cycleName } from '../../payroll/cycles.js';
import { addDays } from '../../payroll/dates.js';
import type { Limits } from '../../payroll/limits.js';
import { PLANS, PROGRAMS, VENDORS } from '../../payroll/plans.js';
import { plainAmount } from '../../payroll/wording/money.js';
import { IS_FSA_GTN } from '../amounts/deductions.js';
import { CENTS_COLUMNS, entriesOf, ENTRY_COLUMNS, perGtn } from '../amounts/entries.js';
import { FORMER_IDS } from '../amounts/ssns.js';
import type { Cycle } from '../cycles/stored-cycles.js';
import { COLUMNS, VENDOR_PLANS, whereabouts, type Column, type Posting } from './postings.js';
import { electionFinder, type ElectionFinder } from './year-elections.js';

export interface AccountsWanted {
  year: number;
  postings: Posting[];
  limits: Limits;
  /** Only this person's, under whichever ID they have now. */
  employeeId?: string;
  /** Leaves out people whom no check can concern, by the elections in payroll alone. */
  onlySuspects?: boolean;
  /** Payroll's year-to-date balances agree with this year's deductions, so they can tell who is a suspect. */
  balancesAreTied?: boolean;
}

type PersonRow = { employee_id: string } & Partial<
  Record<`${Column | 'late' | 'annual'}_${Gtn}`, Cents | null>
> &
  Record<`effective_${Gtn}` | `ends_${Plan}`, IsoDate | null>;

const PEOPLE_PER_PAGE = 2000;

const TERMINATION: Record<Plan, string> = {
  health: 'health_fsa_term_date',
  dependentCare: 'depcare_term_date',
};

/** A replica may spell "no date" as a day long ago or far off. */
const realDate = (column: string): string =>
  `case when ${column} between '1905-01-01' and '2079-01-01' then ${column} end`;

const TERMINATIONS = `
  select employee_id::text collate "C" as employee_id,
         ${PLANS.map((plan) => `max(${realDate(TERMINATION[plan])}) as "ends_${plan}"`).join(', ')}
  from pps.pppvzben_ben where ${PLANS.map((plan) => `${realDate(TERMINATION[plan])} is not null`).join(' or ')} group by 1`;

/** Where payroll gives no date, one that is early enough never to accuse a deduction wrongly. */
function beginningOf({ code, beginDate, endDate }: Cycle): IsoDate {
  const [fortnight, month] = [addDays(endDate, -13), `${endDate.slice(0, 8)}01`];
  return beginDate ?? (code.startsWith('B') || fortnight < month ? fortnight : month);
}

/** It must let through everyone whom `checkAccounts` would name. */
function isSuspect(limits: Limits): string {
  const overLimit = PLANS.flatMap((plan) => {
    const gtns = VENDOR_PLANS.filter((account) => account.plan === plan).map(({ gtn }) => gtn);
    const deducted = gtns.map((gtn) => `coalesce(deducted_${gtn}, 0)`).join(' + ');
    const amounts = [deducted, ...gtns.map((gtn) => `annual_${gtn}`)].join(', ');
    return typeof limits[plan] === 'number' ? [`greatest(${amounts}) > ${limits[plan]}`] : [];
  });
  const others = (gtn: Gtn): string =>
    `deducted_${gtn} < 0 or deducted_${gtn} > annual_${gtn} or late_${gtn} > 0`;
  return [...overLimit, perGtn(others, ' or ')].join(' or ');
}

/**
 * A first sifting by payroll's year-to-date balances, which spares adding up everyone's year. It also takes those whose
 * balances cannot tell: people who have left or changed ID, or whose balance is short of their deductions.
 */
function suspectsByBalance(year: number, limits: Limits): string {
  const rows = (kind: string): string =>
    `(select employee_id, gtn_number, gtn_amt from pps.pppvzdbl_dbl where gtn_ind = '${kind}' and gtn_number ${IS_FSA_GTN})`;
  // Whoever is over a limit with all vendors together is over their share of it with one.
  const overLimit = VENDOR_PLANS.flatMap(({ gtn, plan }) => {
    const limit = limits[plan];
    if (typeof limit !== 'number') return [];
    const share = Math.floor(limit / PROGRAMS.length);
    return [
      `gtn_number = '${gtn}' and (annual.gtn_amt > ${plainAmount(limit)} or paid.gtn_amt > ${plainAmount(share)})`,
    ];
  });
  return `
    select employee_id::text collate "C" as employee_id
    from ${rows('Y')} paid full join ${rows('U')} annual using (employee_id, gtn_number)
    where ${['paid.gtn_amt < 0', 'paid.gtn_amt > annual.gtn_amt', ...overLimit].join(' or ')}
    union select employee_id from terminations
    union select new_id from renamed
    union select employee_id from fsa.gap where year = ${year} and least(${CENTS_COLUMNS}) < 0`;
}

function peopleQuery({
  year,
  postings,
  limits,
  employeeId,
  onlySuspects,
  balancesAreTied,
}: AccountsWanted): string {
  const columns = COLUMNS.filter(
    (column) => column === 'deducted' || postings.some(({ addsTo }) => addsTo.includes(column)),
  );
  const posted = (entries: string, began: IsoDate, addsTo: Column[]): string =>
    `select ${ENTRY_COLUMNS}, ${literal(began)}::date as began,
            ${columns.map((column) => `${addsTo.includes(column)} as ${column}`).join(', ')} from (${entries}) entries`;
  const all = postings.map(({ cycle, entries, addsTo }) => posted(entries, beginningOf(cycle), addsTo));
  const sums = VENDOR_PLANS.flatMap(({ gtn, plan }) => [
    ...columns.map((column) => `(sum(cents_${gtn}) filter (where ${column}))::bigint as ${column}_${gtn}`),
    `(sum(cents_${gtn}) filter (where deducted and began > "ends_${plan}"))::bigint as late_${gtn}`,
  ]);
  const wanted = employeeId
    ? `select coalesce(min(new_id), ${literal(employeeId)}) from renamed where employee_id = ${literal(employeeId)}`
    : onlySuspects && balancesAreTied && suspectsByBalance(year, limits);
  const isWanted = (id: string): string => (wanted ? `${id} in (table wanted)` : 'true');
  const currentId = 'coalesce(new_id, posted.employee_id)';
  return `
    with renamed as materialized (${FORMER_IDS}), terminations as materialized (${TERMINATIONS})
         ${wanted ? `, wanted as materialized (${wanted})` : ''}
    select * from (
      select ${currentId} as employee_id, ${sums.join(', ')}
      from (${all.join(' union all ') || posted(entriesOf([]), '0001-01-01', [])}) posted
      left join renamed using (employee_id)
      left join terminations on terminations.employee_id = ${currentId}
      where ${isWanted(currentId)} group by 1
    ) money full join (
      select employee_id::text collate "C" as employee_id,
             ${perGtn((gtn) => `(max(gtn_amt) filter (where gtn_number = '${gtn}') * 100)::bigint as annual_${gtn}`)}
      from pps.pppvzdbl_dbl where gtn_ind = 'U' and gtn_number ${IS_FSA_GTN} and ${isWanted('employee_id')} group by 1
    ) elections using (employee_id)
    left join terminations using (employee_id)
    left join (
      select employee_id::text collate "C" as employee_id,
             ${perGtn((gtn) => `max(${realDate('ded_eff_date')}) filter (where benrate_gtn = '${gtn}') as effective_${gtn}`)}
      from pps.pppvzbrs_brs where benrate_gtn ${IS_FSA_GTN} and ${isWanted('employee_id')} group by 1
    ) starts using (employee_id)
    where ${onlySuspects ? isSuspect(limits) : 'true'}
    order by employee_id`;
}

async function accountsIn(
  people: PersonRow[],
  year: number,
  vendor: (typeof VENDORS)[keyof typeof VENDORS],
  finder: ElectionFinder,
): Promise<YearAccount[]> {
  const candidates = people.flatMap((row) =>
    PLANS.flatMap((plan) => {
      const gtn = vendor.gtn[plan];
      const [cents, effectiveDate] = [row[`annual_${gtn}`], row[`effective_${gtn}`] ?? ''];
      const inPayroll = cents ? { cents, effectiveDate } : undefined;
      const hasMoney = COLUMNS.some((column) => row[`${column}_${gtn}`]);
      const isKnown = inPayroll || typeof row[`deducted_${gtn}`] === 'number' || hasMoney;
      return isKnown ? [{ employeeId: row.employee_id, plan, inPayroll, gtn, hasMoney, row }] : [];
    }),
  );
  const elections = await finder.find(candidates);
  return candidates.flatMap(({ employeeId, plan, gtn, hasMoney, row }, at): YearAccount[] => {
    const election = elections[at];
    const terminationDate = row[`ends_${plan}`];
    // Payroll may keep an earlier year's election of someone who has left, or has not enrolled again yet.
    const isLeftOver =
      election?.effectiveDate &&
      election.effectiveDate < `${year - 1}-12-01` &&
      (!finder.hasFiles || (terminationDate !== null && terminationDate < `${year}-01-01`));
    if (!hasMoney && (!election || isLeftOver)) return [];
    const money = whereabouts((column) => row[`${column}_${gtn}`] ?? 0);
    // Spelled out, since V8 keeps an object that is made by spreading in a form that is several times as large.
    return [
      {
        employeeId,
        vendor: vendor.name,
        plan,
        gtn,
        electionCents: election?.cents ?? null,
        deductedCents: money.deductedCents,
        sentCents: money.sentCents,
        sentByUsCents: money.sentByUsCents,
        sentByMainframeCents: money.sentByMainframeCents,
        settledCents: money.settledCents,
        pendingCents: money.pendingCents,
        openCents: money.openCents,
        terminationDate,
        afterTerminationCents: row[`late_${gtn}`] ?? 0,
      },
    ];
  });
}

const byEmployee = (a: YearAccount, b: YearAccount): number =>
  a.employeeId < b.employeeId ? -1 : Number(a.employeeId > b.employeeId);

export interface CheckedAccounts {
  accounts: YearAccount[];
  accountChecks: AccountCheck[];
}

/** In employee ID order, and never parting one person's accounts. `tx` must be a transaction. */
export async function* accountPages(tx: Queryable, wanted: AccountsWanted): AsyncGenerator<CheckedAccounts> {
  const { year, postings, limits, onlySuspects } = wanted;
  const roundingCents = Math.floor(new Set(postings.map(({ cycle }) => cycleName(cycle))).size / 2);
  const vendors = [];
  for (const program of PROGRAMS)
    vendors.push({
      vendor: VENDORS[program],
      finder: await electionFinder(tx, program, year, !onlySuspects),
    });

  // Left to itself, the planner sorts a year's entries in order to group them, which takes several times as long.
  await tx.query(`
    set local cursor_tuple_fraction = 1; set local enable_mergejoin = off; set local enable_sort = off;
    declare year_accounts no scroll cursor for ${peopleQuery(wanted)};
    set local enable_mergejoin to default; set local enable_sort to default`);
  for (;;) {
    const people = await tx.query<PersonRow>(`fetch ${PEOPLE_PER_PAGE} from year_accounts`);
    const byVendor: YearAccount[][] = [];
    for (const { vendor, finder } of vendors) byVendor.push(await accountsIn(people, year, vendor, finder));
    const accounts = byVendor.flat().sort(byEmployee);
    yield { accounts, accountChecks: checkAccounts(accounts, { limits, roundingCents }) };
    if (people.length < PEOPLE_PER_PAGE) break;
  }
  await tx.query('close year_accounts');
}

export async function yearAccounts(tx: Queryable, wanted: AccountsWanted): Promise<CheckedAccounts> {
  const all: CheckedAccounts = { accounts: [], accountChecks: [] };
  for await (const { accounts, accountChecks } of accountPages(tx, wanted)) {
    all.accounts.push(...accounts);
    all.accountChecks.push(...accountChecks);
  }
  return all;
}
