// Everything that can happen to a cycle. Nothing else writes fsa.cycle, fsa.owed or PPPSHP, apart from the triggers that
// notice an operator's SQL. The caller holds the ledger lock.
import type { Queryable } from '../../database/connection.js';
import type { CycleKey, GtnAmounts, OpenItem, PayCycle, Program } from '../../interface/types.js';
import { sameCycle } from '../../payroll/cycles.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { payrollOf } from '../amounts/deductions.js';
import {
  allOf,
  asEntries,
  ENTRY_COLUMNS,
  figuresOf,
  inBookings,
  perGtn,
  totalsOf,
  type Entries,
} from '../amounts/entries.js';
import { isOtherLocation } from '../amounts/location.js';
import { differenceEntries, outstandingEntries } from '../amounts/owed.js';
import { FORMER_IDS } from '../amounts/ssns.js';
import { correctionsCarried, correctionsSettled } from './corrections.js';
import { goneUnasked, rememberLeft } from './left-owed.js';
import { listCycles, requireCycle, type Cycle } from './stored-cycles.js';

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

async function setIndicator(db: Queryable, cycle: CycleKey, indicator: 'N' | 'Y'): Promise<void> {
  await db.query(
    'update pps.pppshp set shp_file_indicator = $3 where (shp_cycle_end_date, shp_cycle_code) = ($1, $2)',
    [cycle.endDate, cycle.code, indicator],
  );
}

/** The new version makes a run that has the cycle in its snapshot start over. */
async function change(tx: Queryable, { id }: Cycle, ...assignments: string[]): Promise<void> {
  await tx.query(
    `update fsa.cycle set ${['version = version + 1', ...assignments].join(', ')} where id = $1`,
    [id],
  );
}

/** With payroll's totals, if the caller has just added them up. */
type Totalled = CycleKey & { payrollCents?: GtnAmounts };

/** What is owed on a cycle must not be forgotten when someone deletes the cycle from payroll. */
async function rememberOwed(tx: Queryable, keys: Totalled[], rule: RecordTypeRule): Promise<void> {
  for (const cycle of await listCycles(tx)) {
    const named = keys.find((key) => sameCycle(key, cycle));
    if (!named || !cycle.present || cycle.id === null) continue;
    await tx.query('delete from fsa.owed where cycle_id = $1', [cycle.id]);
    await tx.query('update fsa.cycle set check_date = $2 where id = $1', [cycle.id, cycle.checkDate]);
    if (cycle.processed && !cycle.mayDiffer) continue;
    const owed = cycle.booked
      ? differenceEntries(cycle, rule)
      : wholeCycle(named.payrollCents ?? (await totalsOf(tx, payrollOf(cycle, rule))));
    await tx.query(
      `insert into fsa.owed (cycle_id, ${ENTRY_COLUMNS}) select ${cycle.id}, ${ENTRY_COLUMNS} from (${owed}) owed`,
    );
  }
}

/** A cycle that was never sent is remembered as one row, with no employee. */
const wholeCycle = (totals: GtnAmounts): Entries =>
  asEntries`select '' as employee_id, ${perGtn((gtn) => `${totals[gtn]}::bigint as cents_${gtn}`)}`;

/** A load has replaced their deductions. `differs` is false if the ledger agrees with the new ones. */
export async function cyclesLoaded(
  tx: Queryable,
  loaded: (Cycle & Totalled & { differs: boolean })[],
  rule: RecordTypeRule,
): Promise<void> {
  const isOther = await isOtherLocation(tx);
  if (!isOther) await tx.query('update fsa.cycle set from_other_location = false where from_other_location');
  for (const cycle of loaded)
    await change(
      tx,
      cycle,
      `payroll_changed = ${cycle.differs || !cycle.processed}, from_other_location = ${isOther}`,
    );
  await rememberOwed(tx, loaded, rule);
}

/** Somebody who was held back may have another ID by now. */
export async function holdBacksFollowIds(tx: Queryable): Promise<void> {
  await tx.query(
    `with former as materialized (${FORMER_IDS})
     update fsa.cycle set held_back = array(
       select distinct coalesce(new_id, id) from unnest(held_back) id left join former on employee_id = id order by 1
     ) where held_back <> '{}'`,
  );
}

/** A snapshot has gone live. `agreesWithPayroll` is false if its entries were not all worked out from today's payroll. */
export async function cyclesBooked(
  tx: Queryable,
  snapshotId: string,
  rule: RecordTypeRule,
  agreesWithPayroll: boolean,
  only?: Program,
): Promise<void> {
  await tx.query(
    `update pps.pppshp set shp_file_indicator = b.indicator
     from fsa.booking b join fsa.cycle c on c.id = b.cycle_id
     where b.snapshot_id = $1 and b.indicator is not null and (shp_cycle_end_date, shp_cycle_code) = (c.end_date, c.code)`,
    [snapshotId],
  );
  await tx.query('update fsa.cycle set from_other_location = false where from_other_location');
  const booked = await tx.query<CycleKey & { id: number; isPresent: boolean }>(
    `update fsa.cycle c set version = version + 1, payroll_changed = not $2 or b.indicator is distinct from 'Y',
            held_back = case when b.indicator is null then c.held_back else b.held_back end,
            vendors_left = case when b.indicator is null then c.vendors_left else b.vendors_left end
     from fsa.booking b where b.snapshot_id = $1 and b.cycle_id = c.id
     returning c.id, c.code, c.end_date as "endDate", b.indicator is not null as "isPresent"`,
    [snapshotId, agreesWithPayroll],
  );
  const carried = booked.filter(({ isPresent }) => isPresent).map(({ id }) => id);
  await correctionsCarried(tx, carried, only);
  await rememberOwed(tx, booked, rule);
  for (const cycle of await listCycles(tx))
    if (carried.includes(cycle.id!)) await rememberLeft(tx, cycle, rule);
}

/** The next run of their plan year takes them. Its seal lets through only what a correction has asked for. */
export async function cyclesReopened(tx: Queryable, cycles: Cycle[], rule: RecordTypeRule): Promise<void> {
  for (const cycle of cycles) {
    await setIndicator(tx, cycle, 'N');
    await change(
      tx,
      cycle,
      `payroll_changed = true, was_processed = was_processed or ${!cycle.paidBeforeCutOver}`,
      ...(cycle.processed ? [`held_back = '{}', vendors_left = '{}'`] : []),
    );
  }
  await rememberOwed(tx, cycles, rule);
}

/** A correction of them is withdrawn. Each is processed again, unless something else keeps it open. */
export async function cyclesLetStand(tx: Queryable, keys: CycleKey[], rule: RecordTypeRule): Promise<void> {
  for (const cycle of await listCycles(tx)) {
    if (!keys.some((key) => sameCycle(key, cycle))) continue;
    const isLeftOwed = cycle.heldBack.length + cycle.vendorsLeft.length > 0;
    if (!cycle.processed && !cycle.asked && (cycle.booked ? !isLeftOwed : cycle.wasProcessed))
      await setIndicator(tx, cycle, 'Y');
    await change(tx, cycle, 'payroll_changed = true');
  }
  await rememberOwed(tx, keys, rule);
}

/** What these bookings have is settled as sent. The cycle is processed once nothing that a run would send is left. */
export async function cycleSettled(
  tx: Queryable,
  cycle: Cycle,
  bookingIds: number[],
  rule: RecordTypeRule,
  kind: OpenItem['kind'] | undefined,
): Promise<void> {
  const settled = `select employee_id from fsa.entry where ${inBookings(bookingIds)}`;
  await tx.query(`delete from fsa.owed where cycle_id = $1 and employee_id in (${settled} union select '')`, [
    cycle.id,
  ]);
  await tx.query(`delete from fsa.left_owed where cycle_id = $1 and employee_id in (${settled})`, [cycle.id]);
  // What a correction asked for is an item only when no run would take it.
  const wasAsked = cycle.asked && (kind === 'earlier-year' || kind === 'unknown-to-ledger');
  if (wasAsked) await correctionsCarried(tx, [cycle.id!]);
  else if (kind !== 'difference') await correctionsSettled(tx, cycle, bookingIds);
  await change(tx, cycle, `held_back = array(select unnest(held_back) except ${settled})`);
  const now = await requireCycle(tx, cycle);
  // With the last hold-back or correction gone, a difference that nobody asked for waits as any other does.
  const wasLast =
    (wasAsked || cycle.heldBack.length > 0) &&
    !now.asked &&
    now.heldBack.length + now.vendorsLeft.length === 0;
  const stillOwed = allOf([outstandingEntries(now, rule), goneUnasked(now, rule) ?? allOf([])]);
  if (wasLast || (await figuresOf(tx, stillOwed)).employees === 0) await setIndicator(tx, cycle, 'Y');
  await rememberOwed(tx, [cycle], rule);
}

/** A settlement has moved its money between accounts. */
export const moneyMoved = (tx: Queryable, cycle: Cycle): Promise<void> => change(tx, cycle);

/** Someone else may have sent some of it, so no run takes it until a person has looked. */
export const cycleSetAside = (tx: Queryable, cycle: CycleKey): Promise<void> => setIndicator(tx, cycle, 'Y');

/** The mainframe has sent them, and payroll here does not have them. If they are loaded later, no run takes them. */
export async function cyclesSentElsewhere(tx: Queryable, cycles: PayCycle[]): Promise<void> {
  await tx.query(
    `insert into pps.pppshp (shp_cycle_end_date, shp_cycle_code, shp_cycle_chk_date, shp_cycle_beg_date, shp_file_indicator)
     select "endDate", code, "checkDate", '0001-01-01', 'Y' from json_to_recordset($1) as sent ("endDate" date, code text, "checkDate" date)
     on conflict (shp_cycle_end_date, shp_cycle_code) do update set shp_file_indicator = 'Y'`,
    [JSON.stringify(cycles)],
  );
}

/** A comparison has found that payroll differs from the ledger, whether or not a trigger saw the change. */
export async function differencesFound(
  tx: Queryable,
  cycles: CycleKey[],
  rule: RecordTypeRule,
): Promise<void> {
  for (const { endDate, code } of cycles)
    await tx.query('update fsa.cycle set payroll_changed = true where (end_date, code) = ($1, $2)', [
      endDate,
      code,
    ]);
  await rememberOwed(tx, cycles, rule);
}

/** Payroll's rows of it go, and nothing is owed on it. */
export async function cyclePurged(tx: Queryable, { id, endDate, code, checkDate }: Cycle): Promise<void> {
  for (const table of ['pppdrc', 'ppppir'])
    await tx.query(`delete from pps.${table} where (pay_cycle_end_date, pay_cycle_code) = ($1, $2)`, [
      endDate,
      code,
    ]);
  for (const table of ['owed', 'left_owed'])
    await tx.query(`delete from fsa.${table} where cycle_id = $1`, [id]);

  await tx.query('update fsa.cycle set check_date = $2 where id = $1', [id, checkDate]);
}

/** It was loaded by mistake, and goes without a trace. */
export async function cycleErased(tx: Queryable, cycle: Cycle): Promise<void> {
  await cyclePurged(tx, cycle);
  await correctionsCarried(tx, [cycle.id!]);
  if (cycle.asked) await change(tx, cycle, 'was_processed = false');
  await tx.query('delete from pps.pppshp where (shp_cycle_end_date, shp_cycle_code) = ($1, $2)', [
    cycle.endDate,
    cycle.code,
  ]);
}

/** The release that first remembers what is owed has been installed. */
export async function ledgerUpgraded(tx: Queryable, rule: RecordTypeRule): Promise<void> {
  const cycles = await listCycles(tx);
  await rememberOwed(tx, cycles, rule);
  for (const cycle of cycles) await rememberLeft(tx, cycle, rule);
}
