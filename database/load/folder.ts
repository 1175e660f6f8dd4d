// Matches what a folder holds to the input tables.
import { errorCode } from '../../payroll/errors.js';
import { detectEncoding } from '../../payroll/exports/decode.js';
import { isCompanion, isHidden, tablesNamedIn } from '../../payroll/exports/names.js';
import { problemAt, UnreadableFile } from '../../payroll/exports/problems.js';
import { blocksOf } from '../../payroll/exports/table-file.js';
import type { Stated, TableFile } from '../../payroll/exports/table-file.js';
import { TABLES } from '../../payroll/exports/tables.js';
import type { Table } from '../../payroll/exports/tables.js';
import { DamagedWrapping } from '../../payroll/files/gzip.js';
import { filesIn } from './disk-files.js';
import type { DiskFile } from './disk-files.js';
import { sourcesIn } from './sources.js';
import type { Source } from './sources.js';

export interface Export {
  table: Table;
  source: Source;
  /** The file that the source is, or is in. */
  file: DiskFile;
}

export interface LoadFolder {
  /** In loading order. */
  exports: Export[];
  ignored: string[];
  problems: string[];
}

export interface ReadingOptions extends Stated {
  /** For files without a byte-order mark. */
  encoding?: string;
}

export async function openTable(table: Table, source: Source, options: ReadingOptions): Promise<TableFile> {
  const { name, content } = source;
  return {
    table,
    name,
    content:
      'sheet' in content
        ? content
        : { bytes: content.bytes, encoding: await detectEncoding(content.bytes, options.encoding) },
    stated: options,
    observed: { doubtfulWords: new Map() },
  };
}

/** A failure to read one file, as a line of the refusal. Any other failure is thrown on. */
export function problemWith(name: string, error: unknown): string {
  if (error instanceof UnreadableFile) return problemAt(name, error.line, undefined, error.message);
  if (error instanceof DamagedWrapping) return `${name}: ${error.message}`;
  if (errorCode(error) === 'EACCES') return `${name}: permission to read it is denied`;
  throw error;
}

/** The start of a source, which is all that a look at its header needs. */
function startOf(source: Source): Source {
  if ('sheet' in source.content) return source;
  const whole = source.content.bytes;
  async function* bytes(): AsyncGenerator<Buffer> {
    for await (const chunk of whole()) {
      yield chunk;
      return;
    }
  }
  return { ...source, content: { bytes } };
}

async function hasHeaderOf(table: Table, source: Source, encoding?: string): Promise<boolean> {
  try {
    for await (const _ of blocksOf(await openTable(table, startOf(source), { encoding }))) return true;
  } catch (error) {
    problemWith(source.name, error);
  }
  return false;
}

/** A workbook or an archive that is named for a table holds it in whichever part has its header. */
async function tablesOf(source: Source, siblings: Source[], encoding?: string): Promise<Table[]> {
  if (source.namedFor.length > 0) return source.namedFor;
  const tables: Table[] = [];
  for (const table of source.wrappedFor) {
    if (siblings.length === 1 || (await hasHeaderOf(table, source, encoding))) tables.push(table);
  }
  return tables;
}

export async function scanFolder(folder: string, encoding?: string): Promise<LoadFolder> {
  const problems: string[] = [];
  const candidates: Export[] = [];
  const unnamed: Source[] = [];
  const ignored: string[] = [];

  async function examine(file: DiskFile): Promise<void> {
    if (!file.isFile) {
      if (tablesNamedIn(file.name).length > 0 && file.name.includes('.'))
        problems.push(`${file.name}: it is not a readable file`);
      ignored.push(file.name);
      return;
    }
    const sources = await sourcesIn(file);
    const found: Table[] = [];
    for (const source of sources) {
      const tables = await tablesOf(source, sources, encoding);
      const [table, second] = tables;
      if (!table) unnamed.push(source);
      else if (second)
        problems.push(`${source.name} is named for both ${table.name} and ${second.name}; name it for one`);
      else candidates.push({ table, source, file });
      found.push(...tables);
    }
    const promised = isCompanion(file.name) ? [] : tablesNamedIn(file.name);
    for (const table of promised.filter((named) => !found.includes(named)))
      problems.push(
        `${file.name}: no sheet or file in it has the header of ${table.name}, which is ${table.columns.map(({ name }) => name).join(', ')}`,
      );
  }
  for (const file of (await filesIn(folder)).filter(({ name }) => !isHidden(name)))
    await examine(file).catch((error: unknown) => problems.push(problemWith(file.name, error)));

  const exports: Export[] = [];
  for (const table of TABLES) {
    const [chosen, rival] = candidates.filter((candidate) => candidate.table === table);
    if (chosen && rival)
      problems.push(`${chosen.source.name} and ${rival.source.name} are both for ${table.name}; keep one`);
    if (chosen) exports.push(chosen);
    // Passing over it would leave the old table in use, and loading it would be a guess.
    for (const source of chosen ? [] : unnamed) {
      if (await hasHeaderOf(table, source, encoding))
        problems.push(
          `${source.name} has the columns of ${table.name} but is not named for it; to load it, name it ${table.name}, and otherwise take it out`,
        );
    }
  }

  const has = (name: string): boolean => exports.some(({ table }) => table.name === name);
  if (problems.length === 0 && has('ppppir') !== has('pppdrc'))
    problems.push(
      `${has('ppppir') ? 'pppdrc' : 'ppppir'}.csv is missing; ppppir.csv and pppdrc.csv come together`,
    );
  if (exports.length + problems.length === 0)
    problems.push(
      `${folder} has no file to load; the names are ${TABLES.map(({ name }) => `${name}.csv`).join(', ')}`,
    );
  return { exports, ignored: [...ignored, ...unnamed.map(({ name }) => name)].toSorted(), problems };
}
