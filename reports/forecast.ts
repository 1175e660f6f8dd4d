// What the coming runs will meet. It is a preview of each, which is kept until something that it reads has changed.
import { queryOne, type Database, type Queryable, type Transaction } from '../database/connection.js';
import { atOneInstant } from '../database/transactions.js';
import type { ComingRun, Message, RunControls, RunForecast, TieOut } from '../interface/types.js';
import { countChangedSsns } from '../ledger/amounts/ssns.js';
import type { Cycle } from '../ledger/cycles/stored-cycles.js';
import { viewLedger } from '../ledger/open-items/open-items.js';
import { campusHistory } from '../ledger/sealing/review-facts.js';
import type { FileRules } from '../ledger/sealing/run-plan.js';
import { recordedRuns } from '../ledger/sealing/runs.js';
import type { Tie } from '../ledger/sealing/tie-out.js';
import { comingRuns, isInClosure, type Calendar } from '../payroll/coming-runs.js';
import { isDue, payCycleOf } from '../payroll/cycles.js';
import { campusDate } from '../payroll/dates.js';
import { FsaError } from '../payroll/errors.js';
import { merged } from '../payroll/message-log.js';
import { findingsIn, isAboutDetails, isMessage, SAMPLE_SIZE, stopsIn } from '../payroll/messages.js';
import { parsePeriod } from '../payroll/periods.js';
import { sumOf } from '../payroll/plans.js';
import type { ReviewPolicy } from '../payroll/review/facts.js';
import { missingCycles } from '../payroll/review/rhythm.js';
import { digestOfParts, keepResults, unlessReadOnly, type Checked } from './checked.js';
import { deductionDigest, LEDGER_MARK, peopleDigest } from './digests.js';
import { previewIn } from './preview.js';

export interface ForecastSettings {
  rules: FileRules;
  review: { policy: ReviewPolicy; autoHoldBack: number };
}

type Prospect = Omit<RunForecast, keyof ComingRun | 'inClosure'>;

const SUBJECT = 'forecast';
/** Raise it when the same payroll would give another forecast, so that an earlier release's is not kept. */
const RULES_VERSION = 3;
const NOTHING: Prospect = {
  cyclesTaken: 0,
  cents: 0,
  stops: [],
  findings: [],
  warnings: [],
  notLoaded: [],
  noPayroll: false,
  problem: null,
};

export async function listComingRuns(db: Queryable, now: Date, calendar: Calendar): Promise<ComingRun[]> {
  const sealed = await db.query<{ period: string }>(
    `select period from fsa.snapshot where state = 'live' and period is not null`,
  );
  return comingRuns(
    now,
    calendar,
    sealed.map(({ period }) => period),
  );
}

const sampled = (m: Message): Message => ({ ...m, employeeIds: m.employeeIds.slice(0, SAMPLE_SIZE) });

/** Both files have much the same people, so each doubt is given once. Those with the fewest people come first. */
function doubtsIn(files: RunControls[]): Message[] {
  // Until open enrollment is loaded, most elections are an earlier year's. That is no doubt about any one of them.
  const awaitsEnrollment = ({ elections }: RunControls): boolean =>
    elections !== undefined && elections.fromEarlierYear > elections.participants / 2;
  const doubts = files.flatMap((file) =>
    file.messages.filter(
      (m) => isAboutDetails(m) && !(isMessage(m, 'startsBeforeYear') && awaitsEnrollment(file)),
    ),
  );
  return merged(doubts)
    .toSorted((a, b) => a.employeeCount - b.employeeCount)
    .map(sampled);
}

async function prospectOf(
  db: Database,
  tx: Transaction,
  tie: () => Promise<Tie>,
  { rules, review }: ForecastSettings,
  run: ComingRun,
  assumeRun: string[],
): Promise<Prospect> {
  const period = parsePeriod(run.period);
  const options = {
    ...rules,
    period,
    runDate: run.campusTime.slice(0, 10),
    holdBack: [],
    autoHoldBack: review.autoHoldBack,
    assumeRun,
  };
  const { plan, cyclesTaken, files } = await previewIn(db, tx, options, review.policy, { tie });
  if (plan.spec.location === '' && files.every(({ employees }) => employees === 0))
    return { ...NOTHING, noPayroll: true };
  const messages = [plan, ...files].flatMap((part) => part.messages).map(sampled);
  return {
    ...NOTHING,
    cyclesTaken: cyclesTaken.length,
    cents: cyclesTaken.reduce((sum, { centsByGtn }) => sum + sumOf(centsByGtn), 0),
    stops: stopsIn(messages),
    // Ahead of the run, a missing cycle is only one that payroll has still to compute.
    findings: findingsIn(messages).filter((finding) => !isMessage(finding, 'cycleMissing')),
    warnings: doubtsIn(files),
    notLoaded: missingCycles(period, await campusHistory(tx))
      .filter(({ mayBeEmpty }) => !mayBeEmpty)
      .map(payCycleOf),
  };
}

/** What changes with every load, seal and request. */
const ledgerState = async (tx: Queryable, cycles: Cycle[]): Promise<unknown[]> => [
  cycles,
  await countChangedSsns(tx),
  await queryOne(tx, `select ${LEDGER_MARK}`),
  (await recordedRuns(tx)).map(({ period, stoppedBy }) => [period, stoppedBy !== null]),
];

/** Payroll's rows are read too, since a replica changes with no load and no trigger. */
async function payrollDigest(tx: Queryable, cycles: Cycle[]): Promise<string> {
  const deductions: string[] = [];
  for (const cycle of cycles.filter(isDue)) deductions.push(await deductionDigest(tx, cycle));
  return digestOfParts([deductions, await peopleDigest(tx)]);
}

async function prospectsOf(
  db: Database,
  settings: ForecastSettings,
  runs: ComingRun[],
): Promise<{ prospects: Prospect[]; tieOut?: TieOut }> {
  const periods = runs.map(({ period }) => period);
  const { digest, result, tieOut } = await atOneInstant(db, 'read', async (tx) => {
    const view = await viewLedger(tx, settings.rules.recordTypes);
    const state = digestOfParts([
      RULES_VERSION,
      campusDate(new Date()),
      periods,
      settings.rules,
      settings.review,
      await ledgerState(tx, view.cycles),
    ]);
    let whole: string | undefined;
    const wholeDigest = async (): Promise<string> =>
      (whole ??= `${state}/${await payrollDigest(tx, view.cycles)}`);
    const [kept] = await tx.query<Checked>('select * from fsa.checked where subject = $1', [SUBJECT]);
    if (kept?.digest.startsWith(state) && kept.digest === (await wholeDigest()))
      return { digest: kept.digest, result: kept.result as Prospect[] };

    const prospects: Prospect[] = [];
    for (const [at, run] of runs.entries()) {
      // This connection has time to spare while the last run's files are built.
      const tie = at < runs.length - 1 ? view.tie : () => wholeDigest().then(view.tie);
      prospects.push(await prospectOf(db, tx, tie, settings, run, periods.slice(0, at)));
    }
    return { digest: await wholeDigest(), result: prospects, tieOut: (await view.tie()).tieOut };
  });
  if (tieOut) await keepResults(db, [{ subject: SUBJECT, digest, result }]).catch(unlessReadOnly);
  return { prospects: result, tieOut };
}

/**
 * A broken payroll view becomes the forecast's `problem`, so that it hides nothing else on a screen. A forecast that had
 * to be worked out comes with its tie-out.
 */
export async function forecastWithTieOut(
  db: Database,
  settings: ForecastSettings,
  runs: ComingRun[],
): Promise<{ forecast: RunForecast[]; tieOut?: TieOut }> {
  const { prospects, tieOut } = await prospectsOf(db, settings, runs).catch((error: unknown) => {
    if (!(error instanceof FsaError)) throw error;
    return { prospects: runs.map(() => ({ ...NOTHING, problem: error.message })), tieOut: undefined };
  });
  const forecast = runs.map((run, at) => ({
    ...run,
    inClosure: isInClosure(run.campusTime),
    ...prospects[at]!,
  }));
  return { forecast, tieOut };
}

export const forecastRuns = async (...asked: Parameters<typeof forecastWithTieOut>): Promise<RunForecast[]> =>
  (await forecastWithTieOut(...asked)).forecast;
