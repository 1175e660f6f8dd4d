// Money that payroll deducted or refunded, and that the vendor does not have.
import type { Cents, Gtn } from '../../interface/types.js';
import { cycleName, hasDoubtfulDate, isDue } from '../../payroll/cycles.js';
import { yearOf } from '../../payroll/dates.js';
import { employeeList } from '../../payroll/messages.js';
import { periodAfter } from '../../payroll/periods.js';
import { GTNS, gtnsOf, programsOtherThan, VENDORS, type RecordTypeRule } from '../../payroll/plans.js';
import { askingFor } from '../../payroll/requests/forms.js';
import { inSteps, type Remedy } from '../../payroll/requests/remedies.js';
import { dollars, netAndGross } from '../../payroll/wording/money.js';
import {
  allOf,
  entriesWhere,
  exceptGtns,
  HAS_MONEY,
  isOneOf,
  less,
  literalEntries,
  tally,
  without,
  type Entries,
  type EntryRow,
} from '../amounts/entries.js';
import { outstandingEntries } from '../amounts/owed.js';
import { withCurrentSsn } from '../amounts/ssns.js';
import { book } from '../cycles/bookings.js';
import { notShownYet, unasked } from '../cycles/corrections.js';
import { apartFromLeft, gtnsLeftIn, heldBackIn, type Cycle } from '../cycles/stored-cycles.js';
import { cycleSettled } from '../cycles/transitions.js';
import { itemId, yearIsClosed, type LedgerView, type FoundItem } from './item.js';

/** With what the next ordinary run would send, if any plan year is closed. */
type OwedView = LedgerView & { nextRunCents: Cents };

/** The last step, if no scheduled run takes the cycle's plan year now. */
function runOfThatYear(view: OwedView, cycle: Cycle): Remedy[] {
  const year = cycle.planYear;
  if (!yearIsClosed(view, year)) return [];
  const next = periodAfter(view.latestPeriod!).id;
  const waits = view.nextRunCents === 0 ? '' : `, ${dollars(view.nextRunCents)} so far,`;
  return [
    {
      when: `To send it for ${year}, pause the Schedule until it has gone. Agree that with Benefits, since the new year's money${waits} then waits a period. When ${next} has ended`,
      run: { period: next, year },
    },
  ];
}

const loadAgain = (cycle: Cycle): Remedy => ({
  when: `To send it, first load ${cycleName(cycle)} again`,
  errand: 'load',
});

/** Books `entries` as sent. The cycle is processed once nothing else is owed on it. */
function settleAsSent(
  { rule }: LedgerView,
  cycle: Cycle,
  entries: Entries,
  kind: FoundItem['kind'],
): FoundItem['settle'] {
  return {
    when: 'If the vendor has it by other means',
    async book(tx, snapshotId) {
      const years = { year: cycle.planYear, paidYear: yearOf(cycle.checkDate) };
      const settled = withCurrentSsn(entriesWhere(entries, HAS_MONEY));
      // Of a cycle that was deleted unsent, only the totals are known. If it is loaded again, it is listed again.
      const booked = cycle.present || cycle.booked ? [await book(tx, snapshotId, cycle, years, settled)] : [];
      await cycleSettled(tx, cycle, booked, rule, kind);
    },
  };
}

/** One item for each account, so that the two halves of an ID change cannot be settled apart. */
async function heldBackItems(view: OwedView, cycle: Cycle, owed: Entries): Promise<FoundItem[]> {
  const accounts = await view.tx.query<{ ids: string[]; rows: EntryRow[] }>(
    `select array_agg(employee_id order by employee_id) as ids, jsonb_agg(to_jsonb(held) - 'ssn') as rows
     from (${withCurrentSsn(entriesWhere(owed, isOneOf(cycle.heldBack)))}) held group by coalesce(ssn, employee_id) order by 1`,
  );
  const correctIt: Remedy = {
    when: 'Correct what held the run; the next run then sends it',
    errand: 'load',
  };
  const closed = yearIsClosed(view, cycle.planYear);
  return accounts.map(({ ids, rows }) => {
    // Spelled out, so that a thousand hold-backs do not each compare the cycle again.
    const entries = literalEntries(rows);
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
          ? inSteps({ ...correctIt, when: 'First correct what held the run' }, ...runOfThatYear(view, cycle))
          : [correctIt],
      settle: settleAsSent(view, cycle, entries, 'held-back'),
    };
  });
}

function vendorOffItem(view: OwedView, cycle: Cycle): FoundItem {
  const others = programsOtherThan(cycle.vendorsLeft).flatMap(gtnsOf);
  const entries = exceptGtns(without(outstandingEntries(cycle, view.rule), heldBackIn(cycle)), others);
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
    endWith: inSteps(
      { when: `${turnOn}. If payroll used the wrong GTN, have it corrected, and`, errand: 'load' },
      ...runOfThatYear(view, cycle),
    ),
    settle: settleAsSent(view, cycle, entries, 'vendor-off'),
  };
}

/** Empty unless the ledger has only been told that some of the money went, and perhaps by way of a short export. */
export function whyAskVendors({ bookings }: Cycle): string {
  const since = bookings.some(({ settles }) => settles)
    ? 'a settlement may have been mistaken'
    : bookings.some(({ period }) => !period) && 'the cut-over booked it as it was loaded then';
  return since ? `Ask the vendors what they hold, since ${since}.` : '';
}

type Reason = Pick<FoundItem, 'kind' | 'what' | 'endWith' | 'alwaysListed'>;

function payrollDiffers(view: OwedView, cycle: Cycle): Reason {
  const besides = cycle.asked
    ? ' or asked for'
    : cycle.bookings.some(({ settles }) => settles)
      ? ' or settled'
      : '';
  const askFirst = whyAskVendors(cycle);
  const when = askFirst ? `${askFirst} If they lack this` : 'If payroll is right and its export complete';
  return {
    kind: 'difference',
    what: `payroll differs from what was sent${besides}`,
    endWith: inSteps({ when, request: 'reprocess', ask: askingFor(cycle) }, ...runOfThatYear(view, cycle)),
  };
}

/** Why no ordinary run will take a cycle; undefined if one will, or if it is sent. */
function whyStuck(view: OwedView, cycle: Cycle): Reason | undefined {
  const named = askingFor(cycle);
  const thenRun = runOfThatYear(view, cycle);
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
          ...inSteps(
            {
              when: 'Otherwise ask the vendors. If they have none of it',
              request: 'reprocess',
              ask: { ...named, sendInFull: true },
            },
            ...thenRun,
          ),
        ],
      };
    case 'sent':
    case 'held-back':
      return undefined;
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
        cycle.planYear > (view.latestPeriod?.reportingYear ?? Infinity)
      )
        return {
          kind: 'doubtful-date',
          what: `waits for ${cycle.planYear}, because its check date is ${cycle.checkDate}`,
          endWith: [{ when: 'If the check date is wrong, load the right one', errand: 'load' }],
        };
      if (thenRun.length === 0) return undefined;
      return {
        kind: 'earlier-year',
        what: `of plan year ${cycle.planYear}, which no scheduled run takes now`,
        endWith: cycle.booked ? thenRun : [...thenRun, mistake],
      };
  }
}

/** What a cycle is owed, apart from what was left on purpose: the part that a run may send, and the part that nobody asked for. */
function owedOn(cycle: Cycle, rule: RecordTypeRule): { asked?: Entries; unasked?: Entries } {
  const all = apartFromLeft(outstandingEntries(cycle, rule), cycle);
  if (cycle.standing === 'sent' || cycle.standing === 'held-back') return { unasked: all };
  const rest = isDue(cycle) ? unasked(notShownYet(cycle, rule), cycle, rule) : undefined;
  return rest ? { asked: less(all, rest), unasked: rest } : { asked: all };
}

const isStuck = (view: LedgerView, cycle: Cycle): boolean =>
  whyStuck({ ...view, nextRunCents: 0 }, cycle) !== undefined;

/** A cycle has a second item only if it is stuck, and has changed too. */
const keyOfDifference = (view: LedgerView, cycle: Cycle): string =>
  `${isStuck(view, cycle) ? 'changed' : 'cycle'}/${cycleName(cycle)}`;

/** False for a cycle that is known to agree with the ledger, which need not be compared again. */
export const mayBeOwed = (view: LedgerView, cycle: Cycle): boolean =>
  cycle.standing !== 'sent' || view.mayDiffer(cycle);

export async function owedItems(given: LedgerView): Promise<FoundItem[]> {
  const { tx, rule, cycles } = given;
  const remembered = await tx.query<{ id: number }>('select distinct cycle_id as id from fsa.owed');
  const open = cycles.filter((cycle) =>
    cycle.standing === 'purged' ? remembered.some(({ id }) => id === cycle.id) : mayBeOwed(given, cycle),
  );
  const needsARun = open.some((cycle) => cycle.present && yearIsClosed(given, cycle.planYear));
  const ordinary = needsARun ? pendingEntries(given).map(({ entries }) => entries) : [];
  const view = { ...given, nextRunCents: needsARun ? (await tally(tx, allOf(ordinary))).cents : 0 };

  const items: FoundItem[] = [];
  for (const cycle of open) {
    if (heldBackIn(cycle).length > 0)
      items.push(...(await heldBackItems(view, cycle, outstandingEntries(cycle, rule))));
    if (gtnsLeftIn(cycle).length > 0) items.push(vendorOffItem(view, cycle));
    const item = (key: string, reason: Reason, entries: Entries): FoundItem => ({
      ...reason,
      key,
      subject: cycleName(cycle),
      since: cycle.checkDate,
      entries,
      cycles: [cycle],
      settle: settleAsSent(view, cycle, entries, reason.kind),
    });
    const owed = owedOn(cycle, rule);
    const stuck = whyStuck(view, cycle);
    if (stuck && owed.asked) items.push(item(`cycle/${cycleName(cycle)}`, stuck, owed.asked));
    if (owed.unasked)
      items.push(item(keyOfDifference(view, cycle), payrollDiffers(view, cycle), owed.unasked));
  }
  return items;
}

/** What ordinary runs are still to send, by cycle, as entries. */
export function pendingEntries(view: LedgerView): { cycle: Cycle; entries: Entries }[] {
  return view.cycles.flatMap((cycle) => {
    const entries = isDue(cycle) && !isStuck(view, cycle) && owedOn(cycle, view.rule).asked;
    return entries ? [{ cycle, entries }] : [];
  });
}

/** The open items of these cycles in which payroll differs under these GTNs, and a sentence that names each. */
export async function differencesIn(
  view: LedgerView,
  cycles: Cycle[],
  gtns: readonly Gtn[] = GTNS,
): Promise<{ id: string; cents: Cents; line: string }[]> {
  const others = GTNS.filter((gtn) => !gtns.includes(gtn));
  const found = [];
  for (const cycle of cycles) {
    const entries = cycle.present && owedOn(cycle, view.rule).unasked;
    const sum = entries && (await tally(view.tx, exceptGtns(entries, others)));
    if (!sum || sum.employeeCount === 0) continue;
    const id = itemId(keyOfDifference(view, cycle));
    const line = `item ${id}, in which payroll has changed ${cycleName(cycle)} by ${netAndGross(sum)} for ${employeeList(sum)}`;
    found.push({ id, cents: sum.cents, line });
  }
  return found;
}

/** For a plan that sends those differences along with its own money. */
export const including = (items: Awaited<ReturnType<typeof differencesIn>>) => ({
  openItems: items.map(({ id, cents }) => ({ id, cents })),
  words: items.map(({ line }) => ` That includes ${line}.`).join(''),
});
