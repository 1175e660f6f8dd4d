import { createHash } from 'node:crypto';
import type { Program, RunControls } from '../interface/types.js';
import { registerLine, restoreElections, type CarriedElections } from './carried-elections.js';
import { countElections, countPaid, noElections } from './elections.js';
import { MessageLog, type MessageBatch } from './message-log.js';
import type { MessageName } from './messages.js';
import type { Participant } from './participant.js';
import { detailsMender } from './people/details.js';
import { checkSsn } from './people/ssn.js';
import { zeroTotals } from './plans.js';
import { ppp466 } from './ppp466.js';
import { ppp467 } from './ppp467.js';
import type { FileSpec, Output, ProgramRules } from './vendor-program.js';
import { ssn } from './records/kinds.js';
import { RecordWriter } from './records/writer.js';

export interface FileDestination {
  /** `bytes` stay valid until the next call has returned. Without it, the controls have no SHA-256. */
  write?(bytes: Buffer): Promise<void>;
  /** Receives the register of the elections that the file carries, in whole lines. */
  register?(lines: string): Promise<void>;
  /** Receives the employees behind each message. */
  note(batch: MessageBatch): Promise<void> | void;
}

const RULES = { ppp466, ppp467 };
const FIELD_FAULTS = {
  blank: 'blankField',
  cut: 'textCut',
  dropped: 'codeLeftOut',
  overflow: 'amountTooLarge',
} as const;
const IDS_PER_BATCH = 5000;
const REGISTER_PAGE = 1 << 18;

/**
 * Runs one program over pages of participants in employee ID order. It goes on after a stopping message,
 * so that one pass names everyone affected; the caller must then discard the bytes.
 */
export async function writeVendorFile(
  program: Program,
  spec: FileSpec,
  pages: AsyncIterable<Participant[]> | Iterable<Participant[]>,
  destination: FileDestination,
  carried?: CarriedElections,
): Promise<RunControls> {
  const log = new MessageLog();
  const hash = destination.write && createHash('sha256');
  const elections = noElections();
  const yearEnd = `${spec.year}-12-31`;
  let current: Participant | undefined;
  let employees = 0;
  let bytes = 0;
  let register = '';

  const report = (name: MessageName, detail?: string): void => log.add(name, detail, current?.employeeId);
  const records = new RecordWriter(spec.framing, (fault, field) => {
    // A missing row is already a stop; its every field being blank is no news.
    if (fault === 'blank' && !(current?.hasPersonalRow && current.hasPayRow)) return;
    // So is an SSN that does not fit.
    if (field.kind !== ssn) report(FIELD_FAULTS[fault], field.name);
  });
  const out: Output = { records, totals: zeroTotals(), report };
  const rules = RULES[program](spec, out);
  const mendDetails = detailsMender(spec.year, report);

  async function flush(atLeast: number): Promise<void> {
    const chunk = records.take();
    if (chunk.length > 0) await destination.write?.(chunk);
    if (register.length > (atLeast === 1 ? 0 : REGISTER_PAGE)) {
      await destination.register?.(register);
      register = '';
    }
    hash?.update(chunk);
    bytes += chunk.length;
    for (const batch of log.takeBatches(atLeast)) await destination.note(batch);
  }

  if (spec.location === '') report(rules.stops.noLocation);
  rules.header?.();
  for await (const page of pages) {
    for (const person of page) countElections(elections, person, spec.year);
    const selected = page.filter((person) => rules.selects(person));
    const restored = carried && (await restoreElections(program, spec.year, selected, carried));
    for (const person of selected) {
      const repeated = person.employeeId === current?.employeeId;
      current = person;
      if (repeated) report('employeeRepeated');
      checkIdentity(person, rules, out);
      if (restored?.has(person)) report('electionCarried');
      mendDetails(person);
      rules.employee(person);
      countPaid(elections, person, yearEnd);
    }
    employees += selected.length;
    // Joined a page at a time: a string that grew line by line would be many small objects to the collector.
    if (destination.register)
      register += selected.map((person) => registerLine(program, spec, person)).join('');
    await flush(IDS_PER_BATCH);
  }
  current = undefined;
  rules.trailer?.();
  // A SHPS file with nobody in it still has a header and a trailer, and is usual since 2009.
  if (records.records === 0) report('emptyFile');
  await flush(1);

  return {
    employees,
    records: records.records,
    bytes,
    sha256: hash?.digest('hex') ?? '',
    totals: out.totals,
    elections,
    messages: log.summary(),
  };
}

function checkIdentity(person: Participant, { stops }: ProgramRules, out: Output): void {
  if (!person.hasPersonalRow) out.report(stops.noPersonalRow);
  if (!person.hasPayRow) out.report(stops.noPayRow);
  else if (checkSsn(person.ssn, person.employeeId, out.report) === 'usable' && person.ssnIsShared)
    out.report('sharedSsn');
}
