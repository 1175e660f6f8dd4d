// npm run bench. docs/performance.md describes the method.
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { cpus, loadavg, tmpdir, totalmem } from 'node:os';
import { Command } from '@commander-js/extra-typings';
import { packageFile } from '../database/package-files.js';
import { startOpenSsh } from '../dev/openssh.js';
import { startPostgres } from '../dev/postgres.js';
import { findTemporalCli } from '../dev/temporal-cli.js';
import { startTemporalServer } from '../dev/temporal-server.js';
import {
  CURSOR_SAMPLE,
  measureAfterYear,
  measureLatency,
  measureRound,
  measureSmallYear,
  measureStatus,
  measureTenfold,
  type Bench,
} from './measurements.js';
import { measureStatement } from './time-statement.js';
import { measureWorkbook, WORKBOOK_TARGET_MB } from './time-workbook.js';
import path from 'node:path';

const flags = new Command('npm run bench --')
  .option('--participants <count>', 'the size of the campus', (text) => Number(text), 100_000)
  .option('--tenfold', 'also run ten times the size, with a warning for everyone (needs 15 GB of disk)')
  .option('--december', 'as --tenfold, and then take that campus on into December')
  .option('--status', 'also time fsa status after two years, at a tenth of the size')
  .option('--year', 'only reconcile a year of periods, write its books, and run after it')
  .option('--latency', 'also upload through 40 ms of round trip')
  .option('--workbook', 'also load a workbook of a million rows')
  .option('--statement', "only compare a vendor's statement")
  .option(
    '--beside <checkout>',
    'also measure another build, such as an earlier release, on the same servers',
  )
  .parse()
  .opts();

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
const s = (seconds: number): string => `${seconds.toFixed(2)} s`;
const mb = (megabytes: number): string => `${megabytes.toFixed(0)} MB`;
const line = (name: string, figure: string, note: string): void =>
  console.log(`${name.padEnd(22)}${figure.padStart(10)}  ${note}`);
const atMost = (ratio: number, target: number, of: string): string =>
  `${ratio.toFixed(2)} x ${of}; target ${target}: ${ratio <= target ? 'met' : 'MISSED'}`;

async function reportStatement(bench: Bench): Promise<void> {
  const { first, repeated, agreeing, differing, tenfold } = await measureStatement(bench);
  const reconcile = `reconcile again (${s(repeated.seconds)}; the first took ${s(first.seconds)})`;
  line(
    'statement',
    s(agreeing.seconds),
    `${atMost(agreeing.seconds / repeated.seconds, 1, reconcile)}; peak ${mb(agreeing.peakMb)}`,
  );
  line('  with 1% rejected', s(differing.seconds), `peak ${mb(differing.peakMb)}`);
  line('  ten times the rows', s(tenfold.seconds), `peak ${mb(tenfold.peakMb)}`);
}

async function reportYear(bench: Bench): Promise<void> {
  const small = await measureSmallYear(bench);
  const allowed = small.reconcile.repeated + 10;
  line(
    'books of a tenth',
    s(small.books.seconds),
    `${atMost(small.books.seconds / allowed, 1, `(reconcile again, ${s(small.reconcile.repeated)}, and 10 s)`)}; peak ${mb(small.books.peakMb)}`,
  );
  const { pairs, reconcile, books, json } = await measureAfterYear(bench);
  for (const [name, { seconds, peakMb }] of Object.entries({ books, 'books as JSON': json }))
    line(
      name,
      s(seconds),
      `${atMost(seconds / small.books.seconds, 12, 'the books of a tenth')}; peak ${mb(peakMb)}; target 500 MB: ${peakMb <= 500 ? 'met' : 'MISSED'}`,
    );
  line('first reconcile', s(reconcile.first), `of a year; again ${s(reconcile.repeated)}`);
  const ratio = median(pairs.map(({ first, later }) => later / first));
  line(
    'after a year',
    s(median(pairs.map(({ later }) => later))),
    `${atMost(ratio, 1.1, 'a first run')} (${pairs.map(({ first, later }) => `${s(later)} beside ${s(first)}`).join(', ')})`,
  );
}

type Round = Awaited<ReturnType<typeof measureRound>>;

async function report(bench: Bench, rounds: Round[]): Promise<void> {
  const of = (figure: (round: Round) => number): number => median(rounds.map(figure));
  const floorOf = (round: Round): number => round.joinSeconds + round.sftpSeconds;
  const bestFloor = rounds.reduce((a, b) => (floorOf(b) < floorOf(a) ? b : a));
  const best = rounds.map(({ run }) => run).reduce((a, b) => (b.seconds < a.seconds ? b : a));
  const [floor, ours] = [floorOf(bestFloor), best.seconds];
  const [loads, copies] = [rounds.map((r) => r.load.seconds), rounds.map((r) => r.plainCopySeconds)];
  const [load, copy] = [Math.min(...loads), Math.min(...copies)];
  const [workerMb, loadMb] = [of((r) => r.run.workerPeakMb), of((r) => r.load.peakMb)];
  const highestMb = Math.max(...rounds.map((r) => r.run.workerPeakMb));

  console.log(
    `${bench.participants.toLocaleString('en-US')} participants, ${mb(of((r) => r.megabytes))} of files; the floor, ours and the load are the best of three, and the rest medians\n`,
  );
  line(
    'floor',
    s(floor),
    `COPY ${s(bestFloor.joinSeconds)}, sftp put and get ${s(bestFloor.sftpSeconds)} (${rounds.map((r) => s(floorOf(r))).join(', ')})`,
  );
  line(
    'cursor',
    s(rounds[2]?.cursorSeconds ?? NaN),
    `the queries of one program, scaled from ${CURSOR_SAMPLE} employees`,
  );
  line(
    'ours',
    s(ours),
    `${atMost(ours / floor, 2, 'floor')} (${rounds.map((r) => s(r.run.seconds)).join(', ')})`,
  );
  for (const [step, taken] of Object.entries(best.steps)) line(`  ${step}`, s(taken), '');
  line(
    '  the rest',
    s(Object.values(best.steps).reduce((rest, step) => rest - step, ours)),
    "the command's start, and Temporal",
  );
  line(
    'worker peak memory',
    mb(workerMb),
    `highest ${mb(highestMb)}; target 500 MB: ${highestMb <= 500 ? 'met' : 'MISSED'}`,
  );
  line(
    'event loop delay',
    `${Math.max(...rounds.map((r) => r.run.longestLoopDelayMs)).toFixed(0)} ms`,
    'the longest in any round',
  );
  line('history', `${of((r) => r.run.historyEvents)} events`, `${of((r) => r.run.historyBytes)} bytes`);
  line(
    'fsa load',
    s(load),
    `${atMost(load / copy, 2.3, 'plain COPY')} (${loads.map(s).join(', ')} beside ${copies.map(s).join(', ')}); peak ${mb(loadMb)}`,
  );

  const repeated = of((r) => r.reconcile.repeated);
  line(
    'reconcile again',
    s(repeated),
    `${(repeated / floor).toFixed(2)} x floor; the first took ${s(of((r) => r.reconcile.first))}`,
  );

  if (flags.workbook) {
    const { seconds, peakMb } = await measureWorkbook(bench.env);
    line(
      'workbook: fsa load',
      s(seconds),
      `peak ${mb(peakMb)}; target ${WORKBOOK_TARGET_MB} MB: ${peakMb <= WORKBOOK_TARGET_MB ? 'met' : 'MISSED'}`,
    );
  }
  if (flags.latency) {
    const { oursSeconds, sftpSeconds } = await measureLatency(bench, 40);
    const share = (100 * sftpSeconds) / oursSeconds;
    line(
      'upload at 40 ms',
      s(oursSeconds),
      `${share.toFixed(0)}% of OpenSSH's rate (${s(sftpSeconds)}); target 70%: ${share >= 70 ? 'met' : 'MISSED'}`,
    );
  }
  if (flags.tenfold || flags.december) {
    const { first, inDecember } = await measureTenfold(bench, flags);
    for (const [name, measured] of Object.entries({ tenfold: first, December: inDecember })) {
      if (!measured) continue;
      const { run, load: largeLoad } = measured;
      const steps = Object.entries(run.steps).map(([step, taken]) => `${step} ${s(taken)}`);
      line(
        `${name}: ours`,
        s(run.seconds),
        `${atMost(run.seconds / ours, 12, 'ours')} (${steps.join(', ')})`,
      );
      line(
        `${name}: memory`,
        mb(run.workerPeakMb),
        atMost(run.workerPeakMb / workerMb, 1.25, 'the peak above'),
      );
      line(`${name}: loop delay`, `${run.longestLoopDelayMs.toFixed(0)} ms`, '');
      line(`${name}: history`, `${run.historyEvents} events`, `${run.historyBytes} bytes`);
      line(`${name}: fsa load`, s(largeLoad.seconds), `peak ${mb(largeLoad.peakMb)}`);
    }
  }
  if (flags.status) {
    const { participants, periods, times, afresh } = await measureStatus(bench);
    line(
      'fsa status',
      s(Math.min(...times)),
      `${participants.toLocaleString('en-US')} participants, after ${periods} periods (${times.map(s).join(', ')})`,
    );
    line('  forecasting afresh', s(afresh), '');
  }
}

const stops: (() => Promise<unknown>)[] = [];
try {
  const scratch = await mkdtemp(path.join(tmpdir(), 'fsa-bench-'));
  stops.push(() => rm(scratch, { recursive: true, force: true }));
  const ssh = await startOpenSsh();
  stops.push(() => ssh.stop());
  const postgres = await startPostgres();
  stops.push(() => postgres.stop());
  const temporal = await startTemporalServer(await findTemporalCli(process.env, console.error));
  stops.push(() => temporal.stop());
  const webhook = createServer((request, response) => request.resume().on('end', () => response.end()));
  await once(webhook.listen(0, '127.0.0.1'), 'listening');
  stops.push(async () => webhook.close().closeAllConnections());
  const bench = {
    scratch,
    participants: flags.participants,
    env: {
      ...ssh.env,
      DATABASE_URL: postgres.url,
      TEMPORAL_ADDRESS: temporal.address,
      FSA_ALERT_WEBHOOK_URL: `http://127.0.0.1:${(webhook.address() as AddressInfo).port}/`,
    },
  };
  console.log(
    `${cpus().length} x ${cpus()[0]?.model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB, Node ${process.version}`,
  );
  const builds = [packageFile(), ...(flags.beside ? [path.resolve(flags.beside)] : [])].map((checkout) => ({
    checkout,
    on: { ...bench, env: { ...bench.env, BENCH_CHECKOUT: checkout } },
    rounds: [] as Round[],
  }));
  // The builds take turns, so that each meets the same load on the machine.
  for (const round of flags.statement || flags.year ? [] : [1, 2, 3])
    for (const { on, rounds } of builds) rounds.push(await measureRound(on, round === 3));
  for (const { checkout, on, rounds } of builds) {
    if (flags.beside) console.log(`\n${checkout}`);
    if (flags.statement) await reportStatement(on);
    if (flags.year) await reportYear(on);
    if (rounds.length > 0) await report(on, rounds);
  }
  line('load average', (loadavg()[2] ?? NaN).toFixed(1), 'over the last 15 minutes, with this benchmark');
} finally {
  for (const stop of stops) await stop();
}
