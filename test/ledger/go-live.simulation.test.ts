// A mainframe hands over at every period of a year. The operator does only what the findings say.
import path from 'node:path';
import { expect } from 'vitest';
import { initCycles } from '../../client/commands/init-cycles.js';
import { folderWith } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { livingCampus } from '../support/simulation/living-campus.js';
import { createMainframe } from '../support/simulation/mainframe.js';
import { universityTraits } from '../support/simulation/payroll-office.js';

const WAYS = [
  'by table',
  'by table with its last period',
  'by date',
  'by table, and it runs once more',
  'by date, and it runs once more',
];

test.concurrent.for(WAYS.flatMap((way) => Array.from({ length: 25 }, (_, at) => [way, at + 1])))(
  '%s, after %i periods',
  async ([way, periods], { store, folder }) => {
    // PPP465 registers every cycle, with deductions or without.
    const campus = livingCampus(
      store,
      periods,
      12,
      universityTraits(periods, { firstYear: 2025, exportsHolidays: true }),
    );
    let beforeOpenEnrollment;
    const next = campus.next.bind(campus);
    campus.next = () => {
      if (campus.periods[0].id === '2025-12-S1') beforeOpenEnrollment = campus.office.exportOf();
      return next();
    };
    const mainframe = createMainframe(campus);
    const env = { DATABASE_URL: store.url };
    const byTable = (lastPeriod) =>
      initCycles(env, {
        from: path.join(folderWith(folder, { table: mainframe.export() }), 'table'),
        update: true,
        lastPeriod,
      });

    await campus.load(Array.from({ length: periods }, mainframe.run).flat());
    if (way.startsWith('by table'))
      await byTable(way.endsWith('last period') ? mainframe.lastPeriod() : undefined);
    else
      await initCycles(env, {
        before: campus.periods.find(({ id }) => !id.endsWith('S3')).from,
        update: true,
      });
    if (way.endsWith('once more')) await campus.load(mainframe.run());

    for (let runs = 0; runs < 2 || /-12-|-01-S1/.test(campus.periods[0].id); runs++) {
      const { period, cycles } = campus.next();
      await campus.load(cycles);
      let { codes } = await campus.run(period);
      if (codes.includes('FSA-415')) {
        await store.load({ pppdbl: beforeOpenEnrollment.pppdbl, pppbrs: beforeOpenEnrollment.pppbrs });
        ({ codes } = await campus.run(period));
      }
      if (codes.length > 0 && !/^by table( with|$)/.test(way)) {
        expect(['FSA-416', 'FSA-417'], period.id).toEqual(expect.arrayContaining(codes));
        await byTable(mainframe.lastPeriod());
        ({ codes } = await campus.run(period));
      }
      expect(codes, period.id).toEqual([]);
    }
    campus.expectAccountsEqualPayroll();
  },
);
