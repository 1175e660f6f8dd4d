// A payroll office, the product's steps on a real database, and the vendors. Temporal and the drop are left out, so
// that years pass in seconds.
import { expect } from 'vitest';
import { reviewDraft } from '../../../ledger/sealing/approvals.js';
import { seal } from '../../../ledger/sealing/seal.js';
import { filesOf } from '../../../ledger/sealing/vendor-files.js';
import { recordDelivered } from '../../../database/outbox/file-moves.js';
import { yearOf } from '../../../payroll/dates.js';
import { adjustCycle, request } from '../requests.js';
import { payrollOffice } from './payroll-office.js';
import { scheduledPeriods } from './university-calendar.js';
import { createVendors } from './vendors.js';

export const WHO = { requestedBy: 'test', reason: 'simulated' };

export function livingCampus(store, seed = 1, size = 130, traits = {}) {
  const office = payrollOffice(seed, size, traits);
  const vendors = createVendors();
  const periods = scheduledPeriods(office.firstYear, office.firstYear + 1);

  const campus = {
    store,
    office,
    vendors,
    periods,
    /** The latest copy of each file that the vendors have loaded. */
    copies: new Map(),
    load: (cycles) => store.load(office.exportOf(cycles)),

    /** Builds a period and reviews it. Unless it is held, seals it and hands the vendors the new files. */
    async run({ id, runDate }, options = {}) {
      const draft = await store.build(id, { runDate, ...options });
      const held = await reviewDraft(store.db, draft, options.policy ?? 'unusual');
      if (held) return { ...held, codes: [...new Set(held.findings.map(({ code }) => code))] };
      expect(await seal(store.db, draft)).toBe(true);
      for (const file of await filesOf(store.db, draft)) {
        if (file.state !== 'pending') continue;
        campus.copies.set(file.name, await store.contentOf(file));
        vendors.receive({ name: file.name, bytes: campus.copies.get(file.name) });
        await recordDelivered(store.db, file);
      }
      return { findings: [], codes: [], report: await store.report(draft) };
    },

    async approveAndRun(period, { ticket }, options) {
      expect((await request(store.db, 'approve', { ...WHO, period: period.id, ticket })).accepted).toBe(true);
      return campus.run(period, options);
    },

    /** The next period, with its cycles computed and not yet loaded. */
    next() {
      const period = periods.shift();
      return { period, cycles: office.liveUntil(period) };
    },

    /** Ordinary periods, up to but not including this one. None may be held. */
    async liveUntil(id) {
      while (periods.length > 0 && periods[0].id !== id) {
        const { period, cycles } = campus.next();
        // Around the turn of the year, payroll may have reset a balance before any run compares it.
        if (traits.balances && !/-(12|01)-/.test(period.id) && office.random.chance(0.1))
          office.adjustBalance();
        const corrected = office.computed.at(-3);
        const corrects =
          corrected &&
          !cycles.includes(corrected) &&
          yearOf(corrected.checkDate) === period.reportingYear &&
          office.random.chance(0.2);
        await campus.load(corrects ? [...cycles, office.correct(corrected)] : cycles);
        if (corrects) await adjustCycle(store.db, { ...WHO, cycle: corrected, sendInFull: false });
        expect((await campus.run(period)).findings, `seed ${seed}, ${period.id}`).toEqual([]);
      }
    },

    expectAccountsEqualPayroll: () => expect(vendors.accounts()).toEqual(office.accounts()),
  };
  return campus;
}
