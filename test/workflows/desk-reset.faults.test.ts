import { expect } from 'vitest';
import { reprocess } from '../../client/commands/reprocess.js';
import { auditTrail } from '../../database/audit.js';
import { eventually } from '../support/campus.js';
import { test } from '../support/fixtures.js';
import { reset, resetPoints } from '../support/resets.js';

test('after a Reset to any of its points, the desk shows what became of each request', async ({ campus }) => {
  await campus.run();
  const desk = campus.handle('ops');
  const ask = { cycleCode: 'MO', cycleEndDate: '2008-12-31' };
  const records = { period: '2009-01-S1', revision: 1, only: 'conexis', employees: ['000050001'] };
  await desk.signal('voidPeriod', { ...records, reason: 'by signal' });
  await desk.signal('reprocessCycle', { ...ask, reason: 'by signal' });
  const { json } = await reprocess(campus.env, 'B1', '2009-01-03', { reason: 'by command' });
  await desk.signal('cancelPeriod', { correction: json.correction, reason: 'by mistake' });
  const verdicts = async () => (await campus.details('ops')).match(/\*\*(accepted|refused)\*\*/g);
  const expected = Array(4).fill('**accepted**');
  await eventually(async () => expect(await verdicts()).toEqual(expected));
  const audit = await auditTrail(campus.db, null);

  const first = { workflowId: desk.workflowId, firstExecutionRunId: (await desk.describe()).runId };
  for (const point of await resetPoints(desk)) {
    await reset(campus, first, point);
    await eventually(async () => expect(await verdicts()).toHaveLength(4));
    expect(await verdicts(), `at ${point}`).toEqual(expected);
  }
  expect(await auditTrail(campus.db, null)).toEqual(audit);
  expect(await campus.indicators()).toMatchObject({ 'MO 2008-12-31': 'N', 'B1 2009-01-03': 'Y' });
});
