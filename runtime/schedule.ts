import { ScheduleAlreadyRunning, ScheduleNotFoundError } from '@temporalio/client';
import type { ScheduleHandle, ScheduleOptions } from '@temporalio/client';
import type { IsoDate, ScheduleArgs } from '../interface/types.js';
import { CAMPUS_TIME_ZONE, campusDate, campusTime } from '../payroll/dates.js';
import { DEFAULT_DECEMBER_RUN_DAY, periodScheduledBy } from '../payroll/periods.js';
import { scheduleIdOf } from '../workflows/interface.js';
import type { Settings } from './settings.js';
import type { Temporal } from './temporal.js';

export interface ScheduleState {
  id: string;
  paused: boolean;
  runHour: number | undefined;
  decemberRunDay: number;
  nextRuns: { at: string; campusTime: string; period: string; dueDate: IsoDate }[];
}

export const scheduleHandle = ({ client, taskQueue }: Temporal): ScheduleHandle =>
  client.schedule.getHandle(scheduleIdOf(taskQueue));

/** Creates or updates the Schedule. A paused one stays paused. */
export async function applySchedule(
  temporal: Temporal,
  { runHour: hour, decemberRunDay }: Settings['calendar'],
): Promise<void> {
  const { client, campus, taskQueue } = temporal;
  const scheduleId = scheduleIdOf(taskQueue);
  const definition = {
    spec: {
      timezone: CAMPUS_TIME_ZONE,
      calendars: [
        {
          dayOfMonth: [1, 16],
          hour,
          comment: "The 16th runs the month's S1, and the 1st the S2 of the month before",
        },
        {
          month: 'DECEMBER',
          dayOfMonth: decemberRunDay,
          hour,
          comment: 'S3, which opens the next plan year',
        },
      ],
    },
    action: {
      type: 'startWorkflow',
      workflowType: 'semiMonthly',
      workflowId: scheduleId,
      taskQueue,
      args: [{ campus, decemberRunDay }],
      staticSummary: 'Start the period that is due',
    },
    // No period may be skipped: not behind a slow one, and not after an outage.
    policies: { overlap: 'BUFFER_ALL', catchupWindow: '365 days', pauseOnFailure: false },
  } satisfies Omit<ScheduleOptions, 'scheduleId'>;

  try {
    await client.schedule.create({ scheduleId, ...definition });
  } catch (error) {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
    await scheduleHandle(temporal).update(({ state }) => ({ ...definition, state }));
  }
}

/** Undefined if there is none. */
export async function describeSchedule(temporal: Temporal): Promise<ScheduleState | undefined> {
  try {
    const { scheduleId, action, spec, state, info } = await scheduleHandle(temporal).describe();
    const decemberRunDay =
      (action.args?.[0] as ScheduleArgs | undefined)?.decemberRunDay ?? DEFAULT_DECEMBER_RUN_DAY;
    const nextRuns = info.nextActionTimes.map((at) => {
      const { id, dueDate } = periodScheduledBy(campusDate(at), decemberRunDay);
      return { at: at.toISOString(), campusTime: campusTime(at), period: id, dueDate };
    });
    return {
      id: scheduleId,
      paused: state.paused,
      runHour: spec.calendars?.[0]?.hour[0]?.start,
      decemberRunDay,
      nextRuns,
    };
  } catch (error) {
    if (error instanceof ScheduleNotFoundError) return undefined;
    throw error;
  }
}
