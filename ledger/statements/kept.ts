// The statements that are kept. Each says what a vendor's accounts held, and is checked against the ledger as it is now.
import { queryOne, type Queryable } from '../../database/connection.js';
import type { IsoDate, Plan, Program } from '../../interface/types.js';
import { yearOf } from '../../payroll/dates.js';
import { parsePeriod, runDayOf } from '../../payroll/periods.js';

/** One vendor's figures for one plan year. */
export interface StatedYear {
  program: Program;
  year: number;
  plans: Plan[];
  through: string;
  /** Otherwise it knows people by employee ID. */
  bySsn: boolean;
  /** False for a year that was left out. Its figures only show where missing money may lie. */
  isCompared: boolean;
  /** When its file was first compared through that period. */
  firstSeen: string;
  /** A query of `employee_id`, `ssn`, `plan` and `cents`. */
  rows: string;
}

/** For each vendor, plan and year, the one that runs through the latest period. */
export async function keptStatements(db: Queryable): Promise<StatedYear[]> {
  const kept = await db.query<Omit<StatedYear, 'rows'> & { ids: number[] }>(
    `select program, year, array_agg(plan order by plan desc) as plans, array_agg(id) as ids, through, by_ssn as "bySsn",
            is_compared as "isCompared", first_seen as "firstSeen"
     from fsa.statement s
     where not exists (
       select from fsa.statement later where (later.program, later.plan, later.year) = (s.program, s.plan, s.year)
         and (later.is_compared or not s.is_compared)
         and (later.through_day, later.is_compared, later.id) > (s.through_day, s.is_compared, s.id))
     group by program, year, through, by_ssn, is_compared, first_seen, sha256 order by program, year, min(id)`,
  );
  return kept.map(({ ids, ...stated }) => ({
    ...stated,
    rows: `select employee_id, ssn, plan, cents from fsa.stated join fsa.statement on id = statement_id
           where statement_id in (${ids.join(', ')})`,
  }));
}

/** The figures go from `rows` to the table inside the server. False if this login may not keep a statement. */
export async function keepStatements(
  tx: Queryable,
  sha256: string,
  all: (StatedYear & { spentGaps: number[] })[],
): Promise<boolean> {
  const { mayKeep } = await queryOne<{ mayKeep: boolean }>(
    tx,
    `select has_function_privilege('fsa.keep_statement(jsonb, text[], text[], bigint[])', 'execute') as "mayKeep"`,
  );
  if (!mayKeep) return false;
  for (const { program, year, plans, through, bySsn, isCompared, firstSeen, rows, spentGaps } of all)
    for (const plan of plans) {
      const statement = {
        program,
        plan,
        year,
        through,
        through_day: runDayOf(parsePeriod(through)),
        by_ssn: bySsn,
        is_compared: isCompared,
        sha256,
        first_seen: firstSeen,
        spent_gaps: spentGaps,
      };
      await tx.query(
        `select fsa.keep_statement($1, array_agg(employee_id), array_agg(ssn), array_agg(cents)) from (${rows}) stated where plan = $2`,
        [statement, plan],
      );
    }
  await tx.query('select fsa.forget_replaced_statements($1)', [sha256]);
  return true;
}

/** Deletes the statements of the plan years before a date, and blanks in the others each SSN that the ledger has forgotten. */
export async function purgeStatements(tx: Queryable, before: IsoDate): Promise<void> {
  await tx.query(
    `with purged as (delete from fsa.statement where year < $1 returning id)
     delete from fsa.stated where statement_id in (table purged)`,
    [yearOf(before)],
  );
  await tx.query(
    `update fsa.stated s set ssn = null where ssn is not null
       and not exists (select from fsa.last_ssn last where last.ssn = s.ssn) and not exists (select from fsa.entry e where e.ssn = s.ssn)`,
  );
}
