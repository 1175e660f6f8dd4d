// Money that payroll deducted or refunded, and that the vendor does not have.
import type { OpenItem } from '../../../interface/types.js';
import { cycleName, hasDoubtfulDate } from '../../../payroll/cycles.js';
import { yearOf } from '../../../payroll/dates.js';
import { periodAfter } from '../../../payroll/periods.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import type { Queryable } from '../../connection.js';
import { addEntries, openBooking } from '../cycles/bookings.js';
import { requireCycle } from '../corrections/reprocess.js';
import { setIndicator } from '../cycles/cycles.js';
import type { Cycle } from '../cycles/cycles.js';
import { entriesWhere, ENTRY_COLUMNS, figuresOf, HAS_MONEY, isOneOf, perGtn } from '../amounts/owed.js';
import { outstandingEntries } from '../cycles/transitions.js';
import { withCurrentSsn } from '../amounts/ssns.js';
import { yearIsClosed } from './item.js';
import type { Books, FoundItem } from './item.js';

type Way = OpenItem['endWith'][number];

function runOfThatYear({ latestPeriod }: Books, cycle: Cycle): Way {
  const next = latestPeriod ? periodAfter(latestPeriod).id : 'PERIOD';
  const year = cycle.planYear;
  return {
    when: `To send it for ${year}, pause the Schedule, and when ${next} has ended`,
    command: `fsa run ${next} --year ${year}`,
  };
}

const loadAgain = (cycle: Cycle): Way => ({
  when: `To send it, first load ${cycleName(cycle)} again`,
  command: 'fsa load DIR',
});

/** Books `entries` as sent. The cycle is processed once nothing else is owed on it. */
function settleAsSent({ rule }: Books, cycle: Cycle, entries: string): FoundItem['settle'] {
  async function book(tx: Queryable, snapshotId: string): Promise<void> {
    const id = await openBooking(tx, snapshotId, cycle, {
      year: cycle.planYear,
      paidYear: yearOf(cycle.checkDate),
    });
    // Of a cycle that was purged unsent, only the totals are known. If it is loaded again, it is listed again.
    const byEmployee = cycle.present || cycle.bookings.length > 0;
    if (byEmployee) await addEntries(tx, id, withCurrentSsn(entriesWhere(entries, HAS_MONEY)));
    else await tx.query('delete from fsa.booking where id = $1', [id]);

    const settled = `select employee_id from fsa.entry where booking_id = ${id}`;
    await tx.query(
      `delete from fsa.owed where cycle_id = $1 and employee_id in (${settled} union select '')`,
      [cycle.id],
    );
    await tx.query(
      `update fsa.cycle set version = version + 1, held_back = array(select unnest(held_back) except ${settled}) where id = $1`,
      [cycle.id],
    );
    const rest = await figuresOf(tx, outstandingEntries(await requireCycle(tx, cycle), rule));
    if (rest.employees === 0) await setIndicator(tx, cycle, 'Y');
    // With the last hold-back gone, a difference that nobody asked for waits as any other does.
    else if (cycle.openForHoldBack && (await requireCycle(tx, cycle)).heldBack.length === 0)
      await setIndicator(tx, cycle, 'Y');
  }
  return { when: 'If the vendor has it by other means', book };
}

/** One item for each account, so that the two halves of an ID change cannot be settled apart. */
async function heldBackItems(books: Books, cycle: Cycle, owed: string): Promise<FoundItem[]> {
  const accounts = await books.tx.query<{ ids: string[]; entries: string }>(
    `select array_agg(employee_id order by employee_id) as ids,
            string_agg(format('(%L, ${perGtn(() => '%s::bigint')})', employee_id, ${perGtn((gtn) => `cents_${gtn}`)}), ', ') as entries
     from (${withCurrentSsn(entriesWhere(owed, isOneOf(cycle.heldBack)))}) held group by coalesce(ssn, employee_id) order by 1`,
  );
  const correctIt = {
    when: 'Correct what stopped the run; the next run then sends it',
    command: 'fsa load DIR',
  };
  const closed = yearIsClosed(books, cycle.planYear);
  return accounts.map(({ ids, entries: rows }) => {
    // Spelled out, so that a thousand hold-backs do not each compare the cycle again.
    const entries = `select * from (values ${rows}) held (${ENTRY_COLUMNS})`;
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

/** Why no ordinary run will send what a cycle is owed; undefined if one will. */
function whyStuck(
  books: Books,
  cycle: Cycle,
): Pick<FoundItem, 'kind' | 'what' | 'endWith' | 'alwaysListed'> | undefined {
  const reprocess = `fsa reprocess ${cycleName(cycle)} --reason TEXT`;
  const wasSettled = cycle.bookings.some(({ settles }) => settles);
  const closed = yearIsClosed(books, cycle.planYear);
  const thenRun = closed ? [runOfThatYear(books, cycle)] : [];
  const mistake = {
    when: 'If it was loaded by mistake',
    command: `fsa purge --cycle ${cycleName(cycle)} --reason TEXT`,
  };
  if (!cycle.present && cycle.bookings.length === 0) {
    return cycle.processed
      ? undefined
      : {
          kind: 'purged-unsent',
          what: 'deleted from payroll before it was sent',
          endWith: [loadAgain(cycle), mistake],
          alwaysListed: true,
        };
  }
  if (!cycle.present)
    return {
      kind: 'difference',
      what: 'payroll differed from what was sent, and has since been purged',
      endWith: [loadAgain(cycle)],
    };
  if (cycle.sentElsewhere) {
    const why = cycle.beforeCutOver ? 'paid before the cut-over' : 'marked processed by hand';
    return {
      kind: 'unknown-to-ledger',
      what: `${why}, and the ledger does not know what was sent`,
      endWith: [
        { when: 'Ask the vendors. If they have none of it', command: `${reprocess} --send-in-full` },
        ...thenRun,
      ],
    };
  }
  if (cycle.processed || cycle.openForHoldBack)
    return {
      kind: 'difference',
      what: `payroll differs from what was sent${wasSettled ? ' or settled' : ''}`,
      endWith: [
        {
          when: wasSettled
            ? 'Ask the vendors what they hold, since a settlement may have been mistaken. If they lack this'
            : 'If payroll is right and its export complete',
          command: reprocess,
        },
        ...thenRun,
      ],
    };
  if (
    cycle.bookings.length === 0 &&
    hasDoubtfulDate(cycle) &&
    cycle.planYear > (books.latestPeriod?.reportingYear ?? Infinity)
  )
    return {
      kind: 'doubtful-date',
      what: `waits for ${cycle.planYear}, because its check date is ${cycle.checkDate}`,
      endWith: [{ when: 'If the check date is wrong, load the right one', command: 'fsa load DIR' }],
    };
  return closed
    ? {
        kind: 'earlier-year',
        what: `of plan year ${cycle.planYear}, which no scheduled run takes now`,
        endWith: cycle.bookings.length === 0 ? [...thenRun, mistake] : thenRun,
      }
    : undefined;
}

const mayBeOwed = (cycle: Cycle): boolean =>
  !cycle.present || !cycle.processed || cycle.payrollChanged || cycle.sentElsewhere;
const heldBackIn = (cycle: Cycle): string[] => (cycle.processed ? [] : cycle.heldBack);
const apartFromHeldBack = (cycle: Cycle, rule: RecordTypeRule): string =>
  entriesWhere(outstandingEntries(cycle, rule), `not ${isOneOf(heldBackIn(cycle))}`);

export async function owedItems(books: Books): Promise<FoundItem[]> {
  const remembered = await books.tx.query<{ id: number }>('select distinct cycle_id as id from fsa.owed');
  const items: FoundItem[] = [];
  for (const cycle of books.cycles.filter(mayBeOwed)) {
    if (!cycle.present && cycle.processed && !remembered.some(({ id }) => id === cycle.id)) continue;
    if (heldBackIn(cycle).length > 0)
      items.push(...(await heldBackItems(books, cycle, outstandingEntries(cycle, books.rule))));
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
export function pendingEntries(books: Books): { cycle: Cycle; entries: string }[] {
  return books.cycles
    .filter((cycle) => cycle.present && !cycle.processed && !whyStuck(books, cycle))
    .map((cycle) => ({ cycle, entries: apartFromHeldBack(cycle, books.rule) }));
}
