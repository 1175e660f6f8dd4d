import { InputError } from '../../payroll/errors.js';
import { parsePeriod } from '../../payroll/periods.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { withBoth } from '../connections.js';
import { followRun, stoppedRun } from '../follow-run.js';
import { heldLines } from '../format/controls.js';
import { reasonOf, request } from '../requesting.js';
import type { Result } from '../terminal.js';

export function approve(
  env: Environment,
  periodText: string,
  flags: { reason: string; ticket?: string },
): Promise<Result> {
  const period = parsePeriod(periodText).id;
  reasonOf('approve', flags);
  return withBoth(env, async (connected) => {
    const { db, temporal } = connected;
    const held = await stoppedRun(temporal, db, period);
    if (!held?.reviewTicket) {
      const why = held
        ? 'What holds it cannot be approved, and must be corrected'
        : 'There is nothing to approve';
      throw new InputError(
        `${period} is not waiting for an approval. ${why}. fsa status shows where it stands.`,
      );
    }
    const approved = await request(
      connected,
      'approve',
      { period },
      { ...flags, ticket: flags.ticket ?? held.reviewTicket, yes: flags.ticket !== undefined },
      {
        isLocal: true,
        details: () => heldLines(held),
        question: () => ({ text: 'Send these figures?', otherwise: 'The run is still held.' }),
      },
    );
    return approved.isDone ? followRun(temporal, db, held.handle) : approved;
  });
}
