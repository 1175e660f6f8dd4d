// A run's status, and how it waits.
import {
  condition,
  getExternalWorkflowHandle,
  isCancellation,
  patched,
  setCurrentDetails,
  workflowInfo,
} from '@temporalio/workflow';
import type { RunRequest, RunStatus } from '../interface/types.js';
import { handOverSignal } from './interface.js';
import { handleSignals } from './run-signals.js';
import { runDetails, sleepSummary } from './ui/run-details.js';

export interface Run {
  status: Readonly<RunStatus>;
  timesStopped: number;
  update(changes: Partial<RunStatus>): void;
  /** Call it before a step, so that a signal which arrives during the step is not slept through. */
  listenForOperator(): Listener;
}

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

export function trackRun(request: RunRequest, carried?: Pick<RunStatus, 'holdBack' | 'heldBy'>): Run {
  let handedOver = false;
  let wakeUps = 0;
  const run: Run = {
    status: {
      request,
      step: 'starting',
      holdBack: carried?.holdBack ?? [],
      heldBy: carried?.heldBy,
      stops: [],
      sending: [],
      answers: [],
    },
    timesStopped: 0,
    update(changes) {
      run.status = { ...run.status, ...changes };
      setCurrentDetails(runDetails(run.status));
    },
    listenForOperator() {
      const wakeUpsSeen = wakeUps;
      const wasWoken = (): boolean => wakeUps !== wakeUpsSeen;
      async function sleep(seconds?: number): Promise<void> {
        if (!handedOver) {
          handedOver = true;
          await handOver();
        }
        const over = (): boolean => wasWoken() || historyIsLong();
        if (seconds === undefined && !patched('label-every-wait')) return condition(over);
        // Only a timer can carry a label, so a wait with no end has one too.
        const summary = sleepSummary(run.status);
        if (seconds !== undefined) await condition(over, seconds * 1000, { summary });
        else while (!over()) await condition(over, '30 days', { summary });
      }
      return { wasWoken, sleep };
    },
  };
  run.update({});
  handleSignals(run, () => wakeUps++);
  return run;
}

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
