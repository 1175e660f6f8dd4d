// npm run test:simulation
import { expect } from 'vitest';
import { reconcile } from '../../database/reports/reconcile.js';
import { parsePeriod } from '../../payroll/periods.js';
import { fileName, gtnsOf, PROGRAMS } from '../../payroll/plans.js';
import { test } from '../support/fixtures.js';
import { livingCampus } from '../support/simulation/living-campus.js';
import { FIRST_YEAR } from '../support/simulation/payroll-office.js';
import { accountKey, sumByKey } from '../support/simulation/vendors.js';

/** The elections of a plan year, by account, of the people whom a file has. */
const electionsOf = ({ staff }, year, gtns, isInFile) =>
  sumByKey(
    staff.flatMap(({ ssn, elections }) =>
      isInFile(ssn) ? gtns.map((gtn) => [accountKey(ssn, year, gtn), elections[year]?.[gtn] ?? 0]) : [],
    ),
  );

test.concurrent.for(Array.from({ length: 20 }, (_, at) => at + 1))(
  'campus %i lives two years with no period held, the right elections each December, and no open item',
  async (seed, { store }) => {
    const campus = livingCampus(store, seed, 110 + 5 * seed);
    for (const year of [FIRST_YEAR, FIRST_YEAR + 1]) {
      await campus.liveUntil(`${year + 1}-01-S1`);
      campus.expectAccountsEqualPayroll();
      expect((await reconcile(store.db, 'except-65')).openItems).toEqual([]);
      for (const period of ['S1', 'S3', 'S2'].map((half) => parsePeriod(`${year}-12-${half}`))) {
        for (const program of PROGRAMS) {
          const { elections, ssns } = campus.vendors.contentOf(fileName(program, period));
          const expected = electionsOf(
            campus.office,
            period.reportingYear,
            gtnsOf(program),
            (ssn) => period.id.endsWith('S3') || ssns.has(ssn),
          );
          expect(elections, fileName(program, period)).toEqual(expected);
        }
      }
    }
  },
);
