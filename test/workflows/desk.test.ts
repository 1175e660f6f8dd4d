import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { replace } from '../../client/commands/replace.js';
import { reprocess } from '../../client/commands/reprocess.js';
import { reconcile } from '../../reports/reconcile.js';
import { eventually, PERIOD } from '../support/campus.js';
import { fsa } from '../support/cli.js';
import { refusal } from '../support/drop.js';
import { CONEXIS, expectedFile, SHPS } from '../support/files.js';
import { test } from '../support/fixtures.js';

const REQUEST = { cycleCode: 'MO', cycleEndDate: '2008-12-31', reason: 'corrected compute' };
const ask = (campus, request) => campus.handle('ops').executeUpdate('reprocessCycle', { args: [request] });
const audit = ({ db }) =>
  db.query(
    `select requested_by, action, subject, reason, accepted from fsa.audit where action <> 'run' order by id`,
  );

test.concurrent(
  'the signal adjusts a cycle, is audited, and a repeat changes nothing',
  async ({ campus }) => {
    await campus.run();
    await campus.loadExample('second-load');
    await campus.handle('ops').signal('reprocessCycle', { ...REQUEST, requestedBy: 'payroll-ops' });
    await campus.handle('ops').signal('reprocessCycle', REQUEST);
    await eventually(async () =>
      expect(await campus.details('ops')).toMatch(/already waiting[^]*will be reprocessed/),
    );
    expect((await audit(campus))[0]).toEqual({
      requested_by: 'payroll-ops',
      action: 'adjust',
      subject: 'MO 2008-12-31',
      reason: 'corrected compute',
      accepted: true,
    });

    await campus.run('2009-01-S2', { runDate: '2009-02-01' });
    await campus.expectDeliveredOnce([SHPS, CONEXIS, 'SHPS466.S2JAN09', 'FSA467.S2JAN09']);
  },
);

test.concurrent(
  'replaceRevision rebuilds the period at once, over its earlier files, and a repeat is refused',
  async ({ campus }) => {
    await campus.run();
    await campus.loadExample('second-load');
    expect(await ask(campus, { ...REQUEST, replaceRevision: 1 })).toMatchObject({
      accepted: true,
      period: PERIOD,
    });
    const { revision, files, cyclesTaken } = await campus.handle().result();
    expect(revision).toBe(2);
    expect(cyclesTaken.map(({ code }) => code)).toEqual(['MO', 'B1']);
    expect(files[1].totals.health.activityCents).toBe(19_045 - 1500);
    expect(campus.drop.names()).toEqual([CONEXIS, SHPS]);
    expect(campus.drop.read(CONEXIS).equals(expectedFile(CONEXIS))).toBe(false);
    expect((await reconcile(campus.db, 'except-65')).balanced).toBe(true);

    expect(await ask(campus, { ...REQUEST, replaceRevision: 1 })).toMatchObject({
      accepted: false,
      outcome: expect.stringContaining('at revision 2, not 1'),
    });
    expect(campus.drop.published).toHaveLength(4);
  },
);

test.concurrent('fsa replace shows the change and acts only on a yes', async ({ campus }) => {
  await campus.run();
  campus.drop.collect();
  await campus.loadExample('second-load');
  const args = ['replace', PERIOD, '--reason', 'UCOP discarded them'];

  const unanswered = await fsa(args, campus.env);
  expect(unanswered.code).toBe(2);
  expect(unanswered.stderr).toMatch(/SHPS health +190\.45 +175\.45 +-15\.00[^]*Has UCOP discarded both/);
  expect(await audit(campus)).toEqual([]);

  expect(await fsa(args, campus.env, 'yes\n')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('delivered as revision 2'),
  });
  expect(campus.drop.names()).toEqual([CONEXIS, SHPS]);
});

test.concurrent(
  'a replacement withdraws a file that was never delivered, and the waiting run builds it',
  async ({ campus }) => {
    const allow = campus.drop.always('open', () => refusal('EACCES'), CONEXIS);
    expect((await campus.run()).exitCode).toBe(3);
    campus.drop.collect();
    allow();
    const { json } = await replace(campus.env, PERIOD, {
      reason: 'wrong date',
      runDate: '2009-01-17',
      yes: true,
    });
    expect(json).toMatchObject({ status: 'delivered', revision: 2, runDate: '2009-01-17' });
    expect(campus.drop.published.toSorted()).toEqual([CONEXIS, SHPS, SHPS]);
  },
);

test.concurrent(
  'malformed, misspelled and stale requests are refused in the UI, and the desk carries on',
  async ({ campus }) => {
    await campus.run();
    const desk = campus.handle('ops');
    const refusals = [
      [undefined, 'one JSON object'],
      ['MO', 'one JSON object'],
      [{ ...REQUEST, reason: ' ' }, 'reason must not be blank'],
      [{ ...REQUEST, reason: 'for 900-00-0001' }, 'must not hold an SSN'],
      [{ ...REQUEST, replaceRevison: 1 }, 'has a field other than'],
      [{ ...REQUEST, cycleEndDate: '12/31/2008' }, 'cycleEndDate must be a date'],
      [{ reason: 'x' }, 'needs cycleCode and cycleEndDate'],
      [{ ...REQUEST, cycleCode: 'ZZ' }, 'no pay cycle ZZ'],
      [{ ...REQUEST, replaceRevision: 7 }, 'at revision 1, not 7'],
      [
        { cycleCode: 'B1', cycleEndDate: '2008-12-06', reason: 'x', replaceRevision: 1 },
        'nothing to replace',
      ],
    ];
    for (const [request] of refusals) await desk.signal('reprocessCycle', request);
    await desk.signal('reprocesCycle', REQUEST);
    await campus.client.workflowService.signalWorkflowExecution({
      namespace: 'default',
      workflowExecution: { workflowId: desk.workflowId },
      signalName: 'reprocessCycle',
      input: {
        payloads: [{ metadata: { encoding: Buffer.from('json/plain') }, data: Buffer.from('{not json') }],
      },
    });

    expect(await ask(campus, { ...REQUEST, reason: 'null \0 and [link](x) `tick` <img>' })).toMatchObject({
      accepted: true,
    });
    const details = await campus.details('ops');
    for (const [, refused] of refusals) expect(details).toContain(refused);
    expect(details.match(/\*\*refused\*\*/g)).toHaveLength(refusals.length + 2);
    expect(details).toContain('`` null and [link](x) `tick` <img> ``');
    expect(
      (await desk.fetchHistory()).events.filter((event) => event.workflowTaskFailedEventAttributes),
    ).toEqual([]);
  },
);

test.concurrent('a Reset of the desk does not carry out old requests again', async ({ campus }) => {
  await campus.run();
  const desk = campus.handle('ops');
  await desk.signal('reprocessCycle', REQUEST);
  await ask(campus, { ...REQUEST, cycleCode: 'B1', cycleEndDate: '2009-01-03' });
  await campus.run('2009-01-S2');

  const point = (await desk.fetchHistory()).events.find(
    (event) => event.workflowTaskCompletedEventAttributes,
  ).eventId;
  await campus.client.workflowService.resetWorkflowExecution({
    namespace: 'default',
    workflowExecution: { workflowId: desk.workflowId },
    workflowTaskFinishEventId: point,
    requestId: randomUUID(),
    reason: 'test',
  });
  await eventually(async () => expect((await campus.details('ops')).match(/\*\*accepted/g)).toHaveLength(2));
  expect(await campus.indicators()).toMatchObject({ 'MO 2008-12-31': 'Y', 'B1 2009-01-03': 'Y' });
  expect(await audit(campus)).toHaveLength(2);
});

test.concurrent(
  'a processed cycle that the ledger does not know goes again only with --send-in-full',
  async ({ campus }) => {
    await campus.db.query(`update pps.pppshp set shp_file_indicator = 'Y'`);
    await campus.handle('ops').terminate(); // the command starts it again
    await expect(reprocess(campus.env, 'MO', '2008-12-31', { reason: 'x' })).rejects.toThrow(
      '--send-in-full',
    );
    await reprocess(campus.env, 'MO', '2008-12-31', { reason: 'x', sendInFull: true });
    expect((await campus.run()).json.files[1].totals.health.activityCents).toBe(16_545);
  },
);

test.concurrent('a request whose step fails is refused, and the desk serves the next', async ({ campus }) => {
  await campus.run();
  await campus.db.query('alter table fsa.journal rename to away');
  expect(await ask(campus, REQUEST)).toMatchObject({ accepted: false });
  await campus.db.query('alter table fsa.away rename to journal');
  expect(await ask(campus, REQUEST)).toMatchObject({ accepted: true });
});
