// npm run test:accounts is the long form of this.
import { expect } from 'vitest';
import { fileName } from '../../../payroll/plans.js';
import { test } from '../../support/fixtures.js';
import { request } from '../../support/requests.js';
import { openItemsOf } from '../../support/simulation/audit.js';
import { liveEventfully } from '../../support/simulation/eventful-life.js';
import { livingCampus, WHO } from '../../support/simulation/living-campus.js';
import { universityTraits } from '../../support/simulation/payroll-office.js';
import { keepBackups } from '../../support/simulation/restores.js';

test.concurrent.for([1, 2, 3])(
  'campus %i is restored at random, and every cent stays accounted for',
  async (seed, { store }) => {
    const campus = livingCampus(store, seed, 105, universityTraits(seed));
    campus.periods.length = 16;
    const tally = await liveEventfully(campus, 5);
    expect((tally.restore ?? 0) + (tally['restore without the witness'] ?? 0)).toBeGreaterThan(2);
  },
);

test.concurrent("a hold-back survives the recovery of the other vendor's replacement", async ({ store }) => {
  const campus = livingCampus(store, 1, 30, universityTraits(1));
  const backups = await keepBackups(campus);
  const { period, cycles } = campus.next();
  const rows = cycles
    .filter(({ checkDate }) => checkDate.startsWith(period.reportingYear))
    .flatMap((cycle) => cycle.rows);
  const { person } = rows[0];
  const colleague = rows.find((row) => row.person !== person).person;
  // With both at SHPS, nothing in the CONEXIS file shows that one was held back.
  for (const row of rows) if ([person, colleague].includes(row.person)) row.gtn = '338';
  const options = { holdBack: [person.id], policy: 'never' };
  await campus.load(cycles);
  await campus.run(period, options);
  await backups.note();
  campus.vendors.discard(fileName('ppp467', period));
  await request(store.db, 'replace', { ...WHO, period: period.id, revision: 1, only: 'ppp467' });
  await campus.run({ ...period, runDate: period.runDate.replace(/\d\d$/, '20') }, options);
  await backups.note();

  await backups.restore(false);
  const theirs = (await openItemsOf(campus)).filter(({ item }) => item.employeeIds.includes(person.id));
  expect([...new Set(theirs.map(({ item }) => item.kind))]).toEqual(['held-back']);
});

test.concurrent(
  "a correction that one vendor's replacement carried still goes to the other",
  async ({ store }) => {
    const campus = livingCampus(store, 1, 30, universityTraits(1));
    async function runNext() {
      const { period, cycles } = campus.next();
      await campus.load(cycles);
      await campus.run(period, { policy: 'never' });
      return { period, cycles };
    }
    await runNext();
    const { cycles } = await runNext();
    await runNext();
    const backups = await keepBackups(campus);
    const { period } = await runNext();
    await backups.note();

    const cycle = cycles.findLast(({ code }) => code === 'MO');
    const [atShps, atConexis] = cycle.rows.filter(({ gtn }) => gtn === '226');
    cycle.rows.push({ ...atShps, gtn: '338', cents: 310 });
    atConexis.cents += 770;
    await campus.load([cycle]);
    const reprocess = () => request(store.db, 'reprocess', { ...WHO, cycle });
    await reprocess();
    await backups.note(reprocess);
    campus.vendors.discard(fileName('ppp466', period));
    await request(store.db, 'replace', {
      ...WHO,
      period: period.id,
      revision: 1,
      only: 'ppp466',
      addCycles: true,
    });
    await campus.run(period, { policy: 'never' });
    await backups.note();

    await backups.restore(false);
    await runNext();
    campus.expectAccountsEqualPayroll();
    expect(await openItemsOf(campus)).toEqual([]);
  },
);
