// Builds files and figures straight from payroll, in read-only transactions.
import type { Cents, Gtn, Program, RunControls } from '../../interface/types.js';
import { withAllEmployees } from '../../payroll/message-log.js';
import type { MessageBatch } from '../../payroll/message-log.js';
import { GTNS, PROGRAMS } from '../../payroll/plans.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { FileSpec } from '../../payroll/program.js';
import { writeVendorFile } from '../../payroll/vendor-file.js';
import type { Database, Transaction } from '../connection.js';
import { bookingsIn, listCycles } from '../ledger/cycles.js';
import type { Cycle } from '../ledger/cycles.js';
import { entriesOf, owedEntries, totalsOf } from '../ledger/owed.js';
import { extractParticipants, parseParticipants, readLocation } from '../ledger/participants.js';
import { liveRevision } from '../ledger/revisions.js';
import { planRun } from '../ledger/run-plan.js';
import type { RunOptions, RunPlan } from '../ledger/run-plan.js';
import { atOneInstant } from '../transactions.js';

type Write = (program: Program, bytes: Buffer) => Promise<void>;

const owedOn = (cycles: Cycle[], rule: RecordTypeRule, period: string): string =>
  [entriesOf([]), ...cycles.map((cycle) => owedEntries(cycle, rule, period))]
    .map((sql) => `(${sql})`)
    .join(' union all ');

async function build(
  tx: Transaction,
  program: Program,
  spec: FileSpec,
  entries: string,
  write: Write,
): Promise<RunControls> {
  const batches: MessageBatch[] = [];
  const controls = await writeVendorFile(
    program,
    spec,
    parseParticipants(extractParticipants(tx, entries, []), program),
    {
      write: (bytes) => write(program, bytes),
      note: (batch) => void batches.push(batch),
    },
  );
  return { ...controls, messages: withAllEmployees(controls.messages, batches) };
}

export interface Preview {
  plan: RunPlan;
  /** The period is sealed, so these are the files that would replace this revision. */
  replacesRevision: number | null;
  files: (RunControls & { program: Program })[];
}

export function previewRun(db: Database, options: RunOptions, write: Write): Promise<Preview> {
  return atOneInstant(db, 'read', async (tx) => {
    const live = await liveRevision(tx, options.period.id);
    const plan = await planRun(tx, options, live);
    const entries = owedOn(plan.cycles, options.recordTypes, options.period.id);
    const files: Preview['files'] = [];
    for (const program of PROGRAMS)
      files.push({ program, ...(await build(tx, program, plan.spec, entries, write)) });
    return { plan, replacesRevision: live?.revision ?? null, files };
  });
}

/** A SHPS file of elections alone. */
export function writeEnrollment(
  db: Database,
  spec: Omit<FileSpec, 'location'>,
  write: Write,
): Promise<RunControls> {
  return atOneInstant(db, 'read', async (tx) =>
    build(tx, 'ppp466', { ...spec, location: await readLocation(tx) }, entriesOf([]), write),
  );
}

/** What a period's files carry now, and what their replacements would. */
export function previewReplacement(
  db: Database,
  period: string,
  rule: RecordTypeRule,
): Promise<{ gtn: Gtn; beforeCents: Cents; afterCents: Cents }[]> {
  return atOneInstant(db, 'read', async (tx) => {
    const cycles = (await listCycles(tx)).filter((cycle) => bookingsIn(cycle, period).length > 0);
    const before = await totalsOf(tx, entriesOf(cycles.flatMap((cycle) => bookingsIn(cycle, period))));
    const after = await totalsOf(tx, owedOn(cycles, rule, period));
    return GTNS.map((gtn) => ({ gtn, beforeCents: before[gtn], afterCents: after[gtn] }));
  });
}
