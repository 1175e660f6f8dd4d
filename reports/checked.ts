// What reconcile and the forecast keep for the next time.
import { createHash } from 'node:crypto';
import type { CycleKey } from '../interface/types.js';
import type { RecordTypeRule } from '../payroll/plans.js';
import type { Database, Queryable } from '../database/connection.js';
import { DatabaseFault } from '../database/faults-explained.js';
import { differs, type GtnComparison } from '../ledger/amounts/owed.js';
import { differencesFound } from '../ledger/cycles/transitions.js';
import { withLedgerLock } from '../database/transactions.js';

export interface Checked {
  subject: string;
  digest: string;
  result: unknown;
}

export const digestOfParts = (parts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex');

/** For `catch`: a standby, or a role that can only read, keeps nothing and gets its answer all the same. */
export function unlessReadOnly(error: unknown): void {
  if (!(error instanceof DatabaseFault)) throw error;
}

export async function keepResults(db: Queryable, fresh: Checked[]): Promise<void> {
  await db.query(
    `insert into fsa.checked (subject, digest, result)
     select subject, digest, result from jsonb_to_recordset($1) as fresh (subject text, digest text, result jsonb)
     on conflict (subject) do update set digest = excluded.digest, result = excluded.result`,
    [JSON.stringify(fresh)],
  );
}

/** Keeps the results for next time. A difference is remembered, so that it is an open item and a purge cannot hide it. */
export function keepChecks(
  db: Database,
  rule: RecordTypeRule,
  fresh: Checked[],
  cycles: (CycleKey & { plans: GtnComparison[] })[],
): Promise<void> {
  return withLedgerLock(db, async (tx) => {
    await keepResults(tx, fresh);
    await differencesFound(
      tx,
      cycles.filter(({ plans }) => differs(plans)),
      rule,
    );
  });
}
