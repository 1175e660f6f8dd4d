// A payroll office, the product's steps on a real database, and the vendors. Temporal and the drop are left out, so
// that years pass in seconds.
import { expect } from 'vitest';
import { approveHold, reviewDraft } from '../../../database/ledger/sealing/approvals.js';
import { seal } from '../../../database/ledger/sealing/seal.js';
import { filesOf } from '../../../database/ledger/sealing/vendor-files.js';
import { recordDelivered } from '../../../database/outbox/uploads.js';
import { yearOf } from '../../../payroll/dates.js';
import { adjustCycle } from '../requests.js';
import { scheduledPeriods } from './pay-calendar.js';
import { FIRST_YEAR, payrollOffice } from './payroll-office.js';
import { createVendors } from './vendors.js';

export const WHO = { requestedBy: 'test', reason: 'simulated' };

export function livingCampus(store, seed = 1, size = 130) {
  const office = payrollOffice(seed, size);
  const vendors = createVendors();
  const periods = scheduledPeriods(FIRST_YEAR, FIRST_YEAR + 1);

  const campus = {
    store,
    office,
    vendors,
    periods,
    load: (cycles) => store.load(office.exportOf(cycles)),

    /** Builds a period and reviews it. Unless it is held, seals it and hands the vendors the new files. */
    async run({ id, runDate }, options = {}) {
      const draft = await store.build(id, { runDate, ...options });
      const held = await reviewDraft(store.db, draft, options.policy ?? 'unusual');
      if (held) return { ...held, codes: [...new Set(held.findings.map(({ code }) => code))] };
      expect(await seal(store.db, draft)).toBe(true);
      for (const file of await filesOf(store.db, draft)) {
        if (file.state !== 'pending') continue;
        vendors.receive({ name: file.name, bytes: await store.contentOf(file) });
        await recordDelivered(store.db, file);
      }
      return { findings: [], codes: [], report: await store.report(draft) };
    },

    async approveAndRun(period, { ticket }, options) {
      expect(
        (await approveHold(store.db, { ...WHO, period: period.id, ticket, workflowId: 'test' })).accepted,
      ).toBe(true);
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
