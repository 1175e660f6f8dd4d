// Closing an open item that was put right outside the product, so that no file ever carries it.
import { isDeepStrictEqual } from 'node:util';
import { queryOne, type Queryable } from '../../database/connection.js';
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type {
  CycleAsItWas,
  Digests,
  RequestEvent,
  SettleEvent,
} from '../../payroll/recovery/journal-events.js';
import { refusal } from '../../payroll/requests/remedies.js';
import { itemLine } from '../../payroll/wording/item-words.js';
import { dollars } from '../../payroll/wording/money.js';
import { payrollOf } from '../amounts/deductions.js';
import { digestOf, haveSameSsns } from '../amounts/digest.js';
import { asSsnEntries, CENTS_COLUMNS, entriesOf, isOneOf, type SsnEntries } from '../amounts/entries.js';
import { journaledEntries, journalRowsOf, MOST_JOURNAL_ROWS } from '../amounts/journal-rows.js';
import { rememberSsns, withCurrentSsn } from '../amounts/ssns.js';
import { book, type BookedYears } from '../cycles/bookings.js';
import { findCycle, requireCycle } from '../cycles/stored-cycles.js';
import { cycleSetAside, cycleSettled, differencesFound, registerCycles } from '../cycles/transitions.js';
import type { ListedItem } from '../open-items/item.js';
import { viewLedger } from '../open-items/open-items.js';
import { cycleAsItIs, NeedsPayroll, onThatDay, requireAsTheyWere } from './as-it-was.js';
import type { Entry } from './entry.js';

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
  if (booking && !another && item.employeeCount <= MOST_JOURNAL_ROWS) {
    const { id, ...years } = booking;
    const rows = await journalRowsOf(tx, entriesOf([id]));
    const { processed } = await requireCycle(tx, found.cycles[0]!);
    return { booked: { ...years, processed, rows } };
  }
  const payroll: CycleAsItWas[] = [];
  for (const cycle of found.cycles)
    if (cycle.present && booking) payroll.push(await cycleAsItIs(tx, cycle, payrollOf(cycle, rule)));
  return { payroll };
}

async function bookSettlement(tx: Queryable, listed: ListedItem, rule: RecordTypeRule): Promise<SettleEvent> {
  const { item, found } = listed;
  await rememberSsns(tx);
  const digests = await digestOf(tx, found.entries);
  const snapshotId = await openSettlement(tx, item.id);
  await found.settle?.book(tx, snapshotId);
  return {
    kind: 'settle',
    item: { id: item.id, kind: item.kind, subject: item.subject, centsByGtn: item.centsByGtn, ...digests },
    ...(await recordOf(tx, listed, snapshotId, rule)),
    cycles: found.cycles.map(({ code, endDate }) => ({ code, endDate })),
  };
}

/** With payroll's SSNs. Naming a small item's employees saves reading everyone, for each of a thousand hold-backs. */
function withTheirSsns({ item, found }: ListedItem): SsnEntries {
  const theirs = item.employeeCount === item.employeeIds.length ? isOneOf(item.employeeIds) : 'true';
  return asSsnEntries`select entries.employee_id, ${CENTS_COLUMNS}, rtrim(pay.ssn) collate "C" as ssn from (${found.entries}) entries
    left join (select employee_id, ssn from pps.pppvzpay_pay where ${theirs}) pay on pay.employee_id = entries.employee_id`;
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
  if (!cycle) throw new NeedsPayroll([`pay cycle ${cycleName(key)}: load it first`]);
  const entries = journaledEntries(rows);
  if (!haveSameSsns(await digestOf(tx, entries), event.item as Digests))
    throw new NeedsPayroll([`ppppay ${onThatDay(event)}, since an SSN differs`]);
  await cycleSettled(
    tx,
    cycle,
    [await book(tx, await openSettlement(tx, event.item.id), cycle, years, withCurrentSsn(entries))],
    rule,
    event.item.kind,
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
): Promise<ListedItem | undefined> {
  for (const listed of await (await viewLedger(tx, rule)).items()) {
    const { item, found } = listed;
    if (item.subject !== was.subject || item.kind !== (was.kind ?? item.kind) || !found.settle) continue;
    if (!isDeepStrictEqual(item.centsByGtn, was.centsByGtn)) continue;
    if (!was.digest || was.digest === (await digestOf(tx, found.entries)).digest) return listed;
  }
  return undefined;
}

export const settling = {
  action: 'settle',

  async survey(view, { item: id, cents }) {
    const { tx, rule } = view;
    const listed = (await view.items()).find(({ item }) => item.id === id);
    // The ID is not repeated, in case an SSN was typed by mistake.
    if (!listed)
      throw refusal('No item has that ID. It may have ended already.', {
        when: 'To list them',
        errand: 'reconcile',
      });
    const { item, found } = listed;
    if (!found.settle)
      throw refusal(`${item.subject} is a file, so it cannot be settled.`, {
        when: 'If UCOP has it',
        request: 'confirm',
        ask: { file: item.subject },
      });
    if (cents !== undefined && cents !== item.cents)
      throw new InputError(
        `Nothing was settled, because the item is no longer ${dollars(cents)}. It is now ${itemLine(item)}`,
      );
    return {
      subject: id,
      summary:
        `Item ${id} would be settled, and no file would ever carry it. ${item.subject}: ${item.what}. ${found.settle.closes ?? ''}`.trim(),
      amounts: [{ year: found.year ?? found.cycles[0]!.planYear, entries: withTheirSsns(listed) }],
      // A balance belongs to no one cycle, so a new cycle leaves its plan as it was.
      cycles: item.kind === 'balance' ? [] : found.cycles,
      terms: item.kind,
      listed,
      async apply() {
        // A replica's cycle has no row of ours until something registers it.
        const isNew = (await registerCycles(tx)).length > 0;
        const own = isNew
          ? (await (await viewLedger(tx, rule)).items()).find((other) => other.item.id === id)!
          : listed;
        return {
          outcome: `Settled: ${itemLine(item)} No file will carry it.`,
          event: await bookSettlement(tx, own, rule),
        };
      },
    };
  },

  restore: {
    async settle(tx, event, rule) {
      await rememberSsns(tx);
      if (event.booked) {
        await bookAgain(tx, event, event.booked, rule);
        return true;
      }
      const listed = await sameItemAs(tx, event, rule);
      if (listed) await bookSettlement(tx, listed, rule);
      else await requireAsTheyWere(tx, event.payroll ?? [], event, rule);
      return listed !== undefined;
    },
  },
} satisfies Entry<'settle', 'settle'>;
