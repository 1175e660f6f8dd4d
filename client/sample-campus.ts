// Takes the invented campus of `fsa dev --sample` through its year, on a stack that has just started.
import { writeFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import {
  exportFor,
  rejectionNotice,
  SAMPLE_PEOPLE,
  statementOf,
  writeExport,
} from '../dev/sample/exports.js';
import { planSample, type SampleCalendar } from '../dev/sample/plan.js';
import type { Stack } from '../dev/stack.js';
import { loadFolder } from '../exports/load/load.js';
import type { RunResult, RunStatus } from '../interface/types.js';
import { carryOut } from '../ledger/requests/carry-out.js';
import { auditRun } from '../ledger/sealing/runs.js';
import { cycleName, payCycleOf } from '../payroll/cycles.js';
import { campusDate } from '../payroll/dates.js';
import { FsaError } from '../payroll/errors.js';
import { startOrJoin } from '../runtime/period-workflows.js';
import { applySchedule } from '../runtime/schedule.js';
import { readSettings } from '../runtime/settings.js';
import { deskIdOf } from '../workflows/interface.js';
import { isWaiting } from '../workflows/ui/advice.js';
import { yearReport } from './commands/year-report.js';
import { withBoth, type Connected } from './connections.js';
import { follow } from './follow.js';
import { operatorName, progressLine } from './terminal.js';
import path from 'node:path';

export interface Sample {
  story: string[];
  deskUrl: string;
  booksUrl: string;
  steps: { why: string; commands: string[] }[];
}

/** As `fsa init-cycles --from` does, without showing its plan. */
async function cutOver({ db, rules }: Connected, { mainframe, runs }: SampleCalendar): Promise<void> {
  const lastPeriod = mainframe.at(-1)?.period.id;
  if (!lastPeriod) return;
  // It has computed our first period's cycles too. A table without them would have that run held.
  const table = [...mainframe, runs[0]!].flatMap((run) =>
    run.cycles.map((cycle) => ({ ...payCycleOf(cycle), sent: mainframe.includes(run) })),
  );
  const unused = (): Promise<never> => Promise.reject(new Error('A cut-over touches no run and no file'));
  const outside = { wake: () => Promise.resolve(), endRuns: unused, checkDrop: unused, clearDrop: unused };
  const { accepted, outcome } = await carryOut(
    { db, rules, outside },
    { name: 'cutOver', ask: { table, lastPeriod } },
    { reason: 'sent by the mainframe', requestedBy: operatorName() },
  );
  if (!accepted) throw new FsaError(outcome);
}

/** Loads and runs each period, and then applies the Schedule. Returns the desk's workflow ID. */
function runPeriods(stack: Stack, plan: SampleCalendar): Promise<string> {
  return withBoth(stack.env, async ({ db, temporal, rules, calendar }) => {
    const progress = progressLine();
    for (const [at, run] of plan.runs.entries()) {
      const request = { period: run.period.id, runDate: run.runDate };
      progress.show(`Running ${request.period}: ${at + 1} of ${plan.runs.length}`);
      const exported = path.join(stack.folder, 'payroll', request.period);
      await writeExport(exported, exportFor(plan, run));
      await loadFolder(db, exported, { recordTypes: rules.recordTypes, requestedBy: operatorName() });
      if (at === 0) await cutOver({ db, rules, calendar }, plan);
      const { handle } = await startOrJoin(temporal, request);
      await auditRun(db, request, { requestedBy: operatorName() });
      const { text: ended } = await follow<RunStatus, RunResult>(temporal, handle, {
        ifWaiting: (status) => (isWaiting(status) ? { text: 'held' } : undefined),
        done: () => ({ text: 'delivered' }),
        doing: () => undefined,
        files: () => [],
      });
      if (ended !== (run === plan.held ? 'held' : 'delivered'))
        throw new FsaError(`The sample's ${request.period} should not have been ${String(ended)}.`);
    }
    progress.clear();
    await applySchedule(temporal, calendar);
    return deskIdOf(temporal.taskQueue);
  });
}

/** As a shell takes it. */
const quoted = (file: string): string =>
  /^[\w/.-]+$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`;

export async function setUpSample(stack: Stack, today = campusDate(new Date())): Promise<Sample> {
  const plan = planSample(today, readSettings(stack.env, ['calendar']).calendar.decemberRunDay);
  const deskId = await runPeriods(stack, plan);

  const { year, runs, held, previous } = plan;
  const whole = path.join(stack.folder, 'whole-export');
  const statement = path.join(stack.folder, 'statement.csv');
  const notice = path.join(stack.folder, 'rejected.csv');
  const books = path.join(stack.folder, `books-${year}.html`);
  await writeExport(whole, exportFor(plan, held, { isWhole: true }));
  await writeFile(statement, statementOf(plan));
  await writeFile(notice, rejectionNotice(plan));
  await writeFile(books, (await yearReport(stack.env, String(year), { html: true })).text);

  const corrected = cycleName(previous.cycles[0]!);
  return {
    story: [
      `An invented campus of ${SAMPLE_PEOPLE} people went live with ${runs[0]!.period.id}. Three things need a person:`,
      `  - Payroll has corrected ${corrected}, which was already sent.`,
      `  - CONEXIS has rejected a few records of ${previous.period.id}, as its statement will show.`,
      `  - ${held.period.id} is held, because its export lacks a department.`,
    ],
    deskUrl: `${stack.uiUrl}/namespaces/default/workflows/${deskId}`,
    booksUrl: pathToFileURL(books).href,
    steps: [
      { why: 'See what needs a person', commands: ['fsa status'] },
      {
        why: "Have the next run send payroll's correction",
        commands: [`fsa reprocess ${corrected} --reason "payroll corrected it"`],
      },
      {
        why: "Compare the statement, then take back the records that the vendor's notice lists",
        commands: [
          `fsa reconcile --statement ${quoted(statement)} --vendor conexis --through ${previous.period.id}`,
          `fsa void ${previous.period.id} --only conexis --from ${quoted(notice)} --reason "rejected" --yes`,
        ],
      },
      {
        why: 'Load the whole export, and see the held run through',
        commands: [`fsa load ${quoted(whole)}`, `fsa retry ${held.period.id}`],
      },
      {
        why: 'Read the books, check every cent, and see that nothing is left',
        commands: [`fsa report ${year}`, 'fsa reconcile', 'fsa status'],
      },
    ],
  };
}
