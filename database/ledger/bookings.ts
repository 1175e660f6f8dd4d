import type { RecordTypeRule } from '../../payroll/plans.js';
import { entriesOf, owedEntries, perGtn, totalsOf } from './owed.js';
import { queryOne } from '../connection.js';
import type { Queryable } from '../connection.js';
import type { Cycle } from './cycles.js';

export interface BookingTerms {
  snapshotId: string;
  recordTypes: RecordTypeRule;
  period?: string;
  holdBack?: string[];
}

/**
 * Writes what is owed on a cycle as entries of a snapshot. They join the ledger when the snapshot goes live.
 * Returns the held-back employees who are left owed.
 */
export async function bookCycle(
  tx: Queryable,
  cycle: Cycle,
  terms: BookingTerms,
): Promise<{ id: number; stillOwed: string[] }> {
  const { id } = await queryOne<{ id: number }>(
    tx,
    'insert into fsa.booking (snapshot_id, cycle_id, cycle_version, check_date) values ($1, $2, $3, $4) returning id',
    [terms.snapshotId, cycle.id, cycle.version, cycle.checkDate],
  );
  await tx.query(
    `insert into fsa.entry select ${id}, * from (${owedEntries(cycle, terms.recordTypes, terms.period)}) owed`,
  );

  const held = terms.holdBack?.length
    ? await tx.query<{ employeeId: string; owed: boolean | null }>(
        `delete from fsa.entry where booking_id = $1 and employee_id = any ($2)
         returning employee_id as "employeeId", ${perGtn((gtn) => `cents_${gtn} <> 0`, ' or ')} as owed`,
        [id, terms.holdBack],
      )
    : [];
  const stillOwed = held.filter(({ owed }) => owed).map(({ employeeId }) => employeeId);

  const indicator = !cycle.present ? null : stillOwed.length > 0 ? 'N' : 'Y';
  await tx.query('update fsa.booking set indicator = $2, totals = $3 where id = $1', [
    id,
    indicator,
    await totalsOf(tx, entriesOf([id])),
  ]);
  return { id, stillOwed };
}
