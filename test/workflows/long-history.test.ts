import { expect, inject } from 'vitest';
import { startTemporalServer } from '../../dev/temporal-server.js';
import { createCampus, eventually } from '../support/campus.js';
import { test } from '../support/fixtures.js';

test('a run and the desk continue as new without losing a request or a held-back employee', async ({
  defer,
}) => {
  const server = await startTemporalServer(inject('servers').cli, {
    flags: ['--dynamic-config-value=limit.historyCount.suggestContinueAsNew=70'],
  });
  defer(() => server.stop());
  const campus = await createCampus(defer, { temporalAddress: server.address });
  await campus.loadExample('first-load');
  await campus.db.query(`update pps.ppppay set ssn = '' where employee_id in ('000050001', '000050002')`);
  await campus.startWorker();
  const hasContinued = async (suffix) =>
    (await campus.handle(suffix).fetchHistory()).events[0].workflowExecutionStartedEventAttributes
      .continuedExecutionRunId !== '';

  await campus.run();
  expect((await campus.retry({ holdBack: ['50001'] })).exitCode).toBe(3);
  expect((await campus.retry({ holdBack: ['50002'] })).json).toMatchObject({
    status: 'delivered',
    alreadyDone: false,
    heldBack: ['000050001', '000050002'],
  });
  expect(await hasContinued()).toBe(true);
  expect(campus.drop.published).toHaveLength(2);

  const request = { cycleCode: 'MO', cycleEndDate: '2008-12-31', reason: 'again' };
  for (let sent = 0; sent < 15; sent++) await campus.handle('ops').signal('reprocessCycle', request);
  await eventually(async () => expect(await hasContinued('ops')).toBe(true));
  await campus.handle('ops').signal('reprocessCycle', request);
  await eventually(async () =>
    expect(await campus.db.query(`select from fsa.audit where action = 'adjust'`)).toHaveLength(16),
  );
});
