// The second record of what was sent, which Temporal keeps. It holds no personal data.
import * as z from 'zod';
import type {
  BookedCycle,
  Cents,
  CycleKey,
  FileControls,
  FileState,
  GtnAmounts,
  IsoDate,
  OpenItem,
  PayCycle,
  PendingCorrection,
  Program,
  RunControls,
} from '../../interface/types.js';
import { cycleName } from '../cycles.js';
import type { TableSpan } from '../hand-over.js';
import type { NamedFile } from '../other-files/interface-files.js';
import { sumOf } from '../plans.js';
import type { Figures } from '../review/facts.js';
import type { FileSpec } from '../vendor-program.js';
import { counted } from '../wording/counted.js';
import { dollars } from '../wording/money.js';

/** An employee's ID, then their cents in the order of `GTNS`. */
export type JournalRow = [string, ...(Cents | null)[]];

export interface SealEvent {
  kind: 'seal';
  period: string;
  revision: number;
  spec: FileSpec;
  heldBack: string[];
  cycles: (BookedCycle & {
    paidYear: number;
    figures: Figures | null;
    isWhole?: boolean;
    /** Whom it left owed. Unknown if they were many, or an earlier release sealed it. */
    heldBack?: string[] | null;
  })[];
  /** What it left on purpose. Absent if that was for many employees, or an earlier release sealed it. */
  left?: (CycleKey & { rows: JournalRow[] })[];
  files: { program: Program; name: string; version: number; controls: Omit<RunControls, 'messages'> }[];
}

export interface FileEvent {
  kind: 'file';
  name: string;
  version: number;
  state: FileState;
}

export interface SendEvent {
  kind: 'send';
  file: NamedFile;
  version: number;
  controls: FileControls;
}

export interface Digests {
  /** Of each employee's amounts. */
  digest: string;
  ssnDigest: string;
}

/** A cycle as payroll had it when a request was carried out. */
export type CycleAsItWas = PayCycle & Digests & { centsByGtn: GtnAmounts };

/** The optional fields of a cut-over, a settlement and a purge are what they did. 1.1.0 recorded none of them. */
export interface CutOverEvent {
  kind: 'cut-over';
  before?: IsoDate;
  table?: TableSpan;
  booked?: CycleAsItWas[];
  givenBack?: CycleKey[];
  /** Sent by the mainframe, and not loaded here. */
  notLoaded?: PayCycle[];
}

export interface SettleEvent {
  kind: 'settle';
  item: Pick<OpenItem, 'id' | 'subject' | 'centsByGtn'> & Partial<Pick<OpenItem, 'kind'> & Digests>;
  cycles: CycleKey[];
  /** What was booked as sent, if it was for few employees. */
  booked?: { year: number; paidYear: number; processed: boolean; rows: JournalRow[] };
  /** Otherwise, the payroll that the item came from. */
  payroll?: CycleAsItWas[];
}

export interface JournaledCorrection extends PendingCorrection {
  /** `payrollDigest` is null if whatever the cycle comes to may go. */
  cycles: (CycleKey & { year: number | null; payrollDigest: string | null })[];
}

export type RequestEvent = {
  /** The correction that it left. Absent before 1.4.0. */
  correction?: JournaledCorrection;
  /** Keeps the request from being carried out again, even after a restore. */
  key?: string;
  at?: string;
  /** Who signed it. */
  logins?: string[];
  /** The subject of its plan. */
  about?: string;
} & (
  | { kind: 'adjust'; cycle: CycleKey }
  | {
      kind: 'replace';
      period: string;
      revision: number;
      runDate?: IsoDate;
      only?: Program;
      addCycles?: boolean;
      year?: number;
    }
  | { kind: 'cancel'; period: string; ofVoid?: true }
  /** It has the period of a void or a replacement, whose files stand again. */
  | { kind: 'withdrawal'; withdrawn: string; period?: string; ofVoid?: true }
  /** A void has been decided. It is done once its files are off the drop. */
  | { kind: 'voiding'; period: string; revision: number }
  | { kind: 'void'; period: string; revision: number }
  /** A vendor rejected these employees' records in a file. */
  | { kind: 'rejected'; period: string; name: string; version: number; employees: string[] }
  | SettleEvent
  | CutOverEvent
  | { kind: 'purge'; cycle: CycleKey; was?: CycleAsItWas }
);

export type JournalEvent = SealEvent | SendEvent | FileEvent | RequestEvent;

export interface JournalEntry {
  mark: string;
  event: JournalEvent;
}

const has = z.looseObject;
const [text, count] = [z.string(), z.number()];
const cycle = has({ code: text, endDate: text });
const centsByGtn = z.record(text, count);
const controls = has({ sha256: text });
const revision = has({ period: text, revision: count });
const correction = has({ id: text, kind: text, subject: text, requestedBy: text, cycles: z.array(cycle) });
const signed = has({ logins: z.array(text).optional(), correction: correction.optional() });

/**
 * Anyone can signal the witness, and an entry that the database lacks stops every seal. So the witness keeps only what
 * has the shape of a real entry, from any release.
 */
const SHAPES: Record<JournalEvent['kind'], z.ZodType> = {
  seal: revision.extend({
    spec: has({ year: count }),
    heldBack: z.array(text),
    cycles: z.array(cycle.extend({ centsByGtn })),
    left: z.array(cycle.extend({ rows: z.array(z.tuple([text], count.nullable())) })).optional(),

    files: z.array(has({ program: text, name: text, version: count, controls })).min(1),
  }),
  file: has({ name: text, version: count, state: text }),
  send: has({ file: has({ name: text, subject: text }), version: count, controls }),
  adjust: has({ cycle }),
  replace: revision,
  cancel: has({ period: text }),
  withdrawal: has({ withdrawn: text }),
  voiding: revision,
  void: revision,
  rejected: has({ period: text, name: text, version: count, employees: z.array(text) }),
  settle: has({ item: has({ id: text, subject: text, centsByGtn }), cycles: z.array(cycle) }),
  'cut-over': z.union([has({ before: text }), has({ booked: z.array(cycle) })]),
  purge: has({ cycle }),
};

export function isWellFormed(entry: unknown): boolean {
  const { mark, event } = Object(entry) as { mark?: unknown; event?: { kind?: unknown } | null };
  const kind = String(event?.kind);
  return (
    typeof mark === 'string' &&
    Object.hasOwn(SHAPES, kind) &&
    [SHAPES[kind as JournalEvent['kind']], signed].every((shape) => shape.safeParse(event).success)
  );
}

export function eventLine(event: JournalEvent): string {
  switch (event.kind) {
    case 'seal':
      return `the seal of ${event.period}, revision ${event.revision}: ${dollars(event.cycles.reduce((sum, { centsByGtn }) => sum + sumOf(centsByGtn), 0))}`;
    case 'file':
      return `${event.name} becoming ${event.state}`;
    case 'send':
      return `fsa send of ${event.file.subject}`;
    case 'adjust':
      return `fsa reprocess ${cycleName(event.cycle)}`;
    case 'purge':
      return `fsa purge --cycle ${cycleName(event.cycle)}`;
    case 'settle':
      return `fsa settle ${event.item.id} (${event.item.subject}, ${dollars(sumOf(event.item.centsByGtn))})`;
    case 'rejected':
      return `the taking back of ${counted(event.employees.length, 'employee')} from ${event.name}`;
    case 'withdrawal':
      return `fsa cancel --correction ${event.withdrawn}`;
    case 'voiding':
      return `the start of a void of ${event.period}`;
    case 'cut-over':
      return event.before ? `fsa init-cycles --before ${event.before}` : 'fsa init-cycles --from';
    default:
      return `fsa ${event.kind} ${event.period}`;
  }
}
