import type { CycleKey, IsoDate } from '../../../interface/types.js';
import type { CycleStatus } from '../../../payroll/cycles.js';
import { yearOf } from '../../../payroll/dates.js';
import type { Figures } from '../../../payroll/review/facts.js';
import type { Queryable } from '../../connection.js';

export interface LiveBooking {
  id: number;
  /** Null for a cut-over or a settlement. */
  period: string | null;
  /** The open item that it settled. */
  settles: string | null;
  year: number;
  /** The year of the check date when `year` was chosen. */
  paidYear: number;
  figures: Figures | null;
}

export interface Cycle extends CycleStatus {
  /** Null until the cycle is registered in PPPSHP. */
  id: number | null;
  version: number;
  beginDate: IsoDate | null;
  payrollChanged: boolean;
  /** The employees whom its latest seal left owed. */
  heldBack: string[];
  /** It is `N` for their sake alone: nobody has asked for any other difference to be sent. */
  openForHoldBack: boolean;
  /** The cycle's part of the ledger. */
  bookings: LiveBooking[];
}

/** Every cycle that payroll, PPPSHP or the ledger knows, oldest first. */
export async function listCycles(db: Queryable): Promise<Cycle[]> {
  const cycles = await db.query<Omit<Cycle, 'planYear'>>(`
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
             json_agg(json_build_object('id', b.id, 'period', s.period, 'settles', s.settles, 'year', b.year,
                                        'paidYear', b.paid_year, 'figures', b.figures) order by b.id) as bookings
      from fsa.booking b join fsa.snapshot s on s.id = b.snapshot_id
      where s.state = 'live' group by b.cycle_id
    )
    select c.id, code, end_date as "endDate",
           coalesce(p.check_date, c.check_date, i.check_date, b.check_date) as "checkDate",
           p.check_date is not null as present,
           coalesce(i.shp_file_indicator = 'Y', p.check_date is null) as processed,
           nullif(coalesce(p.begin_date, i.begin_date), '0001-01-01') as "beginDate",
           b.bookings is null and (coalesce(c.was_processed, false) or mainframe.sent) as "sentElsewhere",
           mainframe.sent as "beforeCutOver",
           coalesce(c.held_back, '{}') as "heldBack",
           coalesce(i.shp_file_indicator = 'N' and c.held_back <> '{}' and not c.asked, false) as "openForHoldBack",
           coalesce(c.version, 0) as version,
           coalesce(c.payroll_changed, false) as "payrollChanged",
           coalesce(b.bookings, '[]') as bookings
    from payroll p
    full join indicators i using (end_date, code)
    full join fsa.cycle c using (end_date, code)
    left join booked b on b.cycle_id = c.id
    cross join lateral (
      select coalesce(coalesce(p.check_date, c.check_date, i.check_date) < (select paid_before from fsa.cut_over), false)
             and c.send_in_full is not true as sent
    ) mainframe
    where coalesce(p.check_date, i.check_date, b.check_date) is not null
    order by end_date, code`);
  return cycles.map((cycle) => {
    const paidIn = yearOf(cycle.checkDate);
    return { ...cycle, planYear: cycle.bookings.find(({ paidYear }) => paidYear === paidIn)?.year ?? paidIn };
  });
}

/** The IDs of the bookings by which a period's live files carried the cycle. */
export const bookingsIn = ({ bookings }: Cycle, period: string | undefined): number[] =>
  bookings.filter((booking) => booking.period === period).map(({ id }) => id);

export const sameCycle = (a: CycleKey, b: CycleKey): boolean => a.code === b.code && a.endDate === b.endDate;

/** PPP465: a cycle that PPPSHP has not seen enters it as unprocessed. Returns the new ones. */
export function registerCycles(db: Queryable): Promise<CycleKey[]> {
  return db.query<CycleKey>(`
    insert into pps.pppshp (shp_cycle_end_date, shp_cycle_code, shp_cycle_chk_date, shp_cycle_beg_date)
    select pay_cycle_end_date, rtrim(pay_cycle_code), pay_cycle_chk_date, coalesce(pay_cycle_beg_date, '0001-01-01')
    from pps.pppvzpir_pir
    where not exists (select from pps.pppshp where (shp_cycle_end_date, shp_cycle_code) = (pay_cycle_end_date, rtrim(pay_cycle_code)))
    on conflict do nothing
    returning shp_cycle_code as code, shp_cycle_end_date as "endDate"`);
}

export async function setIndicator(db: Queryable, cycle: CycleKey, indicator: 'N' | 'Y'): Promise<void> {
  await db.query(
    'update pps.pppshp set shp_file_indicator = $3 where (shp_cycle_end_date, shp_cycle_code) = ($1, $2)',
    [cycle.endDate, cycle.code, indicator],
  );
}

export async function cutOverDate(db: Queryable): Promise<IsoDate | null> {
  return (await db.query<{ date: IsoDate }>('select paid_before as date from fsa.cut_over'))[0]?.date ?? null;
}

/** Asks the next run to send whatever the ledger lacks of a cycle. */
export async function reopenCycle(db: Queryable, cycle: Cycle): Promise<void> {
  await setIndicator(db, cycle, 'N');
  await db.query(
    'update fsa.cycle set asked = true, was_processed = false, send_in_full = true, payroll_changed = true where id = $1',
    [cycle.id],
  );
}
