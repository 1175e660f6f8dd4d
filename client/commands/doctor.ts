import { openSession, stat } from '../../activities/sftp/session.js';
import type { DropSettings } from '../../activities/sftp/session.js';
import { openDatabase } from '../../database/connection.js';
import type { Database } from '../../database/connection.js';
import { assertCampus, assertSchemaCurrent } from '../../database/migrate.js';
import { FsaError, safeMessage } from '../../payroll/errors.js';
import { describeSchedule } from '../../runtime/schedule.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { ALL_SETTINGS, readSettings } from '../../runtime/settings.js';
import type { Settings } from '../../runtime/settings.js';
import { connectTemporal, isPolled } from '../../runtime/temporal.js';
import type { Temporal } from '../../runtime/temporal.js';
import { WrongHostKey } from '../../activities/sftp/login.js';
import { DropFault, isForbidden } from '../../activities/sftp/faults.js';
import { EXIT } from '../terminal.js';
import type { Result } from '../terminal.js';

const CHECKS = [
  'settings',
  'database',
  'schema',
  'Temporal',
  'worker',
  'Schedule',
  'SFTP host key',
  'SFTP login',
  'SFTP folder',
] as const;
type CheckName = (typeof CHECKS)[number];

/** Runs a check that returns what it found, or throws the cause and the fix. True if it passed. */
type Check = (name: CheckName, look: () => Promise<string> | string) => Promise<boolean>;

/** Changes nothing anywhere, and logs in to the drop once. */
export async function doctor(env: Environment): Promise<Result> {
  const found = new Map<CheckName, { status: 'ok' | 'failed'; detail: string }>();
  const check: Check = async (name, look) => {
    try {
      found.set(name, { status: 'ok', detail: await look() });
    } catch (error) {
      found.set(name, { status: 'failed', detail: safeMessage(error) });
    }
    return found.get(name)?.status === 'ok';
  };
  // One bad setting should not hide the state of the parts that do not depend on it.
  function usable<Group extends keyof Settings>(...groups: Group[]): Pick<Settings, Group> | undefined {
    try {
      return readSettings(env, groups);
    } catch {
      return undefined;
    }
  }

  await check('settings', () => `campus ${readSettings(env, ALL_SETTINGS).campus}`);
  const [database, temporal, drop] = [
    usable('databaseUrl'),
    usable('campus', 'temporal', 'calendar'),
    usable('campus', 'drop'),
  ];
  await Promise.all([
    database && checkDatabase(check, openDatabase(database.databaseUrl), usable('campus')?.campus),
    temporal && checkTemporal(check, temporal),
    drop && checkDrop(check, drop.drop),
  ]);

  const checks = CHECKS.map((name) => ({
    name,
    ...(found.get(name) ?? { status: 'skipped', detail: 'It depends on a check that failed.' }),
  }));
  const healthy = checks.every(({ status }) => status === 'ok');
  return {
    json: { healthy, checks },
    exitCode: healthy ? EXIT.done : EXIT.failed,
    text: checks
      .map(
        ({ name, status, detail }) =>
          `${(status === 'failed' ? 'FAILED' : status).padEnd(8)}${name.padEnd(15)}${detail}`,
      )
      .join('\n'),
  };
}

async function checkDatabase(check: Check, db: Database, campus: string | undefined): Promise<void> {
  const version = async (): Promise<string> =>
    `PostgreSQL ${(await db.query<{ server_version: string }>('show server_version'))[0]?.server_version}`;
  if (await check('database', version)) {
    await check('schema', async () => {
      const stored = await assertSchemaCurrent(db);
      if (campus) await assertCampus(db, campus);
      return `version ${stored}`;
    });
  }
  await db.close();
}

async function checkTemporal(
  check: Check,
  settings: Pick<Settings, 'campus' | 'temporal' | 'calendar'>,
): Promise<void> {
  const connecting = connectTemporal(settings);
  if (
    !(await check('Temporal', () =>
      connecting.then(() => `${settings.temporal.address}, namespace ${settings.temporal.namespace}`),
    ))
  )
    return;
  const temporal = await connecting;
  await check('worker', async () => {
    if (!(await isPolled(temporal)))
      throw new FsaError(`No worker polls ${temporal.taskQueue}. Start one with fsa worker.`);
    return `polling ${temporal.taskQueue}`;
  });
  await check('Schedule', () => nextScheduledRun(temporal, settings.calendar));
  await temporal.close();
}

async function nextScheduledRun(temporal: Temporal, calendar: Settings['calendar']): Promise<string> {
  const schedule = await describeSchedule(temporal);
  if (!schedule) throw new FsaError('There is none, so no period starts by itself. Run fsa schedule apply.');
  if (schedule.paused) throw new FsaError('It is paused. Run fsa schedule resume.');
  if (schedule.runHour !== calendar.runHour || schedule.decemberRunDay !== calendar.decemberRunDay) {
    throw new FsaError('It does not match FSA_RUN_HOUR and FSA_DECEMBER_RUN_DAY. Run fsa schedule apply.');
  }
  return `next ${schedule.nextRuns[0]?.period} at ${schedule.nextRuns[0]?.campusTime} Pacific`;
}

async function checkDrop(check: Check, drop: DropSettings): Promise<void> {
  const opening = openSession(drop);
  const fault = await opening.then(
    () => undefined,
    (error: unknown) => error,
  );
  const refusedLogin = fault instanceof DropFault && fault.trouble === 'login';
  const keyMatches = await check('SFTP host key', () => {
    if (!fault || refusedLogin) return `${drop.host}:${drop.port} has a pinned key`;
    throw fault instanceof WrongHostKey
      ? fault
      : new FsaError(`${safeMessage(fault)} Check FSA_SFTP_HOST, FSA_SFTP_PORT and the firewall.`);
  });
  if (!keyMatches || !(await check('SFTP login', () => opening.then(() => `as ${drop.user}`)))) return;

  const session = await opening;
  await check('SFTP folder', async () => {
    const folders = [...new Set(Object.values(drop.folders))];
    for (const folder of folders) {
      const exists = await stat(session, folder).then(
        (stats) => stats?.isDirectory(),
        (error: unknown) => {
          if (!isForbidden(error)) throw error;
          if (drop.verify !== 'none')
            throw new FsaError(
              `The drop will not show ${folder}. If it is write-only, set FSA_SFTP_VERIFY=none.`,
            );
          return true;
        },
      );
      if (!exists)
        throw new FsaError(
          `The drop has no folder ${folder}. Correct FSA_SFTP_DIR or FSA_SFTP_SHPS_DIR, or ask UCOP to create it.`,
        );
    }
    return `${folders.join(' and ')} (nothing was written to test it)`;
  });
  session.close();
}
