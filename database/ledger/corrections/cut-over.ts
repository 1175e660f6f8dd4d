import type { GtnAmounts, IsoDate, PayCycle } from '../../../interface/types.js';
import { cycleName } from '../../../payroll/cycles.js';
import { addDays, yearOf } from '../../../payroll/dates.js';
import { InputError } from '../../../payroll/errors.js';
import { parsePeriod } from '../../../payroll/periods.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import { queryOne } from '../../connection.js';
import type { Database, Queryable } from '../../connection.js';
import { atOneInstant } from '../../transactions.js';
import { payrollOf } from '../amounts/deductions.js';
import { entriesOf, sumsOf, totalsOf } from '../amounts/entries.js';
import { owedEntries } from '../amounts/owed.js';
import { withPayrollSsn } from '../amounts/ssns.js';
import { book, closeBooking, deleteBookings } from '../cycles/bookings.js';
import { listCycles } from '../cycles/cycles.js';
import type { Cycle } from '../cycles/cycles.js';
import { cyclesGivenBack, registerCycles } from '../cycles/transitions.js';
import { makeLive } from '../sealing/seal.js';
import type { Corrected, Correction } from './correction.js';

export interface CutOverReport {
  updated: boolean;
  /** PPOTRRRR's audit counts. The last three add up to the first. */
  cyclesRead: number;
  markedProcessed: number;
  paidOnOrAfter: number;
  alreadyInLedger: number;
  cycles: (PayCycle & { centsByGtn: GtnAmounts })[];
  /** Booked by an earlier cut-over although they are paid on or after the date. They count under `paidOnOrAfter`. */
  givenBack: (PayCycle & { centsByGtn: GtnAmounts })[];
}

const cutOverBookings = ({ bookings }: Cycle): number[] =>
  bookings.filter(({ period, settles }) => !period && !settles).map(({ id }) => id);

async function survey(
  tx: Queryable,
  before: IsoDate,
  rule: RecordTypeRule,
): Promise<{ report: CutOverReport; toBook: Cycle[]; toGiveBack: Cycle[] }> {
  const all = (await listCycles(tx)).filter(({ present }) => present);
  if (all.length === 0)
    throw new InputError('There are no ppppir rows, so no cycles to initialize. Load payroll first.');
  // Booking a cycle that the ledger already has would swallow any correction still owed on it.
  const unbooked = all.filter(({ booked }) => !booked);
  const toBook = unbooked.filter(({ checkDate }) => checkDate < before);

  const [first] = await tx.query<{ period: string }>(
    `select period from fsa.snapshot where state = 'live' and period is not null order by 1 limit 1`,
  );
  const ours = first && parsePeriod(first.period);
  if (ours && before > addDays(ours.to, 1))
    throw new InputError(
      `This product has sent ${ours.id}, so the cut-over cannot be as late as ${before}: cycles that nobody has sent would count as sent. ` +
        'Give the date of the real cut-over. For one cycle that the vendors have by other means, use fsa settle.',
    );

  const cycles: CutOverReport['cycles'] = [];
  for (const cycle of toBook) {
    const { code, endDate, checkDate } = cycle;
    cycles.push({ code, endDate, checkDate, centsByGtn: await totalsOf(tx, owedEntries(cycle, rule)) });
  }
  const toGiveBack = (await listCycles(tx)).filter(
    (cycle) => cycle.checkDate >= before && cutOverBookings(cycle).length > 0,
  );
  const givenBack: CutOverReport['givenBack'] = [];
  for (const cycle of toGiveBack) {
    const { code, endDate, checkDate } = cycle;
    if (!cycle.present)
      throw new InputError(
        `${cycleName(cycle)} would be given back, but payroll no longer has it. Load it again first.`,
      );
    givenBack.push({
      code,
      endDate,
      checkDate,
      centsByGtn: await totalsOf(tx, entriesOf(cutOverBookings(cycle))),
    });
  }
  const counts = {
    markedProcessed: toBook.length,
    paidOnOrAfter: unbooked.length - toBook.length + toGiveBack.length,
    alreadyInLedger: all.length - unbooked.length - toGiveBack.length,
  };
  return {
    toBook,
    toGiveBack,
    report: { updated: false, cyclesRead: all.length, ...counts, cycles, givenBack },
  };
}

export const previewCutOver = async (
  db: Database,
  before: IsoDate,
  rule: RecordTypeRule,
): Promise<CutOverReport> => (await atOneInstant(db, 'read', (tx) => survey(tx, before, rule))).report;

/**
 * PPOTRRRR: cycles paid before a date become `Y`, and their amounts are booked as already sent. Those that an
 * earlier cut-over booked, and that are not paid before this date, are given back to be sent.
 */
async function cutOver(
  tx: Queryable,
  before: IsoDate,
  recordTypes: RecordTypeRule,
): Promise<Corrected & { report: CutOverReport }> {
  await registerCycles(tx);
  const { report, toBook, toGiveBack } = await survey(tx, before, recordTypes);
  await deleteBookings(tx, toGiveBack.flatMap(cutOverBookings));
  await cyclesGivenBack(tx, toGiveBack, recordTypes);
  const { id } = await queryOne<{ id: string }>(tx, 'insert into fsa.snapshot default values returning id');
  for (const cycle of toBook) {
    const year = yearOf(cycle.checkDate);
    const booking = await book(
      tx,
      id,
      cycle,
      { year, paidYear: year },
      withPayrollSsn(payrollOf(cycle, recordTypes)),
    );
    await closeBooking(tx, booking, {
      ...(await sumsOf(tx, entriesOf([booking]))),
      indicator: 'Y',
      heldBack: [],
    });
  }
  await makeLive(tx, id, recordTypes, true);
  await tx.query(
    'insert into fsa.cut_over (paid_before) values ($1) on conflict ((true)) do update set paid_before = $1',
    [before],
  );
  const givenBack =
    toGiveBack.length > 0 ? ` Given back, to be sent: ${toGiveBack.map(cycleName).join(', ')}.` : '';
  return {
    report: { ...report, updated: true },
    event: { kind: 'cut-over', before },
    outcome: `${toBook.length} of ${report.cyclesRead} cycles booked as already sent.${givenBack}`,
  };
}

export const cuttingOver: Correction<{ before: IsoDate }, 'cut-over', Corrected & { report: CutOverReport }> =
  {
    action: 'cut-over',
    subject: ({ before }) => `paid before ${before}`,
    act: (tx, { before }, rule) => cutOver(tx, before, rule),
    restore: (tx, { before }, rule) => cutOver(tx, before, rule).then(() => true),
  };
