// How a workflow waits for an operator.
import { condition, getExternalWorkflowHandle, isCancellation, workflowInfo } from '@temporalio/workflow';
import { handOverSignal } from './interface.js';
import { waitingLabel } from './ui/run-details.js';

export interface Listener {
  /** An operator has asked the run to look again. */
  wasWoken(): boolean;
  /** Waits for that, or for `seconds` if given. */
  sleep(seconds?: number): Promise<void>;
}

export const historyIsLong = (): boolean => workflowInfo().continueAsNewSuggested;

/** Doubles from `first` up to `most`. */
export const backoff = (tries: number, first: number, most: number): number =>
  Math.min(first * 2 ** tries, most);

/** A scheduled run that has to wait must not hold up the next period. */
async function handOver(): Promise<void> {
  const { parent } = workflowInfo();
  if (!parent) return;
  try {
    await getExternalWorkflowHandle(parent.workflowId, parent.runId).signal(handOverSignal);
  } catch (error) {
    if (isCancellation(error)) throw error; // otherwise the parent has already ended
  }
}

export interface Waiter {
  /** Call it before a step, so that a signal which arrives during the step is not slept through. */
  listenForOperator: () => Listener;
  wake: () => void;
}

/** `reason` labels the wait's timer, which is all that the UI's first tab shows of why a workflow is not moving. */
export function createWaiter(reason: () => string | undefined): Waiter {
  let handedOver = false;
  let wakeUps = 0;

  function listenForOperator(): Listener {
    const wakeUpsSeen = wakeUps;
    const wasWoken = (): boolean => wakeUps !== wakeUpsSeen;
    async function sleep(seconds?: number): Promise<void> {
      if (!handedOver) {
        handedOver = true;
        await handOver();
      }
      const over = (): boolean => wasWoken() || historyIsLong();
      await (seconds === undefined
        ? condition(over)
        : condition(over, seconds * 1000, { summary: waitingLabel(reason()) ?? 'Look again' }));
    }
    return { wasWoken, sleep };
  }
  function wake(): void {
    wakeUps++;
  }
  return { listenForOperator, wake };
}
