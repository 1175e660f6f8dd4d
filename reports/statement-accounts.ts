// A statement that has just been read, in temporary tables.
import { queryOne, type Queryable, type Transaction } from '../database/connection.js';
import { MAX_PROBLEMS, problemAt } from '../exports/tables/problems.js';
import {
  readStatement,
  unreadableStatement,
  type Statement,
  type StatementFile,
} from '../exports/vendor/statement.js';
import { CURRENT_SSNS } from '../ledger/amounts/ssns.js';
import type { StatedYear } from '../ledger/statements/kept.js';
import { PLANS } from '../payroll/plans.js';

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

/** One plan year of `statement_row`, as `StatedYear` has its rows. */
export const givenRows = ({ key }: Statement, year: number): string =>
  `select ${key === 'ssn' ? 'null::text collate "C" as employee_id, who as ssn' : 'who as employee_id, null::text collate "C" as ssn'}, plan, cents, part, line
   from statement_row where year = ${year}`;

export interface AccountCounts {
  /** Ours that should hold money, and how many of those the statement has. */
  funded: number;
  found: number;
  /** Ours that either side has, and those that the statement has. */
  accounts: number;
  listed: number;
  /** How many of its accounts belong to other campuses. */
  others: number;
}

/** Refuses rows that give an account of ours a second time. */
async function refuseRepeats(
  tx: Queryable,
  { parts }: Statement,
  { rows }: StatedYear,
  table: string,
): Promise<void> {
  const stated = PLANS.map((plan) => `(stated_${plan} is not null)::int`).join(' + ');
  const repeated = `from ${table} where is_ours and row_count > ${stated}`;
  if ((await tx.query(`select ${repeated} limit 1`)).length === 0) return;
  const repeats = await tx.query<Record<'part' | 'line' | 'firstPart' | 'firstLine', number>>(`
    select * from (
      select part, line, first_value(part) over account as "firstPart", first_value(line) over account as "firstLine"
      from (${rows}) given left join (${CURRENT_SSNS}) ids using (employee_id)
      where coalesce(given.ssn, ids.ssn, '#' || employee_id) in (select person ${repeated})
      window account as (partition by employee_id, given.ssn, plan order by part, line)
    ) numbered where (part, line) <> ("firstPart", "firstLine") order by part, line limit ${MAX_PROBLEMS}`);
  if (repeats.length === 0) return;
  throw unreadableStatement(
    repeats.map(({ part, line, firstPart, firstLine }) =>
      problemAt(
        parts[part]!,
        line,
        undefined,
        `it repeats the account of line ${firstLine}${firstPart === part ? '' : ` of ${parts[firstPart]}`}; keep one row, with the year's contributions from this campus`,
      ),
    ),
  );
}

/** Runs the query of a plan year's `accounts` once. Returns queries of what it found, and of our own rows, to keep. */
export async function storeAccounts(
  tx: Queryable,
  read: Statement,
  stated: StatedYear,
  accounts: string,
): Promise<{ accounts: string; rows: string; counts: AccountCounts }> {
  const table = `statement_account_${stated.year}`;
  await tx.query(
    `analyze statement_row (year); create temporary table ${table} on commit drop as ${accounts}`,
  );
  if (stated.isCompared) await refuseRepeats(tx, read, stated, table);
  const byPlan = PLANS.map(
    (plan) =>
      `select person, employee_id, is_ours, '${plan}' as plan, expected_${plan} as expected, stated_${plan} as cents from ${table}`,
  ).join(' union all ');
  return {
    accounts: `select * from ${table}`,
    rows: `select employee_id, ${stated.bySsn ? 'person' : 'null::text'} as ssn, plan, cents from (${byPlan}) accounts where is_ours and cents is not null`,
    counts: await queryOne(
      tx,
      `select count(*) filter (where expected <> 0) as funded, count(cents) filter (where expected <> 0) as found,
              count(*) filter (where is_ours) as accounts, count(cents) filter (where is_ours) as listed,
              count(*) filter (where is_ours is not true) as others
       from (${byPlan}) accounts where expected <> 0 or cents is not null`,
    ),
  };
}
