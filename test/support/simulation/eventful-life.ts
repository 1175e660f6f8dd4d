// A campus whose people slip. After every step, every cent must be accounted for.
import { expect } from 'vitest';
import { purge } from '../../../database/ledger/corrections/purge.js';
import { voidPeriod } from '../../../database/ledger/corrections/void.js';
import { listCycles } from '../../../database/ledger/cycles/cycles.js';
import { reconcile } from '../../../database/reports/reconcile.js';
import { withLedgerLock } from '../../../database/transactions.js';
import { cycleName, sameCycle } from '../../../payroll/cycles.js';
import { yearOf } from '../../../payroll/dates.js';
import { InputError } from '../../../payroll/errors.js';
import { fileName, PROGRAMS } from '../../../payroll/plans.js';
import { adjustCycle, requestReplacement } from '../requests.js';
import { expectEveryCentAccountedFor, openItemsOf, settleWithVendor } from './audit.js';
import { WHO } from './living-campus.js';
import { FIRST_YEAR } from './payroll-office.js';

/** The step does not apply at this point, so it is not counted. */
const NOT_NOW = Symbol('not now');

function happenings(campus) {
  const { store, office, vendors } = campus;
  const { random } = office;
  const sealed = [];
  const purged = new Set();
  const inPayroll = () => office.computed.filter((cycle) => !purged.has(cycle) && cycle.rows.length > 0);
  const recentCycle = () => random.pick(inPayroll().slice(-6));
  const act = (work) => withLedgerLock(store.db, work);
  const unlessRefused = (error) => {
    expect(error).toBeInstanceOf(InputError);
  };

  /** Runs a period as an operator would: holding back those without an SSN, and approving what is true. */
  async function finish(period) {
    const options = { holdBack: office.staff.filter(({ ssnIsMissing }) => ssnIsMissing).map(({ id }) => id) };
    const first = await campus.run(period, options);
    if (first.ticket) expect((await campus.approveAndRun(period, first, options)).findings).toEqual([]);
  }

  /** Payroll gives today's IDs to the cycles that are open, and to this many of the latest. An old ID would stop the run. */
  async function loadOpenCyclesAnd(others) {
    const open = await store.indicators();
    await campus.load(
      inPayroll().filter((cycle, at, list) => open[cycleName(cycle)] === 'N' || at >= list.length - others),
    );
  }

  const someone = () => random.pick(office.staff.filter(({ ssnIsMissing }) => !ssnIsMissing));

  /** The latest period, if payroll still has its cycles and nobody has arranged anything with the vendors since. */
  const latest = () => (sealed.at(-1)?.canBeTakenBack ? sealed.at(-1) : undefined);

  const all = {
    async period() {
      const { period, cycles } = campus.next();
      await campus.load(cycles);
      await finish(period);
      sealed.push({ ...period, revision: 1, canBeTakenBack: true });
    },
    async 'period after a slip'() {
      const { period, cycles } = campus.next();
      const paid = cycles.filter(
        ({ rows, checkDate }) => rows.length > 40 && yearOf(checkDate) === period.reportingYear,
      );
      const spoil = random.pick([
        (rows) => [...rows, ...rows],
        (rows) => rows.slice(0, rows.length >> 1),
        (rows) => rows.map((row) => ({ ...row, cents: row.cents * 100 })),
      ]);
      if (paid.length > 0 && sealed.length > 4) {
        await campus.load(paid.map((cycle) => ({ ...cycle, rows: spoil(cycle.rows) })));
        expect(
          (
            await campus.run(period, {
              holdBack: office.staff.filter(({ ssnIsMissing }) => ssnIsMissing).map(({ id }) => id),
            })
          ).codes,
        ).toContain('FSA-404');
      }
      await campus.load(cycles);
      await finish(period);
      sealed.push({ ...period, revision: 1, canBeTakenBack: true });
    },
    correction: () => campus.load([office.correct(recentCycle())]),
    async 'correction, reprocessed'() {
      const cycle = office.correct(recentCycle());
      await campus.load([cycle]);
      await adjustCycle(store.db, { ...WHO, cycle });
    },
    'SSN corrected': () => (office.correctSsn(someone()), campus.load()),
    async 'ID changed'() {
      const person = someone();
      office.changeId(person);
      await loadOpenCyclesAnd(4);
    },
    'SSN lost': () => ((someone().ssnIsMissing = true), campus.load()),
    'SSNs found': () => (office.staff.forEach((person) => (person.ssnIsMissing = false)), campus.load()),
    async 'check date moved to the next year'() {
      const cycle = inPayroll().findLast(({ checkDate }) => checkDate.slice(5) > '12-20');
      if (!cycle) return NOT_NOW;
      cycle.checkDate = `${yearOf(cycle.checkDate) + 1}-01-0${random.between(3, 5)}`;
      await campus.load([cycle]);
    },
    async 'files rejected'() {
      const period = latest();
      if (!period) return NOT_NOW;
      const only = random.pick([undefined, ...PROGRAMS]);
      for (const program of only ? [only] : PROGRAMS) vendors.discard(fileName(program, period));
      const request = {
        ...WHO,
        period: period.id,
        revision: period.revision++,
        only,
        addCycles: random.chance(0.3),
      };
      expect((await requestReplacement(store.db, request)).accepted).toBe(true);
      await finish(period);
    },
    async 'period voided'() {
      const period = latest();
      if (!period) return NOT_NOW;
      for (const program of PROGRAMS) vendors.discard(fileName(program, period));
      await act((tx) => voidPeriod(tx, period.id, period.revision, 'except-65'));
      period.canBeTakenBack = false;
      await loadOpenCyclesAnd(0);
    },
    async purge() {
      const before = inPayroll().at(-10)?.checkDate;
      if (!before) return NOT_NOW;
      const done = await act((tx) => purge(tx, { before }, 'except-65')).catch(unlessRefused);
      for (const cycle of office.computed)
        if (done?.cycles?.some((other) => sameCycle(other, cycle))) purged.add(cycle);
      if (done?.cycles && sealed.at(-1)) sealed.at(-1).canBeTakenBack = false;
    },
    async 'purge by SQL'() {
      const sent = (await listCycles(store.db)).filter(
        ({ bookings, present }) => present && bookings.length > 0,
      );
      const cycle = inPayroll()
        .slice(0, -8)
        .find((other) => sent.some((known) => sameCycle(known, other)));
      if (!cycle) return NOT_NOW;
      for (const table of ['ppppir', 'pppdrc'])
        await store.db.query(
          `delete from pps.${table} where (pay_cycle_end_date, pay_cycle_code) = ($1, $2)`,
          [cycle.endDate, cycle.code],
        );
      purged.add(cycle);
      sealed.at(-1).canBeTakenBack = false;
    },
    async settlement() {
      const listed = random.pick(await openItemsOf(campus));
      if (!listed) return NOT_NOW;
      await settleWithVendor(campus, listed);
      sealed.at(-1).canBeTakenBack = false;
    },
  };
  return all;
}

/** Lives through the campus's periods, with about `between` steps between two. Returns how often each step was taken. */
export async function liveEventfully(campus, between) {
  const all = happenings(campus);
  const [period, slip, ...others] = Object.keys(all);
  const { random } = campus.office;
  const tally = {};
  async function take(step) {
    if ((await all[step]()) === NOT_NOW) return;
    await expectEveryCentAccountedFor(campus, `${step}, before ${campus.periods[0]?.id}`);
    tally[step] = (tally[step] ?? 0) + 1;
  }

  await take(period);
  while (campus.periods.length > 0) {
    await take(random.chance(0.2) ? slip : period);
    for (let steps = random.between(0, 2 * between); steps > 0; steps--)
      await take(random.pick([...others, 'settlement']));
  }

  // What was said to be on its way really goes, and what was listed is all that is left.
  await take('SSNs found');
  await campus.run(
    { id: `${FIRST_YEAR + 2}-01-S1`, runDate: `${FIRST_YEAR + 2}-01-16` },
    { policy: 'never' },
  );
  for (let [listed] = await openItemsOf(campus); listed; [listed] = await openItemsOf(campus))
    await settleWithVendor(campus, listed);
  campus.expectAccountsEqualPayroll();
  expect(await reconcile(campus.store.db, 'except-65')).toMatchObject({
    balanced: true,
    openItems: [],
    pending: [],
  });
  return tally;
}
