// Every vendor account equals payroll, or one of these says which does not, by how much, and what to do.
// They are worked out afresh each time, so none can outlive its cause or be closed without being put right.
import type { Queryable } from '../../database/connection.js';
import type { IsoDate } from '../../interface/types.js';
import { campusDate, daysBetween } from '../../payroll/dates.js';
import { parsePeriod } from '../../payroll/periods.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { Remedy } from '../../payroll/requests/remedies.js';
import { entriesWhere, isOneOf, tally, type Entries } from '../amounts/entries.js';
import { listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { deductionsOf, tieOut, type Tie } from '../sealing/tie-out.js';
import { compareKept, type Compared } from '../statements/differences.js';
import { balanceItems } from './balance-items.js';
import { itemId, type LedgerView, type FoundItem, type ListedItem } from './item.js';
import { formerSsnItems, otherYearItems } from './misplaced-items.js';
import { owedItems } from './owed-items.js';
import { statementItems } from './statement-items.js';
import { undeliveredItems } from './undelivered-items.js';

export async function viewLedger(
  tx: Queryable,
  rule: RecordTypeRule,
  mayDiffer: LedgerView['mayDiffer'] = (cycle) => cycle.mayDiffer,
): Promise<LedgerView> {
  const [latest] = await tx.query<{ period: string }>(
    `select period from fsa.snapshot where state = 'live' and period !~ 'S3$' order by 1 desc limit 1`,
  );
  const cycles = await listCycles(tx);
  const deductions = (cycle: Cycle): Entries => deductionsOf(cycle, rule, mayDiffer(cycle));
  let tie: Promise<Tie> | undefined;
  let statements: Promise<Compared[]> | undefined;
  let items: Promise<ListedItem[]> | undefined;
  const view: LedgerView = {
    tx,
    rule,
    cycles,
    mayDiffer,
    deductionsOf: deductions,
    tie: () => (tie ??= tieOut(tx, cycles, deductions)),
    statements: () => (statements ??= compareKept(tx, cycles)),
    items: () => (items ??= findOpenItems(view)),
    latestPeriod: latest && parsePeriod(latest.period),
  };
  return view;
}

/** Adds an item up: the whole of it, or one employee's part. Undefined if there is nothing to list. */
async function addUp(
  tx: Queryable,
  found: FoundItem,
  today: IsoDate,
  employeeId?: string,
): Promise<ListedItem | undefined> {
  const { key, kind, subject, what, since, entries, endWith, settle } = found;
  const whose = employeeId ? entriesWhere(entries, isOneOf([employeeId])) : entries;
  const { employeeCount, employeeIds, grossCents, centsByGtn, cents } =
    found.tally?.(employeeId) ?? (await tally(tx, whose));
  if (employeeCount === 0 && (employeeId || !found.alwaysListed)) return undefined;
  const id = itemId(key);
  // An item may be more than one employee's part, so it is settled only by someone who has seen the whole.
  const settling: Remedy[] =
    !settle || settle.isOffered === false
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
  const others = endWith
    .filter((remedy) => !(employeeId && 'errand' in remedy && remedy.errand === 'explain'))
    .map((remedy): Remedy =>
      employeeId && 'request' in remedy
        ? { when: `${remedy.when}, see the whole item`, errand: 'reconcile', step: remedy.step }
        : remedy,
    );
  return { item, found, remedies: [...others, ...settling] };
}

/** Oldest first. With `employeeId`, only that employee's part of each. */
export async function findOpenItems(view: LedgerView, employeeId?: string): Promise<ListedItem[]> {
  const today = campusDate(new Date());
  const all = [
    ...(await owedItems(view)),
    ...(await formerSsnItems(view)),
    ...otherYearItems(view),
    ...(await balanceItems(view, today)),
    ...(await undeliveredItems(view, today)),
    ...(await statementItems(view)),
  ];
  const listed: ListedItem[] = [];
  for (const found of all) {
    const added = await addUp(view.tx, found, today, employeeId);
    if (added) listed.push(added);
  }
  return listed.toSorted((a, b) => a.item.since.localeCompare(b.item.since));
}
