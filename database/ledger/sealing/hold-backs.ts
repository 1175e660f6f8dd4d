// Whom a run leaves for a later one.
import { UNNAMED_REQUESTER } from '../../audit.js';
import type { Queryable } from '../../connection.js';
import type { Booking } from '../cycles/bookings.js';
import { inBookings, IS_FSA_GTN, isOneOf } from '../amounts/owed.js';
import type { SnapshotDetails } from './revisions.js';
import type { RunOptions } from './run-plan.js';
import { isValidSsn } from '../amounts/ssns.js';

/** Participants without a personal row, or without a usable SSN: at most `most` of them. */
export async function unsendable(tx: Queryable, entries: string, most: number): Promise<string[]> {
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

/**
 * Two IDs with one SSN are one account to the vendor. Holding back one alone could send the credit of an ID change
 * and keep its reversal.
 */
async function withSharersOfSsn(tx: Queryable, bookings: Booking[], ids: string[]): Promise<string[]> {
  if (ids.length === 0) return [];
  const earlier = bookings.flatMap(({ cycle }) => cycle.bookings.map(({ id }) => id));
  const sharers = await tx.query<{ id: string }>(
    `with ssns as (select employee_id, ssn from fsa.entry where ${inBookings([...earlier, ...bookings.map(({ id }) => id)])})
     select distinct employee_id as id from fsa.entry
     where ${inBookings(bookings.map(({ id }) => id))} and ssn in (select ssn from ssns where ${isOneOf(ids)})`,
  );
  return [...new Set([...ids, ...sharers.map(({ id }) => id)])];
}

/** Those whom an operator named, and those whom the run may hold back by itself: all of them, or none. */
export async function chooseHoldBacks(
  tx: Queryable,
  entries: string,
  { holdBack, heldBy, autoHoldBack = 0 }: RunOptions,
  bookings: Booking[] = [],
): Promise<Pick<SnapshotDetails, 'heldBack' | 'heldBy'>> {
  const blocking = autoHoldBack > 0 ? await unsendable(tx, entries, autoHoldBack + holdBack.length + 1) : [];
  const others = blocking.filter((id) => !holdBack.includes(id));
  const automatic = others.length <= autoHoldBack ? others : [];
  const askers = [
    holdBack.length > 0 && (heldBy ?? UNNAMED_REQUESTER),
    automatic.length > 0 && 'FSA_AUTO_HOLD_BACK',
  ];
  return {
    heldBack: await withSharersOfSsn(tx, bookings, [...holdBack, ...automatic]),
    heldBy: askers.filter(Boolean).join(' and '),
  };
}
