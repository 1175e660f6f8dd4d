// The Compose stack as processes: its jobs, and Temporal's real server with its data in PostgreSQL.
import { execFile } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, inject } from 'vitest';
import { packageFile } from '../../database/package-files.js';
import { campusDate } from '../../payroll/dates.js';
import { periodScheduledBy } from '../../payroll/periods.js';
import { scheduleHandle } from '../../runtime/schedule.js';
import { createCampus, eventually } from '../support/campus.js';
import { fsa } from '../support/cli.js';
import { RELEASED, ROLES, stackOf } from '../support/compose.js';
import { asAdmin } from '../support/database.js';
import { BOUNDARIES, createRig } from '../support/faults.js';
import { examplePath, expectedFile } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { buildTemporal, realTemporal } from '../support/real-temporal.js';
import { startSystemPostgres, systemPostgresBin } from '../support/system-postgres.js';

const run = promisify(execFile);
const [, VERSION] = /temporalio\/server:(\S+)/.exec(readFileSync(packageFile('docker-compose.yml'), 'utf8'));
const BUILT = await buildTemporal(VERSION);

/** A new volume. `up` takes the stack as far as a usable Temporal, and returns its services. */
async function newHost(defer, folder) {
  const { postgres } = (await stackOf(folder, RELEASED)).services;
  const flags = postgres.command.filter((word) => word.includes('=')).map((word) => word.split('='));
  const server = await startSystemPostgres(defer, Object.fromEntries(flags));
  const { password, host, port } = new URL(server.url);
  await asAdmin('create database fsa', server.url);
  const temporal = await realTemporal(defer, BUILT);
  symlinkSync(inject('servers').cli, path.join(folder, 'temporal'));

  function job({ entrypoint: [shell, ...options], command: [script], environment }, addresses) {
    const here = script
      .replace('--ep postgres -p 5432', `--ep 127.0.0.1 -p ${port}`)
      .replace('/etc/temporal/', `${BUILT}/`);
    const PATH = [folder, BUILT, systemPostgresBin(), process.env.PATH].join(':');
    return run(shell, [...options, here], { env: { ...environment, ...addresses, PATH, HOME: folder } });
  }

  async function up(settings) {
    const { services } = await stackOf(folder, { ...RELEASED, POSTGRES_PASSWORD: password, ...settings });
    expect(services['temporal-schema'].image).toContain(`:${VERSION}`);
    if (services.roles) await job(services.roles, { PGHOST: '127.0.0.1', PGPORT: port });
    await job(services['temporal-schema']);
    const database = { POSTGRES_SEEDS: '127.0.0.1', DB_PORT: port, VISIBILITY_DB_PORT: port };
    await temporal.start({ ...services.temporal.environment, ...database });
    await job(services['temporal-namespace'], { TEMPORAL_ADDRESS: temporal.address });
    return services;
  }
  return { up, temporal, host };
}

async function succeeds(env, ...args) {
  const ended = await fsa(args, env);
  expect(ended.code, ended.stdout + ended.stderr).toBe(0);
  return ended.stdout;
}

test.for(['a new volume', 'an existing volume'])(
  "on %s, the manual's steps deliver under separate roles",
  async (volume, { defer, folder }) => {
    const { up, temporal, host } = await newHost(defer, folder);
    const before = await up(volume === 'a new volume' ? ROLES : {});
    const campus = await createCampus(defer, { temporalAddress: temporal.address });
    const here = (service) => ({
      ...campus.env,
      DATABASE_URL: service.environment.DATABASE_URL.replace('@postgres/', `@${host}/`),
    });
    await succeeds(here(before.migrate), ...before.migrate.command);
    await succeeds(here(before.migrate), 'load', examplePath('first-load'));
    await temporal.kill();

    const { migrate, schedule, worker, 'temporal-schema': schemaJob } = await up(ROLES);
    await succeeds(here(migrate), ...migrate.command);
    const { SQL_USER, SQL_PASSWORD } = schemaJob.environment;
    for (const url of [
      `postgres://${SQL_USER}:${SQL_PASSWORD}@${host}/fsa`,
      here(worker).DATABASE_URL.replace(/fsa$/, 'temporal'),
    ])
      await expect(asAdmin('select', url)).rejects.toThrow('permission denied for database');
    const stillSuperusers = `select relname from pg_class where relnamespace::regnamespace::text in ('pps', 'fsa') and relowner = 'fsa'::regrole
    union all select proname from pg_proc where pronamespace = 'fsa'::regnamespace and proowner = 'fsa'::regrole`;
    expect(await asAdmin(stillSuperusers, here(worker).DATABASE_URL)).toEqual([]);

    expect(migrate.depends_on).toHaveProperty('temporal-namespace');
    expect(await succeeds(here(migrate), 'doctor', '--rehearse')).toMatch(
      /skipped worker[^]*ok +SFTP rehearsal(?![^]*advice)/,
    );

    await campus.startWorker(here(worker));
    // Once a worker has run, a missing Schedule is a fault.
    expect((await fsa(['doctor', '--rehearse'], here(worker))).code).toBe(1);
    await succeeds(here(schedule), ...schedule.command);
    await succeeds(here(worker), 'doctor');
    await succeeds(here(worker), 'run', '2009-01-S1', '--run-date', '2009-01-16');
    campus.drop.collect();
    expect(Object.fromEntries(campus.drop.collected.map(({ name, bytes }) => [name, bytes]))).toEqual(
      Object.fromEntries(['FSA467.S1JAN09', 'SHPS466.S1JAN09'].map((name) => [name, expectedFile(name)])),
    );
  },
);

test('two periods and a correction arrive once, though the server is killed in a seal and a delivery', async ({
  defer,
  folder,
}) => {
  const { up, temporal } = await newHost(defer, folder);
  await up(ROLES);
  const campus = await createCampus(defer, { temporalAddress: temporal.address });
  const rig = await createRig(defer, campus);
  await campus.loadExample('first-load');
  await campus.spawnWorker({ ...rig.settings, FSA_SFTP_TIMEOUT_SECONDS: '60' });

  const [boundaries, restarted] = [["after the seal's commit", 'after the rename'], []];
  for (const boundary of boundaries) {
    BOUNDARIES[boundary](rig, async () => {
      await temporal.kill();
      await up(ROLES);
      restarted.push(boundary);
    });
  }
  const first = await campus.start();
  await eventually(() => expect(restarted).toEqual(boundaries));
  await eventually(async () => expect((await first.describe()).status.name).toBe('COMPLETED'));

  await campus.loadExample('second-load');
  await succeeds(campus.env, 'reprocess', 'MO', '2008-12-31', '--reason', 'corrected compute');
  await succeeds(campus.env, 'run', '2009-01-S2', '--run-date', '2009-02-01');
  await campus.expectDeliveredOnce([
    'FSA467.S1JAN09',
    'FSA467.S2JAN09',
    'SHPS466.S1JAN09',
    'SHPS466.S2JAN09',
  ]);
});

test("the Schedule starts a period on the server's own clock", async ({ defer, folder }) => {
  const { up, temporal } = await newHost(defer, folder);
  await up(ROLES);
  const campus = await createCampus(defer, { temporalAddress: temporal.address });
  await campus.loadExample('first-load');
  await campus.startWorker();
  await succeeds(campus.env, 'schedule', 'apply');
  // Its own calendar may not fall due for two weeks.
  await scheduleHandle(campus).update((found) => ({
    ...found,
    spec: {
      timezone: found.spec.timezone,
      calendars: [{ hour: '*', minute: '*', second: { start: 0, end: 59, step: 5 } }],
    },
    state: { remainingActions: 1 },
  }));

  const [{ scheduledAt, action }] = await eventually(async () => {
    const { recentActions } = (await scheduleHandle(campus).describe()).info;
    expect(recentActions).toHaveLength(1);
    return recentActions;
  });
  const period = periodScheduledBy(campusDate(scheduledAt), 28).id;
  expect(await campus.client.workflow.getHandle(action.workflow.workflowId).result()).toMatchObject({
    period,
  });
  expect(await campus.handle(period).result()).toMatchObject({
    files: [{ state: 'delivered' }, { state: 'delivered' }],
  });
  expect(campus.drop.published).toHaveLength(2);
});
