// How many slips in an export of deductions are caught, with payroll's balances and without. docs/review.md has the result.
import { afterAll, expect } from 'vitest';
import { reviewDraft } from '../../../ledger/sealing/approvals.js';
import { reconcile } from '../../../reports/reconcile.js';
import { test } from '../../support/fixtures.js';
import { livingCampus } from '../../support/simulation/living-campus.js';
import { universityTraits } from '../../support/simulation/payroll-office.js';
import { sumByKey } from '../../support/simulation/vendors.js';

const SLIPS = {
  'cut at 90%': (rows) => rows.slice(0, Math.floor(rows.length * 0.9)),
  'cut at 50%': (rows) => rows.slice(0, rows.length >> 1),
  'a department missing': (rows) => rows.filter(({ person }) => Number(person.id) % 11 !== 3),
  'a page twice': (rows) => [...rows, ...rows.slice(10, 22)],
  'against the wrong people': (rows) =>
    rows.map((row, at) => (at < 20 ? { ...row, cents: rows[(at + 1) % 20].cents } : row)),
  'in cents': (rows) => rows.map((row) => ({ ...row, cents: row.cents * 100 })),
  'one row missing': (rows) => rows.slice(1),
  'two amounts swapped': ([a, b, ...rest]) => [{ ...a, cents: b.cents }, { ...b, cents: a.cents }, ...rest],
};

const tally = [];
afterAll(() => console.log(Object.entries(sumByKey(tally.map((line) => [line, 1]))).toSorted()));

const byAccount = (rows, sign) => rows.map(({ person, gtn, cents }) => [`${person.id}/${gtn}`, sign * cents]);

test.concurrent.for([1, 2, 3, 4].flatMap((seed) => [true, false].map((balances) => ({ seed, balances }))))(
  'campus $seed, balances: $balances',
  async ({ seed, balances }, { store }) => {
    const campus = livingCampus(store, seed, 100 + 60 * seed, universityTraits(seed, { balances }));
    for (let at = 0; at < 28; at++) {
      const { period, cycles } = campus.next();
      await campus.load(cycles);
      const target = cycles.find(
        ({ rows, checkDate }) => rows.length > 30 && checkDate.startsWith(period.reportingYear),
      );
      // The balances say nothing of a period of another year.
      const isTestable = target && (!balances || campus.office.balanceYear === period.reportingYear);
      for (const [name, spoil] of at % 4 === 2 && isTestable ? Object.entries(SLIPS) : []) {
        const rows = spoil(target.rows);
        const moved = Object.keys(sumByKey([...byAccount(rows, 1), ...byAccount(target.rows, -1)]));
        const accounts = Object.keys(campus.office.accounts()).filter((key) =>
          key.includes(`/${period.reportingYear}/`),
        );
        const isLarge = moved.length > 3 && moved.length > accounts.length / 100;
        await campus.load([{ ...target, rows }]);
        const held = await reviewDraft(
          store.db,
          await store.build(period.id, { runDate: period.runDate }),
          'unusual',
        );
        const named = held
          ? []
          : (await reconcile(store.db, 'except-65')).openItems.flatMap((item) => item.employeeIds);
        const isNamed = moved.every((account) => named.includes(account.slice(0, 9)));
        const result = held ? 'held' : isNamed ? 'named' : 'missed';
        if (balances) expect(result, `${period.id}: ${name}`).toBe(isLarge ? 'held' : 'named');
        tally.push(`${balances ? 'with' : 'without'} balances, ${isLarge ? 'large' : 'small'}: ${result}`);
      }
      await campus.load(cycles);
      const first = await campus.run(period);
      if (balances) expect(first.findings).toEqual([]);
      else if (first.ticket) await campus.approveAndRun(period, first);
    }
    campus.expectAccountsEqualPayroll();
  },
);
