// PPOTRRRR: the cycles that the mainframe sent become `Y`, and their amounts are booked with no file.
import type { CycleKey } from '../../../interface/types.js';
import { cycleName, payCycleOf, sameCycle } from '../../../payroll/cycles.js';
import { yearOf } from '../../../payroll/dates.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import type { CycleAsItWas } from '../../../payroll/recovery/witness.js';
import { queryOne } from '../../connection.js';
import type { Queryable } from '../../connection.js';
import { payrollOf } from '../amounts/deductions.js';
import { digestOf } from '../amounts/digest.js';
import { entriesOf, sumsOf } from '../amounts/entries.js';
import { withPayrollSsn } from '../amounts/ssns.js';
import { book, closeBooking, deleteBookings } from '../cycles/bookings.js';
import { listCycles } from '../cycles/cycles.js';
import { recordHandOver } from '../cycles/hand-over.js';
import { cyclesGivenBack, cyclesSentElsewhere, registerCycles } from '../cycles/transitions.js';
import { makeLive } from '../sealing/seal.js';
import { requireAsTheyWere } from './as-it-was.js';
import type { Corrected, Correction } from './correction.js';
import { cutOverBookings, surveyCutOver } from './cut-over-survey.js';
import type { CutOverPlan, CutOverReport, CutOverScope } from './cut-over-survey.js';

/** Returns the cycles as they were booked. */
async function carryOut(tx: Queryable, plan: CutOverPlan, rule: RecordTypeRule): Promise<CycleAsItWas[]> {
  const { toBook, toGiveBack } = plan;
  await deleteBookings(
    tx,
    toGiveBack.flatMap(cutOverBookings).map(({ id }) => id),
  );
  await cyclesGivenBack(tx, toGiveBack, rule);
  await cyclesSentElsewhere(tx, plan.notLoaded);
  const { id } = await queryOne<{ id: string }>(
    tx,
    'insert into fsa.snapshot (by_table) values ($1) returning id',
    [plan.table !== undefined],
  );
  const booked: CycleAsItWas[] = [];
  for (const cycle of toBook) {
    const year = yearOf(cycle.checkDate);
    const booking = await book(
      tx,
      id,
      cycle,
      { year, paidYear: year },
      withPayrollSsn(payrollOf(cycle, rule)),
    );
    const entries = entriesOf([booking]);
    const sums = await sumsOf(tx, entries);
    await closeBooking(tx, booking, { ...sums, indicator: 'Y', heldBack: [] });
    booked.push({ ...payCycleOf(cycle), centsByGtn: sums.centsByGtn, ...(await digestOf(tx, entries)) });
  }
  await makeLive(tx, id, rule, true);
  await recordHandOver(tx, plan, toGiveBack.length > 0);
  return booked;
}

export const cuttingOver: Correction<CutOverScope, 'cut-over', Corrected & { report: CutOverReport }> = {
  action: 'cut-over',
  subject: (scope) => ('before' in scope ? `paid before ${scope.before}` : "by the mainframe's PPPSHP"),

  async act(tx, scope, rule) {
    await registerCycles(tx);
    const { plan, report } = await surveyCutOver(tx, scope, rule);
    const { before, table, toGiveBack, notLoaded } = plan;
    const booked = await carryOut(tx, plan, rule);
    const named = (heading: string, cycles: CycleKey[]): string =>
      cycles.length > 0 ? ` ${heading}: ${cycles.map(cycleName).join(', ')}.` : '';
    return {
      report: { ...report, updated: true },
      event: { kind: 'cut-over', before, table, booked, givenBack: toGiveBack.map(payCycleOf), notLoaded },
      outcome:
        `${booked.length} of ${report.cyclesRead} cycles booked as already sent.` +
        named('Given back, to be sent', toGiveBack) +
        named('Not booked, although the mainframe may have sent them', report.unsure),
    };
  },

  async restore(tx, event, rule) {
    const { before, table, booked, givenBack = [], notLoaded = [] } = event;
    // 1.1.0 recorded only the date.
    if (!booked) return Boolean(await cuttingOver.act(tx, { before: before! }, rule));
    const toBook = await requireAsTheyWere(tx, booked, event, rule);
    const toGiveBack = (await listCycles(tx)).filter((cycle) =>
      givenBack.some((key) => sameCycle(key, cycle)),
    );
    await carryOut(tx, { before, table, toBook, toGiveBack, notLoaded }, rule);
    return true;
  },
};
