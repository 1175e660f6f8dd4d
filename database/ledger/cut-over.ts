import type { GtnAmounts, IsoDate, PayCycle } from '../../interface/types.js';
import { InputError } from '../../payroll/errors.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { audited } from '../audit.js';
import { queryOne } from '../connection.js';
import type { Database, Queryable } from '../connection.js';
import { atOneInstant } from '../transactions.js';
import { bookCycle, closeBooking } from './bookings.js';
import { listCycles, registerCycles } from './cycles.js';
import type { Cycle } from './cycles.js';
import { owedEntries, totalsOf } from './owed.js';
import { makeLive } from './seal.js';

export interface CutOverReport {
  updated: boolean;
  /** PPOTRRRR's audit counts. The last three add up to the first. */
  cyclesRead: number;
  markedProcessed: number;
  paidOnOrAfter: number;
  alreadyInLedger: number;
  cycles: (PayCycle & { centsByGtn: GtnAmounts })[];
}

async function survey(
  tx: Queryable,
  before: IsoDate,
  rule: RecordTypeRule,
): Promise<{ report: CutOverReport; toBook: Cycle[] }> {
  const all = (await listCycles(tx)).filter(({ present }) => present);
  if (all.length === 0)
    throw new InputError('There are no ppppir rows, so no cycles to initialize. Load payroll first.');
  // Booking a cycle that the ledger already has would swallow any correction still owed on it.
  const unbooked = all.filter(({ bookings }) => bookings.length === 0);
  const toBook = unbooked.filter(({ checkDate }) => checkDate < before);

  const cycles: CutOverReport['cycles'] = [];
  for (const cycle of toBook) {
    const { code, endDate, checkDate } = cycle;
    cycles.push({ code, endDate, checkDate, centsByGtn: await totalsOf(tx, owedEntries(cycle, rule)) });
  }
  const counts = {
    markedProcessed: toBook.length,
    paidOnOrAfter: unbooked.length - toBook.length,
    alreadyInLedger: all.length - unbooked.length,
  };
  return { toBook, report: { updated: false, cyclesRead: all.length, ...counts, cycles } };
}

/** PPOTRRRR: cycles paid before a date become `Y`, and their amounts are booked as already sent. */
export async function cutOver(
  db: Database,
  {
    before,
    update,
    recordTypes,
    requestedBy,
  }: { before: IsoDate; update: boolean; recordTypes: RecordTypeRule; requestedBy: string },
): Promise<CutOverReport> {
  if (!update) return (await atOneInstant(db, 'read', (tx) => survey(tx, before, recordTypes))).report;

  let done: CutOverReport | undefined;
  const request = {
    action: 'cut-over',
    subject: `paid before ${before}`,
    requestedBy,
    reason: 'sent by the mainframe',
  };
  const { outcome } = await audited(db, request, async (tx) => {
    await registerCycles(tx);
    const { report, toBook } = await survey(tx, before, recordTypes);
    const { id } = await queryOne<{ id: string }>(tx, 'insert into fsa.snapshot default values returning id');
    for (const cycle of toBook)
      await closeBooking(tx, await bookCycle(tx, cycle, { snapshotId: id, recordTypes }));
    await makeLive(tx, id);
    await tx.query(
      'insert into fsa.cut_over values ($1) on conflict ((true)) do update set paid_before = $1',
      [before],
    );
    done = { ...report, updated: true };
    return { outcome: `${toBook.length} of ${report.cyclesRead} cycles booked as already sent.` };
  });
  if (!done) throw new InputError(outcome);
  return done;
}
