// Every vendor account equals payroll, or one of these says which does not, by how much, and what to do.
// They are worked out afresh each time, so none can outlive its cause or be closed without being put right.
import { createHash } from 'node:crypto';
import type { GtnAmounts, IsoDate, OpenItem } from '../../interface/types.js';
import { campusDate, daysBetween } from '../../payroll/dates.js';
import { SAMPLE_SIZE } from '../../payroll/messages.js';
import { parsePeriod } from '../../payroll/periods.js';
import { sumOf, type RecordTypeRule } from '../../payroll/plans.js';
import type { Remedy } from '../../payroll/requests/remedies.js';
import { queryOne, type Queryable } from '../../database/connection.js';
import { HAS_MONEY, isOneOf, perGtn, sumByEmployee, type Entries } from '../amounts/entries.js';
import { listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { deductionsOf, tieOut, type Tie } from '../sealing/tie-out.js';
import { balanceItems } from './balance-items.js';
import type { Books, FoundItem, ListedItem } from './item.js';
import { formerSsnItems, otherYearItems } from './misplaced-items.js';
import { owedItems } from './owed-items.js';
import { undeliveredItems } from './undelivered-items.js';

export async function openBooks(
  tx: Queryable,
  rule: RecordTypeRule,
  mayDiffer: Books['mayDiffer'] = (cycle) => cycle.mayDiffer,
): Promise<Books> {
  const [latest] = await tx.query<{ period: string }>(
    `select period from fsa.snapshot where state = 'live' and period !~ 'S3$' order by 1 desc limit 1`,
  );
  const cycles = await listCycles(tx);
  const deductions = (cycle: Cycle): Entries => deductionsOf(cycle, rule, mayDiffer(cycle));
  let tie: Promise<Tie> | undefined;
  let items: Promise<ListedItem[]> | undefined;
  const books: Books = {
    tx,
    rule,
    cycles,
    mayDiffer,
    deductionsOf: deductions,
    tie: () => (tie ??= tieOut(tx, cycles, deductions)),
    items: () => (items ??= findOpenItems(books)),
    latestPeriod: latest && parsePeriod(latest.period),
  };
  return books;
}

/** Adds an item up: the whole of it, or one employee's part. Undefined if there is nothing to list. */
async function addUp(
  tx: Queryable,
  found: FoundItem,
  today: IsoDate,
  employeeId?: string,
): Promise<ListedItem | undefined> {
  const { key, kind, subject, what, since, entries, endWith, settle } = found;
  const { employeeCount, employeeIds, grossCents, ...centsByGtn } = await queryOne<
    GtnAmounts & Pick<OpenItem, 'employeeCount' | 'employeeIds' | 'grossCents'>
  >(
    tx,
    `select ${perGtn((gtn) => `coalesce(sum(cents_${gtn}), 0)::bigint as "${gtn}"`)},
            coalesce(sum(${perGtn((gtn) => `abs(coalesce(cents_${gtn}, 0))`, ' + ')}), 0)::bigint as "grossCents",
            count(nullif(employee_id, '')) as "employeeCount",
            coalesce((array_agg(employee_id order by employee_id) filter (where employee_id <> ''))[:${SAMPLE_SIZE}], '{}') as "employeeIds"
     from (${sumByEmployee(entries)}) amounts where ${HAS_MONEY} and ${employeeId ? isOneOf([employeeId]) : 'true'}`,
  );
  if (employeeCount === 0 && (employeeId || !found.alwaysListed)) return undefined;
  const id = createHash('sha256').update(key).digest('hex').slice(0, 8);
  // An item may be more than one employee's part, so it is settled only by someone who has seen the whole.
  const cents = sumOf(centsByGtn);
  const settling: Remedy[] = !settle
    ? []
    : employeeId
      ? [{ when: `${settle.when}, settle the whole item. To see it`, errand: 'reconcile' }]
      : [{ when: settle.when, request: 'settle', ask: { item: id, cents } }];
  const ageDays = Math.max(0, daysBetween(since, today));
  const item = {
    id,
    kind,
    subject,
    what,
    cents,
    centsByGtn,
    grossCents,
    employeeCount,
    employeeIds,
    since,
    ageDays,
    endWith: [],
  };
  // For the same reason, nobody is given a ticket for a plan of which they see only a part.
  const others = endWith.map((remedy): Remedy =>
    employeeId && 'request' in remedy
      ? { when: `${remedy.when}, see the whole item`, errand: 'reconcile' }
      : remedy,
  );
  return { item, found, remedies: [...others, ...settling] };
}

/** Oldest first. With `employeeId`, only that employee's part of each. */
export async function findOpenItems(books: Books, employeeId?: string): Promise<ListedItem[]> {
  const today = campusDate(new Date());
  const all = [
    ...(await owedItems(books)),
    ...(await formerSsnItems(books)),
    ...otherYearItems(books),
    ...(await balanceItems(books, today)),
    ...(await undeliveredItems(books, today)),
  ];
  const listed: ListedItem[] = [];
  for (const found of all) {
    const added = await addUp(books.tx, found, today, employeeId);
    if (added) listed.push(added);
  }
  return listed.toSorted((a, b) => a.item.since.localeCompare(b.item.since));
}
