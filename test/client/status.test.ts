import { expect } from 'vitest';
import { schedule } from '../../client/commands/schedule.js';
import { status } from '../../client/commands/status.js';
import { reservePort } from '../../dev/ports.js';
import { eventually } from '../support/campus.js';
import { test } from '../support/fixtures.js';

test.concurrent(
  'status opens with the next run and what would stop it, and fits 80 columns',
  async ({ idle }) => {
    const shown = async (settings) => {
      const { json, text } = await status({ ...idle.env, ...settings }, {});
      expect(text.split('\n').filter((line) => line.length > 80)).toEqual([]);
      expect(text).toMatch(
        new RegExp(
          `^Campus ${idle.id}. ${/Schedule/.test(json.obstacles.join()) ? 'Will not run' : 'Next run'}: ${json.nextRun.period} at .{10} 06:00 Pacific, due ${json.nextRun.dueDate}`,
        ),
      );
      return json.obstacles.map((obstacle) => obstacle.split('.')[0]);
    };
    expect(await shown()).toEqual(['There is no Schedule', 'No worker answers']);
    await idle.loadExample('first-load');
    await idle.startWorker();
    await schedule(idle.env, 'apply');
    await eventually(async () => expect(await shown()).toEqual([]));
    await schedule(idle.env, 'pause');
    await idle.db.query(`update pps.ppppay set ssn = '' where employee_id = '000050001'`);
    await idle.run();
    expect(await shown()).toEqual([
      'The Schedule is paused',
      'Payroll has no personal row, or no usable SSN, for 000050001',
    ]);
    await idle.retry({ holdBack: ['50001'] });
    const unused = await reservePort();
    expect((await shown({ TEMPORAL_ADDRESS: `127.0.0.1:${unused}` }))[0]).toContain(
      'No connection to Temporal',
    );
    expect((await status({ DATABASE_URL: idle.url }, {})).json).toMatchObject({
      campus: idle.id,
      temporalChecked: false,
    });
  },
);
