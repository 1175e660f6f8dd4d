import type { Outcome } from '../interface/types.js';
import { InputError } from '../payroll/errors.js';
import type { Database, Queryable, Transaction } from './connection.js';
import { withLedgerLock } from './transactions.js';

/** Who asks, and why. */
export interface Requester {
  requestedBy: string;
  reason: string;
  /** A request whose key is already in the audit table is not acted on again. */
  key?: string;
}

export interface AuditEntry extends Outcome, Omit<Requester, 'key'> {
  at: string;
  action: string;
  subject: string;
}

/**
 * Carries out an operator's request at most once, and audits it in the same transaction.
 * `act` refuses by throwing an `InputError`, which undoes whatever it had changed.
 */
export function audited(
  db: Database,
  request: Requester & { action: string; subject: string },
  act: (tx: Transaction) => Promise<Done>,
  idleSeconds?: number,
): Promise<Outcome> {
  return withLedgerLock(
    db,
    async (tx) => {
      const earlier = await earlierOutcome(tx, request.key);
      if (earlier) return earlier;

      await tx.query('savepoint before_request');
      const result: Outcome = await act(tx).then(
        ({ outcome, period = null }) => ({ accepted: true, period, outcome }),
        (error: unknown) => {
          if (error instanceof InputError) return { accepted: false, period: null, outcome: error.message };
          throw error;
        },
      );
      if (!result.accepted) await tx.query('rollback to before_request');
      await writeAudit(tx, request, result);
      return result;
    },
    idleSeconds,
  );
}

/** The latest entries, oldest first; with `subjects`, only those about them. */
export async function auditTrail(
  db: Queryable,
  limit: number | null,
  subjects?: string[],
  exceptActions: string[] = [],
): Promise<AuditEntry[]> {
  const latest = await db.query<AuditEntry>(
    `select at, requested_by as "requestedBy", action, subject, reason, accepted, outcome
     from fsa.audit where ($2::text[] is null or subject = any ($2)) and action <> all ($3) order by id desc limit $1`,
    [limit, subjects, exceptActions],
  );
  return latest.toReversed();
}

export const UNNAMED_REQUESTER = 'unnamed (Temporal)';

/** Adds an entry, unless one has its key. */
export async function writeAudit(
  db: Queryable,
  { action, subject, requestedBy, reason, key }: Requester & { action: string; subject: string },
  { accepted, outcome, period }: Outcome,
): Promise<void> {
  await db.query(
    `insert into fsa.audit (requested_by, action, subject, reason, accepted, outcome, period, request_key)
     values ($1, $2, $3, $4, $5, $6, $7, $8) on conflict do nothing`,
    [requestedBy, action, subject, reason, accepted, outcome, period, key],
  );
}

export async function earlierOutcome(db: Queryable, key: string | undefined): Promise<Outcome | undefined> {
  return (
    await db.query<Outcome>('select accepted, outcome, period from fsa.audit where request_key = $1', [key])
  )[0];
}

/** What a request that was carried out has to say. */
export type Done = Omit<Outcome, 'accepted'>;

/** For a command that carries out its own request. Returns what `act` did, or throws its refusal. */
export async function auditedOrThrow<T extends Done>(
  db: Database,
  request: Requester & { action: string; subject: string },
  act: (tx: Transaction) => Promise<T>,
  idleSeconds?: number,
): Promise<T> {
  let done: T | undefined;
  const { outcome } = await audited(
    db,
    request,
    async (tx) => {
      done = await act(tx);
      return done;
    },
    idleSeconds,
  );
  if (!done) throw new InputError(outcome);
  return done;
}
