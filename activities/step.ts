import { Context } from '@temporalio/activity';
import { ApplicationFailure } from '@temporalio/common';
import type { Campus } from './campus.js';
import { InputError, safeMessage } from '../payroll/errors.js';

/** One attempt at an activity. */
export interface Step extends Campus {
  workflowId: string;
  /** Aborts when the attempt has timed out, its run has ended, or the worker has finished draining. */
  signal: AbortSignal;
  /** Shows in the Temporal UI as the heartbeat. Throws once the attempt is no longer wanted. */
  progress(doing: string, bytes: number): void;
}

const HEARTBEAT_MS = 2000;

/**
 * Makes a step an activity. It heartbeats even while it waits on one long query, and whatever it throws is
 * rewritten, because a failure's message, stack and cause enter Temporal's history as plain text.
 */
export function asActivity<Input, Result>(
  campus: Campus,
  run: (step: Step, input: Input) => Promise<Result>,
): (input: Input) => Promise<Result> {
  return async (input) => {
    const context = Context.current();
    const signal = context.cancellationSignal;
    let latest = { doing: 'starting', bytes: 0 };
    const heartbeat = setInterval(() => context.heartbeat(latest), HEARTBEAT_MS);
    const progress = (doing: string, bytes: number): void => {
      signal.throwIfAborted();
      latest = { doing, bytes };
    };
    try {
      return await run(
        { ...campus, workflowId: context.info.workflowExecution?.workflowId ?? '', signal, progress },
        input,
      );
    } catch (error) {
      if (signal.aborted) await context.cancelled;
      const failure = ApplicationFailure.create({
        message: safeMessage(error),
        type: error instanceof Error ? error.name : 'Error',
        nonRetryable: error instanceof InputError,
      });
      failure.stack = '';
      throw failure;
    } finally {
      clearInterval(heartbeat);
    }
  };
}
