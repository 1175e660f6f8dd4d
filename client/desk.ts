import { randomUUID } from 'node:crypto';
import type { Queryable } from '../database/connection.js';
import { leaveProof } from '../database/journal.js';
import type { DeskRequest, DeskRequests, Outcome } from '../interface/types.js';
import { FsaError, InputError } from '../payroll/errors.js';
import { ensureDesk, isPolled } from '../runtime/temporal.js';
import type { Temporal } from '../runtime/temporal.js';
import { operatorName } from './terminal.js';

const ANSWER_TIMEOUT_MS = 60_000;

export async function askDesk<Name extends keyof DeskRequests>(
  { temporal, db }: { temporal: Temporal; db: Queryable },
  name: Name,
  request: DeskRequests[Name],
): Promise<Outcome> {
  if (!(await isPolled(temporal)))
    throw new FsaError(
      `No worker serves ${temporal.taskQueue}, so nothing was asked. Start one with fsa worker.`,
    );
  const desk = await ensureDesk(temporal);
  const requestId = randomUUID();
  await leaveProof(db, requestId);
  const args: [DeskRequest] = [{ ...request, requestedBy: operatorName(), requestId, proven: true }];
  const answer = await temporal.client
    .withDeadline(Date.now() + ANSWER_TIMEOUT_MS, () =>
      desk.executeUpdate<Outcome, [DeskRequest]>(name, { args }),
    )
    .catch(() => {
      throw new FsaError(
        'The desk did not answer. It may still carry out the request, so see fsa status. Asking again is safe.',
      );
    });
  if (!answer.accepted) throw new InputError(answer.outcome);
  return answer;
}
