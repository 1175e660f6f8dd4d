// Accounts in which a vendor's kept statement differs from what was sent.
import { campusDate } from '../../payroll/dates.js';
import { SAMPLE_SIZE } from '../../payroll/messages.js';
import { PLANS, sumOf, VENDORS } from '../../payroll/plans.js';
import { differenceOf, hasSurplus } from '../../payroll/rejections.js';
import type { Remedy } from '../../payroll/requests/remedies.js';
import { whoDiffers } from '../../payroll/wording/statement-words.js';
import { allOf, less, sumByEmployee, tally, type Tally } from '../amounts/entries.js';
import { keepGapsOf } from '../amounts/gaps.js';
import { askedIn } from '../cycles/corrections.js';
import { causesOf, recordsToTakeBack, voidsFor } from '../statements/causes.js';
import { surplusOf, type Compared } from '../statements/differences.js';
import { heldByVendors } from '../statements/held-by-vendors.js';
import type { StatedYear } from '../statements/kept.js';
import type { LedgerView, FoundItem } from './item.js';

/** To withdraw each pending correction whose money a statement says that the vendor holds. */
export async function withdrawalsOfHeld(
  { tx, cycles }: LedgerView,
  statements: Compared[],
): Promise<Remedy[]> {
  const parts = cycles.flatMap(({ corrections }) => corrections);
  const remedies: Remedy[] = [];
  for (const id of new Set(parts.map(({ correction }) => correction))) {
    const held = heldByVendors(statements, askedIn(parts.filter(({ correction }) => correction === id)), []);
    if ((await tally(tx, held)).employeeCount > 0)
      remedies.push({
        when: `If the vendor has the money of correction ${id}`,
        request: 'withdraw',
        ask: { correction: id },
      });
  }
  return remedies;
}

const statementKey = ({ program, year, plans }: StatedYear): string =>
  `statement/${program}/${year}${plans.length < PLANS.length ? `/${plans.join()}` : ''}`;

/** Its accounts are not netted, since one person may have too much under one SSN and too little under another. */
function tallyOfDifferences(
  { program, people }: Compared,
  employeeId?: string,
  mostIds = SAMPLE_SIZE,
): Tally {
  const own = people.filter(
    (person) =>
      employeeId === undefined || person.employeeId === employeeId || person.ids.includes(employeeId),
  );
  const centsByGtn = { 338: 0, 335: 0, 226: 0, 227: 0 };
  let grossCents = 0;
  for (const person of own)
    for (const plan of PLANS) {
      centsByGtn[VENDORS[program].gtn[plan]] -= differenceOf(person, plan);
      grossCents += Math.abs(differenceOf(person, plan));
    }
  const ids = [...new Set(own.map((person) => person.employeeId))];
  return {
    centsByGtn,
    cents: sumOf(centsByGtn),
    grossCents,
    employeeCount: ids.length,
    employeeIds: ids.slice(0, mostIds),
  };
}

export async function statementItems(view: LedgerView): Promise<FoundItem[]> {
  const all = await view.statements();
  const items: FoundItem[] = [];
  for (const statement of all.filter(({ isCompared, people }) => isCompared && people.length > 0)) {
    const { program, year, through, firstSeen, people } = statement;
    const { name } = VENDORS[program];
    const found = await causesOf(view, statement, all);

    const ask: Remedy = {
      when: `Ask ${name} what it did not post, and take back just that. For the files that could explain an account`,
      errand: 'explain',
    };
    items.push({
      key: statementKey(statement),
      kind: 'statement',
      subject: name,
      what: `its statement for ${year}, through ${through}, differs from what was sent`,
      since: campusDate(new Date(firstSeen)),
      year,
      entries: less(allOf([]), surplusOf(statement)),
      tally: (...whose) => tallyOfDifferences(statement, ...whose),
      cycles: [],
      endWith: [
        ...(people.some(hasSurplus) ? await withdrawalsOfHeld(view, all) : []),
        ...recordsToTakeBack(statement, found).flatMap(voidsFor),
        ...(found.causes.some(({ doubt }) => doubt) ? [ask] : []),
      ],
      settle: {
        when: `If ${people.length > 1 ? 'every' : 'the'} difference is right, or the vendor will mend it by hand`,
        closes: `${whoDiffers(people)} Settling closes ${people.length > 1 ? 'all of these, so first take back any record that is to go again' : 'that'}. Later statements do not list a settled difference while it stays the same.`,
        book: (tx, snapshotId) =>
          keepGapsOf(tx, snapshotId, 'statement', year, sumByEmployee(surplusOf(statement))),
      },
    });
  }
  return items;
}
