// The second record of what was sent, which Temporal keeps. It holds no personal data.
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
import { isWellFormed } from './event-shapes.js';

export interface SealEvent {
  kind: 'seal';
  period: string;
  revision: number;
  spec: FileSpec;
  heldBack: string[];
  cycles: (BookedCycle & { paidYear: number; figures: Figures | null; isWhole?: boolean })[];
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
  /** What was booked as sent, if it was for few employees: each one's ID, then their cents in the order of `GTNS`. */
  booked?: { year: number; paidYear: number; processed: boolean; rows: [string, ...(Cents | null)[]][] };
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
  | { kind: 'cancel'; period: string }
  /** It has the period of a void or a replacement, whose files stand again. */
  | { kind: 'withdrawal'; withdrawn: string; period?: string }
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

export interface WitnessRecord {
  /** Tells the campus's database from any dump or template copy of it. */
  database: string;
  /** The latest, oldest first. */
  entries: JournalEntry[];
  /** There were earlier entries than these. */
  partial: boolean;
}

/** New entries from a database. With `adopt`, it becomes the campus's. */
export type WitnessNote = Pick<WitnessRecord, 'database' | 'entries'> & { adopt?: boolean };

/** A period makes three entries, and any other file two. */
export const ENTRIES_KEPT = 500;

/** A role that may not ask for the server's identifier gives `server` in its place, which matches any. */
export function isSameDatabase(a: string, b: string): boolean {
  const [[serverA, oidA], [serverB, oidB]] = [a.split('/'), b.split('/')];
  return oidA === oidB && (serverA === serverB || serverA === 'server' || serverB === 'server');
}

/** Only a file's last state is kept, so that a delivery which fails for days pushes nothing out. */
function withoutEarlierStates(entries: JournalEntry[]): JournalEntry[] {
  const about = ({ mark, event }: JournalEntry): string =>
    event.kind === 'file' ? `${event.name}/${event.version}` : mark;
  const last = new Map(entries.map((entry) => [about(entry), entry]));
  return entries.filter((entry) => last.get(about(entry)) === entry);
}

/** An earlier release may have kept a malformed entry. */
export const wellFormed = (record: WitnessRecord): WitnessRecord => ({
  ...record,
  entries: record.entries.filter(isWellFormed),
});

/** Anyone can send the witness a signal, so a note that is malformed or from another database changes nothing. */
export function withNote(record: WitnessRecord, given: unknown): WitnessRecord {
  const { database, entries, adopt } = (given ?? {}) as Partial<WitnessNote>;
  if (
    typeof database !== 'string' ||
    !Array.isArray(entries) ||
    !(adopt || isSameDatabase(database, record.database))
  )
    return record;
  const marks = new Set(record.entries.map(({ mark }) => mark));
  const all = withoutEarlierStates([
    ...record.entries,
    ...entries.filter((entry) => isWellFormed(entry) && !marks.has(entry.mark)),
  ]);
  return {
    database: adopt || record.database.startsWith('server/') ? database : record.database,
    entries: all.slice(-ENTRIES_KEPT),
    partial: record.partial || all.length > ENTRIES_KEPT,
  };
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
