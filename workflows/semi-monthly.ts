import { defineSearchAttributeKey, WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import {
  condition,
  ParentClosePolicy,
  setCurrentDetails,
  setHandler,
  startChild,
  workflowInfo,
} from '@temporalio/workflow';
import type { ScheduleArgs, ScheduledResult } from '../interface/types.js';
import { campusDate } from '../payroll/dates.js';
import { DEFAULT_DECEMBER_RUN_DAY, periodScheduledBy } from '../payroll/periods.js';
import { requireStart } from './activities.js';
import { scheduleInput } from './inputs.js';
import { handOverSignal, runIdOf, runLabels, taskQueueOf } from './interface.js';
import type { periodRun } from './period-run.js';
import { asOf } from './ui/run-details.js';

const SCHEDULED_TIME = defineSearchAttributeKey('TemporalScheduledStartTime', 'DATETIME');

/**
 * Works out the period and starts its run. The Schedule runs these one at a time, so waiting for the run keeps
 * a backfill in order. A run that has to wait hands over, and carries on by itself.
 */
export async function semiMonthly(input?: ScheduleArgs): Promise<ScheduledResult> {
  const { campus, decemberRunDay = DEFAULT_DECEMBER_RUN_DAY } = requireStart(scheduleInput, input) ?? {};
  const { typedSearchAttributes, startTime, taskQueue } = workflowInfo();
  const scheduledFor = typedSearchAttributes.get(SCHEDULED_TIME);
  const period = periodScheduledBy(campusDate(scheduledFor ?? startTime), decemberRunDay).id;
  // A replay runs on a task queue of another name, so the Schedule spells the campus out.
  const workflowId = runIdOf(campus ? taskQueueOf(campus) : taskQueue, period);
  setCurrentDetails(
    `Starts ${period}. The workflow ${workflowId} shows the files and what to do next. ${asOf()}`,
  );

  let handedOver = false;
  setHandler(handOverSignal, () => void (handedOver = true), {
    description: 'Sent by the run when it has to wait. No input.',
  });
  try {
    const run = await startChild<typeof periodRun>('periodRun', {
      workflowId,
      args: [{ period }],
      memo: scheduledFor && {
        scheduled: { at: scheduledFor.toISOString(), startedAt: startTime.toISOString() },
      },
      parentClosePolicy: ParentClosePolicy.ABANDON,
      cancellationType: 'ABANDON',
      ...runLabels(period),
    });
    const delivered = run
      .result()
      .then(({ alreadyDone }) => ({ outcome: 'delivered' as const, alreadyDone }));
    const continuing = condition(() => handedOver, '30 minutes', { summary: 'Let the next period go' }).then(
      () => ({ outcome: 'continuing' as const }),
    );
    const result: ScheduledResult = { period, ...(await Promise.race([delivered, continuing])) };
    if (result.alreadyDone)
      setCurrentDetails(`Nothing was sent, because ${period} was already delivered. ${asOf()}`);
    return result;
  } catch (error) {
    if (error instanceof WorkflowExecutionAlreadyStartedError) return { period, outcome: 'already running' };
    throw error;
  }
}
