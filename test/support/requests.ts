// Requests as the desk makes them, with no Temporal and no drop.
import { carryOut } from '../../ledger/requests/carry-out.js';
import { RULES } from './payroll.js';

const nothing = async () => [];
export const NO_OUTSIDE = { wake: nothing, endRuns: nothing, checkDrop: nothing, clearDrop: nothing };
const VENDOR_OF = { ppp466: 'shps', ppp467: 'conexis' };

/** `cycle` may stand for its code and end date, and a program for its vendor. */
export function request(
  db,
  name,
  { requestedBy = 'test', reason = 'test', key, ticket, cycle, only, ...ask },
) {
  if (cycle) Object.assign(ask, { cycleCode: cycle.code, cycleEndDate: cycle.endDate });
  if (only) ask.only = VENDOR_OF[only] ?? only;
  if (name === 'replace') ask.replaceRevision ??= ask.revision;
  return carryOut(
    { db, rules: RULES, outside: NO_OUTSIDE },
    { name, ask, ticket },
    { requestedBy, reason, key },
  );
}

export const adjustCycle = (db, asked) => request(db, 'reprocess', asked);
export const requestReplacement = (db, asked) => request(db, 'replace', asked);

/** Throws a refusal. */
export async function settleItem(db, item, cents) {
  const answer = await request(db, 'settle', { item, cents });
  if (!answer.accepted) throw new Error(answer.outcome);
  return answer;
}
