// Sets a statement's figures beside what the vendor should have held through its period. SSNs stay in the database.
import type { Queryable } from '../../database/connection.js';
import type { Gtn, Plan } from '../../interface/types.js';
import { byRunOrder, parsePeriod, runDayOf } from '../../payroll/periods.js';
import { GTNS, PLANS, VENDORS } from '../../payroll/plans.js';
import { differenceOf, hasSurplus, type Differing } from '../../payroll/rejections.js';
import { outsideLedger, sentFor, type SentMoney } from '../accounts/postings.js';
import {
  asSsnEntries,
  CENTS_COLUMNS,
  entriesOf,
  ENTRY_COLUMNS,
  literalEntries,
  type Entries,
  type EntryRow,
  type SsnEntries,
} from '../amounts/entries.js';
import { CURRENT_SSNS, FORMER_IDS } from '../amounts/ssns.js';
import type { Cycle } from '../cycles/stored-cycles.js';
import { sealedRevisions } from '../sealing/revisions.js';
import { liveFiles, type VendorFile } from '../sealing/vendor-files.js';
import { keptStatements, type StatedYear } from './kept.js';

/** One of the vendor's live files of the plan year. */
export interface CoveredFile extends VendorFile {
  /** The statement should include it. */
  isCovered: boolean;
}

/** The ledger, as a statement sees it. */
export interface LedgerThrough {
  /** In the order of their runs. */
  files: CoveredFile[];
  /** The bookings that the statement should include. */
  due: number[];
  /** A query with a row for each account that either side has. */
  accounts: string;
}

const perPlan = (expression: (plan: Plan) => string, separator = ', '): string =>
  PLANS.map(expression).join(separator);

/** What is `optional` may have reached the vendor before its statement or after, so an account agrees with it or without. */
function accountsQuery(
  { program, plans, bySsn, rows }: StatedYear,
  sent: Record<'due' | 'opening' | 'optional', SsnEntries[]>,
): string {
  const cents = (plan: Plan): string =>
    plans.includes(plan) ? `cents_${VENDORS[program].gtn[plan]}` : 'null::bigint';
  const amounts = Object.entries(sent).flatMap(([kind, all]) =>
    all.map(
      (
        entries,
      ) => `select employee_id, ssn, '${kind}' as kind, ${perPlan((plan) => `sum(${cents(plan)}) as ${plan}`)}
        from (${entries}) entries where ${perPlan((plan) => `${cents(plan)} <> 0`, ' or ')} group by 1, 2`,
    ),
  );
  const sums = (name: string, kinds: string): string =>
    perPlan((plan) => `coalesce(sum(${plan}) filter (where kind ${kinds}), 0)::bigint as ${name}_${plan}`);
  const personOf = (table: string): string =>
    `coalesce(${bySsn ? `${table}.ssn, ` : ''}ids.ssn, '#' || employee_id)`;
  const expected = (plan: Plan): string =>
    `coalesce(due_${plan} + case when coalesce(stated_${plan}, 0) = due_${plan} + optional_${plan} then optional_${plan} else 0 end, 0)`;
  return `
    with ids as materialized (${CURRENT_SSNS})
    select person, coalesce(holder.in_payroll, ledger.ids[1], holder.former, stated.employee_id) as employee_id,
           coalesce(ledger.ids, '{}') as ids, ledger.ids is not null or holder.former is not null or stated.is_known as is_ours,
           ${perPlan((plan) => `${expected(plan)} as expected_${plan}, stated_${plan}, coalesce(opening_${plan}, 0) as opening_${plan}`)},
           ${perPlan((plan) => `coalesce(due_${plan} + optional_${plan} - ${expected(plan)}, 0) as optional_${plan}`)}, row_count
    from (
      select ${personOf('amounts')} as person, array_agg(employee_id) as ids,
             ${sums('due', "<> 'optional'")}, ${sums('opening', "= 'opening'")}, ${sums('optional', "= 'optional'")}
      from (${amounts.join(' union all ')}) amounts left join ids using (employee_id) group by 1
    ) ledger full join (
      select ${personOf('given')} as person, min(employee_id) as employee_id, count(ids.employee_id) > 0 as is_known, count(*) as row_count,
             ${perPlan((plan) => `(sum(cents) filter (where plan = '${plan}'))::bigint as stated_${plan}`)}
      from (${rows}) given left join ids using (employee_id) group by 1
    ) stated using (person)
    left join (
      select ssn as person, min(employee_id) filter (where is_in_payroll) as in_payroll, min(employee_id) as former from ids group by 1
    ) holder using (person)`;
}

export async function ledgerThrough(
  db: Queryable,
  cycles: Cycle[],
  stated: StatedYear,
): Promise<LedgerThrough> {
  const { program, year, firstSeen } = stated;
  const through = parsePeriod(stated.through);
  const revisions = await sealedRevisions(db);
  const isBefore = (at: string | null | undefined, limit: string): boolean =>
    !at || Date.parse(at) <= Date.parse(limit);
  const files = (await liveFiles(db))
    .filter(
      (file) =>
        file.program === program &&
        revisions.some(({ id, spec }) => id === file.snapshotId && spec.year === year),
    )
    .toSorted((a, b) => byRunOrder(a.period, b.period))
    .map((file) => {
      // A replacement that was sealed after the statement came cannot be in it.
      const own = revisions.find(
        ({ period, revision }) => period === file.period && revision === file.version,
      );
      return {
        ...file,
        isCovered: byRunOrder(file.period, through.id) <= 0 && isBefore(own?.sealedAt, firstSeen),
      };
    });

  const ranAt = revisions.find(({ period }) => period === through.id)?.sealedAt ?? firstSeen;
  const byHand = await db.query<{ id: number; at: string }>(
    `select b.id, s.sealed_at as at from fsa.booking b join fsa.snapshot s on s.id = b.snapshot_id where s.period is null`,
  );
  function standing({ sender, cycle, booking }: SentMoney): 'due' | 'optional' | 'later' {
    if (sender === 'by_us')
      return files.some(({ period, isCovered }) => period === booking.period && isCovered) ? 'due' : 'later';
    const wasBooked = isBefore(byHand.find(({ id }) => id === booking.id)?.at, ranAt);
    if (sender === 'settled') return wasBooked ? 'due' : 'optional';
    // A cut-over may be recorded long after the mainframe's run, which may have sent a cycle before its payday.
    return cycle.checkDate <= through.to ? 'due' : cycle.endDate < runDayOf(through) ? 'optional' : 'later';
  }
  const sent = sentFor(cycles, year);
  const bookings = (wanted: string): number[] =>
    sent.filter((one) => standing(one) === wanted).map(({ booking }) => booking.id);
  const outside = await outsideLedger(db, cycles, year);
  const withNoSsn = (entries: Entries): SsnEntries =>
    asSsnEntries`select ${ENTRY_COLUMNS}, null::text collate "C" as ssn from (${entries}) entries`;
  const due = bookings('due');
  const accounts = accountsQuery(stated, {
    due: [entriesOf(due)],
    opening: [withNoSsn(outside.opening)],
    optional: [entriesOf(bookings('optional')), withNoSsn(outside.byHand)],
  });
  return { files, due, accounts };
}

/** A statement against the ledger. */
export interface Compared extends StatedYear, Omit<LedgerThrough, 'accounts'> {
  /** By employee ID, apart from those whose difference has been settled as it is. */
  people: Differing[];
  /** Those whose difference has been settled as it is. */
  settled: Differing[];
  /** What the vendor may hold besides: a surplus that was settled, and a shortfall that it has since undertaken to mend. */
  alsoHeld: Entries;
  /** Earlier settlements whose difference it no longer shows. They do not excuse a later one of the same amount. */
  spentGaps: number[];
}

/** What the vendor holds beyond what it should, as entries. */
export const surplusOf = ({ program, people }: Pick<Compared, 'program' | 'people'>): Entries =>
  literalEntries(
    people.map((person) => ({
      employee_id: person.employeeId,
      ...Object.fromEntries(
        PLANS.map((plan) => [`cents_${VENDORS[program].gtn[plan]}`, differenceOf(person, plan)]),
      ),
    })) as EntryRow[],
  );

/** `accounts` is the ledger's own query, unless its rows have been stored already. */
export async function compareWith(
  db: Queryable,
  stated: StatedYear,
  { accounts, ...ledger }: LedgerThrough,
): Promise<Compared> {
  const { program, year, plans, firstSeen } = stated;
  const gtnOf = (plan: Plan): Gtn => VENDORS[program].gtn[plan];
  const byPlan = (name: string): string =>
    `json_build_object(${perPlan((plan) => `'${plan}', ${name}_${plan}`)}) as ${name}`;
  const all = await db.query<Differing>(
    `select employee_id as "employeeId", ids, ${['expected', 'stated', 'opening', 'optional'].map(byPlan).join(', ')}
     from (${accounts}) accounts where is_ours and (${perPlan((plan) => `expected_${plan} <> coalesce(stated_${plan}, 0)`, ' or ')})
     order by 1`,
  );
  // The statement in force has the spent gaps of those before it.
  const settlements = await db.query<EntryRow & { id: number; isUntried: boolean; isSpent: boolean }>(
    `select distinct on (1) coalesce(new_id, employee_id) as employee_id, ${CENTS_COLUMNS}, g.id,
            s.sealed_at < $2 and not exists (select from fsa.statement where (program, year, first_seen) = ($3, $1, $2)) as "isUntried",
            g.id in (select unnest(spent_gaps) from fsa.statement where through_day = latest_day) as "isSpent"
     from fsa.gap g join fsa.snapshot s on s.id = g.snapshot_id left join (${FORMER_IDS}) former using (employee_id),
          lateral (select max(through_day) as latest_day from fsa.statement where (program, year) = ($3, $1) and is_compared and plan = any ($4)) latest
     where kind = 'statement' and year = $1 and (${plans.map((plan) => `cents_${gtnOf(plan)} is not null`).join(' or ')}) order by 1, g.id desc`,
    [year, firstSeen, program, plans],
  );
  const byEmployee = new Map<string, Differing[]>(settlements.map((row) => [row.employee_id, []]));
  for (const person of all) byEmployee.get(person.employeeId)?.push(person);
  const standing = settlements.filter(
    (row) =>
      !row.isSpent &&
      plans.every(
        (plan) =>
          (row[`cents_${gtnOf(plan)}`] ?? 0) ===
          byEmployee.get(row.employee_id)!.reduce((sum, person) => sum + differenceOf(person, plan), 0),
      ),
  );
  const settledIds = new Set(standing.map((row) => row.employee_id));
  const moved = settlements.filter((row) => !settledIds.has(row.employee_id));
  // Only a statement's first comparison shows what the vendor did. Later, our own take-backs move its differences.
  const spent = moved.filter((row) => row.isSpent || row.isUntried);
  const positivePart = (row: EntryRow, sign: number) =>
    ({
      employee_id: row.employee_id,
      ...Object.fromEntries(
        GTNS.map((gtn) => [`cents_${gtn}`, Math.max(0, sign * (row[`cents_${gtn}`] ?? 0))]),
      ),
    }) as EntryRow;
  return {
    ...stated,
    ...ledger,
    // A year that was left out may be given only in part, so its missing rows mean nothing.
    people: all.filter(
      (person) => !settledIds.has(person.employeeId) && (stated.isCompared || hasSurplus(person)),
    ),
    settled: all.filter((person) => settledIds.has(person.employeeId)),
    alsoHeld: literalEntries([
      ...standing.map((row) => positivePart(row, 1)),
      ...moved.filter((row) => !spent.includes(row)).map((row) => positivePart(row, -1)),
    ]),
    spentGaps: stated.isCompared ? spent.map((row) => row.id) : [],
  };
}

/** Each kept statement, or `some` of them, against the ledger as it is now. */
export async function compareKept(db: Queryable, cycles: Cycle[], some?: StatedYear[]): Promise<Compared[]> {
  const compared: Compared[] = [];
  for (const stated of some ?? (await keptStatements(db)))
    compared.push(await compareWith(db, stated, await ledgerThrough(db, cycles, stated)));
  return compared;
}
