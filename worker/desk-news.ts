// A load needs only the database, so nothing tells the desk of it. The worker watches for such news, and passes it on.
import { setTimeout as sleep } from 'node:timers/promises';
import { alertOnDeployment } from '../activities/alerts.js';
import type { Campus } from '../activities/campus.js';
import type { Deployment } from '../reports/concerns/kind.js';
import type { Queryable } from '../database/connection.js';
import { newsMark } from '../reports/digests.js';
import type { Temporal } from '../runtime/temporal.js';
import { deskIdOf, refreshSignal } from '../workflows/interface.js';

const LOOK_MS = 3000;
/** A forecast would slow a run down, so news waits while a step is under way: for at most ten minutes. */
const MOST_LOOKS_PUT_OFF = 200;
/** The news may be that a run has begun, and its first long step starts within this time. */
const RUN_START_MS = 500;

/**
 * Its first two looks always count as news, which gives a desk of an earlier release its page. One would not do: a
 * signal that reaches such a desk together with its first query can be taken as replayed. Returns the way to stop.
 */
export function tellDeskOfNews(
  db: Queryable,
  { client, taskQueue }: Temporal,
  isBusy: () => boolean,
): () => void {
  let told: string | undefined;
  let signals = 0;
  let putOff = 0;
  let looking = false;
  let wasBusy = false;

  async function look(isOverdue: boolean): Promise<void> {
    const mark = await newsMark(db).catch(() => 'no answer');
    if (mark === told) return;
    await sleep(RUN_START_MS, undefined, { ref: false });
    if (isBusy() && !isOverdue) return;
    await client.workflow.getHandle(deskIdOf(taskQueue)).signal(refreshSignal);
    if (++signals > 1) told = mark;
  }
  const timer = setInterval(() => {
    // One idle look may only have fallen between two steps.
    const mayBeBusy = wasBusy || isBusy();
    wasBusy = isBusy();
    if (looking || (mayBeBusy && putOff++ < MOST_LOOKS_PUT_OFF)) return;
    [looking, putOff] = [true, 0];
    // The worker reports an outage elsewhere, and the next look tries again.
    void look(mayBeBusy)
      .catch(() => {})
      .finally(() => (looking = false));
  }, LOOK_MS);
  return () => clearInterval(timer);
}

/**
 * Returns a check of the Schedule and the witness, which tells the desk of a change and sends its alert at once. A
 * Schedule that this worker has never seen may be about to be applied, so that alert is left to the desk's own check.
 */
export function deploymentWatch(
  campus: Campus,
  { client, taskQueue }: Temporal,
): (deployment: Deployment) => Promise<void> {
  let told: string | undefined;
  let hasSeenSchedule = false;
  return async (deployment) => {
    const { objection, schedule } = deployment;
    hasSeenSchedule ||= Boolean(schedule);
    const mark = JSON.stringify([objection, schedule?.paused, schedule?.drift]);
    if (told !== undefined && mark !== told)
      await client.workflow.getHandle(deskIdOf(taskQueue)).signal(refreshSignal);
    told = mark;
    if (objection ?? (schedule ? schedule.paused || schedule.drift.length > 0 : hasSeenSchedule))
      await alertOnDeployment(campus, hasSeenSchedule ? deployment : { objection });
  };
}
