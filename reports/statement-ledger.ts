// What a vendor should have held once it had posted one period's file.
import type { Program } from '../interface/types.js';
import { InputError } from '../payroll/errors.js';
import { byRunOrder, runDayOf, type Period } from '../payroll/periods.js';
import type { RecordTypeRule } from '../payroll/plans.js';
import type { SentFile } from '../payroll/rejections.js';
import type { Queryable } from '../database/connection.js';
import { allOf, entriesOf } from '../ledger/amounts/entries.js';
import { acceptedGaps } from '../ledger/amounts/gaps.js';
import { bookingsOf, outstandingEntries } from '../ledger/amounts/owed.js';
import { listCycles, type Cycle } from '../ledger/cycles/stored-cycles.js';
import { readHandOver } from '../ledger/cycles/stored-hand-over.js';
import { paidIn, sealedComparisons } from '../ledger/sealing/tie-out.js';
import { liveFiles } from '../ledger/sealing/vendor-files.js';
import type { LedgerView } from './statement-accounts.js';

export interface LedgerThrough extends Pick<LedgerView, 'bookings' | 'outside' | 'changedSince'> {
  files: SentFile[];
  /** How many of the files are of that period or an earlier one. */
  covered: number;
}

/** A campus that did not load the year's first cycles knows what the mainframe sent of them only by its accepted gaps. */
async function outsideLedger(db: Queryable, cycles: Cycle[]): Promise<LedgerView['outside']> {
  const trusted = (await sealedComparisons(db)).filter((comparison) => comparison.trusted);
  return trusted.flatMap(({ year, from }): LedgerView['outside'] => {
    const inTheGaps = paidIn(cycles, year).filter(({ checkDate }) => checkDate < from);
    const opening = acceptedGaps(year, 's.settles is null');
    return [
      { year, kind: 'opening', sign: 1, entries: opening },
      { year, kind: 'opening', sign: -1, entries: entriesOf(inTheGaps.flatMap(bookingsOf)) },
      { year, kind: 'hand', sign: 1, entries: acceptedGaps(year) },
      { year, kind: 'hand', sign: -1, entries: opening },
    ];
  });
}

export async function ledgerThrough(
  db: Queryable,
  program: Program,
  through: Period,
  rule: RecordTypeRule,
): Promise<LedgerThrough> {
  const snapshots = await db.query<{
    period: string | null;
    isLive: boolean;
    sealedAt: string;
    bookingIds: number[];
  }>(
    `select period, state = 'live' as "isLive", sealed_at as "sealedAt",
            array(select id from fsa.booking where snapshot_id = s.id) as "bookingIds"
     from fsa.snapshot s where state <> 'draft' order by sealed_at`,
  );
  const isLater = (period: string | null): boolean => period !== null && byRunOrder(period, through.id) > 0;
  const first = snapshots.findIndex(({ period }) => period === through.id);
  const { table } = await readHandOver(db);
  if (first < 0 && table?.through !== runDayOf(through))
    throw new InputError(
      `${through.id} has not run here, and is not the mainframe's last period, so what had been sent by then is unknown. Check --through, or wait for a later statement.`,
    );
  const isBefore = ({ period }: (typeof snapshots)[number]): boolean => period !== null && !isLater(period);
  const since = first < 0 ? snapshots.findLastIndex(isBefore) : first;
  const next = snapshots.findIndex(({ period }, at) => at > since && isLater(period));
  const bookedFrom = (start: number): Set<number> =>
    new Set(start < 0 ? [] : snapshots.slice(start).flatMap(({ bookingIds }) => bookingIds));
  const [sinceItsSeal, sinceTheNext] = [bookedFrom(first < 0 ? next : first), bookedFrom(next)];

  const cycles = await listCycles(db);
  const booked = cycles.flatMap((cycle) => cycle.bookings.map((booking) => ({ ...booking, cycle })));
  const files = (await liveFiles(db))
    .filter((file) => file.program === program)
    .toSorted((a, b) => byRunOrder(a.period, b.period))
    .map(({ name, period, revision, state }) => ({
      name,
      period,
      revision,
      sealedAt: snapshots.find((snapshot) => snapshot.isLive && snapshot.period === period)!.sealedAt,
      isDelivered: state === 'delivered',
      canBeResent: booked.every(
        (booking) =>
          booking.period !== period || (booking.cycle.present && booking.cycle.planYear === booking.year),
      ),
      people: 0,
      agreeing: 0,
    }));
  const places = new Map<string | null, number>(files.map(({ period }, at) => [period, at]));

  // A later file's record may have been taken back in place of an equal, earlier one. It is then owed, or sent again.
  const laterCycles = cycles.filter(({ bookings }) => bookings.some(({ period }) => isLater(period)));
  const resent = laterCycles.flatMap(({ bookings }) =>
    bookings.filter(({ period }) => isLater(period)).slice(1),
  );
  const settled = booked.filter(({ id, settles }) => settles !== null && sinceItsSeal.has(id));
  return {
    files,
    covered: files.filter(({ period }) => !isLater(period)).length,
    bookings: booked.map(({ id, year, period, settles, cycle }) => ({
      id,
      year,
      file: places.get(period),
      // A cut-over may be recorded long after the mainframe's run.
      isCovered: period
        ? !isLater(period)
        : !sinceTheNext.has(id) || (!settles && cycle.checkDate <= through.to),
    })),
    outside: await outsideLedger(db, cycles),
    changedSince: allOf([
      entriesOf([...resent, ...settled].map(({ id }) => id)),
      ...laterCycles
        .filter(({ processed, mayDiffer }) => !processed || mayDiffer)
        .map((cycle) => outstandingEntries(cycle, rule)),
    ]),
  };
}
