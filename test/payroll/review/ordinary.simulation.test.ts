// npm run test:simulation
import { expect } from 'vitest';
import { reconcile } from '../../../reports/reconcile.js';
import { parsePeriod } from '../../../payroll/periods.js';
import { fileName, gtnsOf, PROGRAMS } from '../../../payroll/plans.js';
import { test } from '../../support/fixtures.js';
import { livingCampus } from '../../support/simulation/living-campus.js';
import { universityTraits } from '../../support/simulation/payroll-office.js';
import { HOLIDAY_RULES } from '../../support/simulation/university-calendar.js';
import { accountKey, sumByKey } from '../../support/simulation/vendors.js';

/** The elections of a plan year, by account, of the people whom a file has. */
const electionsOf = ({ staff }, year, gtns, isInFile) =>
  sumByKey(
    staff.flatMap(({ ssn, elections }) =>
      isInFile(ssn) ? gtns.map((gtn) => [accountKey(ssn, year, gtn), elections[year]?.[gtn] ?? 0]) : [],
    ),
  );

test.concurrent.for(Array.from({ length: 20 }, (_, at) => at + 1))(
  'campus %i lives two years with no period held, the right elections each December, and no open item but its adjusted balances',
  async (seed, { store }) => {
    const campus = livingCampus(store, seed, 110 + 5 * seed, universityTraits(seed));
    const { firstYear, adjustments } = campus.office;
    for (const year of [firstYear, firstYear + 1]) {
      await campus.liveUntil(`${year + 1}-01-S1`);
      // January's first checks may be computed after S3, and then wait for January.
      const ofYear = (accounts) => Object.entries(accounts).filter(([key]) => key.includes(`/${year}/`));
      expect(new Map(ofYear(campus.vendors.accounts()))).toEqual(new Map(ofYear(campus.office.accounts())));
      const { openItems } = await reconcile(store.db, 'except-65');
      const adjusted = sumByKey(
        adjustments.map(({ person, year: its, cents }) => [`${person.id} ${its}`, cents]),
      );
      expect(adjusted).toEqual(
        sumByKey(openItems.map(({ subject, what, cents }) => [`${subject} ${/\d{4}/.exec(what)}`, cents])),
      );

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

test.concurrent.for([1, 2, 3, 4, 5, 6, 7, 8])(
  'without balances, campus %i has no benefits holiday held, and a missing cycle is held once its rule is known',
  async (seed, { store }) => {
    const campus = livingCampus(store, seed, 130, universityTraits(seed, { balances: false }));
    for (let at = 0; at < 40; at++) {
      const { period, cycles } = campus.next();
      // The cycle that the other rule would excuse, if it is due in this period.
      const date = HOLIDAY_RULES[campus.office.traits.holidayRule === 'PPS' ? 'UCPath' : 'PPS'];
      const left = cycles.find(
        (cycle) => cycle.staff === 'BW' && cycle[date].slice(8) >= '29' && cycle.checkDate <= period.to,
      );
      if (left && at > 25) {
        await campus.load(cycles.filter((cycle) => cycle !== left));
        expect((await campus.run(period)).codes, period.id).toContain('FSA-401');
      }
      await campus.load(cycles);
      const first = await campus.run(period);
      // With no balances, a summer or a run of catch-ups may be held. A holiday may not.
      const holidays = cycles.filter(({ rows }) => rows.length === 0).map(({ endDate }) => endDate);
      expect(
        first.findings.filter(
          ({ code, detail }) => code !== 'FSA-404' || holidays.some((date) => detail.includes(date)),
        ),
        period.id,
      ).toEqual([]);
      if (first.ticket) await campus.approveAndRun(period, first);
    }
    campus.expectAccountsEqualPayroll();
  },
);
