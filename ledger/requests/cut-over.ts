// PPOTRRRR: the cycles that the mainframe sent become `Y`, and their amounts are booked with no file.
import { queryOne, type Queryable } from '../../database/connection.js';
import type { CycleKey } from '../../interface/types.js';
import { cycleName, payCycleOf, sameCycle } from '../../payroll/cycles.js';
import { yearOf } from '../../payroll/dates.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { CycleAsItWas } from '../../payroll/recovery/journal-events.js';
import type { Ask } from '../../payroll/requests/forms.js';
import { firstFew } from '../../payroll/wording/forecast-words.js';
import { payrollOf } from '../amounts/deductions.js';
import { digestOf } from '../amounts/digest.js';
import { entriesOf, negated, sumsOf, type SsnEntries } from '../amounts/entries.js';
import { withPayrollSsn } from '../amounts/ssns.js';
import type { Moved } from '../amounts/tickets.js';
import { book, closeBooking, giveBackBookings } from '../cycles/bookings.js';
import { correctionTookOut, restoreCorrection } from '../cycles/corrections.js';
import { cycleAmong, listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { recordHandOver } from '../cycles/stored-hand-over.js';
import { cyclesReopened, cyclesSentElsewhere, registerCycles } from '../cycles/transitions.js';
import type { LedgerView } from '../open-items/item.js';
import { makeLive } from '../sealing/seal.js';
import { cautionOfHeld } from '../statements/held-by-vendors.js';
import { requireAsTheyWere } from './as-it-was.js';
import { cutOverBookings, surveyCutOver, type CutOverChanges } from './cut-over-survey.js';
import type { Applied, Applier, Entry, Leaves } from './entry.js';

export const CUT_OVER = 'the cut-over';

/** Returns the cycles as they were booked. */
async function bookCutOver(
  tx: Queryable,
  plan: CutOverChanges,
  rule: RecordTypeRule,
  correction?: string,
): Promise<CycleAsItWas[]> {
  // A replica's cycle has no row of ours until something registers it.
  await registerCycles(tx);
  const known = await listCycles(tx);
  const [toBook, toGiveBack] = [plan.toBook.map((cycle) => cycleAmong(known, cycle)), plan.toGiveBack];
  if (correction)
    await correctionTookOut(tx, correction, await giveBackBookings(tx, toGiveBack.flatMap(cutOverBookings)));
  await cyclesReopened(tx, toGiveBack, rule);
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

const named = (heading: string, cycles: CycleKey[]): string =>
  cycles.length > 0 ? ` ${heading}: ${cycles.map(cycleName).join(', ')}.` : '';

async function cautionsOn(
  { tx, statements }: LedgerView,
  { table, toBook, toGiveBack }: CutOverChanges,
): Promise<string[]> {
  const unsent = await tx.query<{ name: string }>(
    `select jsonb_array_elements_text(event #> '{table,unsent}') as name from fsa.journal where event ->> 'kind' = 'cut-over'`,
  );
  // A date only infers what a table shows, or what somebody has already had reason to correct.
  const leftToUs = table
    ? []
    : toBook.filter((cycle) => cycle.asked || unsent.some(({ name }) => name === cycleName(cycle)));
  const leaving = toGiveBack
    .flatMap(cutOverBookings)
    .map(({ id }) => ({ booking: id, entries: entriesOf([id]) }));
  return [
    ...(leftToUs.length > 0
      ? [
          `An earlier cut-over left ${firstFew(leftToUs.map(cycleName)).join(', ')} for us to send. Unless the mainframe has run since, that money would never be sent. A new export of its PPPSHP would tell.`,
        ]
      : []),
    ...(leaving.length > 0 ? await cautionOfHeld(tx, await statements(), leaving) : []),
  ];
}

async function survey(view: LedgerView, ask: Ask<'cutOver'>) {
  const { tx, rule } = view;
  const { plan, report } = await surveyCutOver(tx, ask, rule);
  const { before, table, toBook, toGiveBack, notLoaded } = plan;
  const said = (are: string): string =>
    `${toBook.length} of ${report.cyclesRead} cycles ${are}booked as already sent.` +
    named('Given back, to be sent', toGiveBack) +
    named('Not booked, although the mainframe may have sent them', [
      ...report.unsure,
      ...report.notAccountedFor,
    ]) +
    (report.lastPeriod
      ? ` The mainframe's last run was ${report.lastPeriod}, ${report.lastPeriodIsGuess ? 'by a guess' : "on the operator's word"}.`
      : '');
  const givenBack = (cycle: Cycle): SsnEntries => entriesOf(cutOverBookings(cycle).map(({ id }) => id));
  const moved = (cycle: Cycle, entries: SsnEntries): Moved => ({
    year: yearOf(cycle.checkDate),
    cycle,
    entries,
  });
  return {
    subject: CUT_OVER,
    summary: said('would be '),
    amounts: [
      ...toBook.map((cycle) => moved(cycle, withPayrollSsn(payrollOf(cycle, rule)))),
      ...toGiveBack.map((cycle) => moved(cycle, negated(givenBack(cycle)))),
    ],
    cycles: [...toBook, ...toGiveBack],
    cautions: await cautionsOn(view, plan),
    terms: { before, table, notLoaded },
    report,
    // We have never sent them, so whatever they come to may go.
    leaves: (): Leaves | undefined =>
      toGiveBack.length === 0
        ? undefined
        : {
            kind: 'give-back',
            isBound: false,
            amounts: toGiveBack.map((cycle) => ({ cycle, year: cycle.planYear, entries: givenBack(cycle) })),
          },
    async apply({ correction }: Applier): Promise<Applied> {
      const booked = await bookCutOver(tx, plan, rule, correction);
      return {
        event: { kind: 'cut-over', before, table, booked, givenBack: toGiveBack.map(payCycleOf), notLoaded },
        outcome: said(''),
      };
    },
  };
}

export const cuttingOver = {
  action: 'cut-over',
  survey,

  restore: {
    async 'cut-over'(tx, event, rule) {
      const { before, table, booked, givenBack = [], notLoaded = [] } = event;
      const plan = booked
        ? {
            before,
            table,
            toBook: await requireAsTheyWere(tx, booked, event, rule),
            toGiveBack: (await listCycles(tx)).filter((cycle) =>
              givenBack.some((key) => sameCycle(key, cycle)),
            ),
            notLoaded,
          }
        : // 1.1.0 recorded only the date.
          (await surveyCutOver(tx, { before }, rule)).plan;
      const parts = plan.toGiveBack.map((cycle) => ({ cycle }));
      const correction =
        parts.length > 0
          ? await restoreCorrection(tx, event.correction, { kind: 'give-back', subject: CUT_OVER }, parts)
          : undefined;
      await bookCutOver(tx, plan, rule, correction);
      return true;
    },
  },
} satisfies Entry<'cutOver', 'cut-over'>;
