import { approveHold } from '../../database/ledger/sealing/approvals.js';
import { InputError } from '../../payroll/errors.js';
import { parsePeriod } from '../../payroll/periods.js';
import { signalRuns } from '../../runtime/runs.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { reasonArgument } from '../arguments.js';
import { requireYesOnTerminal } from '../confirmation.js';
import { withBoth } from '../connections.js';
import { followRun, stoppedRun } from '../follow-run.js';
import { heldLines } from '../format/controls.js';
import { paragraphs } from '../format/text.js';
import { operatorName, say } from '../terminal.js';
import type { Result } from '../terminal.js';

export function approve(
  env: Environment,
  periodText: string,
  flags: { reason: string; ticket?: string },
): Promise<Result> {
  const period = parsePeriod(periodText).id;
  const reason = reasonArgument(flags.reason);
  return withBoth(env, async ({ db, temporal }) => {
    const held = await stoppedRun(temporal, db, period);
    if (!held?.reviewTicket) {
      const why = held ? 'It has stopping messages, which must be corrected' : 'There is nothing to approve';
      throw new InputError(`${period} is not held for review. ${why}. fsa status shows where it stands.`);
    }
    const { handle, reviewTicket: ticket } = held;
    const shown = paragraphs(...heldLines(held));
    if (flags.ticket !== undefined && flags.ticket !== ticket)
      throw new InputError(
        `Nothing was approved, because the figures have changed since that ticket.\n\n${shown}\n\nTo approve these, give --ticket ${ticket}.`,
      );
    say(shown);
    await requireYesOnTerminal(
      { yes: flags.ticket !== undefined },
      'Send these figures?',
      'The run is still held.',
    );

    const request = { period, ticket, reason, requestedBy: operatorName(), workflowId: handle.workflowId };
    const { accepted, outcome } = await approveHold(db, request);
    if (!accepted) throw new InputError(outcome);
    await signalRuns(temporal, db, period);
    return followRun(temporal, db, handle);
  });
}
