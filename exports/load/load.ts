import type { CycleKey, Message } from '../../interface/types.js';
import { sameCycle } from '../../payroll/cycles.js';
import { problemList } from '../../payroll/errors.js';
import { MAX_PROBLEMS } from '../tables/problems.js';
import type { TableFile } from '../tables/table-file.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { counted } from '../../payroll/wording/counted.js';
import type { Database, Transaction } from '../../database/connection.js';
import { readLocation } from '../../ledger/amounts/location.js';
import { countChangedSsns } from '../../ledger/amounts/ssns.js';
import { noteLoadedCycles, type LoadedCycle } from '../../ledger/cycles/loaded-cycles.js';
import { listCycles } from '../../ledger/cycles/stored-cycles.js';
import { withLedgerLock } from '../../database/transactions.js';
import { auditLoad, type LoadedTable } from './audit-load.js';
import { copyTable, namedCycles, type LoadState } from './copy-table.js';
import { cycleFigures, type CycleFigures, type Deductions } from './cycle-figures.js';
import { hasChanged, hashOnDisk, type DiskFile } from './disk-files.js';
import { openTable, problemWith, scanFolder, type Export, type ReadingOptions } from './folder.js';
import { notesOnElections, notesOnFile, notesOnLocation, notesOnPurged } from './notes.js';

export interface LoadOptions extends ReadingOptions {
  recordTypes: RecordTypeRule;
  allowEmpty?: boolean;
  /** Who the audit table names. Without it, the load is not audited. */
  requestedBy?: string;
  onProgress?(file: string, bytesRead: number, bytesInAll: number): void;
}

export interface LoadResult {
  tables: LoadedTable[];
  cycles: (LoadedCycle & CycleFigures & { before: Deductions })[];
  messages: Message[];
  /** What the load assumed or passed over. */
  notes: string[];
}

interface Copied {
  tables: LoadedTable[];
  /** Those that the load names, each with its deductions before the load. */
  cycles: (CycleKey & { before: Deductions })[];
  notes: string[];
}

/** Examining a large file can leave the transaction idle for a while. */
const IDLE_SECONDS = 600;

/** Loads a folder of exports in one transaction and registers its cycles, as PPP465 did. */
export function loadFolder(db: Database, folder: string, options: LoadOptions): Promise<LoadResult> {
  // No file is opened before the lock is held, so a run that starts meanwhile waits for this load.
  const work = async (tx: Transaction): Promise<LoadResult> => {
    const { exports, notes: passedOver, problems } = await scanFolder(folder);
    if (problems.length > 0) throw refusal(problems);
    const purged = (await listCycles(tx)).filter(({ standing, booked }) => standing === 'purged' && booked);
    const locationBefore = await readLocation(tx);
    const { tables, cycles: named, notes } = await copyExports(tx, exports, options);
    notes.push(...notesOnLocation(locationBefore, await readLocation(tx)), ...notesOnPurged(purged, named));

    // Without statistics, the first run after a load would be planned blind.
    await tx.query(
      `set local default_statistics_target = 10; analyze ${tables.map(({ table }) => `pps.${table}`).join(', ')}`,
    );
    const figured: ((typeof named)[number] & CycleFigures)[] = [];
    for (const cycle of named)
      figured.push({ ...cycle, ...(await cycleFigures(tx, cycle, options.recordTypes)) });
    const changedBefore = await countChangedSsns(tx);
    const noted = await noteLoadedCycles(tx, figured, options.recordTypes);
    const cycles = noted.cycles.map((cycle) => ({
      ...cycle,
      ...figured.find((other) => sameCycle(other, cycle))!,
    }));
    if (options.requestedBy !== undefined) await auditLoad(tx, options.requestedBy, tables, cycles);

    const changedSsns = (await countChangedSsns(tx)) - changedBefore;
    const ssnNotes =
      changedSsns > 0 ? [`This load changed the SSN of ${counted(changedSsns, 'employee')}.`] : [];
    return { tables, cycles, messages: noted.messages, notes: [...passedOver, ...notes, ...ssnNotes] };
  };
  return withLedgerLock(db, work, IDLE_SECONDS);
}

/** Replaces each export's table, or throws every problem that they have. */
async function copyExports(tx: Transaction, exports: Export[], options: LoadOptions): Promise<Copied> {
  const copied: Copied = { tables: [], cycles: [], notes: [] };
  const load: LoadState = { problems: [], allowEmpty: options.allowEmpty ?? false };
  const opened: TableFile[] = [];
  const hashes = new Map<DiskFile, string>();
  const bytesInAll = exports.reduce((sum, { source }) => sum + source.size, 0);
  let bytesRead = 0;

  async function copyExport({ table, source, file }: Export): Promise<void> {
    const tableFile = await openTable(table, source, options);
    opened.push(tableFile);
    if (table.name === 'ppppir') {
      load.cycles = await namedCycles(tableFile);
      for (const cycle of load.cycles ?? []) {
        const { employees, centsByGtn } = await cycleFigures(tx, cycle, options.recordTypes);
        copied.cycles.push({ ...cycle, before: { employees, centsByGtn } });
      }
    }
    const counts = await copyTable(tx, tableFile, load, (count) => {
      bytesRead += count;
      options.onProgress?.(source.name, bytesRead, bytesInAll);
    });
    const sha256 = hashes.get(file) ?? (await hashOnDisk(file));
    hashes.set(file, sha256);
    copied.tables.push({ table: table.name, file: source.name, ...counts, sha256 });
    copied.notes.push(...notesOnFile(tableFile, counts.rows, options.encoding));
    if (table.name === 'pppdbl') copied.notes.push(...(await notesOnElections(tx, source.name)));
  }

  for (const next of exports) {
    if (load.problems.length >= MAX_PROBLEMS) break;
    await copyExport(next).catch((error: unknown) =>
      load.problems.push(problemWith(next.source.name, error)),
    );
  }
  for (const file of hashes.keys()) {
    if (await hasChanged(file))
      load.problems.push(`${file.name}: it changed while it was read; wait until the export has finished`);
  }
  load.problems.push(...doubtfulCents(opened));
  if (load.problems.length > 0) throw refusal(load.problems);
  return copied;
}

/** The flag may have been given for one file, and must not shrink another's whole dollars. */
function doubtfulCents(files: TableFile[]): string[] {
  const zeroFilled = files.find(({ observed }) => observed.cents === 'zero-filled');
  const plain = files.find(({ observed }) => observed.cents === 'digits');
  if (!zeroFilled || !plain) return [];
  return [
    `${plain.name}: its amounts are not filled with zeros as those of ${zeroFilled.name} are, so they may be whole dollars; load it from a folder of its own, with --implied-decimals only if they are cents`,
  ];
}

function refusal(problems: string[]): Error {
  const more = problems.length >= MAX_PROBLEMS ? ['there may be more; checking stopped here'] : [];
  // The name of a file or a sheet could hold a terminal's control codes.
  const listed = problems.slice(0, MAX_PROBLEMS).map((problem) => problem.replace(/\p{Cc}/gu, ' '));
  return problemList('Nothing was loaded. Correct these, then load again:', [...listed, ...more]);
}
