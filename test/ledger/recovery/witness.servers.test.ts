// The witness can be lost, or crowded out, by itself.
import { expect } from 'vitest';
import { databaseIdentity } from '../../../database/journal.js';
import { openDatabase } from '../../../database/connection.js';
import { askWitness, objectionOf } from '../../../runtime/ask-witness.js';
import { backUp } from '../../support/backups.js';
import { eventually } from '../../support/campus.js';
import { refusal } from '../../support/drop.js';
import { test } from '../../support/fixtures.js';
import { deployed, paid } from '../../support/restoring.js';

test.concurrent(
  'terminated while it objects, it is started again with all that it knew',
  async ({ defer, folder }) => {
    const { campus } = await deployed(defer);
    const restore = await backUp(campus, folder);
    await campus.load(paid('XX', '2009-01-20', { 3: '3.00' }));
    await campus.run('2009-01-S2');
    await restore();
    const { runId } = await campus.handle('witness').describe();
    await campus.handle('witness').terminate();
    await eventually(async () =>
      expect((await campus.handle('witness').describe()).status.name).toBe('RUNNING'),
    );
    // As retention would.
    await campus.client.workflowService.deleteWorkflowExecution({
      namespace: 'default',
      workflowExecution: { workflowId: `${campus.taskQueue}-witness`, runId },
    });
    await expect(campus.run('2009-02-S1')).rejects.toThrow('forgotten the seal of 2009-01-S2');
  },
);

test.concurrent('refused uploads add nothing to it', async ({ idle }) => {
  await idle.loadExample('first-load');
  await idle.startWorker({ FSA_SFTP_PUBLISH: 'direct' });
  idle.drop.always('open', () => refusal('EACCES'));
  await idle.run();
  for (let tries = 0; tries < 3; tries++) await idle.retry();
  const { record, forgotten } = await askWitness(idle, idle.db);
  expect([record.entries.map(({ event }) => event.kind), forgotten]).toEqual([['seal', 'file', 'file'], []]);
  expect((await idle.db.query('select from fsa.journal')).length).toBeGreaterThan(12);
});

test.concurrent(
  "a role that may not ask for the server's identifier is not locked out",
  async ({ defer }) => {
    const { campus } = await deployed(defer);
    await campus.db.query(`revoke execute on function pg_control_system() from public;
    create role narrow login password 'secret'; grant usage on schema fsa to narrow; grant select on fsa.journal to narrow`);
    const narrow = openDatabase(
      Object.assign(new URL(campus.url), { username: 'narrow', password: 'secret' }).href,
    );
    defer(() => narrow.close());
    expect(await databaseIdentity(narrow)).not.toBe(await databaseIdentity(campus.db));
    expect(objectionOf(await askWitness(campus, narrow))).toBeUndefined();
  },
);
