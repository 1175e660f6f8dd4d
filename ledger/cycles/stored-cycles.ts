import type { CycleKey, Gtn, IsoDate } from '../../interface/types.js';
import { cycleName, sameCycle, standingOf, type CycleFacts, type CycleStatus } from '../../payroll/cycles.js';
import { yearOf } from '../../payroll/dates.js';
import { GTNS, gtnsOf, type RecordTypeRule } from '../../payroll/plans.js';
import { refusal } from '../../payroll/requests/remedies.js';
import type { Figures } from '../../payroll/review/facts.js';
import type { Queryable } from '../../database/connection.js';
import { entriesOf, exceptGtns, figuresOf, onlyGtns, without, type Entries } from '../amounts/entries.js';
import { differenceEntries } from '../amounts/owed.js';
import type { Moved } from '../amounts/tickets.js';

export interface LiveBooking {
  id: number;
  /** Null for a cut-over or a settlement. */
  period: string | null;
  /** The open item that it settled. */
  settles: string | null;
  /** It is of a cut-over by the mainframe's table. */
  byTable: boolean;
  year: number;
  /** The year of the check date when `year` was chosen. */
  paidYear: number;
  figures: Figures | null;
}

export interface Cycle extends CycleStatus, CycleFacts {
  /** Null until the cycle is registered in PPPSHP. */
  id: number | null;
  version: number;
  beginDate: IsoDate | null;
  /** Its deductions or its bookings were written since payroll and the ledger last agreed on it. */
  mayDiffer: boolean;
  /** It was loaded with a location code that no file has had since. */
  fromOtherLocation: boolean;
  /** The vendors were said to lack it, and the mainframe's table says that it was sent. */
  isDisputed: boolean;
  /** A digest of payroll's amounts as the request that reopened it showed them, if it had a ticket. */
  shown: string | null;
  /** The cycle's part of the ledger. */
  bookings: LiveBooking[];
}

/** Every cycle that payroll, PPPSHP or the ledger knows, oldest first. */
export async function listCycles(db: Queryable): Promise<Cycle[]> {
  const cycles = await db.query<Omit<Cycle, 'planYear' | 'standing'>>(`
    with payroll as (
      select pay_cycle_end_date as end_date, rtrim(pay_cycle_code) collate "C" as code, pay_cycle_chk_date as check_date,
             pay_cycle_beg_date as begin_date
      from pps.pppvzpir_pir
    ), indicators as (
      select shp_cycle_end_date as end_date, shp_cycle_code as code, shp_cycle_chk_date as check_date,
             shp_cycle_beg_date as begin_date, shp_file_indicator
      from pps.pppvzshp_shp
    ), booked as (
      select b.cycle_id, max(b.check_date) as check_date,
             json_agg(json_build_object('id', b.id, 'period', s.period, 'settles', s.settles, 'byTable', s.by_table, 'year', b.year,
                                        'paidYear', b.paid_year, 'figures', b.figures) order by b.id) as bookings
      from fsa.booking b join fsa.snapshot s on s.id = b.snapshot_id
      where s.state = 'live' group by b.cycle_id
    )
    select c.id, code, end_date as "endDate",
           coalesce(p.check_date, c.check_date, i.check_date, b.check_date) as "checkDate",
           p.check_date is not null as present,
           coalesce(i.shp_file_indicator = 'Y', p.check_date is null) as processed,
           nullif(coalesce(p.begin_date, i.begin_date), '0001-01-01') as "beginDate",
           b.bookings is not null as booked,
           coalesce(c.was_processed, false) as "wasProcessed",
           coalesce(coalesce(p.check_date, c.check_date, i.check_date) < (select paid_before from fsa.cut_over), false) as "paidBeforeCutOver",
           coalesce(c.send_in_full, false) as "sendInFull",
           coalesce(c.send_in_full and b.bookings is null and code || ' ' || to_char(end_date, 'YYYY-MM-DD') in (select unnest(doubted) from fsa.cut_over), false) as "isDisputed",
           coalesce(c.asked, false) as asked,
           coalesce(c.held_back, '{}') as "heldBack",
           coalesce(c.vendors_left, '{}') as "vendorsLeft",
           coalesce(c.from_other_location, false) as "fromOtherLocation",
           coalesce(c.version, 0) as version, c.shown,
           coalesce(c.payroll_changed, false) as "mayDiffer",
           coalesce(b.bookings, '[]') as bookings
    from payroll p
    full join indicators i using (end_date, code)
    full join fsa.cycle c using (end_date, code)
    left join booked b on b.cycle_id = c.id
    where coalesce(p.check_date, i.check_date, b.check_date) is not null
    order by end_date, code`);
  return cycles.map((cycle) => {
    const paidIn = yearOf(cycle.checkDate);
    return {
      ...cycle,
      standing: standingOf(cycle),
      planYear: cycle.bookings.find(({ paidYear }) => paidYear === paidIn)?.year ?? paidIn,
    };
  });
}

export const findCycle = async (db: Queryable, key: CycleKey): Promise<Cycle | undefined> =>
  (await listCycles(db)).find((cycle) => sameCycle(cycle, key));

export const requireCycle = async (db: Queryable, key: CycleKey): Promise<Cycle> =>
  cycleAmong(await listCycles(db), key);

export function cycleAmong(cycles: Cycle[], key: CycleKey): Cycle {
  const cycle = cycles.find((other) => sameCycle(other, key));
  if (!cycle)
    throw refusal(`There is no pay cycle ${cycleName(key)}. Check the code and the end date.`, {
      when: 'To see the cycles that need anything',
      errand: 'reconcile',
    });
  return cycle;
}

/** Whom its latest seal left owed, unless the cycle has been processed since. */
export const heldBackIn = (cycle: Cycle): string[] => (cycle.processed ? [] : cycle.heldBack);

export const gtnsLeftIn = (cycle: Cycle): Gtn[] => (cycle.processed ? [] : cycle.vendorsLeft.flatMap(gtnsOf));

/** Without what its latest seal left owed on purpose. */
export const apartFromLeft = (entries: Entries, cycle: Cycle): Entries =>
  exceptGtns(without(entries, heldBackIn(cycle)), gtnsLeftIn(cycle));

/** What was left owed on purpose is no news. */
export const differsUnexpectedly = async (
  db: Queryable,
  cycle: Cycle,
  rule: RecordTypeRule,
): Promise<boolean> =>
  (await figuresOf(db, apartFromLeft(differenceEntries(cycle, rule), cycle))).employees > 0;

/** What a period's live files carried under these GTNs. */
export const carriedBy = (cycles: Cycle[], period: string, gtns: readonly Gtn[] = GTNS): Moved[] =>
  cycles.flatMap((cycle) =>
    cycle.bookings
      .filter((booking) => booking.period === period)
      .map(({ id, year }) => ({ year, cycle, entries: onlyGtns(entriesOf([id]), gtns) })),
  );
