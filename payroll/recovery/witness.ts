// The second record of what was sent, which Temporal keeps. It holds no personal data.
import type {
  BookedCycle,
  CycleKey,
  FileControls,
  FileState,
  IsoDate,
  OpenItem,
  Program,
  RunControls,
} from '../../interface/types.js';
import { cycleName } from '../cycles.js';
import type { NamedFile } from '../other-files/interface-files.js';
import { dollars } from '../wording/money.js';
import { sumOf } from '../plans.js';
import type { FileSpec } from '../program.js';
import type { Figures } from '../review/facts.js';

export interface SealEvent {
  kind: 'seal';
  period: string;
  revision: number;
  spec: FileSpec;
  heldBack: string[];
  cycles: (BookedCycle & { paidYear: number; figures: Figures | null })[];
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

export type RequestEvent =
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
  | { kind: 'void'; period: string; revision: number }
  | { kind: 'settle'; item: Pick<OpenItem, 'id' | 'subject' | 'centsByGtn'>; cycles: CycleKey[] }
  | { kind: 'cut-over'; before: IsoDate }
  | { kind: 'purge'; cycle: CycleKey };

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

/** A period makes five entries, and any other file three. */
export const ENTRIES_KEPT = 500;

/** Anyone can send the witness a signal, so a note that is malformed or from another database changes nothing. */
export function withNote(record: WitnessRecord, given: unknown): WitnessRecord {
  const { database, entries, adopt } = (given ?? {}) as Partial<WitnessNote>;
  if (typeof database !== 'string' || !Array.isArray(entries) || (database !== record.database && !adopt))
    return record;
  const marks = new Set(record.entries.map(({ mark }) => mark));
  const all = [
    ...record.entries,
    ...entries.filter((entry) => typeof entry?.mark === 'string' && entry.event && !marks.has(entry.mark)),
  ];
  return {
    database,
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
    case 'cut-over':
      return `fsa init-cycles --before ${event.before}`;
    default:
      return `fsa ${event.kind} ${event.period}`;
  }
}
