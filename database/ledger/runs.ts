import type { Queryable } from '../connection.js';

/** Notes that a workflow is working on a period, and what stops it, if anything. */
export async function recordRun(
  db: Queryable,
  period: string,
  workflowId: string,
  stoppedBy: string | null,
): Promise<void> {
  await db.query(
    `insert into fsa.run (period, workflow_id, stopped_by) values ($1, $2, $3)
     on conflict (period, workflow_id) do update set stopped_by = excluded.stopped_by`,
    [period, workflowId, stoppedBy],
  );
}

export interface RecordedRun {
  period: string;
  workflowId: string;
  stoppedBy: string | null;
}

/** Newest first. */
export function recordedRuns(db: Queryable): Promise<RecordedRun[]> {
  return db.query(
    'select period, workflow_id as "workflowId", stopped_by as "stoppedBy" from fsa.run order by started_at desc',
  );
}
