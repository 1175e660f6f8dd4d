// The books, checked from outside: against the vendors' accounts, payroll's checks and the bytes of the files.
import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { readYearBooks } from '../../../reports/year-books.js';
import { RULES } from '../payroll.js';
import { accountKey, sumByKey } from './vendors.js';

const PARTS = ['sentByUsCents', 'sentByMainframeCents', 'settledCents', 'pendingCents', 'openCents'];
const sumOf = (row, names) => names.reduce((sum, name) => sum + row[name], 0);

export async function expectBooksAreTrue({ store, office, vendors, copies }, step) {
  const years = new Set(
    [
      ...office.computed.map(({ checkDate }) => checkDate),
      ...Object.keys(vendors.accounts()).map((key) => key.slice(10)),
    ].map((text) => Number(text.slice(0, 4))),
  );
  const all = [];
  for (const year of years) all.push(await readYearBooks(store.db, year, RULES));
  const rows = (sheet) => all.flatMap(({ year, [sheet]: own }) => own.map((row) => ({ year, ...row })));

  // A person is one account, under the ID that they have now.
  const personOf = new Map(office.staff.map((person) => [person.id, person]));
  const byAccount = (name) =>
    sumByKey(
      rows('accounts').map((row) => [
        accountKey(personOf.get(row.employeeId)?.ssn ?? row.employeeId, row.year, row.gtn),
        row[name],
      ]),
    );
  const ssnNow = new Map(
    office.staff.flatMap(({ ssn, formerSsns }) => formerSsns.map((former) => [former, ssn])),
  );
  const held = Object.entries(vendors.accounts()).map(([key, cents]) => [
    (ssnNow.get(key.slice(0, 9)) ?? key.slice(0, 9)) + key.slice(9),
    cents,
  ]);
  expect(byAccount('sentCents'), step).toEqual(sumByKey(held));
  expect(byAccount('deductedCents'), step).toEqual(office.accounts());

  const checks = office.computed.flatMap(({ checkDate, rows: paid }) =>
    paid.map(({ gtn, cents }) => [`${checkDate.slice(0, 7)}/${gtn}`, cents]),
  );
  expect(sumByKey(rows('months').map((row) => [`${row.month}/${row.gtn}`, row.deductedCents])), step).toEqual(
    sumByKey(checks),
  );

  for (const name of PARTS) {
    const [ofAccounts, ...others] = ['accounts', 'months', 'totals'].map((sheet) =>
      sumByKey(rows(sheet).map((row) => [`${row.year}/${row.gtn}`, row[name]])),
    );
    expect(others, `${step}: ${name}`).toEqual([ofAccounts, ofAccounts]);
  }
  const unfooted = [...rows('accounts'), ...rows('months')].filter(
    (row) => row.deductedCents !== sumOf(row, PARTS) || row.sentCents !== sumOf(row, PARTS.slice(0, 3)),
  );
  expect(unfooted, step).toEqual([]);

  for (const { accounts, openItems, files, totals } of all) {
    const unexplained = accounts.filter(
      ({ employeeId, openCents }) =>
        openCents !== 0 &&
        !openItems.some(
          (item) =>
            item.employeeCount > item.employeeIds.length ||
            item.employeeIds.some((id) => [employeeId, ...personOf.get(employeeId).formerIds].includes(id)),
        ),
    );
    expect(unexplained, step).toEqual([]);
    for (const { name, sha256 } of files)
      expect(sha256, `${step}: ${name}`).toBe(createHash('sha256').update(copies.get(name)).digest('hex'));
    const carried = files.flatMap(({ vendor, centsByPlan }) =>
      Object.entries(centsByPlan).map(([plan, cents]) => [vendor + plan, cents]),
    );
    expect(sumByKey(totals.map((row) => [row.vendor + row.plan, row.sentByUsCents])), step).toEqual(
      sumByKey(carried),
    );
  }
}
