// The vendors reject records at random, and tell nobody. The operator has only their statements.
import path from 'node:path';
import { expect } from 'vitest';
import { reconcileStatement } from '../../client/commands/reconcile-statement.js';
import { reconcile } from '../../client/commands/reconcile.js';
import { folderWith } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { livingCampus } from '../support/simulation/living-campus.js';
import { universityTraits } from '../support/simulation/payroll-office.js';
import { actOnStatement } from '../support/statements.js';

test.concurrent.for([1, 2, 3])(
  'campus %i ends each year with every account right',
  async (seed, { store, folder }) => {
    const campus = livingCampus(store, seed, 30, universityTraits(seed));
    const { vendors, office } = campus;
    const env = { DATABASE_URL: store.url };
    const ofYear = (accounts, year) =>
      Object.entries(accounts)
        .filter(([key]) => key.includes(`/${year}/`))
        .toSorted(([a], [b]) => a.localeCompare(b));
    let rejections = 0;

    async function followStatements(through, year) {
      for (const vendor of ['shps', 'conexis']) {
        const csv = vendors.statement(vendor, year);
        // A vendor that has no accounts sends none.
        if (!/\d/.test(csv)) continue;
        const statement = path.join(folderWith(folder, { csv }), 'csv');
        await actOnStatement(
          store,
          async () => (await reconcileStatement(env, { vendor, through, statement })).json,
        );
      }
    }

    for (const year of [office.firstYear, office.firstYear + 1]) {
      let period;
      do {
        const next = campus.next();
        ({ period } = next);
        await campus.load(next.cycles);
        await campus.run(period, { policy: 'never' });
        for (const name of ['SHPS466', 'FSA467'].map((prefix) => `${prefix}.${period.fileSuffix}`)) {
          const ssns = vendors.paidBy(name).filter(() => office.random.chance(0.02));
          rejections += ssns.length;
          vendors.reject(name, ssns);
        }
        if (/-(03|06|09|12)-S2/.test(period.id)) await followStatements(period.id, year);
      } while (period.id !== `${year}-12-S2`);

      // What the last quarter's statements found has no scheduled run left.
      const [item] = (await reconcile(env)).json.openItems;
      if (item) {
        const { start } = item.endWith[0];
        const { period: following = { id: start.period, runDate: `${year + 1}-01-16` }, cycles = [] } =
          campus.periods.length > 0 ? campus.next() : {};
        if (cycles.length > 0) await campus.load(cycles);
        await campus.run(following, { policy: 'never', year: start.year });
      }
      expect(ofYear(vendors.accounts(), year)).toEqual(ofYear(office.accounts(), year));
    }
    expect(rejections).toBeGreaterThan(20);
  },
);
