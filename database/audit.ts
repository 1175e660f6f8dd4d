import type { CycleKey, Outcome, RequestPlan, RunRequest } from '../interface/types.js';
import { InputError } from '../payroll/errors.js';
import type { StatementResult } from '../payroll/wording/statement-words.js';
import type { Database, Queryable, Transaction } from './connection.js';
import { withLedgerLock } from './transactions.js';

/** Who asks, and why. */
export interface Requester {
  /** A name that no login proves. */
  requestedBy: string;
  /** What PostgreSQL proved. By default it is the login that writes the entry, so a worker must say that there is none. */
  logins?: string[];
  reason: string;
  /** A request whose key is already in the audit table is not acted on again. */
  key?: string;
}

export interface AuditEntry extends Omit<Outcome, 'plan' | 'correction'>, Omit<Requester, 'key'> {
  logins: string[];
  plan: RequestPlan | null;
  /** Null for an entry from before 1.4.0. */
  facts: Facts | null;
  at: string;
  action: string;
  subject: string;
}

/** What an entry decided, for programs to read. Its `outcome` is for people. */
export interface Facts {
  correction?: string;
  /** What it is about, if its subject and its plan do not say. */
  cycles?: CycleKey[];
  planYears?: number[];
  /** The options of a run that was started by hand. */
  run?: Omit<RunRequest, 'period'>;
  statement?: StatementResult & { isKept: boolean };
}

/** If `act` refuses, by throwing an `InputError`, whatever it had changed is undone and the refusal is returned. */
export async function unlessRefused<T>(tx: Queryable, act: () => Promise<T>): Promise<T | InputError> {
  await tx.query('savepoint before_request');
  try {
    return await act();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    await tx.query('rollback to before_request');
    return error;
  }
}

/** A proposal is not accepted either, but unlike a refusal it keeps its plan. */
const IS_PROPOSED = 'not accepted and plan is not null';

/** The latest entries, oldest first; with `subjects`, only those about them. */
export async function auditTrail(
  db: Queryable,
  limit: number | null,
  subjects?: string[],
  exceptActions: string[] = [],
): Promise<AuditEntry[]> {
  const latest = await db.query<AuditEntry>(
    `select at, requested_by as "requestedBy", coalesce(logins, '{}') as logins, action, subject, reason, accepted,
            ${IS_PROPOSED} as proposed, outcome, plan, facts
     from fsa.audit where ($2::text[] is null or subject = any ($2)) and action <> all ($3) order by id desc limit $1`,
    [limit, subjects, exceptActions],
  );
  return latest.toReversed();
}

/** Adds an entry, unless one has its key. */
export async function writeAudit(
  db: Queryable,
  { action, subject, requestedBy, logins, reason, key }: Requester & { action: string; subject: string },
  { accepted, outcome, period, plan, correction }: Outcome,
  facts: Facts = { correction },
): Promise<void> {
  await db.query(
    `insert into fsa.audit (requested_by, action, subject, reason, accepted, outcome, period, request_key, plan, logins, facts)
     values ($1, $2, $3, $4, $5, $6, $7, $8, $9, coalesce($10, array[session_user::text]), $11) on conflict do nothing`,
    [requestedBy, action, subject, reason, accepted, outcome, period, key, plan, logins, facts],
  );
}

export async function earlierOutcome(db: Queryable, key: string | undefined): Promise<Outcome | undefined> {
  const [earlier] = await db.query<Outcome>(
    `select accepted, ${IS_PROPOSED} as proposed, outcome, period, plan, facts ->> 'correction' as correction
     from fsa.audit where request_key = $1`,
    [key],
  );
  return (
    earlier && {
      ...earlier,
      proposed: earlier.proposed || undefined,
      plan: earlier.plan ?? undefined,
      correction: earlier.correction ?? undefined,
    }
  );
}

/** What a request that was carried out has to say. */
export type Done = Omit<Outcome, 'accepted'>;

/** For a change that has no plan. It acts under the ledger lock, audits what happened, and throws a refusal. */
export async function auditedOrThrow<T extends Done>(
  db: Database,
  request: Requester & { action: string; subject: string },
  act: (tx: Transaction) => Promise<T>,
  idleSeconds?: number,
): Promise<T> {
  async function work(tx: Transaction): Promise<T | InputError> {
    const done = await unlessRefused(tx, () => act(tx));
    const isRefused = done instanceof InputError;
    await writeAudit(tx, request, { accepted: !isRefused, outcome: isRefused ? done.message : done.outcome });
    return done;
  }
  const done = await withLedgerLock(db, work, idleSeconds);
  if (done instanceof InputError) throw done;
  return done;
}

/** The latest request that was carried out about a subject or one of these cycles; or the latest load, if `orLoad`. */
export async function latestChange(
  db: Queryable,
  subject: string,
  cycles: CycleKey[],
  orLoad: boolean,
): Promise<Pick<AuditEntry, 'at' | 'requestedBy' | 'logins' | 'action' | 'outcome'> | undefined> {
  const [latest] = await db.query<AuditEntry>(
    `select at, requested_by as "requestedBy", logins, action, outcome from fsa.audit
     where accepted and (plan ->> 'subject' = $1 or plan -> 'cycles' @> any ($2::jsonb[]) or ($3 and action = 'load'))
     order by id desc limit 1`,
    [subject, cycles.map(({ code, endDate }) => JSON.stringify([{ code, endDate }])), orLoad],
  );
  return latest;
}
