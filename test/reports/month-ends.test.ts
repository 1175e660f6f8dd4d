import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { yearReport } from '../../client/commands/year-report.js';
import { test } from '../support/fixtures.js';
import { adjustCycle } from '../support/requests.js';
import { livingCampus } from '../support/simulation/living-campus.js';
import { universityTraits } from '../support/simulation/payroll-office.js';

test("the month ends are payroll's deductions by check date, less the delivered files by run date", async ({
  store,
  folder,
}) => {
  const campus = livingCampus(store, 3, 25, universityTraits(3));
  const { office, vendors } = campus;
  const year = office.firstYear;
  const ofYear = (accounts) => Object.entries(accounts).filter(([key]) => key.includes(`/${year}/`));
  const sent = [];
  for (let at = 0; at < 7; at++) {
    const { period, cycles } = campus.next();
    // A later correction restates the month of its check, and goes with a later file.
    const corrected =
      at === 5 && office.correct(office.computed.filter(({ checkDate }) => checkDate.startsWith(year))[1]);
    await campus.load(corrected ? [...cycles, corrected] : cycles);
    if (corrected) await adjustCycle(store.db, { cycle: corrected });
    const before = ofYear(vendors.accounts());
    await campus.run(period, { policy: 'never' });
    const month = period.runDate.slice(0, 7);
    for (const [accounts, sign] of [
      [ofYear(vendors.accounts()), 1],
      [before, -1],
    ])
      sent.push(...accounts.map(([key, cents]) => ({ month, gtn: key.slice(-3), cents: sign * cents })));
  }
  await campus.load(campus.next().cycles);
  const deducted = office.computed
    .filter(({ checkDate }) => checkDate.startsWith(year))
    .flatMap(({ checkDate, rows }) =>
      rows.map(({ gtn, cents }) => ({ month: checkDate.slice(0, 7), gtn, cents })),
    );

  await yearReport({ DATABASE_URL: store.url }, String(year), { out: folder });
  const [header, ...rows] = readFileSync(`${folder}/month-ends.csv`, 'utf8').trim().split('\n');
  expect(header).toBe('month,vendor,plan,opening,deducted,sent,closing');
  const GTN = {
    'SHPS,health': '338',
    'SHPS,dependent care': '335',
    'CONEXIS,health': '226',
    'CONEXIS,dependent care': '227',
  };
  const total = (all, gtn, isIn) =>
    all.reduce((sum, one) => sum + (one.gtn === gtn && isIn(one.month) ? one.cents : 0), 0);
  const expected = rows.map((row) => {
    const [month, vendor, plan] = row.split(',');
    const gtn = GTN[`${vendor},${plan}`];
    const unsent = (isIn) => total(deducted, gtn, isIn) - total(sent, gtn, isIn);
    const cents = [
      unsent((its) => its < month),
      total(deducted, gtn, (its) => its === month),
      total(sent, gtn, (its) => its === month),
      unsent((its) => its <= month),
    ];
    return [month, vendor, plan, ...cents.map((amount) => (amount / 100).toFixed(2))].join();
  });
  expect(rows).toEqual(expected);
  expect(new Set(rows.map((row) => row.slice(0, 7)))).toEqual(
    new Set([...deducted, ...sent].map(({ month }) => month)),
  );
  expect(rows.filter((row) => !row.endsWith(',0.00')).length).toBeGreaterThan(2);
});
