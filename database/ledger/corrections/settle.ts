// Closing an open item that was put right outside the product, so that no file ever carries it.
import { isDeepStrictEqual } from 'node:util';
import type { Cents, OpenItem } from '../../../interface/types.js';
import { cycleName } from '../../../payroll/cycles.js';
import { InputError } from '../../../payroll/errors.js';
import { GTNS } from '../../../payroll/plans.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import type { CycleAsItWas, Digests, RequestEvent, SettleEvent } from '../../../payroll/recovery/witness.js';
import { dollars } from '../../../payroll/wording/money.js';
import { itemLine } from '../../../payroll/wording/open-items.js';
import { queryOne } from '../../connection.js';
import type { Queryable } from '../../connection.js';
import { payrollOf } from '../amounts/deductions.js';
import { digestOf, haveSameSsns } from '../amounts/digest.js';
import { entriesOf, rowsOf, spelledOut } from '../amounts/entries.js';
import type { EntryRow } from '../amounts/entries.js';
import { rememberSsns, withCurrentSsn } from '../amounts/ssns.js';
import { book } from '../cycles/bookings.js';
import type { BookedYears } from '../cycles/bookings.js';
import { findCycle, requireCycle } from '../cycles/cycles.js';
import { cycleSetAside, cycleSettled, differencesFound, registerCycles } from '../cycles/transitions.js';
import { findOpenItems, openBooks, requireOpenItem } from '../open-items/open-items.js';
import type { ListedItem } from '../open-items/open-items.js';
import { cycleAsItIs, NeedsPayroll, onThatDay, requireAsTheyWere } from './as-it-was.js';
import type { Corrected, Correction } from './correction.js';

/** The witness has room for the amounts of this many employees in each of its entries. */
const MOST_ROWS = 50;

async function openSettlement(tx: Queryable, itemId: string): Promise<string> {
  const insert = `insert into fsa.snapshot (state, sealed_at, settles) values ('live', now(), $1) returning id`;
  return (await queryOne<{ id: string }>(tx, insert, [itemId])).id;
}

/** What recovery needs in order to book the same again. */
async function recordOf(
  tx: Queryable,
  { item, found }: ListedItem,
  snapshotId: string,
  rule: RecordTypeRule,
): Promise<Pick<SettleEvent, 'booked' | 'payroll'>> {
  const [booking, another] = await tx.query<BookedYears & { id: number }>(
    'select id, year, paid_year as "paidYear" from fsa.booking where snapshot_id = $1',
    [snapshotId],
  );
  if (booking && !another && item.employeeCount <= MOST_ROWS) {
    const { id, ...years } = booking;
    const rows = await rowsOf(tx, entriesOf([id]));
    const { processed } = await requireCycle(tx, found.cycles[0]!);
    return {
      booked: {
        ...years,
        processed,
        rows: rows.map((row) => [row.employee_id, ...GTNS.map((gtn) => row[`cents_${gtn}`])]),
      },
    };
  }
  const payroll: CycleAsItWas[] = [];
  for (const cycle of found.cycles)
    if (cycle.present && booking) payroll.push(await cycleAsItIs(tx, cycle, payrollOf(cycle, rule)));
  return { payroll };
}

export async function settleItem(
  tx: Queryable,
  id: string,
  rule: RecordTypeRule,
  seenCents?: Cents,
): Promise<Corrected> {
  await registerCycles(tx);
  await rememberSsns(tx);
  const { item, found } = await requireOpenItem(tx, id, rule);
  if (seenCents !== undefined && seenCents !== item.cents)
    throw new InputError(
      `Nothing was settled, because the item is no longer ${dollars(seenCents)}. It is now ${itemLine(item)}`,
    );
  const digests = await digestOf(tx, found.entries);
  const snapshotId = await openSettlement(tx, id);
  await found.settle?.book(tx, snapshotId);
  return {
    outcome: `Settled: ${itemLine(item)} No file will carry it.`,
    event: {
      kind: 'settle',
      item: { id, kind: item.kind, subject: item.subject, centsByGtn: item.centsByGtn, ...digests },
      ...(await recordOf(tx, { item, found }, snapshotId, rule)),
      cycles: found.cycles.map(({ code, endDate }) => ({ code, endDate })),
    },
  };
}

/** The item need not be open again: it may have come from a revision that has since been discarded. */
async function bookAgain(
  tx: Queryable,
  event: RequestEvent & SettleEvent,
  { rows, processed, ...years }: NonNullable<SettleEvent['booked']>,
  rule: RecordTypeRule,
): Promise<void> {
  const key = event.cycles[0]!;
  const cycle = await findCycle(tx, key);
  if (!cycle) throw new NeedsPayroll([`pay cycle ${cycleName(key)}: load it with fsa load`]);
  const entries = spelledOut(
    rows.map(
      ([id, ...cents]) =>
        Object.fromEntries([
          ['employee_id', id],
          ...GTNS.map((gtn, at) => [`cents_${gtn}`, cents[at]]),
        ]) as EntryRow,
    ),
  );
  if (!haveSameSsns(await digestOf(tx, entries), event.item as Digests))
    throw new NeedsPayroll([`ppppay ${onThatDay(event)}, since an SSN differs`]);
  await cycleSettled(
    tx,
    cycle,
    await book(tx, await openSettlement(tx, event.item.id), cycle, years, withCurrentSsn(entries)),
    rule,
  );
  if (processed) await cycleSetAside(tx, cycle);
  // Payroll may have changed since.
  await differencesFound(tx, [cycle], rule);
}

/** An item's ID can depend on the IDs of bookings, which a recovery does not bring back. */
async function sameItemAs(
  tx: Queryable,
  { item: was }: SettleEvent,
  rule: RecordTypeRule,
): Promise<OpenItem | undefined> {
  for (const { item, found } of await findOpenItems(await openBooks(tx, rule))) {
    if (item.subject !== was.subject || item.kind !== (was.kind ?? item.kind) || !found.settle) continue;
    if (!isDeepStrictEqual(item.centsByGtn, was.centsByGtn)) continue;
    if (!was.digest || was.digest === (await digestOf(tx, found.entries)).digest) return item;
  }
  return undefined;
}

export const settling: Correction<{ item: string; cents?: Cents }, 'settle'> = {
  action: 'settle',
  subject: ({ item }) => item,
  act: (tx, { item, cents }, rule) => settleItem(tx, item, rule, cents),

  async restore(tx, event, rule) {
    await rememberSsns(tx);
    if (event.booked) {
      await bookAgain(tx, event, event.booked, rule);
      return true;
    }
    const item = await sameItemAs(tx, event, rule);
    if (item) await settleItem(tx, item.id, rule);
    else await requireAsTheyWere(tx, event.payroll ?? [], event, rule);
    return item !== undefined;
  },
};
