// Accounts whose year-to-date balance in payroll no longer follows their deductions.
import type { IsoDate } from '../../interface/types.js';
import { campusDate } from '../../payroll/dates.js';
import { isMessage, SAMPLE_SIZE } from '../../payroll/messages.js';
import {
  allOf,
  entriesWhere,
  isOneOf,
  literalEntries,
  type Entries,
  type EntryRow,
} from '../amounts/entries.js';
import { acceptGaps, changedGaps, keptBy, type Sides } from '../amounts/gaps.js';
import { heldFindings } from '../sealing/revisions.js';
import { loadedSince, paidIn, sealedComparisons, type SealedComparison } from '../sealing/tie-out.js';
import type { LedgerView, FoundItem } from './item.js';

/** For a year whose balances payroll no longer has, or has not refreshed: those that its last run found wrong. */
async function asLastSeen(view: LedgerView, last: SealedComparison): Promise<Sides> {
  const { year, from, to, snapshotId } = last;
  const balances = keptBy(snapshotId, 'balance');
  const ids = `select employee_id from (${balances}) balances`;
  const whose = `employee_id in (${ids} union select employee_id from fsa.last_ssn where ssn in (select ssn from fsa.last_ssn where employee_id in (${ids})))`;
  const cycles = paidIn(view.cycles, year, from).filter(({ checkDate }) => checkDate <= to);
  return {
    year,
    balances,
    whose,
    known: entriesWhere(allOf(cycles.map(view.deductionsOf)), whose),
    loadedSince: entriesWhere(await loadedSince(view.tx, last, cycles, view.deductionsOf), whose),
  };
}

async function itemsOf(view: LedgerView, sides: Sides, today: IsoDate): Promise<FoundItem[]> {
  const { year } = sides;
  const changes = changedGaps(sides);
  const some = await view.tx.query<EntryRow>(
    `select * from (${changes}) changes order by 1 limit ${SAMPLE_SIZE + 1}`,
  );
  const reported = await view.tx.query<{ id: string; at: string }>(
    `select employee_id as id, min(sealed_at) as at from fsa.gap g join fsa.snapshot s on s.id = g.snapshot_id
     where kind = 'reported' and year = $1 and state <> 'draft' and ${isOneOf(some.map((row) => row.employee_id))} group by 1 order by 2`,
    [year],
  );
  // Settling cannot be undone, and would let a held run go short with no approval.
  const isAskedAbout =
    some.length > 0 && (await heldFindings(view.tx)).some((found) => isMessage(found, 'balancesDiffer'));

  function item(entries: Entries, employeeId?: string): FoundItem {
    const first = reported.find(({ id }) => id === (employeeId ?? id));
    return {
      key: `balance/${year}/${employeeId ?? ''}`,
      kind: 'balance',
      subject: employeeId ?? `${year} balances`,
      what: `payroll's year-to-date balance for ${year} differs from the deductions that are loaded`,
      since: first ? campusDate(new Date(first.at)) : today,
      entries,
      cycles: paidIn(view.cycles, year).slice(-1),
      endWith: [
        {
          when: 'Ask payroll why. If a deduction or a balance was exported wrongly, load the right one',
          errand: 'load',
        },
      ],
      settle: {
        isOffered: !isAskedAbout,
        when: 'If the balance was adjusted by hand, have the vendor make any change that Benefits wants. Then',
        book: (tx, snapshotId) => acceptGaps(tx, snapshotId, sides, employeeId ? [employeeId] : undefined),
      },
    };
  }
  // So many have one cause, and one item can be read.
  return some.length > SAMPLE_SIZE
    ? [item(changes)]
    : some.map((row) => item(literalEntries([row]), row.employee_id));
}

export async function balanceItems(view: LedgerView, today: IsoDate): Promise<FoundItem[]> {
  const { compared } = await view.tie();
  const years: Sides[] = [];
  for (const last of await sealedComparisons(view.tx))
    if (last.differing > 0 && last.year !== compared?.comparison.year)
      years.push(await asLastSeen(view, last));
  if (compared && compared.comparison.differing > 0) years.push(compared.sides);
  const items: FoundItem[] = [];
  for (const sides of years) items.push(...(await itemsOf(view, sides, today)));
  return items;
}
