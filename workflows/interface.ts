// The names and types that programs and operators use. Once released, none may change.
import { defineQuery, defineSignal, defineUpdate } from '@temporalio/workflow';
import type { RunRequest } from '../activities/build.js';
import type { ReprocessRequest } from '../activities/requests.js';
import type { PeriodReport } from '../database/reports/period-report.js';
import type { Outcome } from '../database/audit.js';
import type { Message } from '../payroll/messages.js';

export type { ReprocessRequest, RunRequest };

export const taskQueueOf = (campus: string): string => `fsa-${campus}`;
export const runIdOf = (taskQueue: string, period: string): string => `${taskQueue}-${period}`;
export const deskIdOf = (taskQueue: string): string => `${taskQueue}-ops`;
export const scheduleIdOf = (taskQueue: string): string => `${taskQueue}-semi-monthly`;

/** How a run introduces itself in the Temporal UI. */
export const runLabels = (period: string) => ({
  staticSummary: `Write and deliver the SHPS and CONEXIS files for ${period}`,
  staticDetails:
    'Current Details says where the run stands and what to do next. Send signals from More Actions.\n\n' +
    'Start Workflow Like This One, Reset and Terminate are all safe: a period that is delivered is never sent again.',
});

export interface RunResult extends PeriodReport {
  /** The period was delivered before this run began, so the run did nothing. */
  alreadyDone: boolean;
}

export interface RunStatus {
  request: RunRequest;
  step: 'starting' | 'snapshot' | 'ppp466' | 'ppp467' | 'seal' | 'stopped' | 'deliver' | 'done';
  holdBack: string[];
  /** The draft being built, or the one that stopped. */
  snapshotId?: string;
  report?: PeriodReport;
  stops: Message[];
  /** The files with an attempt under way. */
  sending: string[];
  /** What became of the latest signals. */
  answers: string[];
}

export interface ScheduleArgs {
  /** By default, the task queue's. */
  campus?: string;
  decemberRunDay?: number;
}

export interface RetryRequest {
  holdBack?: string[];
}

export interface FileAnswer {
  file: string;
  /** From Current Details. It ties the answer to one situation, so that a Reset cannot apply it to another. */
  ticket: number;
  reason?: string;
  requestedBy?: string;
}

export const statusQuery = defineQuery<RunStatus>('status');
export const retrySignal = defineSignal<[RetryRequest?]>('retry');
export const confirmSignal = defineSignal<[FileAnswer]>('confirm');
export const resendSignal = defineSignal<[FileAnswer]>('resend');
export const reprocessCycleSignal = defineSignal<[ReprocessRequest]>('reprocessCycle');
export const reprocessCycleUpdate = defineUpdate<Outcome, [ReprocessRequest]>('reprocessCycle');

/** From a run to the `semiMonthly` that started it: this will take a while, so let the next period go. */
export const handOverSignal = defineSignal('handOver');
