import { basename } from 'node:path';
import type { Message } from '../../interface/types.js';
import { errorCode, problemList } from '../../payroll/errors.js';
import { detectEncoding } from '../../payroll/exports/decode.js';
import { MAX_PROBLEMS, problemAt, UnreadableFile } from '../../payroll/exports/problems.js';
import type { TableFile } from '../../payroll/exports/table-file.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { Database, Transaction } from '../connection.js';
import { noteLoadedCycles } from '../ledger/loaded-cycles.js';
import type { LoadedCycle } from '../ledger/loaded-cycles.js';
import { withLedgerLock } from '../transactions.js';
import { copyTable } from './copy-table.js';
import type { LoadState } from './copy-table.js';
import { bytesOf, scanFolder } from './folder.js';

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
  cycles: LoadedCycle[];
  messages: Message[];
  /** What the load assumed or passed over. */
  notes: string[];
}

/** Loads a folder of exports in one transaction and registers its cycles, as PPP465 did. */
export async function loadFolder(db: Database, folder: string, options: LoadOptions): Promise<LoadResult> {
  const { files, ignored, problems } = await scanFolder(folder);
  if (problems.length > 0) throw refusal(problems);

  const bytesInAll = files.reduce((sum, { size }) => sum + size, 0);
  let current = '';
  let bytesRead = 0;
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
          name: current,
          open: bytesOf(path),
          encoding: await detectEncoding(bytesOf(path), options.encoding),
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
    const { cycles, messages } = await noteLoadedCycles(tx, load.cycles ?? [], options.recordTypes);

    return {
      tables,
      cycles,
      messages,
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

function notesOn(files: TableFile[], ignored: string[], options: LoadOptions): string[] {
  const notes = ignored.map((name) => `${name} is not named for an input table and was not loaded.`);
  for (const { name, encoding, datesRead } of files) {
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
