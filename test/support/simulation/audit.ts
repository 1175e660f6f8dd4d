// The promise, checked from outside: each vendor account equals payroll, or the product accounts for the difference.
import { expect } from 'vitest';
import { sumByEmployee } from '../../../ledger/amounts/entries.js';
import { findOpenItems, viewLedger } from '../../../ledger/open-items/open-items.js';
import { pendingEntries } from '../../../ledger/open-items/owed-items.js';
import { atOneInstant } from '../../../database/transactions.js';
import { yearOf } from '../../../payroll/dates.js';
import { GTNS } from '../../../payroll/plans.js';
import { request } from '../requests.js';
import { WHO } from './living-campus.js';
import { accountKey, sumByKey } from './vendors.js';

/** What the product says is not where payroll has it, as [account, cents that the account lacks]. */
async function termsOf({ office }, tx, entries, lacks) {
  const rows = await tx.query(`select * from (${sumByEmployee(entries)}) amounts`);
  return rows.flatMap((row) => {
    const person = office.staff.find(({ id, formerIds }) => [id, ...formerIds].includes(row.employee_id));
    return GTNS.flatMap((gtn) => (row[`cents_${gtn}`] ? lacks(person, gtn, row[`cents_${gtn}`]) : []));
  });
}

const yearSentFor = ({ what }) => /\d{4}/.exec(what)[0];

export function openItemsOf({ store }) {
  return atOneInstant(store.db, 'read', async (tx) => findOpenItems(await viewLedger(tx, 'except-65')));
}

export async function expectEveryCentAccountedFor(campus, step) {
  const { store, office, vendors } = campus;
  const lacking = [];
  const underFormerSsn = [];
  await atOneInstant(store.db, 'read', async (tx) => {
    const books = await viewLedger(tx, 'except-65');
    const owed =
      ({ checkDate }) =>
      (person, gtn, cents) => [[accountKey(person.ssn, yearOf(checkDate), gtn), cents]];
    for (const { cycle, entries } of pendingEntries(books))
      lacking.push(...(await termsOf(campus, tx, entries, owed(cycle))));
    for (const { item, found } of await findOpenItems(books)) {
      const [cycle] = found.cycles;
      const inYearSent = (person, gtn, cents) => [[accountKey(person.ssn, yearSentFor(item), gtn), cents]];
      const moved = (person, gtn, cents) => [
        ...owed(cycle)(person, gtn, cents),
        ...inYearSent(person, gtn, -cents),
      ];
      if (item.kind === 'former-ssn')
        underFormerSsn.push(...(await termsOf(campus, tx, found.entries, inYearSent)));
      else
        lacking.push(
          ...(await termsOf(campus, tx, found.entries, item.kind === 'other-year' ? moved : owed(cycle))),
        );
    }
  });

  const currentSsn = new Map(
    office.staff.flatMap(({ ssn, formerSsns }) => formerSsns.map((former) => [former, ssn])),
  );
  const held = Object.entries(vendors.accounts());
  const byPerson = ([account, cents]) => [
    (currentSsn.get(account.slice(0, 9)) ?? account.slice(0, 9)) + account.slice(9),
    cents,
  ];
  expect(
    sumByKey(held.filter(([account]) => currentSsn.has(account.slice(0, 9))).map(byPerson)),
    step,
  ).toEqual(sumByKey(underFormerSsn));
  expect(sumByKey([...held.map(byPerson), ...lacking]), step).toEqual(office.accounts());
}

/**
 * Listing money is not enough. After a run, its plan year's accounts equal payroll, except those of people for whom
 * something was left undone on purpose. A person stays excused only until their accounts are right.
 */
export function expectNothingLeftBehind({ office, vendors }, { id, reportingYear }, excused) {
  const personOf = new Map(
    office.staff.flatMap((person) => [person.ssn, ...person.formerSsns].map((ssn) => [ssn, person])),
  );
  const terms = (accounts, sign) =>
    Object.entries(accounts).map(([key, cents]) => [
      personOf.get(key.slice(0, 9)).ssn + key.slice(9),
      sign * cents,
    ]);
  const wrong = Object.keys(sumByKey([...terms(office.accounts(), 1), ...terms(vendors.accounts(), -1)]));
  const unexcused = wrong.filter(
    (key) => key.includes(`/${reportingYear}/`) && !excused.has(personOf.get(key.slice(0, 9))),
  );
  expect(unexcused, `left behind by ${id}`).toEqual([]);
  for (const person of excused) if (!wrong.some((key) => key.startsWith(person.ssn))) excused.delete(person);
}

/** A person has the vendor put an item right, and then settles it. */
export async function settleWithVendor(campus, { item, found }) {
  const { store, office, vendors } = campus;
  const year = yearOf(found.cycles[0].checkDate);
  if (item.kind === 'former-ssn') {
    const person = office.staff.find(({ id, formerIds }) => [id, ...formerIds].includes(item.subject));
    // The item does not show the SSN. The vendor knows which account holds that much.
    const [{ ssn }] = await store.db.query(found.entries.replace(/^select .*? from/, 'select ssn from'));
    for (const gtn of GTNS) {
      vendors.adjust(accountKey(ssn, yearSentFor(item), gtn), -item.centsByGtn[gtn]);
      vendors.adjust(accountKey(person.ssn, yearSentFor(item), gtn), item.centsByGtn[gtn]);
    }
  } else if (item.kind === 'other-year') {
    for (const row of await store.db.query(found.entries.replace(/^select .*? from/, 'select * from'))) {
      for (const gtn of GTNS) {
        vendors.adjust(accountKey(row.ssn, yearSentFor(item), gtn), -row[`cents_${gtn}`]);
        vendors.adjust(accountKey(row.ssn, year, gtn), +row[`cents_${gtn}`]);
      }
    }
  } else {
    const lacks = (person, gtn, cents) => [[accountKey(person.ssn, year, gtn), cents]];
    for (const [account, cents] of await termsOf(campus, store.db, found.entries, lacks))
      vendors.adjust(account, cents);
  }
  expect(await request(store.db, 'settle', { ...WHO, item: item.id })).toMatchObject({ accepted: true });
}
