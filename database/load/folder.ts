import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { errorCode, InputError } from '../../payroll/errors.js';
import type { ByteSource } from '../../payroll/exports/decode.js';
import { TABLES } from '../../payroll/exports/tables.js';
import type { Table } from '../../payroll/exports/tables.js';

export interface LoadFolder {
  files: { table: Table; path: string; size: number }[];
  ignored: string[];
  problems: string[];
}

/** Matches a folder's files to tables, by name in any case. */
export async function scanFolder(folder: string): Promise<LoadFolder> {
  const names = await readdir(folder).catch((error: unknown) => {
    throw new InputError(
      `Cannot read the folder ${folder} (${errorCode(error)}). Give the folder that holds the CSV files.`,
    );
  });
  const found: LoadFolder = {
    files: [],
    ignored: names.filter((name) => !name.startsWith('.')).toSorted(),
    problems: [],
  };

  for (const table of TABLES) {
    const named = names.filter((name) => path.parse(name).name.toLowerCase() === table.name).toSorted();
    const [name, rival] = named.filter((candidate) => /\.(csv|tsv|txt)$/i.test(candidate));
    if (rival) found.problems.push(`${name} and ${rival} are both for ${table.name}; keep one`);
    if (!name && named[0])
      found.problems.push(`${named[0]}: only text files can be loaded; save it as ${table.name}.csv`);
    if (!name) continue;
    const info = await stat(path.join(folder, name)).catch(() => undefined);
    if (info?.isFile()) found.files.push({ table, path: path.join(folder, name), size: info.size });
    else found.problems.push(`${name}: it is not a readable file`);
    found.ignored = found.ignored.filter((other) => other !== name);
  }

  const has = (name: string): boolean => found.files.some(({ table }) => table.name === name);
  if (has('ppppir') !== has('pppdrc')) {
    found.problems.push(
      `${has('ppppir') ? 'pppdrc' : 'ppppir'}.csv is missing; ppppir.csv and pppdrc.csv come together`,
    );
  }
  if (found.files.length + found.problems.length === 0) {
    found.problems.push(
      `${folder} has no file to load; the names are ${TABLES.map(({ name }) => `${name}.csv`).join(', ')}`,
    );
  }
  return found;
}

export const bytesOf =
  (file: string): ByteSource =>
  () =>
    createReadStream(file, { highWaterMark: 64 * 1024 });
