import type { Queryable } from '../../database/connection.js';
import type { CorrectionKind, CycleKey, Gtn, IsoDate } from '../../interface/types.js';
import { cycleName, sameCycle, standingOf, type CycleFacts, type CycleStatus } from '../../payroll/cycles.js';
import { yearOf } from '../../payroll/dates.js';
import { GTNS, gtnsOf } from '../../payroll/plans.js';
import { refusal } from '../../payroll/requests/remedies.js';
import type { Figures } from '../../payroll/review/facts.js';
import { entriesOf, exceptGtns, netted, onlyGtns, without, type Entries } from '../amounts/entries.js';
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
  /** It took all of its cycle, which therefore has its plan year. */
  isWhole: boolean;
  figures: Figures | null;
}

/** What a pending correction asks of one cycle. */
export interface CorrectionPart {
  id: number;
  correction: string;
  kind: CorrectionKind;
  subject: string;
  /** Null is the cycle's own plan year. */
  year: number | null;
  /** Its own amounts may go; or whatever the cycle comes to while payroll has `payrollDigest`; or, if null, anything. */
  boundTo: 'amounts' | 'payroll' | null;
  payrollDigest: string | null;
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
  /** Oldest first. */
  corrections: CorrectionPart[];
  /** The cycle's part of the ledger. */
  bookings: LiveBooking[];
}

/** Every cycle that payroll, PPPSHP or the ledger knows, oldest first. */
export async function listCycles(db: Queryable): Promise<Cycle[]> {
  const cycles = await db.query<Omit<Cycle, 'planYear' | 'standing' | 'asked' | 'sendInFull'>>(`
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
                                        'paidYear', b.paid_year, 'isWhole', b.is_whole, 'figures', b.figures) order by b.id) as bookings
      from fsa.booking b join fsa.snapshot s on s.id = b.snapshot_id
      where s.state = 'live' group by b.cycle_id
    ), asked as (
      select cycle_id, json_agg(json_build_object('id', p.id, 'correction', c.id, 'kind', kind, 'subject', subject, 'year', year,
                                                  'boundTo', bound_to, 'payrollDigest', payroll_digest) order by serial) as parts
      from fsa.correction_part p join fsa.correction c on c.id = p.correction_id where state = 'pending' group by 1
    )
    select c.id, code, end_date as "endDate",
           coalesce(p.check_date, c.check_date, i.check_date, b.check_date) as "checkDate",
           p.check_date is not null as present,
           coalesce(i.shp_file_indicator = 'Y', p.check_date is null) as processed,
           nullif(coalesce(p.begin_date, i.begin_date), '0001-01-01') as "beginDate",
           b.bookings is not null as booked,
           coalesce(c.was_processed, false) as "wasProcessed",
           coalesce(coalesce(p.check_date, c.check_date, i.check_date) < (select paid_before from fsa.cut_over), false) as "paidBeforeCutOver",
           code || ' ' || to_char(end_date, 'YYYY-MM-DD') in (select unnest(doubted) from fsa.cut_over) as "isDisputed",
           coalesce(a.parts, '[]') as corrections,
           coalesce(c.held_back, '{}') as "heldBack",
           coalesce(c.vendors_left, '{}') as "vendorsLeft",
           coalesce(c.from_other_location, false) as "fromOtherLocation",
           coalesce(c.version, 0) as version,
           coalesce(c.payroll_changed, false) as "mayDiffer",
           coalesce(b.bookings, '[]') as bookings
    from payroll p
    full join indicators i using (end_date, code)
    full join fsa.cycle c using (end_date, code)
    left join booked b on b.cycle_id = c.id
    left join asked a on a.cycle_id = c.id
    where coalesce(p.check_date, i.check_date, b.check_date) is not null
    order by end_date, code`);
  return cycles.map((stored) => {
    const kinds = stored.corrections.map(({ kind }) => kind).filter((kind) => kind !== 'replace');
    const sendInFull = kinds.some((kind) => kind !== 'give-back');
    const cycle = { ...stored, asked: kinds.length > 0, sendInFull };
    return {
      ...cycle,
      isDisputed: cycle.isDisputed && sendInFull && !cycle.booked,
      standing: standingOf(cycle),
      planYear: planYearOf(cycle.checkDate, cycle.bookings),
    };
  });
}

/** The check date's year, unless the cycle went whole for another. A run that carried only part of it decides nothing. */
export const planYearOf = (checkDate: IsoDate, bookings: LiveBooking[]): number =>
  bookings.find(({ isWhole, paidYear }) => isWhole && paidYear === yearOf(checkDate))?.year ??
  yearOf(checkDate);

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

/** An amount of one cycle. */
export type CycleAmount = Moved & { cycle: Cycle };

/** What a period's live files carried under these GTNs, apart from records that were taken back. */
export const carriedBy = (
  cycles: Cycle[],
  period: string,
  gtns: readonly Gtn[] = GTNS,
): (CycleAmount & { booking: number })[] =>
  cycles.flatMap((cycle) =>
    cycle.bookings
      .filter((booking) => booking.period === period)
      .map(({ id, year }) => ({
        year,
        cycle,
        booking: id,
        entries: netted(onlyGtns(entriesOf([id]), gtns)),
      })),
  );
