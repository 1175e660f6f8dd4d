// The names that programs and operators use. Once released, none may change. Their types are in interface/types.ts.
import { defineQuery, defineSignal } from '@temporalio/workflow';
import type { ApproveRequest, FileAnswer, RetryRequest, RunStatus, SendStatus } from '../interface/types.js';
import type { WitnessNote } from '../payroll/recovery/witness-record.js';

export const taskQueueOf = (campus: string): string => `fsa-${campus}`;
export const runIdOf = (taskQueue: string, period: string): string => `${taskQueue}-${period}`;
export const deskIdOf = (taskQueue: string): string => `${taskQueue}-ops`;
export const witnessIdOf = (taskQueue: string): string => `${taskQueue}-witness`;
export const scheduleIdOf = (taskQueue: string): string => `${taskQueue}-semi-monthly`;

/** The memo of a run that a command or the desk started. They audit it themselves. */
export const STARTED_BY_FSA = { startedBy: 'fsa' };

/** How a run introduces itself in the Temporal UI. */
export const runLabels = (period: string) => ({
  staticSummary: `Write and deliver the vendor files for ${period}`,
  staticDetails:
    'Current Details says where the run stands and what to do next. Send signals from More Actions.\n\n' +
    'Start Workflow Like This One, Reset and Terminate are all safe: a period that is delivered is never sent again.',
});

export const statusQuery = defineQuery<RunStatus>('status');
export const retrySignal = defineSignal<[RetryRequest?]>('retry');
export const confirmSignal = defineSignal<[FileAnswer]>('confirm');
export const resendSignal = defineSignal<[FileAnswer]>('resend');
export const approveSignal = defineSignal<[ApproveRequest]>('approve');

/** From a run to the `semiMonthly` that started it: this will take a while, so let the next period go. */
export const handOverSignal = defineSignal('handOver');

/** To the desk, from the worker or a person: read the front page again. */
export const refreshSignal = defineSignal('refresh');

/** To the witness, from the worker. */
export const noteSignal = defineSignal<[WitnessNote]>('note');

export const sendStatusQuery = defineQuery<SendStatus>('status');
