import { expect } from 'vitest';
import { approve } from '../../client/commands/approve.js';
import { cancel } from '../../client/commands/cancel.js';
import { status } from '../../client/commands/status.js';
import { operatorName } from '../../client/terminal.js';
import { auditTrail } from '../../database/audit.js';
import { eventually, PERIOD } from '../support/campus.js';
import { test } from '../support/fixtures.js';
import { request } from '../support/requests.js';
import { reset, resetPoints } from '../support/resets.js';
import { startWebhook } from '../support/webhook.js';

const reason = 'checked with payroll';
const setAmount = ({ db }, amount) =>
  db.query(
    `update pps.pppdrc set gtn_amt = ${amount} where gtn_amt in (100, 101) and employee_id = '000050001'`,
  );
const stopped = (campus) =>
  eventually(async () => {
    const now = await campus.handle().query('status');
    expect(now.step).toBe('stopped');
    return now;
  });

test.concurrent(
  'a held run says why everywhere, and an approval is only for the figures that were shown',
  async ({ idle, defer }) => {
    const webhook = await startWebhook(defer);
    await idle.loadExample('first-load');
    await idle.startWorker({ FSA_REVIEW: 'always', FSA_ALERT_WEBHOOK_URL: webhook.url });
    const held = await idle.run();
    const ticket = held.json.reviewTicket;
    expect(held).toMatchObject({
      exitCode: 3,
      text: expect.stringMatching(/What holds it[^]*FSA-411[^]*FSA467.S1JAN09 +9 +190\.45/),
    });
    for (const text of [held.text, await idle.details(), (await status(idle.env, {})).text])
      expect(text).toContain(`fsa approve ${PERIOD} --reason TEXT --ticket ${ticket}`);
    expect(webhook.bodies[0].text).toContain('FSA-411');
    expect([idle.drop.logins, Object.values(await idle.indicators())]).toEqual([0, ['N', 'N', 'N']]);

    // The figures change between the approval and the run's next look.
    expect(await request(idle.db, 'approve', { period: PERIOD, ticket, reason })).toMatchObject({
      accepted: true,
      outcome: expect.stringMatching(/The run was held by FSA-4\d\d/),
    });
    await setAmount(idle, 101);
    await idle.handle().signal('approve', { ticket, reason });
    await eventually(async () => expect(await idle.details()).toContain('Nothing was approved'));
    await idle.retry();
    await eventually(async () => expect((await stopped(idle)).reviewTicket).not.toBe(ticket));
    await expect(approve(idle.env, PERIOD, { reason, ticket })).rejects.toThrow('the figures have changed');
    expect((await idle.retry()).exitCode).toBe(3);
    await reset(idle, idle.handle(), (await resetPoints(idle.handle()))[0]);
    expect((await stopped(idle)).reviewTicket).not.toBe(ticket);
    await idle.handle().terminate();
    expect((await idle.run()).exitCode).toBe(3);
    expect(idle.drop.logins).toBe(0);

    // Back at the approved figures, the approval still stands, for a new workflow too.
    await setAmount(idle, 100);
    expect((await idle.retry()).json).toMatchObject({ status: 'delivered', approval: { ticket, reason } });
    await idle.expectDeliveredOnce();
    expect(webhook.bodies.at(-1).text).toMatch(/is delivered[^]*Warning: FSA-208[^]*Approved: FSA-411/);
  },
);

test.concurrent(
  'fsa approve lets a run go and follows it, and the audit table has who did what',
  async ({ idle }) => {
    await idle.loadExample('first-load');
    await idle.db.query(`update pps.ppppay set ssn = '' where employee_id = '000050001'`);
    await idle.startWorker({ FSA_REVIEW: 'always' });
    await idle.start();
    await stopped(idle);
    await expect(approve(idle.env, PERIOD, { reason })).rejects.toThrow('cannot be approved');
    await idle.retry({ holdBack: ['50001'] });
    expect(await idle.fsa('approve', PERIOD, '--reason', reason)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/is delivered[^]*Approved by/),
    });
    expect((await auditTrail(idle.db, null)).map(({ action, requestedBy }) => [action, requestedBy])).toEqual(
      [
        ['run', 'unnamed (Temporal)'],
        ['hold-back', operatorName()],
        ['approve', operatorName()],
        ['hold-back', operatorName()],
      ],
    );
  },
);

test.concurrent(
  'a run that is cancelled, by command or in the UI, leaves nothing waiting or late',
  async ({ campus }) => {
    await campus.run();
    const periods = async () => (await status(campus.env, {})).json.periods.map(({ period }) => period);
    await expect(cancel(campus.env, PERIOD, { reason })).rejects.toThrow('is sealed');
    await expect(cancel(campus.env, '2008-01-S1', { reason })).rejects.toThrow('no run to cancel');

    const ways = [
      () => cancel(campus.env, '2008-01-S1', { reason }),
      () => campus.handle('2008-01-S1').cancel(),
    ];
    for (const drop of ways) {
      expect((await campus.run('2008-01-S1')).json.stops).toContainEqual(
        expect.objectContaining({ code: 'FSA-403', severity: 'finding' }),
      );
      expect(await periods()).toEqual(['2008-01-S1', PERIOD]);
      await drop();
      await expect(campus.handle('2008-01-S1').result()).rejects.toThrow('cancelled');
      expect(await periods()).toEqual([PERIOD]);
      expect(await campus.db.query(`select from fsa.snapshot where state = 'draft'`)).toEqual([]);
    }
    await campus.expectDeliveredOnce();
  },
);
