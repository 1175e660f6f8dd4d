import { setCurrentDetails } from '@temporalio/workflow';
import type { RunRequest, RunStatus } from '../interface/types.js';
import { reasonToWait, runDetails } from './ui/run-details.js';
import { createWaiter, type Waiter } from './waiting.js';

/** What a run hands on when its history has grown long. */
export type RunMemory = Pick<RunStatus, 'holdBack' | 'heldBy'> & { holdBackSignals?: number };

export interface Run extends Waiter {
  status: Readonly<RunStatus>;
  timesStopped: number;
  holdBackSignals: number;
  /** This execution has worked on a delivery. A Reset changes it, so it may decide words and never a step. */
  hasDelivered: boolean;
  update(changes: Partial<RunStatus>): void;
}

/** Keeps a run's status and shows it in the UI. */
export function trackRun(request: RunRequest, carried?: RunMemory): Run {
  const run: Run = {
    ...createWaiter(() => reasonToWait(run.status)),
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
    hasDelivered: carried !== undefined,
    holdBackSignals: carried?.holdBackSignals ?? 0,
    update(changes) {
      run.status = { ...run.status, ...changes };
      setCurrentDetails(runDetails(run.status));
    },
  };
  run.update({});

  return run;
}
