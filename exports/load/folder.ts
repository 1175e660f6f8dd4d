// Matches what a folder holds to the input tables.
import { errorCode } from '../../payroll/errors.js';
import { detectEncoding } from '../tables/decode.js';
import { glanceAt, headerIn, isEmpty } from '../tables/glance.js';
import { startsLikeData } from '../tables/header.js';
import { tablesNamedIn, whyNoExport, TABLES, type Table } from '../tables/tables.js';
import { problemAt, UnreadableFile } from '../tables/problems.js';
import type { Stated, TableFile } from '../tables/table-file.js';
import { DamagedWrapping } from '../../payroll/files/gzip.js';
import { filesIn, type DiskFile } from './disk-files.js';
import { sourcesIn, type Source } from './sources.js';
import { rivalProblem, strayProblem } from './strays.js';

export interface Export {
  table: Table;
  source: Source;
  /** The file that the source is, or is in. */
  file: DiskFile;
}

export interface LoadFolder {
  /** In loading order. */
  exports: Export[];
  /** A sentence for each file or sheet that is not loaded, with the reason. */
  notes: string[];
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

/**
 * A workbook or an archive that is named for a table holds it in each part that has its header, or else in the
 * only part that has any rows. `parts` counts those that were not passed over, and all.
 */
async function tablesOf(source: Source, parts: { kept: number; all: number }): Promise<Table[]> {
  if (source.namedFor.length > 0) return source.namedFor;
  if (source.wrappedFor.length === 0 || parts.all === 1) return source.wrappedFor;
  const glance = await glanceAt(source.content);
  const hasRows = glance.some(({ lines }) => lines.some(([first]) => startsLikeData(first)));
  return source.wrappedFor.filter((table) => headerIn(glance, table) ?? (parts.kept === 1 && hasRows));
}

/** Says why a file or sheet is not even a candidate, if it is not. A new workbook comes with empty sheets. */
async function whyPassedOver({ passedOver, namedFor, content }: Source): Promise<string | undefined> {
  if (passedOver || namedFor.length > 0) return passedOver;
  return isEmpty(await glanceAt(content)) ? 'has no rows' : undefined;
}

export async function scanFolder(folder: string): Promise<LoadFolder> {
  const problems: string[] = [];
  const candidates: Export[] = [];
  const unnamed: Source[] = [];
  const notes: string[] = [];
  const passOver = (name: string, why: string): number =>
    notes.push(`${name.replace(/\p{Cc}/gu, ' ')} ${why} and was not loaded.`);

  async function examine(file: DiskFile): Promise<void> {
    const promised = whyNoExport(file.name) ? [] : tablesNamedIn(file.name);
    if (!file.isFile) {
      if (promised.length > 0 && file.name.includes('.'))
        problems.push(`${file.name}: it is not a readable file`);
      else passOver(file.name, 'is a folder or a broken link');
      return;
    }
    const sources: Source[] = [];
    const all = await sourcesIn(file);
    for (const source of all) {
      const why = await whyPassedOver(source);
      if (why) passOver(source.name, why);
      else sources.push(source);
    }
    const found: Table[] = [];
    for (const source of sources) {
      const tables = await tablesOf(source, { kept: sources.length, all: all.length });
      const [table, second] = tables;
      if (!table) unnamed.push(source);
      else if (second)
        problems.push(`${source.name} is named for both ${table.name} and ${second.name}; name it for one`);
      else candidates.push({ table, source, file });
      found.push(...tables);
    }
    for (const table of promised.filter((named) => !found.includes(named)))
      problems.push(
        `${file.name}: no sheet or file in it has the header of ${table.name}, which is ${table.columns.map(({ name }) => name).join(', ')}`,
      );
  }
  for (const file of await filesIn(folder))
    await examine(file).catch((error: unknown) => problems.push(problemWith(file.name, error)));

  const exports: Export[] = [];
  for (const table of TABLES) {
    const [chosen, ...rivals] = candidates.filter((candidate) => candidate.table === table);
    if (!chosen) continue;
    exports.push(chosen);
    for (const rival of rivals) problems.push(rivalProblem(table, chosen.source, rival.source));
    if (chosen.source.hidden)
      notes.push(
        `Warning: ${chosen.source.name} is a hidden sheet and was loaded. Check that it is up to date.`,
      );
  }
  const sourceByTable = new Map(exports.map(({ table, source }) => [table, source]));
  for (const source of unnamed) {
    const doubt = await strayProblem(source, sourceByTable).catch((error: unknown) =>
      problemWith(source.name, error),
    );
    if (doubt) problems.push(doubt);
    else passOver(source.name, 'is not named for an input table');
  }

  const has = (name: string): boolean => exports.some(({ table }) => table.name === name);
  if (problems.length === 0 && has('ppppir') !== has('pppdrc'))
    problems.push(
      `${has('ppppir') ? 'pppdrc' : 'ppppir'}.csv is missing; ppppir.csv and pppdrc.csv come together`,
    );
  if (exports.length + problems.length === 0)
    problems.push(
      `${folder} has no file to load; the names are ${TABLES.map(({ name }) => `${name}.csv`).join(', ')}`,
      ...notes,
    );
  return { exports, notes, problems };
}
