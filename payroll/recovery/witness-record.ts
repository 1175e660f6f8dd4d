// What the witness keeps of the journal, and how a note adds to it.
import { isWellFormed, type JournalEntry } from './journal-events.js';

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
