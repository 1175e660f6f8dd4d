import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { errorCode, InputError } from '../../payroll/errors.js';
import type { ByteSource } from '../tables/decode.js';
import { sha256Of } from '../../payroll/files/sha256.js';

export interface DiskFile {
  name: string;
  path: string;
  /** False for a folder, or a link that leads nowhere. */
  isFile: boolean;
  size: number;
  modified: number;
}

async function describe(file: string): Promise<DiskFile> {
  const info = await stat(file).catch(() => undefined);
  return {
    name: path.basename(file),
    path: file,
    isFile: info?.isFile() ?? false,
    size: info?.size ?? 0,
    modified: info?.mtimeMs ?? 0,
  };
}

/** What a folder holds, in order of name. A single file stands for a folder that holds only it. */
export async function filesIn(folder: string): Promise<DiskFile[]> {
  const itself = await describe(folder);
  if (itself.isFile) return [itself];
  const names = await readdir(folder).catch((error: unknown) => {
    throw new InputError(
      `Cannot read the folder ${folder} (${errorCode(error)}). Give the folder that holds the exports.`,
    );
  });
  return Promise.all(names.toSorted().map((name) => describe(path.join(folder, name))));
}

export const bytesOf = (file: string): ByteSource =>
  async function* (onBytes) {
    for await (const chunk of createReadStream(file, { highWaterMark: 64 * 1024 }) as AsyncIterable<Buffer>) {
      onBytes?.(chunk.length);
      yield chunk;
    }
  };

export const hashOnDisk = (file: DiskFile): Promise<string> =>
  sha256Of(createReadStream(file.path, { highWaterMark: 1 << 20 }));

export async function hasChanged(file: DiskFile): Promise<boolean> {
  const now = await describe(file.path);
  return now.size !== file.size || now.modified !== file.modified;
}
