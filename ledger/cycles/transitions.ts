// Everything that can happen to a cycle. Nothing else writes fsa.cycle, fsa.owed or PPPSHP, apart from the triggers that
// notice an operator's SQL. The caller holds the ledger lock.
import type { CycleKey, GtnAmounts, PayCycle } from '../../interface/types.js';
import { sameCycle } from '../../payroll/cycles.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { literal, type Queryable } from '../../database/connection.js';
import { payrollOf } from '../amounts/deductions.js';
import { digestOf } from '../amounts/digest.js';
import { asEntries, ENTRY_COLUMNS, figuresOf, perGtn, totalsOf, type Entries } from '../amounts/entries.js';
import { isOtherLocation } from '../amounts/location.js';
import { differenceEntries, outstandingEntries } from '../amounts/owed.js';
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

/** A snapshot has gone live. `isWhole` is false if its entries were not worked out from today's payroll. */
export async function cyclesBooked(
  tx: Queryable,
  snapshotId: string,
  rule: RecordTypeRule,
  isWhole: boolean,
): Promise<void> {
  await tx.query(
    `update pps.pppshp set shp_file_indicator = b.indicator
     from fsa.booking b join fsa.cycle c on c.id = b.cycle_id
     where b.snapshot_id = $1 and b.indicator is not null and (shp_cycle_end_date, shp_cycle_code) = (c.end_date, c.code)`,
    [snapshotId],
  );
  await tx.query('update fsa.cycle set from_other_location = false where from_other_location');
  const booked = await tx.query<CycleKey>(
    `update fsa.cycle c set version = version + 1, payroll_changed = not $2 or b.indicator is distinct from 'Y',
       held_back = case when b.indicator is null then c.held_back else b.held_back end, asked = asked and b.indicator is null,
       vendors_left = case when b.indicator is null then c.vendors_left else b.vendors_left end, shown = null
     from fsa.booking b where b.snapshot_id = $1 and b.cycle_id = c.id
     returning c.code, c.end_date as "endDate"`,
    [snapshotId, isWhole],
  );
  await rememberOwed(tx, booked, rule);
}

async function reopen(
  tx: Queryable,
  cycles: Cycle[],
  rule: RecordTypeRule,
  sendInFull: boolean,
): Promise<void> {
  for (const cycle of cycles) {
    await setIndicator(tx, cycle, 'N');
    await change(
      tx,
      cycle,
      `asked = true, was_processed = false, send_in_full = ${sendInFull}, payroll_changed = true`,
    );
  }
  await rememberOwed(tx, cycles, rule);
}

/** The next run is to send whatever the ledger lacks of them. */
export const cyclesReopened = (tx: Queryable, cycles: Cycle[], rule: RecordTypeRule): Promise<void> =>
  reopen(tx, cycles, rule, true);

/** A request's plan has shown these cycles' amounts. With `isBound`, review objects if others are about to go. */
export async function amountsShown(
  tx: Queryable,
  cycles: Cycle[],
  rule: RecordTypeRule,
  isBound: boolean,
): Promise<void> {
  for (const cycle of cycles) {
    const shown = isBound && cycle.present ? (await digestOf(tx, payrollOf(cycle, rule))).digest : null;
    if (shown !== cycle.shown) await change(tx, cycle, `shown = ${shown ? literal(shown) : 'null'}`);
  }
}

/** A cut-over's bookings of them are undone. A later cut-over may book them again. */
export const cyclesGivenBack = (tx: Queryable, cycles: Cycle[], rule: RecordTypeRule): Promise<void> =>
  reopen(tx, cycles, rule, false);

/** What a booking has is settled as sent. The cycle is processed once nothing that a run would send is left. */
export async function cycleSettled(
  tx: Queryable,
  cycle: Cycle,
  bookingId: number,
  rule: RecordTypeRule,
): Promise<void> {
  const settled = `select employee_id from fsa.entry where booking_id = ${bookingId}`;
  await tx.query(`delete from fsa.owed where cycle_id = $1 and employee_id in (${settled} union select '')`, [
    cycle.id,
  ]);
  await change(tx, cycle, `held_back = array(select unnest(held_back) except ${settled})`);
  const now = await requireCycle(tx, cycle);
  // With the last hold-back gone, a difference that nobody asked for waits as any other does.
  const lastHoldBack =
    cycle.heldBack.length > 0 && !cycle.asked && now.heldBack.length + now.vendorsLeft.length === 0;
  if (lastHoldBack || (await figuresOf(tx, outstandingEntries(now, rule))).employees === 0)
    await setIndicator(tx, cycle, 'Y');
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
  await tx.query('delete from fsa.owed where cycle_id = $1', [id]);
  await tx.query('update fsa.cycle set check_date = $2 where id = $1', [id, checkDate]);
}

/** It was loaded by mistake, and goes without a trace. */
export async function cycleErased(tx: Queryable, cycle: Cycle): Promise<void> {
  await cyclePurged(tx, cycle);
  await tx.query('delete from pps.pppshp where (shp_cycle_end_date, shp_cycle_code) = ($1, $2)', [
    cycle.endDate,
    cycle.code,
  ]);
}

/** The release that first remembers what is owed has been installed. */
export const ledgerUpgraded = async (tx: Queryable, rule: RecordTypeRule): Promise<void> =>
  rememberOwed(tx, await listCycles(tx), rule);
