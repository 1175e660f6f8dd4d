// An account's gap is payroll's year-to-date balance, less what its known cycles of that year add up to.
import type { Cents, Gtn, IsoDate, TieOut } from '../../interface/types.js';
import { SAMPLE_SIZE } from '../../payroll/messages.js';
import { literal, queryOne, type Queryable } from '../../database/connection.js';
import { IS_FSA_GTN } from './deductions.js';
import {
  allOf,
  asEntries,
  entriesWhere,
  ENTRY_COLUMNS,
  HAS_MONEY,
  isOneOf,
  perGtn,
  sumByEmployee,
  type Entries,
} from './entries.js';
import { CURRENT_SSNS } from './ssns.js';

const IS_BALANCE = `gtn_ind = 'Y' and gtn_number ${IS_FSA_GTN}`;

export const BALANCES = asEntries`
  select employee_id::text collate "C" as employee_id,
         ${perGtn((gtn) => `(max(gtn_amt) filter (where gtn_number = '${gtn}') * 100)::bigint as cents_${gtn}`)}
  from pps.pppvzdbl_dbl where ${IS_BALANCE} group by 1`;

export const hasBalances = async (db: Queryable): Promise<boolean> =>
  (await db.query(`select from pps.pppvzdbl_dbl where ${IS_BALANCE} and gtn_amt is not null limit 1`))
    .length > 0;

/** The two sides of one year's comparison. */
export interface Sides {
  year: number;
  /** One row for each employee. */
  balances: Entries;
  known: Entries;
  /** The latest sealed snapshot that compared this year. */
  reportedBy?: string;
  /** The campus's first comparison. It accepts the gap of a person for whom payroll keeps no balance at all. */
  isFirst?: boolean;
  /** Cycles that are too early to be among the known ones. They are part of the accepted gaps. */
  earlier?: Entries;
  /** What has been added, since the last comparison, to the cycles that the accepted gaps may stand for. */
  loadedSince?: Entries;
  /** A condition on `employee_id`, if the balances are only some people's. */
  whose?: string;
}

export const keptBy = (snapshotId: string | undefined, kind: 'reported' | 'balance'): Entries =>
  asEntries`select ${ENTRY_COLUMNS} from fsa.gap where kind = '${kind}' and snapshot_id = ${snapshotId ? literal(snapshotId) : 'null'}`;

/** The latest of each employee ID. `where` sees the snapshot that accepted it as `s`. */
export const acceptedGaps = (year: number, where = 'true'): Entries => asEntries`
  select distinct on (employee_id) ${ENTRY_COLUMNS}, s.settles from fsa.gap g join fsa.snapshot s on s.id = g.snapshot_id
  where kind = 'accepted' and year = ${year} and s.state <> 'draft' and ${where} order by employee_id, g.id desc`;

/**
 * `select` reads two tables. `compared` has every employee ID's balance and known amounts. `gaps` has only the IDs
 * with a gap now or before. A person's IDs are netted by their SSN, since payroll may keep either side under either ID,
 * and the first of them has the person's `change`.
 *
 * Say that a balance is 400.00 above the loaded cycles, and that gap was accepted. The vendor got that money in another
 * way. If the gap later falls to zero, 400.00 of deductions have appeared, and would be paid twice. So that counts as a
 * change, unless the account is `clear`: the missing cycles have been loaded since, or it has no deductions at all, as
 * when payroll drops a leaver's balance.
 */
function gapsQuery(sides: Sides, select: string): string {
  const { year, balances, known, reportedBy, earlier = allOf([]), loadedSince, whose = 'true' } = sides;
  // A settled gap may have been paid by hand.
  const unsettled = `employee_id not in (select employee_id from (${acceptedGaps(year)}) latest where settles is not null)`;
  const side = (name: string, entries: Entries): string =>
    `select '${name}' as side, ${ENTRY_COLUMNS} from (${entries}) entries`;
  const sums = (...names: string[]): string =>
    names
      .map((name) =>
        perGtn((gtn) => `(sum(cents_${gtn}) filter (where side = '${name}'))::bigint as ${name}_${gtn}`),
      )
      .join(', ');
  const gap = (gtn: Gtn): string => `coalesce(balance_${gtn}, 0) - coalesce(known_${gtn}, 0)`;
  const now = asEntries`select employee_id, ${perGtn((gtn) => `${gap(gtn)} as cents_${gtn}`)} from compared`;
  const all = {
    gap: now,
    accepted: entriesWhere(acceptedGaps(year), whose),
    reported: keptBy(reportedBy, 'reported'),
    earlier,
    since: loadedSince ? entriesWhere(loadedSince, unsettled) : allOf([]),
  };
  const netted = (column: string): string => `sum(coalesce(${column}, 0)) over person`;
  const isClear = (gtn: Gtn): string =>
    `(${netted(`gap_${gtn}`)} = 0 and (${netted(`accepted_${gtn}`)} in (0, ${netted(`since_${gtn}`)}) or count(known_${gtn}) over person = 0))`;
  const hasNoBalance = `(${Boolean(sides.isFirst)} and count(coalesce(${perGtn((gtn) => `balance_${gtn}`)})) over person = 0)`;
  return `
    with compared as materialized (
      select employee_id, ${perGtn((gtn) => `balance.cents_${gtn} as balance_${gtn}, known.cents_${gtn} as known_${gtn}`)}
      from (${balances}) balance full join (${sumByEmployee(known)}) known using (employee_id)
    ), sparse as (
      select employee_id, ${sums(...Object.keys(all))}
      from (${Object.entries(all)
        .map(([name, entries]) => side(name, entries))
        .join(' union all ')}) sides
      where ${HAS_MONEY} group by 1
    ), gaps as materialized (
      select sparse.*, coalesce(ssn, employee_id) as person, ${hasNoBalance} as has_no_balance,
             ${perGtn(
               (gtn) => `${netted(`gap_${gtn}`)} = 0 as agrees_${gtn}, ${isClear(gtn)} as clear_${gtn},
               ${hasNoBalance} or ${netted(`gap_${gtn}`)} = ${netted(`accepted_${gtn}`)}
                 and ${netted(`gap_${gtn}`)} not in (0, ${netted(`earlier_${gtn}`)}) as is_accepted_${gtn},
               (case when employee_id = min(employee_id) over person and not ${isClear(gtn)} and not ${hasNoBalance}
                     then ${netted(`gap_${gtn}`)} - ${netted(`accepted_${gtn}`)} else 0 end)::bigint as change_${gtn},
               ${netted(`reported_${gtn}`)}::bigint as last_reported_${gtn}`,
             )}
      from sparse left join compared using (employee_id)
      left join (select employee_id, ssn from (${CURRENT_SSNS}) ids where exists (select from sparse)) ids using (employee_id)
      window person as (partition by coalesce(ssn, employee_id))
    )
    ${select}`;
}

export interface GapCounts extends Pick<TieOut, 'accounts' | 'differing' | 'news'> {
  /** Accounts with any gap, changed or not. */
  withGap: number;
  /** Accounts whose gap is the accepted one, and is not made up of earlier cycles. */
  resting: number;
  /** Accounts whose accepted gap has closed for a good reason, and those whose gap has closed for none. */
  closed: number;
  filled: number;
  /** What the news comes to, with one account's cancelling another's. */
  netCents: Cents;
  balanceCents: Cents;
  /** Of the balances. */
  digest: string;
}

export function countGaps(db: Queryable, sides: Sides): Promise<GapCounts> {
  const count = (condition: (gtn: Gtn) => string): string =>
    `(${perGtn((gtn) => `count(*) filter (where ${condition(gtn)})`, ' + ')})`;
  const total = (cents: (gtn: Gtn) => string): string => `coalesce(sum(${perGtn(cents, ' + ')}), 0)::bigint`;
  const news = (gtn: Gtn): string =>
    `case when change_${gtn} <> 0 then change_${gtn} - last_reported_${gtn} else 0 end`;
  const hasNews = perGtn((gtn) => `${news(gtn)} <> 0`, ' or ');
  return queryOne(
    db,
    gapsQuery(
      sides,
      `select * from (
         select ${count((gtn) => `balance_${gtn} is not null or known_${gtn} <> 0`)} as accounts,
                ${total((gtn) => `coalesce(balance_${gtn}, 0)`)} as "balanceCents",
                coalesce(sum(hash_record_extended(row(employee_id, ${perGtn((gtn) => `balance_${gtn}`)}), 0))
                         filter (where coalesce(${perGtn((gtn) => `balance_${gtn}`)}) is not null), 0)::text as digest
         from compared
       ) everyone, (
         select ${count((gtn) => `change_${gtn} <> 0`)} as differing,
                ${count((gtn) => `gap_${gtn} <> 0 and not agrees_${gtn}`)} as "withGap",
                ${count((gtn) => `gap_${gtn} <> 0 and is_accepted_${gtn}`)} as resting,
                ${count((gtn) => `accepted_${gtn} <> 0 and clear_${gtn}`)} as closed,
                ${count((gtn) => `change_${gtn} <> 0 and agrees_${gtn}`)} as filled,
                ${total(news)} as "netCents",
                json_build_object(
                  'accounts', ${count((gtn) => `${news(gtn)} <> 0`)},
                  'cents', ${total(news)},
                  'grossCents', ${total((gtn) => `abs(${news(gtn)})`)},
                  'employeeCount', count(*) filter (where ${hasNews}),
                  'employeeIds', array(select employee_id from gaps where ${hasNews} order by 1 limit ${SAMPLE_SIZE})) as news
         from gaps
       ) others`,
    ),
  );
}

const fromGaps = (sides: Sides, cents: (gtn: Gtn) => string, where: string): Entries =>
  asEntries`${gapsQuery(sides, `select employee_id, ${perGtn((gtn) => `${cents(gtn)} as cents_${gtn}`)} from gaps left join compared using (employee_id) where ${where}`)}`;

const HAS_CHANGED = perGtn((gtn) => `change_${gtn} <> 0`, ' or ');
const ofPeopleWhere = (condition: string): string => `person in (select person from gaps where ${condition})`;

/** By how much each person's balances exceed their deductions, apart from accepted gaps. */
export const changedGaps = (sides: Sides): Entries => fromGaps(sides, (gtn) => `change_${gtn}`, HAS_CHANGED);

export async function keepGapsOf(
  tx: Queryable,
  snapshotId: string,
  kind: string,
  year: number,
  entries: Entries,
): Promise<void> {
  await tx.query(
    `insert into fsa.gap (snapshot_id, kind, year, ${ENTRY_COLUMNS}) select $1, $2, $3, ${ENTRY_COLUMNS} from (${entries}) entries`,
    [snapshotId, kind, year],
  );
}

/** From now on, today's gaps mean nothing: everyone's, or these people's. */
export function acceptGaps(
  tx: Queryable,
  snapshotId: string,
  sides: Sides,
  employeeIds?: string[],
): Promise<void> {
  const moved = perGtn((gtn) => `gap_${gtn} is distinct from accepted_${gtn}`, ' or ');
  const whose = employeeIds ? ofPeopleWhere(isOneOf(employeeIds)) : moved;
  return keepGapsOf(
    tx,
    snapshotId,
    'accepted',
    sides.year,
    fromGaps(sides, (gtn) => `gap_${gtn}`, whose),
  );
}

/**
 * Keeps the changes that a run reports, apart from those of people who have `unsent` corrections. A gap that has closed
 * for a good reason is no longer accepted, so that it cannot hide a later slip.
 */
export async function keepGaps(
  tx: Queryable,
  snapshotId: string,
  sides: Sides,
  counts: GapCounts,
  unsent: Entries,
): Promise<void> {
  const { year } = sides;
  if (counts.differing > 0) {
    const waits = ofPeopleWhere(`employee_id in (select employee_id from (${unsent}) unsent)`);
    const reported = (gtn: Gtn): string =>
      `case when ${waits} then last_reported_${gtn} else change_${gtn} end`;
    await keepGapsOf(tx, snapshotId, 'reported', year, fromGaps(sides, reported, HAS_CHANGED));
    await keepGapsOf(
      tx,
      snapshotId,
      'balance',
      year,
      fromGaps(sides, (gtn) => `balance_${gtn}`, ofPeopleWhere(HAS_CHANGED)),
    );
  }
  if (sides.isFirst && counts.resting > 0)
    await keepGapsOf(
      tx,
      snapshotId,
      'accepted',
      year,
      fromGaps(sides, (gtn) => `gap_${gtn}`, 'has_no_balance'),
    );
  if (counts.closed > 0) {
    const closed = perGtn((gtn) => `(clear_${gtn} and accepted_${gtn} <> 0)`, ' or ');
    const stillOpen = (gtn: Gtn): string => `case when not clear_${gtn} then accepted_${gtn} end`;
    await keepGapsOf(tx, snapshotId, 'accepted', year, fromGaps(sides, stillOpen, closed));
  }
}

/** What a run's comparison leaves for the next, in its snapshot. */
export interface Comparison extends Pick<GapCounts, 'digest' | 'balanceCents' | 'differing'> {
  year: number;
  /** The balances have agreed on this campus. */
  trusted: boolean;
  /** The check dates of the cycles compared. An earlier cycle is part of the accepted gaps, even once it is loaded. */
  from: IsoDate;
  to: IsoDate;
  /** The IDs of those of them that the ledger did not have yet. */
  unbooked?: number[];
}
