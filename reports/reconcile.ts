import type { GtnAmounts, OpenItem, PayCycle, TieOut } from '../interface/types.js';
import { cycleName, payCycleOf, sameCycle } from '../payroll/cycles.js';
import { yearOf } from '../payroll/dates.js';
import type { RecordTypeRule } from '../payroll/plans.js';
import { forYear } from '../payroll/review/balance-rules.js';
import type { Database, Transaction } from '../database/connection.js';
import { asSsnEntries, entriesOf, rejectedFrom, sumsOf } from '../ledger/amounts/entries.js';
import { bookingsIn, bookingsOf, compareCycle, differs, type GtnComparison } from '../ledger/amounts/owed.js';
import { listCycles, type Cycle } from '../ledger/cycles/stored-cycles.js';
import { viewLedger } from '../ledger/open-items/open-items.js';
import { pendingEntries } from '../ledger/open-items/owed-items.js';
import { offeredItems } from '../ledger/requests/table.js';
import { liveRevisionsInOrder } from '../ledger/sealing/revisions.js';
import { liveFiles, type VendorFile } from '../ledger/sealing/vendor-files.js';
import { atOneInstant, sideBySide } from '../database/transactions.js';
import { checkFile, type FileVerdict } from './check-file.js';
import { digestOfParts, keepChecks, unlessReadOnly, type Checked } from './checked.js';
import { chunkDigest, deductionDigest, entryDigests } from './digests.js';

export interface CycleCheck extends PayCycle {
  /** Only `differs` is a fault. An `unprocessed` cycle is still owed, and a `purged` one cannot be compared. */
  verdict: 'balanced' | 'differs' | 'unprocessed' | 'purged';
  plans: GtnComparison[];
}

export type FileCheck = FileVerdict & Pick<VendorFile, 'name' | 'period' | 'revision' | 'state'>;

export interface Reconciliation {
  /** No processed cycle differs from payroll, and every stored file agrees with the ledger. */
  balanced: boolean;
  cycles: CycleCheck[];
  files: FileCheck[];
  openItems: OpenItem[];
  tieOut: TieOut;
  /** Cycles that an operator had booked to another plan year than their check date's. */
  bookedElsewhere: (PayCycle & { planYear: number })[];
  /** What ordinary runs are still to send. A cycle that has been sent before is a correction. */
  pending: (PayCycle & { centsByGtn: GtnAmounts; employeeCount: number; isCorrection: boolean })[];
}

export interface ReconcileOptions {
  /** Only the cycles, files and items of this plan year. */
  year?: number;
  /** Called as each step begins, with the number of steps that began before it. */
  onProgress?: (subject: string, done: number, all: number) => void;
}

/** Payroll against the ledger, employee by employee, the ledger against the stored bytes, and the open items. */
export async function reconcile(
  db: Database,
  rule: RecordTypeRule,
  options: ReconcileOptions = {},
): Promise<Reconciliation> {
  const fresh: Checked[] = [];
  const found = await atOneInstant(db, 'read', (tx) => compareAll(db, tx, rule, options, fresh));
  if (fresh.length > 0) await keepChecks(db, rule, fresh, found.cycles).catch(unlessReadOnly);
  return found;
}

async function compareAll(
  db: Database,
  tx: Transaction,
  rule: RecordTypeRule,
  { year, onProgress }: ReconcileOptions,
  fresh: Checked[],
): Promise<Reconciliation> {
  const inYear = (cycle: Cycle): boolean =>
    !year || yearOf(cycle.checkDate) === year || cycle.bookings.some((booking) => booking.year === year);
  const all = await listCycles(tx);
  const wanted = all.filter(inYear);
  const periods = (await liveRevisionsInOrder(tx)).filter(({ spec }) => spec.year === (year ?? spec.year));
  const stored = (await liveFiles(tx)).filter((file) => periods.some(({ id }) => id === file.snapshotId));

  let begun = 0;
  const begin = (subject: string): void => onProgress?.(subject, begun++, wanted.length + stored.length + 2);
  begin('the ledger');
  const earlier = await tx.query<Checked>('select * from fsa.checked');
  const entries = await entryDigests(tx, wanted.flatMap(bookingsOf));
  async function unlessUnchanged<T>(
    subject: string,
    parts: unknown[],
    check: () => Promise<T>,
    mayReuse = true,
  ): Promise<T> {
    const digest = digestOfParts(parts);
    const known = earlier.find((other) => other.subject === subject && other.digest === digest);
    if (known && mayReuse) return known.result as T;
    const result = await check();
    fresh.push({ subject, digest, result });
    return result;
  }

  const cycles: CycleCheck[] = [];
  async function checkCycles(): Promise<void> {
    for (const cycle of wanted) {
      begin(cycleName(cycle));
      // What a cycle that differs owes to whom also depends on who has which SSN today.
      const compare = (): Promise<GtnComparison[]> => compareCycle(tx, cycle, rule);
      const parts = [
        rule,
        cycle.present && (await deductionDigest(tx, cycle)),
        cycle.bookings.map(({ id }) => entries.get(id)),
      ];
      const mayReuse = !(cycle.mayDiffer && cycle.booked);
      cycles.push(
        verdictOn(
          cycle,
          cycle.present ? await unlessUnchanged(cycleName(cycle), parts, compare, mayReuse) : [],
        ),
      );
    }
  }
  const files: FileCheck[] = [];
  async function checkFiles(reader: Transaction): Promise<void> {
    for (const file of stored) {
      const { name, period, revision, state } = file;
      begin(name);
      const bookings = all.flatMap((cycle) => bookingsIn(cycle, period));
      const parts = [
        file.controls.sha256,
        file.purgedAt,
        await chunkDigest(reader, file.blobId),
        bookings.map((id) => entries.get(id)),
      ];
      files.push({
        name,
        period,
        revision,
        state,
        ...(await unlessUnchanged(name, parts, () =>
          checkFile(reader, file, asSsnEntries`${entriesOf(bookings)} union all ${rejectedFrom([file])}`),
        )),
      });
    }
  }
  // PostgreSQL does the work for the cycles, and this process most of it for the files.
  await sideBySide(db, tx, checkCycles, checkFiles);

  begin('the items');
  const differing = cycles.filter(({ plans }) => differs(plans));
  const view = await viewLedger(tx, rule, (cycle) => differing.some((other) => sameCycle(other, cycle)));
  const openItems = await offeredItems(
    view,
    (await view.items()).filter(
      ({ item, found }) =>
        found.cycles.some(inYear) ||
        (item.kind === 'statement' && found.year === (year ?? found.year)) ||
        stored.some(({ name }) => name === item.subject),
    ),
  );
  const { tieOut } = await view.tie();
  const pending: Reconciliation['pending'] = [];
  for (const { cycle, entries: owed } of pendingEntries(view).filter(({ cycle }) => inYear(cycle))) {
    const { centsByGtn, figures } = await sumsOf(tx, owed);
    if (figures.employees > 0)
      pending.push({
        ...payCycleOf(cycle),
        centsByGtn,
        employeeCount: figures.employees,
        isCorrection: cycle.booked,
      });
  }
  const bookedElsewhere = wanted.flatMap(({ code, endDate, checkDate, bookings }) => {
    const other = bookings.find(
      (booking) => booking.paidYear === yearOf(checkDate) && booking.year !== booking.paidYear,
    );
    return other ? [{ code, endDate, checkDate, planYear: other.year }] : [];
  });
  const balanced =
    cycles.every(({ verdict }) => verdict !== 'differs') &&
    files.every(({ verdict }) => verdict === 'balanced' || verdict === 'purged');
  return {
    balanced,
    cycles,
    files,
    openItems,
    tieOut: year ? forYear(tieOut, year) : tieOut,
    pending,
    bookedElsewhere,
  };
}

function verdictOn(
  { code, endDate, checkDate, present, processed }: Cycle,
  plans: GtnComparison[],
): CycleCheck {
  const verdict = !present ? 'purged' : !processed ? 'unprocessed' : differs(plans) ? 'differs' : 'balanced';
  return { code, endDate, checkDate, verdict, plans };
}
