import type { Database } from '../../database/connection.js';
import { atOneInstant } from '../../database/transactions.js';
import type { Deductions } from '../../exports/load/cycle-figures.js';
import { loadFolder, type LoadResult } from '../../exports/load/load.js';
import type { Program, RunForecast, TieOut } from '../../interface/types.js';
import { viewLedger } from '../../ledger/open-items/open-items.js';
import { recordedRuns } from '../../ledger/sealing/runs.js';
import { cycleName } from '../../payroll/cycles.js';
import { safeMessage } from '../../payroll/errors.js';
import { gtnsOf, PROGRAMS, VENDORS, vendorsOf, type RecordTypeRule } from '../../payroll/plans.js';
import { tieOutLines } from '../../payroll/review/balance-rules.js';
import { counted } from '../../payroll/wording/counted.js';
import { dollars } from '../../payroll/wording/money.js';
import { forecastWithTieOut, listComingRuns } from '../../reports/forecast.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { readSettings } from '../../runtime/settings.js';
import { readingOptions, type FormFlags } from '../arguments.js';
import { withDatabase } from '../connections.js';
import { forecastLines } from '../format/concern-lines.js';
import { block, messageLines, paragraphs, table } from '../format/text-layout.js';
import { operatorName, progressLine, type Result } from '../terminal.js';

const figure = (count: number): string => count.toLocaleString('en-US');

/** Employees, then each vendor's dollars. */
function deductionCells({ employees, centsByGtn }: Deductions, programs: Program[]): string[] {
  const gtns = programs.map((program) => VENDORS[program].gtn);
  return [
    figure(employees),
    ...gtns.map(({ health, dependentCare }) => dollars(centsByGtn[health] + centsByGtn[dependentCare])),
  ];
}

function cycleRow(cycle: LoadResult['cycles'][number], programs: Program[]): string[] {
  const before = deductionCells(cycle.before, programs);
  const beside = deductionCells(cycle, programs).flatMap((now, at) => [
    now,
    cycle.state === 'new' ? '' : before[at]!,
  ]);
  return [cycleName(cycle), cycle.checkDate, cycle.state, ...beside];
}

function loadText(
  { tables, cycles, messages, notes }: LoadResult,
  forecast: RunForecast[],
  tieOut: TieOut | null,
  waiting: string[],
  vendors: Program[],
): string {
  const hasMoney = (program: Program): boolean =>
    cycles.some(({ centsByGtn }) => gtnsOf(program).some((gtn) => centsByGtn[gtn] !== 0));
  const programs = PROGRAMS.filter((program) => vendors.includes(program) || hasMoney(program));
  const figureNames = ['Employees', ...programs.map((program) => VENDORS[program].name)];
  const changed = cycles.filter(({ state }) => state !== 'processed, unchanged');
  const uncounted = changed.flatMap((cycle) =>
    cycle.uncounted.map((left) => [cycleName(cycle), left.reason, ...deductionCells(left, programs)]),
  );
  return paragraphs(
    table(
      ['Loaded', 'Rows', 'Was'],
      tables.map(({ file, rows, rowsBefore }) => [file, figure(rows), figure(rowsBefore)]),
    ),
    table(
      ['Pay cycle', 'Check date', 'State', ...figureNames.flatMap((name) => [name, 'Was'])],
      changed.map((cycle) => cycleRow(cycle, programs)),
    ),
    changed.length < cycles.length
      ? [`Processed, and unchanged: ${counted(cycles.length - changed.length, 'pay cycle')}.`]
      : [],
    block('Deductions that do not count', table(['Pay cycle', 'Reason', ...figureNames], uncounted)),
    tieOutLines({ tieOut }),
    forecastLines(forecast),
    [...messageLines(messages), ...notes],
    waiting.map((period) => `${period} is waiting. If this load corrects it, run: fsa retry ${period}`),
  );
}

const tieOutNow = (db: Database, rule: RecordTypeRule): Promise<TieOut> =>
  atOneInstant(db, 'read', async (tx) => (await (await viewLedger(tx, rule)).tie()).tieOut);

export function load(
  env: Environment,
  folder: string,
  flags: FormFlags & { allowEmpty?: boolean },
): Promise<Result> {
  const reading = readingOptions(flags);
  return withDatabase(env, async ({ db, rules, calendar }) => {
    const { review } = readSettings(env, ['review']);
    async function outlook() {
      const coming = await listComingRuns(db, new Date(), calendar);
      const { forecast, tieOut = await tieOutNow(db, rules.recordTypes) } = await forecastWithTieOut(
        db,
        { rules, review },
        coming,
      );
      const stopped = (await recordedRuns(db)).filter(({ stoppedBy }) => stoppedBy);
      return { forecast, tieOut, waiting: [...new Set(stopped.map(({ period }) => period))].toSorted() };
    }
    const progress = progressLine();
    const onProgress = (file: string, read: number, all: number): void =>
      progress.show(
        `Loading ${file.replace(/\p{Cc}/gu, ' ')}: ${Math.floor((100 * read) / all)}% of ${Math.ceil(all / 1e6)} MB`,
      );
    const loaded = await loadFolder(db, folder, {
      ...reading,
      allowEmpty: flags.allowEmpty,
      requestedBy: operatorName(),
      recordTypes: rules.recordTypes,
      onProgress,
    }).finally(() => progress.clear());
    const { forecast, tieOut, waiting } = await outlook().catch((error: unknown) => {
      // The load has been committed, so nothing that follows may make it look as if it had failed.
      loaded.notes.push(
        `The load is done, but what the next run would meet could not be worked out. ${safeMessage(error)}`,
      );
      return { forecast: [], tieOut: null, waiting: [] };
    });
    return {
      json: { ...loaded, tieOut, forecast },
      text: loadText(loaded, forecast, tieOut, waiting, vendorsOf(rules)),
    };
  });
}
