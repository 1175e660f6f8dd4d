// Holding a draft for review, and letting it go.
import { createHash } from 'node:crypto';
import type { Approval, BookedCycle, Message, Outcome } from '../../../interface/types.js';
import { InputError } from '../../../payroll/errors.js';
import { findingsIn } from '../../../payroll/messages.js';
import { parsePeriod } from '../../../payroll/periods.js';
import type { ReviewPolicy } from '../../../payroll/review/facts.js';
import { review } from '../../../payroll/review/review.js';
import { missingCycles } from '../../../payroll/review/rhythm.js';
import { audited } from '../../audit.js';
import type { Requester } from '../../audit.js';
import { queryOne } from '../../connection.js';
import type { Database, Queryable } from '../../connection.js';
import { fileFigures } from './review-facts.js';
import { bookedCycles, findSnapshot } from './revisions.js';
import type { Snapshot } from './revisions.js';
import { filesOf } from './vendor-files.js';
import type { VendorFile } from './vendor-files.js';

/** Everything that an approver is shown. The run date is left out, so that tomorrow's rebuild has the same ticket. */
function reviewTicketFor(
  snapshot: Snapshot,
  findings: Message[],
  cycles: BookedCycle[],
  files: VendorFile[],
): string {
  const shown = [
    [snapshot.period, snapshot.revision, snapshot.spec.year, snapshot.heldBack.toSorted()],
    findings.map(({ code, detail }) => [code, detail]),
    cycles,
    files.map(({ controls }) => [controls.employees, controls.totals]),
  ];
  return createHash('sha256').update(JSON.stringify(shown)).digest('hex').slice(0, 12);
}

/** Reviews a draft whose files are written. Returns what holds it, if anything does. */
export async function reviewDraft(
  db: Queryable,
  snapshotId: string,
  policy: ReviewPolicy,
): Promise<{ findings: Message[]; ticket: string } | undefined> {
  const snapshot = await findSnapshot(db, snapshotId);
  if (snapshot?.state !== 'draft' || !snapshot.facts) return undefined;
  const { period, facts, spec } = snapshot;
  const files = await filesOf(db, snapshotId);
  const findings = review(
    {
      ...facts,
      files: files.map(({ program, controls }) => fileFigures(period, spec.year, { ...controls, program })),
    },
    policy,
  );
  const ticket = reviewTicketFor(snapshot, findings, await bookedCycles(db, snapshotId), files);

  let approval: Approval | undefined;
  const holding = findingsIn(findings);
  if (holding.length > 0) {
    const hold = await queryOne<Approval>(
      db,
      `insert into fsa.hold (period, ticket, workflow_id) values ($1, $2, $3)
       on conflict (period, ticket) do update set shown_at = now(), workflow_id = $3
       returning ticket, approved_at as at, approved_by as by, reason`,
      [period, ticket, facts.workflowId],
    );
    if (hold.at) approval = hold;
  }
  const missing = facts.replacing ? [] : missingCycles(parsePeriod(period), facts.history);
  await db.query(`update fsa.snapshot set details = details || $2 where id = $1 and state = 'draft'`, [
    snapshotId,
    { findings, approval, missingCycles: missing },
  ]);
  return holding.length > 0 && !approval ? { findings: holding, ticket } : undefined;
}

export function approveHold(
  db: Database,
  request: Requester & { period: string; ticket: string; workflowId: string },
): Promise<Outcome> {
  const { period, ticket, workflowId, requestedBy, reason } = request;
  return audited(db, { ...request, action: 'approve', subject: period }, async (tx) => {
    const [shown] = await tx.query<{ ticket: string }>(
      'select ticket from fsa.hold where period = $1 order by workflow_id = $2 desc, shown_at desc limit 1',
      [period, workflowId],
    );
    if (!shown) throw new InputError(`${period} is not held for review, so there is nothing to approve.`);
    if (shown.ticket !== ticket)
      throw new InputError(
        `Ticket ${ticket} is not for the figures that ${period} has now. Look at the run again, and approve what it shows.`,
      );
    await tx.query(
      'update fsa.hold set approved_at = now(), approved_by = $3, reason = $4 where (period, ticket) = ($1, $2) and approved_at is null',
      [period, ticket, requestedBy, reason],
    );
    return { outcome: `The findings and figures of ticket ${ticket} are approved.` };
  });
}
