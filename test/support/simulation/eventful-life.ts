// A campus whose people slip. After every step, every cent must be accounted for.
import { expect } from 'vitest';

import { listCycles } from '../../../ledger/cycles/stored-cycles.js';
import { liveRevision } from '../../../ledger/sealing/revisions.js';
import { reconcile } from '../../../reports/reconcile.js';
import { cycleName, sameCycle } from '../../../payroll/cycles.js';
import { yearOf } from '../../../payroll/dates.js';
import { fileName, PROGRAMS } from '../../../payroll/plans.js';
import { request } from '../requests.js';
import {
  expectEveryCentAccountedFor,
  expectNothingLeftBehind,
  openItemsOf,
  settleWithVendor,
} from './audit.js';
import { WHO } from './living-campus.js';
import { createMainframe } from './mainframe.js';
import { expectBooksAreTrue } from './outside-books.js';
import { keepBackups } from './restores.js';

/** The step does not apply at this point, so it is not counted. */
const NOT_NOW = Symbol('not now');

function happenings(campus, backups, excused) {
  const { store, office, vendors } = campus;
  const { random } = office;
  const sealed = [];
  const purged = new Set();
  const inPayroll = () => office.computed.filter((cycle) => !purged.has(cycle) && cycle.rows.length > 0);
  const recentCycle = () => random.pick(inPayroll().slice(-6));
  const mainframe = createMainframe(campus);
  const ask = (name, asked) => request(store.db, name, { ...WHO, ...asked });
  /** Makes a request, and returns the way to make it again. */
  async function repeatable(name, asked) {
    expect(await ask(name, asked)).toMatchObject({ accepted: true });
    return () => ask(name, asked);
  }
  const excuse = (cycle) => (cycle.rows.forEach(({ person }) => excused.add(person)), cycle);
  const discard = (name) => (vendors.discard(name), campus.copies.delete(name));

  /** Runs a period as an operator would: holding back those without an SSN, and approving what is true. */
  async function finish(period) {
    const options = { holdBack: office.staff.filter(({ ssnIsMissing }) => ssnIsMissing).map(({ id }) => id) };
    const first = await campus.run(period, options);
    // Nothing here is a reason to doubt the balances, or who sent a cycle. But a voided period has left no file, so a
    // restore without the witness forgets that it ran.
    const wasVoided = (id) =>
      sealed.some((other) => other.id === id && !campus.copies.has(fileName(PROGRAMS[0], other)));
    const doubts = first.findings.filter(
      ({ code, detail }) =>
        code === 'FSA-413' || (code === 'FSA-416' && !detail.match(/\d{4}-\d\d-S\d/g).every(wasVoided)),
    );
    expect(doubts).toEqual([]);
    if (first.ticket) expect((await campus.approveAndRun(period, first, options)).findings).toEqual([]);
    for (const person of office.staff) if (person.ssnIsMissing) excused.add(person);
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
      expectNothingLeftBehind(campus, period, excused);
      sealed.push({ ...period, canBeTakenBack: true });
    },
    async 'period after a slip'() {
      const { period, cycles } = campus.next();
      const paid = cycles.filter(
        ({ rows, checkDate }) => rows.length > 40 && yearOf(checkDate) === period.reportingYear,
      );
      const spoil = random.pick([
        (rows) => rows.map((row) => ({ ...row, cents: row.cents * 2 })),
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
        ).toContainEqual(expect.stringMatching(/^FSA-(404|413)$/));
      }
      await campus.load(cycles);
      await finish(period);
      sealed.push({ ...period, canBeTakenBack: true });
    },
    async correction() {
      const cycle = recentCycle();
      const before = cycle.rows.map(({ cents }) => cents);
      await campus.load([office.correct(cycle)]);
      excuse({ rows: cycle.rows.filter(({ cents }, at) => cents !== before[at]) });
    },
    async 'correction, reprocessed'() {
      const cycle = office.correct(recentCycle());
      await campus.load([cycle]);
      return repeatable('reprocess', { cycle });
    },
    async 'SSN corrected'() {
      office.correctSsn(someone());
      await campus.load();
    },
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
      await campus.load([excuse(cycle)]);
    },
    async 'files rejected'() {
      const period = latest();
      if (!period) return NOT_NOW;
      const only = random.pick([undefined, ...PROGRAMS]);
      for (const program of only ? [only] : PROGRAMS) discard(fileName(program, period));
      const { revision } = await liveRevision(store.db, period.id);
      await repeatable('replace', { period: period.id, revision, only, addCycles: random.chance(0.3) });
      await finish(period);
    },
    async 'period voided'() {
      const period = latest();
      if (!period) return NOT_NOW;
      for (const program of PROGRAMS) discard(fileName(program, period));
      async function voidIt() {
        const live = await liveRevision(store.db, period.id);
        return live && ask('void', { period: period.id, revision: live.revision });
      }
      expect(await voidIt()).toMatchObject({ accepted: true });
      period.canBeTakenBack = false;
      await loadOpenCyclesAnd(0);
      return voidIt;
    },
    async purge() {
      const before = inPayroll().at(-10)?.checkDate;
      if (!before) return NOT_NOW;
      const { plan: done } = await ask('purge', { before });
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
      if (sealed.at(-1)) sealed.at(-1).canBeTakenBack = false;
      const { kind, subject, cents } = listed.item;
      return async () => {
        const again = (await openItemsOf(campus)).find(
          ({ item }) => item.kind === kind && item.subject === subject && item.cents === cents,
        );
        if (again) await ask('settle', { item: again.item.id });
      };
    },
    async 'mistaken cycle purged'() {
      const last = office.computed.at(-1);
      const { person, gtn } = recentCycle().rows[0];
      const right = { code: 'XX', endDate: last.endDate, checkDate: last.checkDate, beginDate: '', rows: [] };
      if (last.code === 'XX' || office.computed.some((cycle) => sameCycle(cycle, right))) return NOT_NOW;
      await campus.load([{ ...right, rows: [{ person, gtn, cents: 77_777 }] }]);
      if (random.chance(0.5)) await backups?.backUp();
      const again = await repeatable('purge', { cycle: right });
      backups?.withdraw(right);
      await backups?.note(again);
      if (random.chance(0.5)) return undefined;
      office.computed.push({ ...right, rows: [{ person, gtn, cents: 700 }] });
      await campus.load(office.computed.slice(-1));
    },
    async 'mainframe covers a period'() {
      const hasNoSsn = office.staff.some(({ ssnIsMissing }) => ssnIsMissing);
      if (hasNoSsn || campus.periods.length < 2 || /-12-/.test(campus.periods[0].id) || random.chance(0.6))
        return NOT_NOW;
      await campus.load(mainframe.run());
      sealed.at(-1).canBeTakenBack = false;
      return repeatable('cutOver', { table: mainframe.rows() });
    },
    backup: () => backups?.backUp() ?? NOT_NOW,
    restore: () => (backups?.canRestore() ? backups.restore(true) : NOT_NOW),
    'restore without the witness': () => (backups?.canRestore() ? backups.restore(false) : NOT_NOW),
  };
  return all;
}

/** Lives through the campus's periods, with about `between` steps between two. Returns how often each step was taken. */
export async function liveEventfully(campus, between) {
  const backups = campus.office.traits.holidayRule && (await keepBackups(campus));
  const all = happenings(campus, backups, new Set());
  const [period, slip, ...others] = Object.keys(all);
  const { random } = campus.office;
  const tally = Object.fromEntries(Object.keys(all).map((step) => [step, 0]));
  async function take(step) {
    const result = await all[step]();
    if (result === NOT_NOW) return;
    await backups?.note(typeof result === 'function' ? result : undefined);
    await expectEveryCentAccountedFor(campus, `${step}, before ${campus.periods[0]?.id}`);
    await expectBooksAreTrue(campus, `${step}, before ${campus.periods[0]?.id}`);
    tally[step]++;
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
    { id: `${campus.office.firstYear + 2}-01-S1`, runDate: `${campus.office.firstYear + 2}-01-16` },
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
