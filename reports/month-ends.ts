// What was withheld from pay and not yet sent, at the end of each month. Accounting ties its withholding account to it.
import type { Queryable } from '../database/connection.js';
import type { Cents, Gtn, GtnAmounts, IsoDate } from '../interface/types.js';
import type { Posting } from '../ledger/accounts/postings.js';
import type { Snapshot } from '../ledger/sealing/revisions.js';
import { liveFiles } from '../ledger/sealing/vendor-files.js';
import type { VendorPlan } from '../payroll/account-checks.js';
import { campusDate, isoDate } from '../payroll/dates.js';
import { GTNS, gtnsOf } from '../payroll/plans.js';

export interface MonthEnd extends VendorPlan {
  /** As `2009-01`. */
  month: string;
  openingCents: Cents;
  deductedCents: Cents;
  sentCents: Cents;
  closingCents: Cents;
}

type Dated = { month: string; gtn: Gtn; deductedCents: Cents; sentCents: Cents };

/** A file's run date; a settlement's day; or, since the mainframe's runs have no dates here, the check date. */
async function daysSent(
  tx: Queryable,
  revisions: Snapshot[],
): Promise<(posting: Posting, gtn: Gtn) => IsoDate> {
  const files = await liveFiles(tx);
  const settled = await tx.query<{ id: number; at: string }>(
    'select b.id, sealed_at as at from fsa.booking b join fsa.snapshot s on s.id = b.snapshot_id where settles is not null',
  );
  return ({ cycle, booking }, gtn) => {
    const at = settled.find(({ id }) => id === booking?.id)?.at;
    if (!booking?.period) return at ? campusDate(new Date(at)) : cycle.checkDate;
    // A file that a later revision shares has the run date of its own.
    const file = files.find(
      ({ period, program }) => period === booking.period && gtnsOf(program).includes(gtn),
    );
    const own = revisions.filter(({ period }) => period === booking.period);
    return (own.find(({ revision }) => revision === file?.version) ?? own.at(-1)!).spec.runDate;
  };
}

export async function monthEnds(
  tx: Queryable,
  year: number,
  plans: VendorPlan[],
  postings: (Posting & { cents: GtnAmounts })[],
  revisions: Snapshot[],
): Promise<MonthEnd[]> {
  const daySent = await daysSent(tx, revisions);
  const dated = postings.flatMap((posting) =>
    GTNS.filter((gtn) => posting.cents[gtn] !== 0).flatMap((gtn): Dated[] => {
      const [cents, { addsTo, cycle, booking }] = [posting.cents[gtn], posting];
      const on = (day: IsoDate, deductedCents: Cents, sentCents: Cents): Dated => ({
        month: day.slice(0, 7),
        gtn,
        deductedCents,
        sentCents,
      });
      return [
        ...(addsTo.includes('deducted') ? [on(cycle.checkDate, cents, 0)] : []),
        ...(booking?.year === year ? [on(daySent(posting, gtn), 0, cents)] : []),
      ];
    }),
  );
  const active = dated.map(({ month }) => month).toSorted();
  const quiet = Array.from({ length: 12 }, (_, at) => isoDate(year, at + 1, 1).slice(0, 7)).filter(
    (month) => month > active[0]! && month < active.at(-1)!,
  );
  const closing = new Map<Gtn, Cents>();
  return [...new Set([...active, ...quiet])].toSorted().flatMap((month) =>
    plans.map(({ vendor, plan, gtn }) => {
      const sum = (name: 'deductedCents' | 'sentCents'): Cents =>
        dated.reduce((all, one) => all + (one.month === month && one.gtn === gtn ? one[name] : 0), 0);
      const [openingCents, deductedCents, sentCents] = [
        closing.get(gtn) ?? 0,
        sum('deductedCents'),
        sum('sentCents'),
      ];
      const closingCents = openingCents + deductedCents - sentCents;
      closing.set(gtn, closingCents);
      return { month, vendor, plan, gtn, openingCents, deductedCents, sentCents, closingCents };
    }),
  );
}
