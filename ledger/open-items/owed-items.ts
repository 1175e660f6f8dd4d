// Money that payroll deducted or refunded, and that the vendor does not have.
import { cycleName, hasDoubtfulDate, isDue } from '../../payroll/cycles.js';
import { yearOf } from '../../payroll/dates.js';
import { periodAfter } from '../../payroll/periods.js';
import { gtnsOf, programsOtherThan, VENDORS, type RecordTypeRule } from '../../payroll/plans.js';
import { askingFor } from '../../payroll/requests/forms.js';
import type { Remedy } from '../../payroll/requests/remedies.js';
import {
  entriesWhere,
  exceptGtns,
  HAS_MONEY,
  isOneOf,
  spelledOut,
  without,
  type Entries,
  type EntryRow,
} from '../amounts/entries.js';
import { outstandingEntries } from '../amounts/owed.js';
import { withCurrentSsn } from '../amounts/ssns.js';
import { book, deleteBookings } from '../cycles/bookings.js';
import { apartFromLeft, gtnsLeftIn, heldBackIn, type Cycle } from '../cycles/stored-cycles.js';
import { cycleSettled } from '../cycles/transitions.js';
import { yearIsClosed, type Books, type FoundItem } from './item.js';

function runOfThatYear({ latestPeriod }: Books, cycle: Cycle): Remedy {
  const next = latestPeriod ? periodAfter(latestPeriod).id : 'PERIOD';
  const year = cycle.planYear;
  return {
    when: `To send it for ${year}, pause the Schedule until it has gone. Agree that with Benefits, since the new year's cycles then wait a period. When ${next} has ended`,
    run: { period: next, year },
  };
}

const loadAgain = (cycle: Cycle): Remedy => ({
  when: `To send it, first load ${cycleName(cycle)} again`,
  errand: 'load',
});

/** Books `entries` as sent. The cycle is processed once nothing else is owed on it. */
function settleAsSent({ rule }: Books, cycle: Cycle, entries: Entries): FoundItem['settle'] {
  return {
    when: 'If the vendor has it by other means',
    async book(tx, snapshotId) {
      const years = { year: cycle.planYear, paidYear: yearOf(cycle.checkDate) };
      const id = await book(tx, snapshotId, cycle, years, withCurrentSsn(entriesWhere(entries, HAS_MONEY)));
      // Of a cycle that was deleted unsent, only the totals are known. If it is loaded again, it is listed again.
      if (!cycle.present && !cycle.booked) await deleteBookings(tx, [id]);
      await cycleSettled(tx, cycle, id, rule);
    },
  };
}

/** One item for each account, so that the two halves of an ID change cannot be settled apart. */
async function heldBackItems(books: Books, cycle: Cycle, owed: Entries): Promise<FoundItem[]> {
  const accounts = await books.tx.query<{ ids: string[]; rows: EntryRow[] }>(
    `select array_agg(employee_id order by employee_id) as ids, jsonb_agg(to_jsonb(held) - 'ssn') as rows
     from (${withCurrentSsn(entriesWhere(owed, isOneOf(cycle.heldBack)))}) held group by coalesce(ssn, employee_id) order by 1`,
  );
  const correctIt: Remedy = {
    when: 'Correct what stopped the run; the next run then sends it',
    errand: 'load',
  };
  const closed = yearIsClosed(books, cycle.planYear);
  return accounts.map(({ ids, rows }) => {
    // Spelled out, so that a thousand hold-backs do not each compare the cycle again.
    const entries = spelledOut(rows);
    return {
      key: `held/${cycleName(cycle)}/${ids[0]}`,
      kind: 'held-back',
      subject: cycleName(cycle),
      what: `${ids.join(' and ')} was held back${closed ? ', and no scheduled run takes that year now' : ''}`,
      since: cycle.checkDate,
      entries,
      cycles: [cycle],
      endWith: !cycle.present
        ? [loadAgain(cycle)]
        : closed
          ? [{ ...correctIt, when: 'First correct what stopped the run' }, runOfThatYear(books, cycle)]
          : [correctIt],
      settle: settleAsSent(books, cycle, entries),
    };
  });
}

function vendorOffItem(books: Books, cycle: Cycle): FoundItem {
  const others = programsOtherThan(cycle.vendorsLeft).flatMap(gtnsOf);
  const entries = exceptGtns(without(outstandingEntries(cycle, books.rule), heldBackIn(cycle)), others);
  const names = cycle.vendorsLeft.map((program) => VENDORS[program].name).join(' and ');
  const turnOn = `If ${names} should have it, have the engineer add it to FSA_VENDORS; the next run of ${cycle.planYear} then sends it`;
  return {
    key: `vendor/${cycleName(cycle)}`,
    kind: 'vendor-off',
    subject: cycleName(cycle),
    what: `deducted for ${names}, which got no file`,
    since: cycle.checkDate,
    entries,
    cycles: [cycle],
    endWith: [
      { when: `${turnOn}. If payroll used the wrong GTN, have it corrected, and`, errand: 'load' },
      ...(yearIsClosed(books, cycle.planYear) ? [runOfThatYear(books, cycle)] : []),
    ],
    settle: settleAsSent(books, cycle, entries),
  };
}

/** Empty unless the ledger has only been told that some of the money went, and perhaps by way of a short export. */
export function whyAskVendors({ bookings }: Cycle): string {
  const since = bookings.some(({ settles }) => settles)
    ? 'a settlement may have been mistaken'
    : bookings.some(({ period }) => !period) && 'the cut-over booked it as it was loaded then';
  return since ? `Ask the vendors what they hold, since ${since}.` : '';
}

/** Why no ordinary run will send what a cycle is owed; undefined if one will. */
function whyStuck(
  books: Books,
  cycle: Cycle,
): Pick<FoundItem, 'kind' | 'what' | 'endWith' | 'alwaysListed'> | undefined {
  const named = askingFor(cycle);
  const wasSettled = cycle.bookings.some(({ settles }) => settles);
  const closed = yearIsClosed(books, cycle.planYear);
  const askFirst = whyAskVendors(cycle);
  const thenRun = closed ? [runOfThatYear(books, cycle)] : [];
  const mistake: Remedy = {
    when: 'If it was loaded by mistake',
    request: 'purge',
    ask: named,
  };
  switch (cycle.standing) {
    case 'purged':
    case 'deleted':
      if (cycle.booked)
        return {
          kind: 'difference',
          what: 'payroll differed from what was sent, and has since been purged',
          endWith: [loadAgain(cycle)],
        };
      if (cycle.standing === 'purged') return undefined;
      return {
        kind: 'purged-unsent',
        what: 'deleted from payroll before it was sent',
        endWith: [loadAgain(cycle), mistake],
        alwaysListed: true,
      };
    case 'before-cut-over':
    case 'sent-elsewhere':
      return {
        kind: 'unknown-to-ledger',
        what: `${cycle.standing === 'before-cut-over' ? 'paid before the cut-over' : 'marked processed here or on the mainframe'}, and the ledger does not know what was sent`,
        endWith: [
          {
            when: 'If the mainframe sent it as it is loaded here, export its PPPSHP table, and',
            errand: 'bookTable',
          },
          {
            when: 'Otherwise ask the vendors. If they have none of it',
            request: 'reprocess',
            ask: { ...named, sendInFull: true },
          },
          ...thenRun,
        ],
      };
    case 'sent':
    case 'held-back':
      return {
        kind: 'difference',
        what: `payroll differs from what was sent${wasSettled ? ' or settled' : ''}`,
        endWith: [
          {
            when: askFirst ? `${askFirst} If they lack this` : 'If payroll is right and its export complete',
            request: 'reprocess',
            ask: named,
          },
          ...thenRun,
        ],
      };
    case 'unsent':
    case 'reopened':
      if (cycle.isDisputed)
        return {
          kind: 'unknown-to-ledger',
          what: "the vendors were said to lack it, but the mainframe's table has it as sent",
          endWith: [
            {
              when: 'Ask the vendors. If they still lack it, approve the run that takes it. To see that run',
              errand: 'status',
            },
            ...thenRun,
          ],
        };
      if (
        !cycle.booked &&
        hasDoubtfulDate(cycle) &&
        cycle.planYear > (books.latestPeriod?.reportingYear ?? Infinity)
      )
        return {
          kind: 'doubtful-date',
          what: `waits for ${cycle.planYear}, because its check date is ${cycle.checkDate}`,
          endWith: [{ when: 'If the check date is wrong, load the right one', errand: 'load' }],
        };
      if (!closed) return undefined;
      return {
        kind: 'earlier-year',
        what: `of plan year ${cycle.planYear}, which no scheduled run takes now`,
        endWith: cycle.booked ? thenRun : [...thenRun, mistake],
      };
  }
}

const apartFromHeldBack = (cycle: Cycle, rule: RecordTypeRule): Entries =>
  apartFromLeft(outstandingEntries(cycle, rule), cycle);

export async function owedItems(books: Books): Promise<FoundItem[]> {
  const remembered = await books.tx.query<{ id: number }>('select distinct cycle_id as id from fsa.owed');
  const items: FoundItem[] = [];
  for (const cycle of books.cycles) {
    if (cycle.standing === 'sent' && !books.mayDiffer(cycle)) continue;
    if (cycle.standing === 'purged' && !remembered.some(({ id }) => id === cycle.id)) continue;
    if (heldBackIn(cycle).length > 0)
      items.push(...(await heldBackItems(books, cycle, outstandingEntries(cycle, books.rule))));
    if (gtnsLeftIn(cycle).length > 0) items.push(vendorOffItem(books, cycle));
    const stuck = whyStuck(books, cycle);
    if (!stuck) continue;
    const entries = apartFromHeldBack(cycle, books.rule);
    items.push({
      ...stuck,
      key: `cycle/${cycleName(cycle)}`,
      subject: cycleName(cycle),
      since: cycle.checkDate,
      entries,
      cycles: [cycle],
      settle: settleAsSent(books, cycle, entries),
    });
  }
  return items;
}

/** What ordinary runs are still to send, by cycle, as entries. */
export function pendingEntries(books: Books): { cycle: Cycle; entries: Entries }[] {
  return books.cycles
    .filter((cycle) => isDue(cycle) && !whyStuck(books, cycle))
    .map((cycle) => ({ cycle, entries: apartFromHeldBack(cycle, books.rule) }));
}
