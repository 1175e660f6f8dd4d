// Whom a run leaves for a later one.
import { SSN_PATTERN } from '../../payroll/records/kinds.js';
import { UNNAMED_REQUESTER } from '../audit.js';
import { literal } from '../connection.js';
import type { Queryable } from '../connection.js';
import { IS_FSA_GTN } from './owed.js';
import type { SnapshotDetails } from './revisions.js';
import type { RunOptions } from './run-plan.js';

export const VALID_SSN = literal(SSN_PATTERN.source);

/** Participants without a personal row, or without a usable SSN: at most `most` of them. */
async function unsendable(tx: Queryable, entries: string, most: number): Promise<string[]> {
  const rows = await tx.query<{ id: string }>(
    `select who.employee_id as id
     from (select employee_id from (${entries}) entries
           union select employee_id::text collate "C" from pps.pppvzdbl_dbl where gtn_number ${IS_FSA_GTN}) who
     left join pps.pppvzper_per per on per.employee_id = who.employee_id
     left join pps.pppvzpay_pay pay on pay.employee_id = who.employee_id
     where per.employee_id is null or coalesce(rtrim(pay.ssn), '') !~ ${VALID_SSN} order by 1 limit ${most}`,
  );
  return rows.map(({ id }) => id);
}

/** Those whom an operator named, and those whom the run may hold back by itself: all of them, or none. */
export async function chooseHoldBacks(
  tx: Queryable,
  entries: string,
  { holdBack, heldBy, autoHoldBack = 0 }: RunOptions,
): Promise<Pick<SnapshotDetails, 'heldBack' | 'heldBy'>> {
  const blocking = autoHoldBack > 0 ? await unsendable(tx, entries, autoHoldBack + holdBack.length + 1) : [];
  const others = blocking.filter((id) => !holdBack.includes(id));
  const automatic = others.length <= autoHoldBack ? others : [];
  const askers = [
    holdBack.length > 0 && (heldBy ?? UNNAMED_REQUESTER),
    automatic.length > 0 && 'FSA_AUTO_HOLD_BACK',
  ];
  return { heldBack: [...holdBack, ...automatic], heldBy: askers.filter(Boolean).join(' and ') };
}
