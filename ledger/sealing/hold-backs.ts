// Whom a run leaves for a later one.
import { UNNAMED_REQUESTER } from '../../payroll/wording/placeholders.js';
import type { Queryable } from '../../database/connection.js';
import { IS_FSA_GTN } from '../amounts/deductions.js';
import { allOf, entriesOf, isOneOf, type Entries, type SsnEntries } from '../amounts/entries.js';
import { bookingsOf } from '../amounts/owed.js';
import { isValidSsn } from '../amounts/ssns.js';
import type { Cycle } from '../cycles/stored-cycles.js';
import type { SnapshotDetails } from './revisions.js';
import type { RunOptions } from './run-plan.js';

/** Participants without a personal row, or without a usable SSN: at most `most` of them. */
async function unsendable(tx: Queryable, entries: Entries, most: number): Promise<string[]> {
  const rows = await tx.query<{ id: string }>(
    `select who.employee_id as id
     from (select employee_id from (${entries}) entries
           union select employee_id::text collate "C" from pps.pppvzdbl_dbl where gtn_number ${IS_FSA_GTN}) who
     left join pps.pppvzper_per per on per.employee_id = who.employee_id
     left join pps.pppvzpay_pay pay on pay.employee_id = who.employee_id
     where per.employee_id is null or ${isValidSsn('pay.ssn')} is not true order by 1 limit ${most}`,
  );
  return rows.map(({ id }) => id);
}

interface Taken {
  cycle: Cycle;
  owed: SsnEntries;
}

/**
 * Two IDs with one SSN are one account to the vendor. Holding back one alone could send the credit of an ID change
 * and keep its reversal.
 */
async function withSharersOfSsn(tx: Queryable, taken: Taken[], ids: string[]): Promise<string[]> {
  if (ids.length === 0 || taken.length === 0) return ids;
  const earlier = entriesOf(taken.flatMap(({ cycle }) => bookingsOf(cycle)));
  const sharers = await tx.query<{ id: string }>(
    `with owed as (${taken.map(({ owed }) => `(${owed})`).join(' union all ')})
     select distinct employee_id as id from owed
     where ssn in (select ssn from (table owed union all ${earlier}) known where ${isOneOf(ids)}) order by 1`,
  );
  return [...new Set([...ids, ...sharers.map(({ id }) => id)])];
}

/** Those whom an operator named, and those whom the run may hold back by itself: all of them, or none. */
export async function chooseHoldBacks(
  tx: Queryable,
  taken: Taken[],
  { holdBack, heldBy, autoHoldBack = 0 }: RunOptions,
): Promise<Pick<SnapshotDetails, 'heldBack' | 'heldBy'>> {
  const entries = allOf(taken.map(({ owed }) => owed));
  const blocking = autoHoldBack > 0 ? await unsendable(tx, entries, autoHoldBack + holdBack.length + 1) : [];
  const others = blocking.filter((id) => !holdBack.includes(id));
  const automatic = others.length <= autoHoldBack ? others : [];
  const askers = [
    holdBack.length > 0 && (heldBy ?? UNNAMED_REQUESTER),
    automatic.length > 0 && 'FSA_AUTO_HOLD_BACK',
  ];
  return {
    heldBack: await withSharersOfSsn(tx, taken, [...holdBack, ...automatic]),
    heldBy: askers.filter(Boolean).join(' and '),
  };
}
