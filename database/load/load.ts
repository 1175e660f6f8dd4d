import { basename } from 'node:path';
import { cycleName } from '../../payroll/cycles.js';
import type { CycleKey, PayCycle } from '../../payroll/cycles.js';
import { errorCode, problemList } from '../../payroll/errors.js';
import { message } from '../../payroll/messages.js';
import type { Message } from '../../payroll/messages.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { compareCycle, differs } from '../ledger/owed.js';
import type { Database, Queryable, Transaction } from '../connection.js';
import { listCycles, registerCycles, sameCycle } from '../ledger/cycles.js';
import { withLedgerLock } from '../transactions.js';
import { copyTable } from './copy-table.js';
import type { LoadState } from './copy-table.js';
import { detectEncoding } from '../../payroll/exports/decode.js';
import { scanFolder } from './folder.js';
import { MAX_PROBLEMS, problemAt, UnreadableFile } from '../../payroll/exports/problems.js';
import type { TableFile } from '../../payroll/exports/table-file.js';

export interface LoadOptions {
  recordTypes: RecordTypeRule;
  /** For files without a byte-order mark. */
  encoding?: string;
  dateOrder?: 'mdy' | 'dmy';
  allowEmpty?: boolean;
  onProgress?(file: string, bytesRead: number, bytesInAll: number): void;
}

export interface LoadResult {
  tables: { table: string; file: string; rows: number }[];
  cycles: (PayCycle & { state: 'new' | 'unprocessed' | 'processed, unchanged' | 'processed, changed' })[];
  messages: Message[];
  /** What the load assumed or passed over. */
  notes: string[];
}

/** Loads a folder of exports in one transaction and registers its cycles, as PPP465 did. */
export async function loadFolder(db: Database, folder: string, options: LoadOptions): Promise<LoadResult> {
  const { files, ignored, problems } = await scanFolder(folder);
  if (problems.length > 0) throw refusal(problems);

  const bytesInAll = files.reduce((sum, { size }) => sum + size, 0);
  let [current, bytesRead] = ['', 0];
  const load: LoadState = {
    problems,
    allowEmpty: options.allowEmpty ?? false,
    onBytes: (count) => options.onProgress?.(current, (bytesRead += count), bytesInAll),
  };

  const work = async (tx: Transaction): Promise<LoadResult> => {
    const tables: LoadResult['tables'] = [];
    const read: TableFile[] = [];
    for (const { table, path } of files) {
      if (problems.length >= MAX_PROBLEMS) break;
      current = basename(path);
      try {
        const file = {
          table,
          path,
          encoding: await detectEncoding(path, options.encoding),
          dateOrder: options.dateOrder,
        };
        tables.push({ table: table.name, file: current, rows: await copyTable(tx, file, load) });
        read.push(file);
      } catch (error) {
        if (error instanceof UnreadableFile)
          problems.push(problemAt(current, error.line, undefined, error.message));
        else if (errorCode(error) === 'EACCES') problems.push(`${current}: permission to read it is denied`);
        else throw error;
      }
    }
    if (problems.length > 0) throw refusal(problems);

    // Without statistics, the first run after a load would be planned blind.
    await tx.query(
      `set local default_statistics_target = 10; analyze ${tables.map(({ table }) => `pps.${table}`).join(', ')}`,
    );
    const cycles = await register(tx, load.cycles ?? [], options.recordTypes);
    const changed = cycles.filter(({ state }) => state === 'processed, changed');
    return {
      tables,
      cycles,
      messages: changed.map((cycle) => message('46-506', cycleName(cycle))),
      notes: notesOn(read, ignored, options),
    };
  };
  // Examining a large file can leave the transaction idle for a while.
  return withLedgerLock(db, work, 600);
}

function refusal(problems: string[]): Error {
  const more = problems.length >= MAX_PROBLEMS ? ['there may be more; checking stopped here'] : [];
  return problemList('Nothing was loaded. Correct these, then load again:', [
    ...problems.slice(0, MAX_PROBLEMS),
    ...more,
  ]);
}

async function register(
  tx: Queryable,
  named: CycleKey[],
  rule: RecordTypeRule,
): Promise<LoadResult['cycles']> {
  const fresh = await registerCycles(tx);
  const loaded: LoadResult['cycles'] = [];
  for (const cycle of await listCycles(tx)) {
    if (!named.some((key) => sameCycle(key, cycle))) continue;
    const changed = cycle.processed && (cycle.sentElsewhere || differs(await compareCycle(tx, cycle, rule)));
    // The new version makes a run that has this cycle in its snapshot start over.
    await tx.query('update fsa.cycle set version = version + 1, payroll_changed = $2 where id = $1', [
      cycle.id,
      changed || !cycle.processed,
    ]);
    const waiting = fresh.some((key) => sameCycle(key, cycle)) ? 'new' : 'unprocessed';
    const { code, endDate, checkDate } = cycle;
    loaded.push({
      code,
      endDate,
      checkDate,
      state: !cycle.processed ? waiting : changed ? 'processed, changed' : 'processed, unchanged',
    });
  }
  return loaded;
}

function notesOn(files: TableFile[], ignored: string[], options: LoadOptions): string[] {
  const notes = ignored.map((name) => `${name} is not named for an input table and was not loaded.`);
  for (const { path, encoding, datesRead } of files) {
    const name = basename(path);
    if (encoding === 'windows-1252' && !options.encoding)
      notes.push(`${name} was read as Windows-1252. For another code page, give --encoding.`);
    if (datesRead === 'shown day first') notes.push(`${name} has day-first dates.`);
    if (datesRead === 'assumed month first')
      notes.push(
        `${name} does not show its date order and was read month first. If that is wrong, load again with --date-order dmy.`,
      );
  }
  return notes;
}
