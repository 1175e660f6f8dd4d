// npm run record-release. Lives through an eventful quarter with one release's own commands, and keeps the database
// and what the commands then said. FSA_RECORD names an earlier release; the default is this one.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { packageFile } from '../../database/package-files.js';
import { createCampus } from '../support/campus.js';
import { startFsa } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { csvFiles, cycle, idOf, people } from '../support/payroll.js';
import { buildRelease } from '../support/release.js';
import { postgresTool, startSystemPostgres } from '../support/system-postgres.js';

/** These depend on the day, or on Temporal, and not on what is stored. */
const OF_THE_MOMENT = [
  'ageDays',
  'nextRun',
  'obstacles',
  'notLoadedYet',
  'temporalChecked',
  'forecast',
  'concerns',
  'latePeriods',
];
const EMPLOYEES = [1, 2, 3, 4, 5];

/** Employee n has n x `dollars` with each vendor, except that 5 is with SHPS alone. */
const paid = (code, endDate, checkDate, dollars, extra = []) =>
  cycle(code, endDate, checkDate, [
    ...EMPLOYEES.flatMap((n) =>
      (n === 5 ? ['338'] : ['338', '226']).map((gtn) => [n, gtn, `${n * dollars}.00`]),
    ),
    ...extra,
  ]);

test('records a database that has met every situation', async ({ defer, folder }) => {
  const version =
    process.env.FSA_RECORD ?? JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).version;
  const kept = packageFile('test/dumps', version);
  expect(existsSync(kept), 'This version has its dump. Raise the version in package.json first.').toBe(false);
  const main = process.env.FSA_RECORD ? await buildRelease(version) : undefined;
  const { url: postgresUrl } = await startSystemPostgres(defer);
  const campus = await createCampus(defer, { template: 'template0', postgresUrl });
  const { db, drop } = campus;

  async function fsa(code, ...args) {
    const ended = await startFsa(args, { ...campus.env, FSA_OPERATOR: 'ops' }, { main }).ended;
    expect(ended.code, ended.stdout + ended.stderr).toBe(code);
    drop.collect();
    return ended.stdout;
  }
  const load = (rows) => fsa(0, 'load', folderWith(folder, csvFiles(rows)));
  const setSsn = (n, ssn) =>
    db.query('update pps.ppppay set ssn = $2 where employee_id = $1', [idOf(n), ssn]);
  const staff = people(EMPLOYEES);

  await fsa(0, 'migrate');
  await campus.spawnWorker({}, { main });
  await load({
    ...staff,
    pppdbl: staff.pppdbl.filter((row) => !row.startsWith(`${idOf(5)},226`)),
    ...paid('MO', '2008-12-31', '2009-01-02', 10),
  });
  await fsa(0, 'init-cycles', '--before', '2009-01-16', '--update');

  // A cycle that is later purged, and a replacement.
  await load(paid('XX', '2009-01-20', '2009-01-22', 1));
  await fsa(0, 'run', '2009-01-S2', '--run-date', '2009-02-01');
  await load(paid('MO', '2009-01-31', '2009-02-02', 11));
  await fsa(0, 'run', '2009-02-S1', '--run-date', '2009-02-16');
  await load(paid('MO', '2009-01-31', '2009-02-02', 10));
  await fsa(
    0,
    'replace',
    '2009-02-S1',
    '--reason',
    'UCOP discarded both',
    '--run-date',
    '2009-02-17',
    '--yes',
  );
  await db.query(
    `delete from pps.ppppir where pay_cycle_code = 'XX'; delete from pps.pppdrc where pay_cycle_code = 'XX'`,
  );

  // An adjustment to a cycle that the mainframe sent.
  await load(paid('MO', '2008-12-31', '2009-01-02', 10, [[1, '226', '5.00']]));
  await fsa(0, 'reprocess', 'MO', '2008-12-31', '--reason', 'corrected compute');
  await fsa(0, 'run', '2009-02-S2', '--run-date', '2009-03-01');

  // A statement that agrees.
  const stated = [1, 2, 3, 4].map((n) => `${n},health,2009,${21 * n + (n === 1 ? 5 : 0)}.00`);
  const statement = ['employee_id,plan,plan_year,contributions', ...stated].join('\n');
  const file = path.join(folderWith(folder, { statement }), 'statement');
  await fsa(0, 'reconcile', '--statement', file, '--vendor', 'conexis', '--through', '2009-02-S2');

  // A hold-back, and a file whose fate is unknown.
  await setSsn(2, '');
  await load(paid('MO', '2009-02-28', '2009-03-02', 10));
  await fsa(3, 'run', '2009-03-S1', '--run-date', '2009-03-16');
  drop.once('rename', (perform, from) => (rmSync(path.join(drop.root, from)), perform()), 'FSA467');
  await fsa(3, 'retry', '2009-03-S1', '--hold-back', '2');

  // An SSN corrected after money went to it, and a stopped run.
  await setSsn(5, '900000055');
  await fsa(3, 'run', '2009-03-S2', '--run-date', '2009-04-01');

  const periods = ['2009-01-S2', '2009-02-S1', '2009-02-S2', '2009-03-S1'];
  mkdirSync(path.join(kept, 'files'), { recursive: true });
  for (const { name } of JSON.parse(await fsa(0, 'reconcile', '--json')).files)
    await fsa(0, 'export', name, '--out', path.join(kept, 'files'));
  const said = {};
  for (const command of [
    'status --all',
    'reconcile',
    'report 2009-02-S1 --revision 1',
    ...periods.map((period) => `report ${period}`),
    ...EMPLOYEES.map((n) => `explain ${n}`),
  ])
    said[command] = JSON.parse(await fsa(0, ...command.split(' '), '--json'));
  // More periods fall due as time passes.
  said['status --all'].periods = said['status --all'].periods.filter(({ period }) => period < '2010');

  writeFileSync(
    path.join(kept, 'said.json'),
    `${JSON.stringify(said, (key, value) => (OF_THE_MOMENT.includes(key) ? undefined : value))}\n`,
  );
  const dump = await postgresTool('pg_dump', '--no-owner', '--inserts', campus.url);
  // Lines that start with a backslash are for psql.
  writeFileSync(path.join(kept, 'database.sql'), dump.replace(/^(--|\\).*\n/gm, '').replace(/\n{2,}/g, '\n'));
});
