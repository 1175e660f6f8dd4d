import { expect } from 'vitest';
import { doctor } from '../../client/commands/doctor.js';
import { schedule } from '../../client/commands/schedule.js';
import { ALL_SETTINGS, readSettings } from '../../runtime/settings.js';
import { eventually } from '../support/campus.js';
import { fsa } from '../support/cli.js';
import { createRig } from '../support/faults.js';
import { examplePath } from '../support/files.js';
import { test } from '../support/fixtures.js';

const get = ({ httpPort }, path) => fetch(`http://127.0.0.1:${httpPort}${path}`);

test.concurrent('every problem in the settings is listed at once, by name', async () => {
  const { code, stderr } = await fsa(['worker'], {
    FSA_SFTP_PORT: 'ssh',
    FSA_ENCODING: 'utf8',
    FSA_SFTP_KEY_FILE: examplePath('first-load/pppccr.csv'),
  });
  expect(code).toBe(2);
  expect(stderr.match(/(?<=- )[A-Z_]+/g).toSorted()).toEqual([
    'DATABASE_URL',
    'FSA_CAMPUS_ID',
    'FSA_ENCODING',
    'FSA_SFTP_HOST',
    'FSA_SFTP_HOST_KEY',
    'FSA_SFTP_KEY_FILE',
    'FSA_SFTP_PORT',
    'FSA_SFTP_USER',
  ]);
});

test.concurrent(
  "the drop's folder comes from the campus, and no default names an outside host",
  ({ idle }) => {
    const { drop, temporal, service } = readSettings(
      { ...idle.env, FSA_CAMPUS_ID: '10', FSA_SFTP_DIR: '', TEMPORAL_ADDRESS: '' },
      ALL_SETTINGS,
    );
    expect(drop.folders).toEqual({
      ppp466: '/ftphome/ftpusr10/put/car',
      ppp467: '/ftphome/ftpusr10/put/car',
    });
    expect([temporal.address, service.httpHost, service.webhookUrl]).toEqual([
      '127.0.0.1:7233',
      '127.0.0.1',
      undefined,
    ]);
  },
);

test.concurrent('the worker refuses a schema that it does not know', async ({ idle }) => {
  await idle.db.query('insert into fsa.schema_version (version) values (999)');
  await expect(idle.startWorker()).rejects.toThrow('Upgrade fsa');
});

test.concurrent(
  'health follows the database, and the metrics have the time of the last delivery',
  async ({ idle, defer }) => {
    const rig = await createRig(defer, idle);
    await idle.loadExample('first-load');
    const worker = await idle.startWorker(rig.settings);
    const lastDelivery = async () =>
      Number(
        /^fsa_last_delivery_timestamp_seconds\{vendor="CONEXIS".*\} (\S+)/m.exec(
          await (await get(worker, '/metrics')).text(),
        )[1],
      );
    expect(await lastDelivery()).toBe(0);
    const { json } = await idle.run();
    expect(await lastDelivery()).toBe(Date.parse(json.files[1].deliveredAt) / 1000);

    expect(await (await get(worker, '/healthz')).json()).toEqual({
      healthy: true,
      polling: true,
      database: true,
      temporal: true,
    });
    rig.database.refusing = true;
    rig.database.cut();
    expect((await get(worker, '/healthz')).status).toBe(503);
  },
);

test.concurrent('doctor says what is wrong with each part, and how to fix it', async ({ idle }) => {
  const failures = async (settings) =>
    Object.fromEntries(
      (await doctor({ ...idle.env, ...settings })).json.checks
        .filter(({ status }) => status === 'failed')
        .map(({ name, detail }) => [name, detail]),
    );
  expect(await failures()).toEqual({
    worker: expect.stringContaining('fsa worker'),
    Schedule: expect.stringContaining('fsa schedule apply'),
  });

  await idle.startWorker();
  await schedule(idle.env, 'apply');
  await eventually(async () => expect((await doctor(idle.env)).exitCode).toBe(0));
  for (const [settings, check, fix] of [
    [{ FSA_LOG_LEVEL: 'loud' }, 'settings', 'FSA_LOG_LEVEL'],
    [{ DATABASE_URL: `${idle.url}_missing` }, 'database', 'does not exist'],
    [{ DATABASE_URL: idle.url.replace(/\w+$/, 'postgres') }, 'schema', 'fsa migrate'],
    [{ TEMPORAL_NAMESPACE: 'missing' }, 'Temporal', 'TEMPORAL_NAMESPACE'],
    [{ FSA_RUN_HOUR: '7' }, 'Schedule', 'fsa schedule apply'],
    [{ FSA_SFTP_HOST_KEY: `SHA256:${'A'.repeat(43)}` }, 'SFTP host key', 'Confirm the fingerprint'],
    [{ FSA_SFTP_PASSWORD: 'wrong' }, 'SFTP login', 'FSA_SFTP_USER'],
    [{ FSA_SFTP_SHPS_DIR: '/missing' }, 'SFTP folder', 'no folder /missing'],
  ]) {
    expect(await failures(settings)).toEqual({ [check]: expect.stringContaining(fix) });
  }
  await schedule(idle.env, 'pause');
  expect(idle.drop.names()).toEqual([]);
});
