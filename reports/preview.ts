// Builds files and figures straight from payroll, in read-only transactions.
import { PassThrough, Readable } from 'node:stream';
import type { GtnAmounts, PayCycle, Program, RunControls, TieOut } from '../interface/types.js';
import type { CarriedElections } from '../payroll/carried-elections.js';
import { payCycleOf } from '../payroll/cycles.js';
import { withAllEmployees, type MessageBatch } from '../payroll/message-log.js';
import { message } from '../payroll/messages.js';
import type { FileSpec } from '../payroll/vendor-program.js';
import type { ReviewPolicy } from '../payroll/review/facts.js';
import { review } from '../payroll/review/review.js';
import { forYear } from '../payroll/review/balance-rules.js';
import { writeVendorFile } from '../payroll/vendor-file.js';
import type { Database, Transaction } from '../database/connection.js';
import { newAccountChecks } from '../ledger/accounts/new-checks.js';
import { entriesOf } from '../ledger/amounts/entries.js';
import { readLocation } from '../ledger/amounts/location.js';
import { draftRun, whatIsOwed } from '../ledger/sealing/draft.js';
import { extractParticipants, parseParticipants } from '../ledger/sealing/participants.js';
import { fileFigures, gatherFacts } from '../ledger/sealing/review-facts.js';
import { liveRevision, replacementOf } from '../ledger/sealing/revisions.js';
import { planRun, type RunOptions, type RunScope } from '../ledger/sealing/run-plan.js';
import { tieOutDraft, type Tie } from '../ledger/sealing/tie-out.js';
import { carriedElections } from '../ledger/sealing/vendor-files.js';
import { atOneInstant, sideBySide } from '../database/transactions.js';

type Write = (program: Program, bytes: Buffer) => Promise<void>;

/** Both programs read the same pages, which the database then joins only once. The slower sets the pace. */
function forEachProgram(vendors: Program[], pages: AsyncIterable<Buffer>): Readable[] {
  const source = Readable.from(pages, { highWaterMark: 2 });
  const copies = vendors.map(() => source.pipe(new PassThrough({ objectMode: true, highWaterMark: 2 })));
  source.on('error', (error) => copies.forEach((copy) => copy.destroy(error)));
  return copies;
}

async function build(
  program: Program,
  spec: FileSpec,
  pages: AsyncIterable<Buffer>,
  write?: Write,
  carried?: CarriedElections,
): Promise<RunControls> {
  const batches: MessageBatch[] = [];
  const controls = await writeVendorFile(
    program,
    spec,
    parseParticipants(pages, program),
    {
      write: write && ((bytes) => write(program, bytes)),
      note: (batch) => void batches.push(batch),
    },
    carried,
  );
  return { ...controls, messages: withAllEmployees(controls.messages, batches) };
}

export interface Preview {
  plan: Pick<RunScope, 'spec' | 'cyclesLeft' | 'messages'>;
  cyclesTaken: (PayCycle & { centsByGtn: GtnAmounts })[];
  /** The period is sealed, so these are the files that would replace this revision. */
  replacesRevision: number | null;
  tieOut: TieOut;
  files: (RunControls & { program: Program })[];
}

export const previewRun = (
  db: Database,
  options: RunOptions,
  policy: ReviewPolicy,
  write: Write,
): Promise<Preview> => atOneInstant(db, 'read', (tx) => previewIn(db, tx, options, policy, { write }));

/** A preview writes its files. A forecast shows neither them nor the account checks, and has one tie-out for all its runs. */
type Purpose = { write: Write; tie?: never } | { write?: never; tie: () => Promise<Tie> };

/** As in a snapshot, `tx` adds up the amounts while a second connection reads the people. */
export async function previewIn(
  db: Database,
  tx: Transaction,
  options: RunOptions,
  policy: ReviewPolicy,
  { write, tie }: Purpose,
): Promise<Preview> {
  const period = options.period.id;
  const live = await liveRevision(tx, period);
  const replacement = live && { ...(await replacementOf(tx, live)), live };
  const owed = await whatIsOwed(tx, await planRun(tx, options, replacement), options, replacement);
  const { spec, cyclesLeft, vendors } = owed.plan;

  async function addUp() {
    const draft = await draftRun(tx, owed);
    const tieOut = tie
      ? forYear((await tie()).tieOut, spec.year)
      : (await tieOutDraft(tx, draft, options.recordTypes)).tieOut;
    const checks = write ? (await newAccountChecks(tx, period, draft, tieOut, options.limits)).messages : [];
    const run = { period, tieOut, replacing: live !== undefined, workflowId: '' };
    return { draft, tieOut, checks, facts: await gatherFacts(tx, draft, owed, run) };
  }

  let files: Preview['files'] = [];
  async function buildFiles(reader: Transaction): Promise<void> {
    const carried: (CarriedElections | undefined)[] = [];
    for (const program of vendors) carried.push(await carriedElections(db, program, spec));
    const pages = forEachProgram(vendors, extractParticipants(reader, owed.entries, owed.heldBack));
    files = await Promise.all(
      vendors.map(async (program, at) => ({
        program,
        ...(await build(program, spec, pages[at]!, write, carried[at])),
      })),
    );
  }

  const { draft, tieOut, checks, facts } = await sideBySide(db, tx, addUp, buildFiles);
  facts.history.periodsRun.push(...(options.assumeRun ?? []));
  const findings = review(
    { ...facts, files: files.map((file) => fileFigures(period, spec.year, file)) },
    policy,
  );
  return {
    plan: { spec, cyclesLeft, messages: [...draft.messages, ...checks, ...findings] },
    cyclesTaken: draft.cycles.map(({ cycle, centsByGtn }) => ({ ...payCycleOf(cycle), centsByGtn })),
    replacesRevision: live?.revision ?? null,
    tieOut,
    files,
  };
}

/** A SHPS file of elections alone. */
export function writeEnrollment(
  db: Database,
  spec: Omit<FileSpec, 'location'>,
  write: Write,
): Promise<RunControls> {
  return atOneInstant(db, 'read', async (tx) => {
    const controls = await build(
      'ppp466',
      { ...spec, location: await readLocation(tx) },
      extractParticipants(tx, entriesOf([]), []),
      write,
    );
    const allWithConexis = controls.employees === 0 && (controls.elections?.campusParticipants ?? 0) > 0;
    return allWithConexis ? { ...controls, messages: [...controls.messages, message('onlyShps')] } : controls;
  });
}
