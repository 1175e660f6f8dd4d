// Builds files and figures straight from payroll, in read-only transactions.
import type { Cents, Gtn, GtnAmounts, PayCycle, Program, RunControls } from '../../interface/types.js';
import type { CarriedElections } from '../../payroll/carried-elections.js';
import { withAllEmployees } from '../../payroll/message-log.js';
import type { MessageBatch } from '../../payroll/message-log.js';
import { message } from '../../payroll/messages.js';
import { GTNS, gtnsOf, PROGRAMS } from '../../payroll/plans.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { FileSpec } from '../../payroll/program.js';
import type { ReviewPolicy } from '../../payroll/review/facts.js';
import { review } from '../../payroll/review/review.js';
import { writeVendorFile } from '../../payroll/vendor-file.js';
import type { Database, Transaction } from '../connection.js';
import { bookingsIn } from '../ledger/cycles/cycles.js';
import type { Cycle } from '../ledger/cycles/cycles.js';
import { chooseHoldBacks } from '../ledger/sealing/hold-backs.js';
import {
  allOf,
  entriesOf,
  entriesWhere,
  figuresOf,
  isOneOf,
  owedEntries,
  payrollOf,
  totalsOf,
} from '../ledger/amounts/owed.js';
import { extractParticipants, parseParticipants, readLocation } from '../ledger/sealing/participants.js';
import { fileFigures, gatherFacts } from '../ledger/sealing/review-facts.js';
import type { CycleToReview } from '../ledger/sealing/review-facts.js';
import { liveRevision, replacementOf } from '../ledger/sealing/revisions.js';
import type { Replacement } from '../ledger/sealing/revisions.js';
import { planRun } from '../ledger/sealing/run-plan.js';
import type { RunOptions, RunPlan } from '../ledger/sealing/run-plan.js';
import { carriedElections } from '../ledger/sealing/vendor-files.js';
import { atOneInstant } from '../transactions.js';

type Write = (program: Program, bytes: Buffer) => Promise<void>;

const owedOn = (cycles: Cycle[], rule: RecordTypeRule, period: string): string =>
  allOf(cycles.map((cycle) => owedEntries(cycle, rule, period)));

async function build(
  tx: Transaction,
  program: Program,
  spec: FileSpec,
  { entries, heldBack, carried }: { entries: string; heldBack: string[]; carried?: CarriedElections },
  write: Write,
): Promise<RunControls> {
  const batches: MessageBatch[] = [];
  const controls = await writeVendorFile(
    program,
    spec,
    parseParticipants(extractParticipants(tx, entries, heldBack), program),
    {
      write: (bytes) => write(program, bytes),
      note: (batch) => void batches.push(batch),
    },
    carried,
  );
  return { ...controls, messages: withAllEmployees(controls.messages, batches) };
}

export interface Preview {
  plan: RunPlan;
  cyclesTaken: (PayCycle & { centsByGtn: GtnAmounts })[];
  /** The period is sealed, so these are the files that would replace this revision. */
  replacesRevision: number | null;
  files: (RunControls & { program: Program })[];
}

export function previewRun(
  db: Database,
  options: RunOptions,
  policy: ReviewPolicy,
  write: Write,
): Promise<Preview> {
  return atOneInstant(db, 'read', async (tx) => {
    const live = await liveRevision(tx, options.period.id);
    const plan = await planRun(tx, options, live && { ...(await replacementOf(tx, live)), live });
    const entries = owedOn(plan.cycles, options.recordTypes, options.period.id);
    const { heldBack } = await chooseHoldBacks(tx, entries, options);
    if (heldBack.length > 0) plan.messages.push(message('heldBack', '', heldBack));
    const files: Preview['files'] = [];
    for (const program of PROGRAMS)
      files.push({
        program,
        ...(await build(
          tx,
          program,
          plan.spec,
          { entries, heldBack, carried: await carriedElections(db, program, plan.spec) },
          write,
        )),
      });

    const {
      period: { id: period },
      recordTypes,
    } = options;
    const toReview: CycleToReview[] = [];
    const cyclesTaken: Preview['cyclesTaken'] = [];
    for (const cycle of plan.cycles) {
      const figures = cycle.present ? await figuresOf(tx, payrollOf(cycle, recordTypes)) : null;
      const carried = entriesWhere(owedEntries(cycle, recordTypes, period), `not ${isOneOf(heldBack)}`);
      toReview.push({ cycle, figures, entries: carried });
      const { code, endDate, checkDate } = cycle;
      cyclesTaken.push({ code, endDate, checkDate, centsByGtn: await totalsOf(tx, carried) });
    }
    const facts = await gatherFacts(
      tx,
      { period, year: plan.spec.year, replacing: live !== undefined, workflowId: '' },
      toReview,
    );
    plan.messages.push(
      ...review({ ...facts, files: files.map((file) => fileFigures(period, plan.spec.year, file)) }, policy),
    );
    return { plan, cyclesTaken, replacesRevision: live?.revision ?? null, files };
  });
}

/** A SHPS file of elections alone. */
export function writeEnrollment(
  db: Database,
  spec: Omit<FileSpec, 'location'>,
  write: Write,
): Promise<RunControls> {
  return atOneInstant(db, 'read', async (tx) => {
    const controls = await build(
      tx,
      'ppp466',
      { ...spec, location: await readLocation(tx) },
      { entries: entriesOf([]), heldBack: [] },
      write,
    );
    const allWithConexis = controls.employees === 0 && (controls.elections?.campusParticipants ?? 0) > 0;
    return allWithConexis ? { ...controls, messages: [...controls.messages, message('onlyShps')] } : controls;
  });
}

/** What a period's files carry now, and what their replacements would. */
export function previewReplacement(
  db: Database,
  options: RunOptions,
  replacement: Replacement,
): Promise<{ plan: RunPlan; plans: { gtn: Gtn; beforeCents: Cents; afterCents: Cents }[] }> {
  const period = options.period.id;
  return atOneInstant(db, 'read', async (tx) => {
    const plan = await planRun(tx, options, replacement);
    const before = await totalsOf(tx, entriesOf(plan.cycles.flatMap((cycle) => bookingsIn(cycle, period))));
    const after = await totalsOf(tx, owedOn(plan.cycles, options.recordTypes, period));
    const gtns = replacement.only ? gtnsOf(replacement.only) : GTNS;
    return { plan, plans: gtns.map((gtn) => ({ gtn, beforeCents: before[gtn], afterCents: after[gtn] })) };
  });
}
