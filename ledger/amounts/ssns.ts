// Whose account an employee ID's money belongs in today.
import { literal, queryOne, type Queryable } from '../../database/connection.js';
import { failsAs } from '../../database/faults-explained.js';
import type { IsoDate } from '../../interface/types.js';
import type { MessageName } from '../../payroll/messages.js';
import { PLACEHOLDER_SSNS } from '../../payroll/people/ssn.js';
import {
  asEntries,
  asSsnEntries,
  CENTS_COLUMNS,
  ENTRY_COLUMNS,
  isOneOf,
  sumByEmployee,
  type Entries,
  type SsnEntries,
} from './entries.js';
import { isOtherLocation } from './location.js';

/** The `ssn` column of a `ppppay` row. */
type SsnColumn = 'ssn' | 'pay.ssn';

/** PostgreSQL tests this several times as fast as a pattern. Null for a null. */
const isNineDigitsExcept = (ssn: SsnColumn, others: string[]): string =>
  `(octet_length(rtrim(${ssn})) = 9 and ltrim(rtrim(${ssn}), '0123456789') = '' and rtrim(${ssn}) not in (${others.map(literal).join(', ')}))`;

/** A vendor may have an account under it: the mainframe and earlier releases sent money to placeholders too. */
export const fitsInFile = (ssn: SsnColumn): string => isNineDigitsExcept(ssn, ['000000000', '999999999']);

/** It can be the employee's own, so it stops no run, and tells who is who. The same test as `checkSsn`. */
export const isValidSsn = (ssn: SsnColumn): string =>
  `(${isNineDigitsExcept(ssn, PLACEHOLDER_SSNS)} and rtrim(${ssn}) <> rtrim(${ssn.replace('ssn', 'employee_id')}::text) collate "C")`;

/**
 * Each ID's SSN: payroll's, or else the last valid one that it had. When an SSN is corrected, an ID that has left
 * payroll with the same SSN is taken for the same person's earlier ID, and is corrected with it.
 *
 * This is the one definition of a person: the vendors know people by SSN, so IDs with one SSN here are one person. It is
 * no view, since a view would keep a campus from replacing the payroll views under it.
 */
export const CURRENT_SSNS = `
  with seen as materialized (
    select employee_id, pay.ssn as in_payroll, last.ssn as remembered, last.sealed_with, pay.present
    from (select employee_id::text collate "C" as employee_id, true as present,
                 case when ${isValidSsn('ssn')} then rtrim(ssn) collate "C" end as ssn
          from pps.pppvzpay_pay) pay
    full join fsa.last_ssn last using (employee_id)
  ), corrected as (
    select remembered, min(in_payroll) as ssn from seen where in_payroll <> remembered group by 1
  )
  select employee_id, coalesce(in_payroll, case when present is null then corrected.ssn end, remembered) as ssn,
         remembered, sealed_with, present is not null as is_in_payroll
  from seen left join corrected using (remembered)`;

/** Each ID that has left payroll, with the same person's `new_id`. */
export const FORMER_IDS = `
  with ids as materialized (${CURRENT_SSNS})
  select gone.employee_id, min(now.employee_id) as new_id
  from ids gone join ids now using (ssn) where not gone.is_in_payroll and now.is_in_payroll group by 1`;

/** Added up by person, under the ID that payroll has for them now. A change of ID therefore moves no money. */
export const underCurrentIds = (entries: Entries, formerIds = `(${FORMER_IDS})`): Entries =>
  sumByEmployee(asEntries`select coalesce(new_id, employee_id) as employee_id, ${CENTS_COLUMNS}
    from (${entries}) entries left join ${formerIds} former using (employee_id)`);

/** These IDs, and every other ID of the same people. */
export async function withOtherIds(tx: Queryable, employees: string[]): Promise<string[]> {
  const others = await tx.query<{ id: string }>(
    `with ids as materialized (${CURRENT_SSNS})
     select employee_id as id from ids where ssn in (select ssn from ids where ${isOneOf(employees)})`,
  );
  return [...new Set([...employees, ...others.map(({ id }) => id)])].toSorted();
}

/** An ID that came and went while nothing here was watching, as before a recovery, keeps the SSN that its money went to. */
export async function rememberLedgersSsns(tx: Queryable, where = 'true'): Promise<void> {
  await tx.query(`
    insert into fsa.last_ssn (employee_id, ssn)
    select distinct on (employee_id) employee_id, ssn from fsa.entry e
    where ${where} and ssn is not null
      and not exists (select from fsa.last_ssn last where last.employee_id = e.employee_id)
      and not exists (select from pps.pppvzpay_pay pay where pay.employee_id = e.employee_id)
    order by employee_id, booking_id desc`);
}

/** Whether payroll has an SSN that `rememberSsns` has not seen. This is several times as quick as `CURRENT_SSNS`. */
export async function hasNewSsns(db: Queryable): Promise<boolean> {
  const { count } = await queryOne<{ count: number }>(
    db,
    `with others as materialized (
       select pay.employee_id, pay.ssn from pps.pppvzpay_pay pay
       left join fsa.last_ssn last on last.employee_id = pay.employee_id::text collate "C"
       where rtrim(pay.ssn) collate "C" is distinct from last.ssn)
     select count(*) from others where ${isValidSsn('ssn')}`,
  );
  return count > 0;
}

/** The caller holds the ledger lock. Another campus's employee IDs are other people, so their SSNs are not kept. */
export async function rememberSsns(tx: Queryable, failure?: MessageName[]): Promise<void> {
  if ((await isOtherLocation(tx)) || !(await failsAs(failure, hasNewSsns(tx)))) return;
  const remember = tx.query(`
    with changed as materialized (select * from (${CURRENT_SSNS}) ids where ssn is distinct from remembered),
         outdated as (delete from fsa.last_ssn where employee_id in (select employee_id from changed where remembered is not null))
    insert into fsa.last_ssn (employee_id, ssn, sealed_with)
    select employee_id, min(ssn), nullif(min(coalesce(sealed_with, remembered)), min(ssn)) from changed group by 1`);
  await failsAs(failure, remember);
}

/** Entries with an SSN after the amounts, as `fsa.entry` has them: the one that a file would carry, whoever made it. */
export const withPayrollSsn = (entries: Entries): SsnEntries => asSsnEntries`
  select entries.employee_id, ${CENTS_COLUMNS}, case when ${fitsInFile('pay.ssn')} then rtrim(pay.ssn) end collate "C" as ssn
  from (${entries}) entries left join pps.pppvzpay_pay pay on pay.employee_id = entries.employee_id`;

/** The same for entries that no file carries, whose employees may have no SSN in payroll. */
export const withCurrentSsn = (entries: Entries): SsnEntries =>
  asSsnEntries`select ${ENTRY_COLUMNS}, ids.ssn from (${entries}) entries left join (${CURRENT_SSNS}) ids using (employee_id)`;

/** Blanks the SSNs of cycles paid before a date, except those that are needed to notice a correction. */
export async function forgetSsns(tx: Queryable, before: IsoDate): Promise<void> {
  await rememberSsns(tx);
  const inPayroll = (column: string, value: string): string =>
    `exists (select from pps.pppvzpay_pay pay where pay.${column} = ${value})`;
  await tx.query(
    `with needed as (
       select ssn from fsa.last_ssn last where ${inPayroll('employee_id', 'last.employee_id')}
       union select rtrim(ssn) collate "C" from pps.pppvzpay_pay
       union select ssn from fsa.entry e join fsa.booking b on b.id = e.booking_id where b.check_date >= $1
       union select last.ssn from fsa.last_ssn last join fsa.entry e using (employee_id)
             join fsa.booking b on b.id = e.booking_id where b.check_date >= $1
     ), blanked as (
       update fsa.entry e set ssn = null where ssn is not null and not exists (select from needed where needed.ssn = e.ssn)
     )
     delete from fsa.last_ssn last where not exists (select from needed where needed.ssn = last.ssn)`,
    [before],
  );
  await tx.query(`update fsa.last_ssn set sealed_with = '' where sealed_with is not null`);
}

/** How many of the entries' employees, or of all, have an SSN that has changed and that no file has carried yet. */
export async function countChangedSsns(db: Queryable, entries?: Entries): Promise<number> {
  const changed = `select count(*) from fsa.last_ssn
    where sealed_with is not null and ${entries ? `employee_id in (select employee_id from (${entries}) entries)` : 'true'}`;
  // Most often there are none, and then the entries need not be worked out.
  if (entries && (await countChangedSsns(db)) === 0) return 0;
  return (await queryOne<{ count: number }>(db, changed)).count;
}

/** The changes that a sealed period has carried are no longer news. */
export async function acceptChangedSsns(tx: Queryable, snapshotId: string): Promise<void> {
  if ((await countChangedSsns(tx)) === 0) return;
  await tx.query(
    `update fsa.last_ssn last set sealed_with = null where sealed_with is not null and (employee_id, ssn) in (
       select employee_id, ssn from fsa.entry where booking_id = any (array(select id from fsa.booking where snapshot_id = $1)))`,
    [snapshotId],
  );
}
