import { writeAudit, type Requester } from '../../database/audit.js';
import { queryOne, type Queryable } from '../../database/connection.js';
import type { RunRequest } from '../../interface/types.js';

/** Notes that a workflow is working on a period, and what stops it, if anything. */
export async function recordRun(
  db: Queryable,
  period: string,
  workflowId: string,
  stoppedBy: string | null,
  reviewTicket?: string,
): Promise<void> {
  await db.query(
    `insert into fsa.run (period, workflow_id, stopped_by, review_ticket) values ($1, $2, $3, $4)
     on conflict (period, workflow_id) do update set stopped_by = $3, review_ticket = $4`,
    [period, workflowId, stoppedBy, reviewTicket],
  );
}

export interface RecordedRun {
  period: string;
  workflowId: string;
  stoppedBy: string | null;
  reviewTicket: string | null;
  startedAt: string;
}

/** Newest first. */
export function recordedRuns(db: Queryable): Promise<RecordedRun[]> {
  return db.query(
    'select period, workflow_id as "workflowId", stopped_by as "stoppedBy", review_ticket as "reviewTicket", started_at as "startedAt" from fsa.run order by started_at desc',
  );
}

/** A run that a person started. Those of the Schedule are no one's request. */
export function auditRun(
  db: Queryable,
  { period, runDate, year, early, includePriorYear }: RunRequest,
  who: Omit<Requester, 'reason'>,
): Promise<void> {
  const run = { runDate, year, early, includePriorYear };
  const options = JSON.stringify(run);
  const outcome = `Started by hand${options === '{}' ? '' : `, with ${options}`}.`;
  return writeAudit(
    db,
    { ...who, action: 'run', subject: period, reason: '' },
    { accepted: true, outcome },
    { run },
  );
}

export async function recordMissedStart(db: Queryable, period: string, at: string): Promise<void> {
  await db.query('update fsa.run set missed_at = $2 where period = $1', [period, at]);
}

export async function missedStartOf(db: Queryable, period: string): Promise<string | null> {
  const select = 'select min(missed_at) as at from fsa.run where period = $1';
  return (await queryOne<{ at: string | null }>(db, select, [period])).at;
}
