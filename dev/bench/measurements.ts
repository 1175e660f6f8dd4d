import { execFileSync } from 'node:child_process';
import { mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { parsePeriod } from '../../payroll/periods.js';
import type { OpenSsh } from '../openssh.js';
import { copyJoin, cursorSecondsEach, plainCopy, seconds, sftp } from './baselines.js';
import { startDelayProxy } from './delay-proxy.js';
import { withDeployment } from './deployment.js';
import type { Deployment, RunFigures } from './deployment.js';
import { writeCycles, writePeople } from './payroll.js';
import type { Population } from './payroll.js';

export interface Bench {
  env: OpenSsh['env'] & { DATABASE_URL: string; TEMPORAL_ADDRESS: string };
  scratch: string;
  participants: number;
}

export const CURSOR_SAMPLE = 5000;
const FIRST = '2009-01-S1';

async function payrollFolder({ scratch }: Bench, population: Population): Promise<string> {
  const folder = path.join(scratch, 'payroll');
  await writePeople(folder, population);
  await writeCycles(folder, population, parsePeriod(FIRST));
  return folder;
}

/** Writes out what earlier work left in the caches, so that the next measurement does not pay for it. */
async function settle({ db }: Deployment): Promise<void> {
  await db.query('checkpoint');
  execFileSync('sync');
}

/** Takes the files off the drop, as UCOP would, and returns where they are now. */
async function collect({ env, scratch }: Bench): Promise<string[]> {
  const folder = path.join(scratch, 'collected');
  await rm(folder, { recursive: true, force: true });
  await mkdir(folder);
  const names = await readdir(env.FSA_SFTP_DIR);
  for (const name of names) await rename(path.join(env.FSA_SFTP_DIR, name), path.join(folder, name));
  return names.map((name) => path.join(folder, name));
}

const put = ({ env }: Bench, file: string): string => `put "${file}" "${env.FSA_SFTP_DIR}"`;

/** The first `fsa reconcile`, and one more with nothing changed. */
async function measureReconcile(campus: Deployment): Promise<{ first: number; repeated: number }> {
  const first = await campus.fsa('reconcile', '--strict');
  return { first: first.seconds, repeated: (await campus.fsa('reconcile', '--strict')).seconds };
}

/** A load into a new database, the first run straight after it, and the baselines of both. */
export async function measureRound(bench: Bench, withCursor: boolean) {
  const folder = await payrollFolder(bench, bench);
  return withDeployment(bench.env, async (campus) => {
    await settle(campus);
    const plainCopySeconds = await plainCopy(campus.db, folder);
    await settle(campus);
    const load = await campus.fsa('load', folder);
    await settle(campus);
    const run = await campus.run(FIRST);
    const files = await collect(bench);
    const megabytes = (await Promise.all(files.map((file) => stat(file)))).reduce(
      (sum, { size }) => sum + size / 1e6,
      0,
    );

    const reconcile = await measureReconcile(campus);

    await settle(campus);
    const joinSeconds = await copyJoin(campus.db);
    const gets = files.map(
      (file) => `get "${path.join(bench.env.FSA_SFTP_DIR, path.basename(file))}" /dev/null`,
    );
    const sftpSeconds = await seconds(() =>
      sftp(bench.env, [...files.map((file) => put(bench, file)), ...gets]),
    );
    await collect(bench);
    const cursorSeconds = withCursor
      ? bench.participants * (await cursorSecondsEach(campus.db, CURSOR_SAMPLE))
      : undefined;
    return { plainCopySeconds, load, run, reconcile, megabytes, joinSeconds, sftpSeconds, cursorSeconds };
  });
}

export async function measureTenfold(bench: Bench) {
  const folder = await payrollFolder(bench, { participants: bench.participants * 10, everyoneWarns: true });
  return withDeployment(bench.env, async (campus) => {
    const load = await campus.fsa('load', folder);
    await settle(campus);
    const run = await campus.run(FIRST);
    await collect(bench);
    await collect(bench); // the second time deletes them
    return { load, run };
  });
}

async function openEnrollmentFolder(bench: Bench): Promise<string> {
  const folder = path.join(bench.scratch, 'enrollment');
  await writePeople(folder, { ...bench, planYear: 2010 });
  return folder;
}

/** Really loads and runs 24 periods, purging nothing, and then three more. Returns those three, and then reconciles. */
export async function measureAfterYear(
  bench: Bench,
): Promise<{ runs: RunFigures[]; periods: number; reconcile: { first: number; repeated: number } }> {
  const months = Array.from(
    { length: 14 },
    (_, at) => `${2009 + Math.floor(at / 12)}-${String((at % 12) + 1).padStart(2, '0')}`,
  );
  const periods = months.flatMap((month) => [`${month}-S1`, `${month}-S2`]).slice(0, 27);
  const folder = await payrollFolder(bench, bench);
  return withDeployment(bench.env, async (campus) => {
    await campus.fsa('load', folder);
    const runs: RunFigures[] = [];
    for (const period of periods) {
      const cycles = path.join(bench.scratch, 'cycles');
      if (period === '2010-01-S1') await campus.fsa('load', await openEnrollmentFolder(bench));
      await writeCycles(cycles, bench, parsePeriod(period));
      await campus.fsa('load', cycles);
      await settle(campus);
      runs.push(await campus.run(period));
      await collect(bench);
    }
    return { runs: runs.slice(24), periods: periods.length, reconcile: await measureReconcile(campus) };
  });
}

/** Upload alone, logins included, with both files at once on each side. */
export async function measureLatency(bench: Bench, roundTripMs: number) {
  const folder = await payrollFolder(bench, bench);
  const proxy = await startDelayProxy(Number(bench.env.FSA_SFTP_PORT), roundTripMs);
  const delayed = { ...bench.env, FSA_SFTP_PORT: String(proxy.port) };
  return withDeployment(bench.env, async (campus) => {
    await campus.fsa('load', folder);
    const { steps } = await campus.run(FIRST, {
      FSA_SFTP_PORT: delayed.FSA_SFTP_PORT,
      FSA_SFTP_VERIFY: 'size',
    });
    const files = await collect(bench);
    const sftpSeconds = await seconds(() =>
      Promise.all(files.map((file) => sftp(delayed, [put(bench, file)]))),
    );
    await collect(bench);
    return { oursSeconds: steps.deliver ?? 0, sftpSeconds };
  }).finally(() => proxy.stop());
}
