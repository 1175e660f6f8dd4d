import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { schedule } from '../../client/commands/schedule.js';
import { campusDate } from '../../payroll/dates.js';
import { periodScheduledBy } from '../../payroll/periods.js';
import { eventually } from '../support/campus.js';
import { test } from '../support/fixtures.js';

/** Paused, so that the real calendar starts nothing. Backfill and Trigger still work. */
async function paused(campus) {
  await schedule(campus.env, 'apply');
  await schedule(campus.env, 'pause');
  return campus.client.schedule.getHandle(`${campus.taskQueue}-semi-monthly`);
}

const sealedInOrder = async ({ db }) =>
  (await db.query(`select period from fsa.snapshot where state = 'live' order by sealed_at`)).map(
    ({ period }) => period,
  );

const actionsFinished = (handle, count) =>
  eventually(async () => {
    const { info } = await handle.describe();
    expect(info).toMatchObject({ numActionsTaken: count, runningActions: [] });
    return info.recentActions;
  });

test.concurrent('apply can be repeated, updates the hour, and leaves a pause in place', async ({ idle }) => {
  await expect(schedule(idle.env, 'show')).rejects.toThrow('fsa schedule apply');
  const { nextRuns } = JSON.parse((await idle.fsa('schedule', 'apply', '--json')).stdout);
  for (const { campusTime, period, dueDate } of nextRuns) {
    expect(`${campusTime} ${period} ${dueDate}`).toMatch(
      /^(.{8}16 06:00 .{8}S1 .{8}17|.{8}01 06:00 .{8}S2 .{8}02|.{5}12-28 06:00 .{5}12-S3 .{5}01-02)$/,
    );
  }
  expect(nextRuns.length).toBeGreaterThan(3);

  await schedule(idle.env, 'pause');
  const { json } = await schedule({ ...idle.env, FSA_RUN_HOUR: '9', FSA_DECEMBER_RUN_DAY: '20' }, 'apply');
  expect(json).toMatchObject({ paused: true, runHour: 9, decemberRunDay: 20 });
  expect(json.nextRuns[0].campusTime).toMatch(/09:00$/);
  await schedule(idle.env, 'resume');
  expect((await schedule(idle.env, 'show')).json.paused).toBe(false);
});

test.concurrent(
  'a backfill across a year end and both daylight-saving changes runs exactly the expected periods, in order',
  async ({ campus }) => {
    const handle = await paused(campus);
    await handle.backfill({ start: new Date('2008-10-20T00:00Z'), end: new Date('2009-03-20T00:00Z') });
    const expected =
      '2008-10-S2 2008-11-S1 2008-11-S2 2008-12-S1 2008-12-S3 2008-12-S2 2009-01-S1 2009-01-S2 2009-02-S1 2009-02-S2 2009-03-S1'.split(
        ' ',
      );
    const actions = await actionsFinished(handle, expected.length);
    expect(await sealedInOrder(campus)).toEqual(expected);
    expect(new Set(campus.drop.published).size).toBe(2 * expected.length);
    expect(campus.drop.published).toHaveLength(2 * expected.length);
    // 06:00 on campus, on either side of March 8.
    expect(actions.slice(-2).map(({ scheduledAt }) => scheduledAt.toISOString())).toEqual([
      '2009-03-01T14:00:00.000Z',
      '2009-03-16T13:00:00.000Z',
    ]);
  },
);

test.concurrent('a trigger runs the latest period, and another repeats it harmlessly', async ({ campus }) => {
  const handle = await paused(campus);
  await handle.trigger('BUFFER_ALL');
  const [{ scheduledAt }] = await actionsFinished(handle, 1);
  await sleep(1000); // Temporal takes two triggers in one second for one
  await handle.trigger('BUFFER_ALL');
  await actionsFinished(handle, 2);
  expect(await sealedInOrder(campus)).toEqual([periodScheduledBy(campusDate(scheduledAt), 28).id]);
  expect(campus.drop.published).toHaveLength(2);
});

test.concurrent('a run that waits neither swallows nor holds up the next period', async ({ campus }) => {
  await campus.db.query(
    `insert into pps.ppppir values ('2007-12-20', 'MO', '2007-12-20'); insert into pps.pppdrc values ('2007-12-20', 'MO', 'NOBODY', '70', '226', 1)`,
  );
  const handle = await paused(campus);
  await handle.backfill({ start: new Date('2007-12-30T00:00Z'), end: new Date('2008-01-20T00:00Z') });
  await actionsFinished(handle, 2);
  expect(await sealedInOrder(campus)).toEqual(['2008-01-S1']);
  expect(await campus.handle('2007-12-S2').query('status')).toMatchObject({ step: 'stopped' });

  await handle.backfill({ start: new Date('2007-12-30T00:00Z'), end: new Date('2008-01-05T00:00Z') });
  const { workflow } = (await actionsFinished(handle, 3)).at(-1).action;
  expect(await campus.client.workflow.getHandle(workflow.workflowId).result()).toEqual({
    period: '2007-12-S2',
    outcome: 'already running',
  });
});
