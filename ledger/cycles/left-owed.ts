// What a seal left on purpose may change before it goes, since its data is being corrected. It must not vanish unasked.
import type { Queryable } from '../../database/connection.js';
import type { Gtn } from '../../interface/types.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { SealEvent } from '../../payroll/recovery/journal-events.js';
import { asEntries, entriesWhere, ENTRY_COLUMNS, isOneOf, perGtn, type Entries } from '../amounts/entries.js';
import { journaledEntries, journalRowsOf, MOST_JOURNAL_ROWS } from '../amounts/journal-rows.js';
import { differenceEntries } from '../amounts/owed.js';
import { underCurrentIds } from '../amounts/ssns.js';
import { payrollHasChanged } from './corrections.js';
import { gtnsLeftIn, heldBackIn, listCycles, requireCycle, type Cycle } from './stored-cycles.js';

const hasLeft = (cycle: Cycle): boolean =>
  cycle.present && heldBackIn(cycle).length + gtnsLeftIn(cycle).length > 0;

/** SQL for whether a row's amount under this GTN is one that was left. */
const isLeft = (cycle: Cycle, gtn: Gtn): string =>
  gtnsLeftIn(cycle).includes(gtn) ? 'true' : isOneOf(heldBackIn(cycle));

const leftOf = ({ id }: Cycle): Entries =>
  asEntries`select ${ENTRY_COLUMNS} from fsa.left_owed where cycle_id = ${id ?? 'null'}`;

async function keepLeft(tx: Queryable, cycle: Cycle, left: Entries): Promise<void> {
  await tx.query('delete from fsa.left_owed where cycle_id = $1', [cycle.id]);
  if (hasLeft(cycle))
    await tx.query(
      `insert into fsa.left_owed (cycle_id, ${ENTRY_COLUMNS}) select ${cycle.id}, ${ENTRY_COLUMNS} from (${left}) owed`,
    );
}

/** Call it once the cycle is booked. */
export const rememberLeft = (tx: Queryable, cycle: Cycle, rule: RecordTypeRule): Promise<void> =>
  keepLeft(
    tx,
    cycle,
    entriesWhere(
      differenceEntries(cycle, rule),
      perGtn((gtn) => isLeft(cycle, gtn), ' or '),
    ),
  );

/** What a snapshot that has just gone live has left, for its entry in the journal. */
export async function journaledLeft(tx: Queryable, snapshotId: string): Promise<Pick<SealEvent, 'left'>> {
  const counts = await tx.query<{ id: number; count: number }>(
    `select cycle_id as id, count(*) from fsa.left_owed
     where cycle_id in (select cycle_id from fsa.booking where snapshot_id = $1) group by 1`,
    [snapshotId],
  );
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  if (total === 0 || total > MOST_JOURNAL_ROWS) return {};
  const left = [];
  for (const cycle of await listCycles(tx))
    if (counts.some(({ id }) => id === cycle.id))
      left.push({ code: cycle.code, endDate: cycle.endDate, rows: await journalRowsOf(tx, leftOf(cycle)) });
  return { left };
}

/** The payroll that is loaded for a recovery may already have lost what the seal left. */
export async function restoreLeft(tx: Queryable, { left = [] }: SealEvent): Promise<void> {
  for (const { rows, ...key } of left)
    await keepLeft(tx, await requireCycle(tx, key), journaledEntries(rows));
}

/** By how much payroll has changed each left amount that is now gone or reversed, or refunds more than it did. */
function goneFromLeft(cycle: Cycle, rule: RecordTypeRule): Entries {
  function gone(gtn: Gtn): string {
    const [was, now] = [`coalesce(was.cents_${gtn}, 0)`, `coalesce(now.cents_${gtn}, 0)`];
    return `case when ${isLeft(cycle, gtn)} and (${was} <> 0 and sign(${now}) <> sign(${was}) or ${now} < least(${was}, 0)) then ${now} - ${was} end as cents_${gtn}`;
  }
  return asEntries`select employee_id, ${perGtn(gone)}
    from (${underCurrentIds(leftOf(cycle))}) was full join (${differenceEntries(cycle, rule)}) now using (employee_id)`;
}

/** The same, unless a reprocess has accepted payroll as it now is. Undefined if there can be none. */
export function goneUnasked(cycle: Cycle, rule: RecordTypeRule): Entries | undefined {
  const latest = cycle.corrections.findLast(({ kind }) => kind === 'reprocess');
  if (!hasLeft(cycle) || latest?.boundTo === null) return undefined;
  const gone = goneFromLeft(cycle, rule);
  return latest?.payrollDigest ? entriesWhere(gone, payrollHasChanged(cycle, latest, rule)) : gone;
}
