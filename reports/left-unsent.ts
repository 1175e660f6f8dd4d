// What somebody who runs a delivered period again may have hoped to send.
import { cycleName, isDue } from '../payroll/cycles.js';
import type { RecordTypeRule } from '../payroll/plans.js';
import { firstFew } from '../payroll/wording/forecast-words.js';
import type { Queryable } from '../database/connection.js';
import { listCycles } from '../ledger/cycles/stored-cycles.js';
import { changedSinceProcessed } from '../ledger/sealing/run-plan.js';

/** A sentence for each cycle of the plan year that the vendors lack, in whole or in part. */
export async function leftUnsent(db: Queryable, year: number, rule: RecordTypeRule): Promise<string[]> {
  const cycles = (await listCycles(db)).filter(({ planYear }) => planYear === year);
  const changed = await changedSinceProcessed(db, cycles, rule);
  return firstFew([
    ...changed.map(
      ({ detail }) => `${detail} has changed in payroll since it was sent. Nobody has asked to reprocess it.`,
    ),
    ...cycles
      .filter(isDue)
      .map(
        (cycle) =>
          `${cycle.booked ? 'What is still owed on ' : ''}${cycleName(cycle)} waits for a later period's run.`,
      ),
  ]);
}
