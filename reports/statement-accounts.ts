// Sets a statement's rows beside the ledger, in temporary tables. A `person` is an SSN, and never leaves the database.
import type { Plan, Program } from '../interface/types.js';
import { MAX_PROBLEMS } from '../exports/tables/problems.js';
import { PLANS, VENDORS } from '../payroll/plans.js';
import type { Carried, Differing, SentFile } from '../payroll/rejections.js';
import type { KeyColumn } from '../exports/vendor/statement-columns.js';
import { readStatement, type Statement, type StatementFile } from '../exports/vendor/statement.js';
import type { Queryable, Transaction } from '../database/connection.js';
import { inBookings, type Entries } from '../ledger/amounts/entries.js';
import { CURRENT_SSNS } from '../ledger/amounts/ssns.js';

/** The ledger, as a statement through one period sees it. */
export interface LedgerView {
  program: Program;
  key: KeyColumn;
  years: number[];
  /** A plan is compared only in the years in which the statement has an account of it. */
  stated: Statement['years'];
  /** `file` is its place among the vendor's files, if one carried it. */
  bookings: { id: number; year: number; file?: number; isCovered: boolean }[];
  /** What the vendor got apart from the ledger, and what it may have been told to change by hand. */
  outside: { year: number; kind: 'opening' | 'hand'; sign: 1 | -1; entries: Entries }[];
  /** Whatever has been taken back, corrected or settled since. */
  changedSince: Entries;
}

const perPlan = (expression: (plan: Plan) => string, separator = ', '): string =>
  PLANS.map(expression).join(separator);
const centsOf = ({ program }: LedgerView, plan: Plan): string => `cents_${VENDORS[program].gtn[plan]}`;
const hasMoney = (view: LedgerView): string =>
  `(${perPlan((plan) => `${centsOf(view, plan)} <> 0`, ' or ')})`;

const isStated = ({ stated }: LedgerView, plan: Plan): string =>
  `year = any ('{${stated.flatMap(({ year, plans }) => (plans.includes(plan) ? year : [])).join(',')}}')`;

/** A statement by SSN has an account for each SSN that money went to. One by employee ID has it all under today's. */
const personOf = ({ key }: LedgerView): string =>
  `coalesce(${key === 'ssn' ? 'ssn, ' : ''}person, '#' || employee_id)`;

function entriesIn(view: LedgerView, bookings: LedgerView['bookings']): string {
  const column = (values: number[]): string => `'{${values.join(',')}}'::int[]`;
  const ids = bookings.map(({ id }) => id);
  return `
    select employee_id, ssn, year, file, ${perPlan((plan) => `${centsOf(view, plan)} as ${plan}`)}
    from fsa.entry
    join unnest(${column(ids)}, ${column(bookings.map(({ year }) => year))}, ${column(bookings.map(({ file = -1 }) => file))})
         as booking (booking_id, year, file) using (booking_id)
    where ${inBookings(ids)} and ${hasMoney(view)}`;
}

/** Fills `statement_row`. The statement's SSNs travel only as COPY's data. */
export async function copyStatement(tx: Transaction, file: StatementFile): Promise<Statement> {
  await tx.query(`create temporary table statement_row (
    part integer, line integer, who text collate "C", plan text collate "C", year integer, cents bigint) on commit drop`);
  return readStatement(file, (accounts) => {
    async function* copyText(): AsyncGenerator<string> {
      for await (const some of accounts)
        yield some
          .map(
            ({ part, line, who, plan, year, cents }) =>
              `${part}\t${line}\t${who}\t${plan}\t${year}\t${cents}\n`,
          )
          .join('');
    }
    return tx.copyIn('copy statement_row from stdin', copyText());
  });
}

/** Fills `statement_account`, with a row for each person and plan year that either side has. */
export async function matchAccounts(tx: Queryable, view: LedgerView): Promise<void> {
  await tx.query(`
    create temporary table statement_id on commit drop as
    select employee_id, coalesce(ssn, '#' || employee_id) as person from (${CURRENT_SSNS}) ids;
    analyze statement_id (employee_id, person)`);
  const covered = view.bookings.filter(({ isCovered }) => isCovered);
  const amounts = [
    `select employee_id, ssn, year, 'sent' as kind, ${perPlan((plan) => `sum(${plan})::bigint as ${plan}`)}
     from (${entriesIn(view, covered)}) entries group by 1, 2, 3`,
    ...view.outside.map(
      ({ year, kind, sign, entries }) =>
        `select employee_id, null, ${year}, '${kind}', ${perPlan((plan) => `${sign} * ${centsOf(view, plan)}`)}
         from (${entries}) entries where ${hasMoney(view)}`,
    ),
  ];
  const sums = (name: string, kinds: string): string =>
    perPlan(
      (plan) =>
        `coalesce(sum(${plan}) filter (where kind ${kinds} and ${isStated(view, plan)}), 0)::bigint as ${name}_${plan}`,
    );
  const rows =
    view.key === 'ssn'
      ? 'select who as person, * from statement_row'
      : `select coalesce(person, '#' || who) as person, statement_row.* from statement_row left join statement_id on employee_id = who`;
  // After a balance was settled, the vendor is right with the change that Benefits may have wanted, and without it.
  const expected = (plan: Plan): string =>
    `coalesce(due_${plan} + case when stated_${plan} = due_${plan} + hand_${plan} then hand_${plan} else 0 end, 0)`;
  await tx.query(`
    create temporary table statement_account on commit drop as
    select person, year, employee_id, employee_id is not null or known.person is not null as is_ours,
           ${perPlan((plan) => `${expected(plan)} as expected_${plan}, stated_${plan}, coalesce(opening_${plan}, 0) as opening_${plan}`)},
           ${perPlan((plan) => `${expected(plan)} <> coalesce(stated_${plan}, 0)`, ' or ')} as differs, row_count
    from (
      select ${personOf(view)} as person, year, min(employee_id) as employee_id,
             ${sums('due', "<> 'hand'")}, ${sums('opening', "= 'opening'")}, ${sums('hand', "= 'hand'")}
      from (${amounts.join(' union all ')}) amounts left join statement_id using (employee_id) group by 1, 2
    ) ledger full join (
      select person, year, count(*) as row_count,
             ${perPlan((plan) => `(sum(cents) filter (where plan = '${plan}'))::bigint as stated_${plan}`)}
      from (${rows}) stated where year = any ('{${view.years.join(',')}}') group by 1, 2
    ) stated using (person, year)
    left join (select distinct person from statement_id) known using (person)`);
}

export interface RepeatedRow {
  part: number;
  line: number;
  firstPart: number;
  firstLine: number;
}

/** Rows that give an account of ours a second time. */
export async function repeatedRows(tx: Queryable, { key }: LedgerView): Promise<RepeatedRow[]> {
  const people = `select person from statement_account
    where is_ours and row_count > ${perPlan((plan) => `(stated_${plan} is not null)::int`, ' + ')}`;
  return tx.query(`
    select * from (
      select part, line, first_value(part) over account as "firstPart", first_value(line) over account as "firstLine"
      from statement_row where who in (${key === 'ssn' ? people : `select employee_id from statement_id where person in (${people})`})
      window account as (partition by who, plan, year order by part, line)
    ) numbered where (part, line) <> ("firstPart", "firstLine") order by part, line limit ${MAX_PROBLEMS}`);
}

/** Counts of accounts. */
export interface PlanCounts {
  year: number;
  plan: Plan;
  /** Ours that should hold money, and how many of those the statement has. */
  funded: number;
  found: number;
  /** Ours that either side has, and those that the statement has. */
  accounts: number;
  listed: number;
  others: number;
  differing: number;
  grossCents: number;
}

export function countAccounts(tx: Queryable): Promise<PlanCounts[]> {
  return tx.query(`
    select year, plan, count(*) filter (where expected <> 0) as funded, count(stated) filter (where expected <> 0) as found,
           count(*) filter (where is_ours) as accounts, count(stated) filter (where is_ours) as listed,
           count(*) filter (where not is_ours) as others,
           count(*) filter (where is_ours and expected <> coalesce(stated, 0)) as differing,
           coalesce(sum(abs(expected - coalesce(stated, 0))) filter (where is_ours), 0)::bigint as "grossCents"
    from (${perPlan((plan) => `select year, is_ours, '${plan}' as plan, expected_${plan} as expected, stated_${plan} as stated from statement_account`, ' union all ')}) accounts
    where expected <> 0 or stated is not null group by 1, 2 order by 1, 2`);
}

/** The first `limit` of the people who differ in `view.years`, and how each file fared. */
export async function differingPeople(tx: Queryable, view: LedgerView, limit: number) {
  const byPlan = (value: (plan: Plan) => string): string => perPlan((plan) => `'${plan}', ${value(plan)}`);
  const inFiles = view.bookings.filter(({ file, year }) => file !== undefined && view.years.includes(year));
  const records = `select ${personOf(view)} as person, entries.* from (${entriesIn(view, inFiles)}) entries left join statement_id using (employee_id)`;
  await tx.query(`
    delete from statement_account where not (is_ours and differs and year = any ('{${view.years.join(',')}}'));
    analyze statement_account (year)`);

  const files = await tx.query<Pick<SentFile, 'people' | 'agreeing'> & { file: number }>(`
    select file, count(*) as people, count(*) - count(differs) as agreeing
    from (select distinct person, year, file from (${records}) records
          where ${perPlan((plan) => `${plan} <> 0 and ${isStated(view, plan)}`, ' or ')}) records left join statement_account using (person, year) group by 1`);

  const rows = await tx.query<Omit<Differing, 'carried'> & { carried: Carried[] | null; inAll: number }>(`
    with named as (
      select person, year, coalesce(in_payroll, account.employee_id, remembered) as "employeeId", count(*) over () as "inAll",
             ${['expected', 'stated', 'opening'].map((name) => `json_build_object(${byPlan((plan) => `${name}_${plan}`)}) as ${name}`).join(', ')}
      from statement_account account left join (
        select person, min(pay.employee_id::text collate "C") as in_payroll, min(ids.employee_id) as remembered
        from statement_id ids left join pps.pppvzpay_pay pay on pay.employee_id = ids.employee_id
        where person in (select person from statement_account) group by 1
      ) holders using (person)
      order by 3, 2 limit ${limit}
    ), changed as (
      select distinct employee_id, person from (${view.changedSince}) entries left join statement_id using (employee_id) where ${hasMoney(view)}
    ), carried as (
      select person, year, bool_or(employee_id in (select employee_id from changed)) as has_changed,
             json_agg(json_build_object('file', file, 'employeeId', employee_id, ${byPlan((plan) => plan)}) order by file, employee_id) as carried
      from (select person, year, file, employee_id, ${perPlan((plan) => `coalesce(sum(${plan}), 0) as ${plan}`)}
            from (${records}) records join named using (person, year) group by 1, 2, 3, 4) records
      where ${perPlan((plan) => `${plan} <> 0`, ' or ')} group by 1, 2
    )
    select "employeeId", year, "inAll", expected, stated, opening, carried,
           (has_changed or person in (select person from changed)) is true as "hasChangedSince"
    from named left join carried using (person, year) order by 1, 2`);
  return {
    files,
    peopleInAll: rows[0]?.inAll ?? 0,
    people: rows.map(({ carried, inAll: _inAll, ...person }): Differing =>
      Object.assign(person, { carried: carried ?? [] }),
    ),
  };
}
