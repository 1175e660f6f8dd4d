// What a seal left on purpose may change before it goes, since its data is being corrected. It must not vanish unasked.
import { literal, type Queryable } from '../../database/connection.js';
import type { Gtn } from '../../interface/types.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { payrollOf } from '../amounts/deductions.js';
import { digestIn } from '../amounts/digest.js';
import { asEntries, entriesWhere, ENTRY_COLUMNS, isOneOf, perGtn, type Entries } from '../amounts/entries.js';
import { differenceEntries } from '../amounts/owed.js';
import { underCurrentIds } from '../amounts/ssns.js';
import { gtnsLeftIn, heldBackIn, type Cycle } from './stored-cycles.js';

const hasLeft = (cycle: Cycle): boolean =>
  cycle.present && heldBackIn(cycle).length + gtnsLeftIn(cycle).length > 0;

/** SQL for whether a row's amount under this GTN is one that was left. */
const isLeft = (cycle: Cycle, gtn: Gtn): string =>
  gtnsLeftIn(cycle).includes(gtn) ? 'true' : isOneOf(heldBackIn(cycle));

/** Call it once the cycle is booked. */
export async function rememberLeft(tx: Queryable, cycle: Cycle, rule: RecordTypeRule): Promise<void> {
  await tx.query('delete from fsa.left_owed where cycle_id = $1', [cycle.id]);
  if (hasLeft(cycle))
    await tx.query(
      `insert into fsa.left_owed (cycle_id, ${ENTRY_COLUMNS}) select ${cycle.id}, ${ENTRY_COLUMNS} from (${differenceEntries(cycle, rule)}) owed
       where ${perGtn((gtn) => isLeft(cycle, gtn), ' or ')}`,
    );
}

/** By how much payroll has changed each left amount that is now gone or reversed, or refunds more than it did. */
function goneFromLeft(cycle: Cycle, rule: RecordTypeRule): Entries {
  const left = asEntries`select ${ENTRY_COLUMNS} from fsa.left_owed where cycle_id = ${cycle.id ?? 'null'}`;
  function gone(gtn: Gtn): string {
    const [was, now] = [`coalesce(was.cents_${gtn}, 0)`, `coalesce(now.cents_${gtn}, 0)`];
    return `case when ${isLeft(cycle, gtn)} and (${was} <> 0 and sign(${now}) <> sign(${was}) or ${now} < least(${was}, 0)) then ${now} - ${was} end as cents_${gtn}`;
  }
  return asEntries`select employee_id, ${perGtn(gone)}
    from (${underCurrentIds(left)}) was full join (${differenceEntries(cycle, rule)}) now using (employee_id)`;
}

/** The same, unless a reprocess has accepted payroll as it now is. Undefined if there can be none. */
export function goneUnasked(cycle: Cycle, rule: RecordTypeRule): Entries | undefined {
  const latest = cycle.corrections.findLast(({ kind }) => kind === 'reprocess');
  if (!hasLeft(cycle) || latest?.boundTo === null) return undefined;
  const gone = goneFromLeft(cycle, rule);
  return latest?.payrollDigest
    ? entriesWhere(gone, `${digestIn(payrollOf(cycle, rule))} <> ${literal(latest.payrollDigest)}`)
    : gone;
}
