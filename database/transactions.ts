import type { Database, Transaction } from './connection.js';

/**
 * Everything that changes the ledger or the cycles takes turns here. The lock belongs to the transaction, so
 * it works behind PgBouncer and no terminated run can leave it behind. A frozen holder is cut off after
 * `idleSeconds`.
 */
export function withLedgerLock<T>(
  db: Database,
  work: (tx: Transaction) => Promise<T>,
  idleSeconds = 15,
): Promise<T> {
  return db.transaction(async (tx) => {
    await tx.query(`
      set local idle_in_transaction_session_timeout = '${idleSeconds}s';
      set local fsa.holds_ledger_lock = on;
      ${BULK_SETTINGS}
      select pg_advisory_xact_lock(hashtext('fsa.ledger'))`);
    return work(tx);
  });
}

/** All of `work` sees the database as it was at one instant. */
export function atOneInstant<T>(
  db: Database,
  access: 'read' | 'write',
  work: (tx: Transaction) => Promise<T>,
): Promise<T> {
  return db.transaction(
    async (tx) => {
      await tx.query(BULK_SETTINGS);
      return work(tx);
    },
    access === 'read' ? 'isolation level repeatable read read only' : 'isolation level repeatable read',
  );
}

// These transactions join whole tables, some of them filled a moment ago. A nested loop chosen on stale
// statistics would take hours, and compiling the plans costs more than it saves.
export const BULK_SETTINGS = `set local enable_nestloop = off; set local jit = off; set local work_mem = '64MB';`;
