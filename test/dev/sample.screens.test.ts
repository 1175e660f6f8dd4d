import { readFileSync } from 'node:fs';
import { expect, inject } from 'vitest';
import { packageFile } from '../../database/package-files.js';
import { exportFor, statementOf } from '../../dev/sample/exports.js';
import { planSample } from '../../dev/sample/plan.js';
import { addDays } from '../../payroll/dates.js';
import { periodScheduledBy } from '../../payroll/periods.js';
import { fsa, startFsa } from '../support/cli.js';
import { test } from '../support/fixtures.js';

const DAYS = Array.from({ length: 366 }, (_, days) => addDays('2028-01-01', days));
const centsIn = (amounts) => amounts.reduce((sum, amount) => sum + Math.round(100 * amount), 0);

test.for([17, 28])('on any day, with S3 on December %i, the sample has a past and one held run', (s3Day) => {
  for (const today of DAYS) {
    const { year, mainframe, runs, held, previous } = planSample(today, s3Day);
    const delivered = runs.filter((run) => run !== held);
    const cycles = [...mainframe, ...runs].flatMap((run) => run.cycles.map((cycle) => ({ ...cycle, run })));
    const holds = {
      'no period is left to run': runs.at(-1).period.id === periodScheduledBy(today, s3Day).id,
      'every period has ended': runs.every(
        ({ period, runDate }) => period.opensOn <= runDate && runDate <= today,
      ),
      'the books of this year have money': delivered.some(({ period }) => period.reportingYear === year),
      "no later run takes the held one's cycles": runs.every(
        ({ period, runDate }) => runDate <= held.runDate || period.reportingYear > held.period.reportingYear,
      ),
      'the held run can carry the corrections':
        delivered.includes(previous) && previous.period.reportingYear === held.period.reportingYear,
      'each cycle goes once':
        new Set(cycles.map(({ code, endDate }) => code + endDate)).size === cycles.length,
      'each cycle goes with its payday': cycles.every(({ checkDate, run: { period } }) =>
        period.id.endsWith('S3')
          ? checkDate.startsWith(`${period.reportingYear}-01`)
          : period.from <= checkDate && checkDate <= period.to,
      ),
    };
    expect(
      Object.keys(holds).filter((name) => !holds[name]),
      today,
    ).toEqual([]);
  }
});

test("only the held run's export falls short of the balances, and the statement of what was sent", () => {
  for (const today of ['2028-01-01', '2028-01-16', '2028-02-16', '2028-07-01', '2028-12-31']) {
    const plan = planSample(today, 28);
    const loaded = new Map();
    const paidIn = (year, gtns = ['226', '227', '335', '338']) =>
      centsIn(
        [...loaded.values()]
          .filter(({ checkDate }) => checkDate.startsWith(year))
          .flatMap(({ rows }) => rows.filter((row) => gtns.includes(row[4])).map((row) => row[5])),
      );
    function shortfallAfter({ ppppir, pppdrc, pppdbl }, { period }) {
      for (const [endDate, code, checkDate] of ppppir)
        loaded.set(endDate + code, {
          checkDate,
          rows: pppdrc.filter((row) => row[0] === endDate && row[1] === code),
        });
      return (
        centsIn(pppdbl.filter((row) => row[2] === 'Y').map((row) => row[3])) - paidIn(period.id.slice(0, 4))
      );
    }

    for (const run of plan.runs) {
      if (run === plan.held)
        expect(shortfallAfter(exportFor(plan, run), run), today).toBeGreaterThan(100_000);
      expect(shortfallAfter(exportFor(plan, run, { isWhole: true }), run), today).toBe(0);
      if (run !== plan.previous) continue;
      const stated = statementOf(plan).trim().split('\n').slice(1);
      const lacking =
        paidIn(run.period.reportingYear, ['226', '227']) - centsIn(stated.map((row) => row.split(',')[3]));
      expect([lacking > 0, lacking < 150_000], today).toEqual([true, true]);
    }
  }
});

test("the sample's own commands, which are the README's, end balanced", async ({ folder, defer }) => {
  const env = { XDG_CACHE_HOME: folder };
  const dev = startFsa(['dev', '--sample'], { ...env, FSA_TEMPORAL_BIN: inject('servers').cli });
  defer(() => (dev.child.kill('SIGINT'), dev.ended));
  await new Promise((resolve, reject) => {
    dev.child.stdout.on('data', () => dev.stdout.includes('Ctrl-C') && resolve());
    void dev.ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  const type = (line) =>
    fsa(
      line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', '')),
      env,
    );
  const printed = [...dev.stdout.matchAll(/^ +fsa (.*)/gm)].map(([, line]) => line);
  const inReadme = [...readFileSync(packageFile('README.md'), 'utf8').matchAll(/^npx fsa ([^#\n]*)/gm)];
  expect(printed).toEqual(
    inReadme.map(([, line]) => expect.stringMatching(`^${line.trim().replace(/[A-Z_]{3,}/g, '\\S+')}$`)),
  );

  const [, ui, desk] = /The desk +(http:\/\/[\d.:]+)(\S+)/.exec(dev.stdout);
  expect(await (await fetch(`${ui}/api/v1${desk}`)).json()).toMatchObject({
    workflowExecutionInfo: { type: { name: 'opsDesk' }, status: 'WORKFLOW_EXECUTION_STATUS_RUNNING' },
  });
  const books = readFileSync(new URL(/The books +(\S+)/.exec(dev.stdout)[1]), 'utf8');
  expect(books).toMatch(/100000008[^]*and the election is/);
  expect(books).toMatch(/100000010[^]*after the termination/);

  const [status, reprocess, statement, ...rest] = printed;
  const screen = (await type(status)).stdout.trimEnd().split('\n');
  expect(screen.length, screen.join('\n')).toBeLessThanOrEqual(40);
  expect(screen.filter((line) => line.length > 80)).toEqual([]);
  expect(books).toMatch(/Not balanced, because of 2 items[^]*is held[^]*Employees: 100000006/);
  const { concerns, nextRun, openItems } = JSON.parse((await type(`${status} --json`)).stdout);
  expect(concerns.filter(({ kind }) => kind === 'held')).toHaveLength(1);
  expect(openItems.map(({ kind }) => kind).toSorted()).toEqual(['balance', 'difference']);
  // In the last days before the new year's first run, its cycles cannot go with the held run, and are not loaded.
  const causes = (all) =>
    all.filter(({ causedBy, lines }) => !causedBy && !lines.some((line) => /^To load.*-01-/.test(line)));
  expect(causes(concerns).map(({ kind }) => kind)).toEqual(['held', 'open-item']);
  expect(nextRun.at, "the Schedule's").toBeDefined();

  expect((await type(reprocess)).code).toBe(0);
  const compared = await type(statement);
  expect(compared.code).toBe(1);
  for (const line of rest) {
    const { code, stdout, stderr } = await type(line);
    expect(code, `${line}\n${stderr}`).toBe(0);
    if (line === 'reconcile') expect(stdout).toMatch(/\nBalanced\.\n$/);
  }
  const end = JSON.parse((await type(`${status} --json`)).stdout);
  expect([causes(end.concerns), end.corrections]).toEqual([[], []]);
  expect((await type(statement)).code).toBe(0);
});
