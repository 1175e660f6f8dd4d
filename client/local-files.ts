import { randomUUID } from 'node:crypto';
import { createReadStream, rmSync } from 'node:fs';
import { mkdir, open, rename, rm, rmdir, stat, type FileHandle } from 'node:fs/promises';
import path from 'node:path';
import type { Message } from '../interface/types.js';
import { errorCode, FsaError, InputError } from '../payroll/errors.js';
import { stopsIn } from '../payroll/messages.js';
import { block, messageLines, paragraphs } from './format/text-layout.js';

export type WriteFile = (name: string, bytes: Buffer) => Promise<void>;

/**
 * Writes files that only their owner can read, since they hold SSNs. They get their names when `work` has
 * finished. If it throws or is interrupted, nothing is left behind.
 */
export async function writeFiles<T>(
  folder: string,
  names: string[],
  work: (write: WriteFile) => Promise<T>,
): Promise<T> {
  const cannotWrite = (error: unknown): never => {
    throw new InputError(
      `Cannot write to ${folder} (${errorCode(error)}). Give --out a folder that you can write, with room for the files.`,
    );
  };
  const created = await mkdir(folder, { recursive: true, mode: 0o700 }).catch(cannotWrite);
  const drafts = new Map<string, { path: string; handle: FileHandle }>();
  const onInterrupt = (signal: NodeJS.Signals): void => {
    for (const draft of drafts.values()) rmSync(draft.path, { force: true });
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', onInterrupt).once('SIGTERM', onInterrupt);
  try {
    for (const name of names) {
      const taken = await stat(path.join(folder, name)).catch(() => undefined);
      if (taken?.isDirectory())
        throw new InputError(`${path.join(folder, name)} is a folder. Remove it, or give another --out.`);
      const draft = path.join(folder, `.${name}.${randomUUID()}`);
      drafts.set(name, { path: draft, handle: await open(draft, 'wx', 0o600).catch(cannotWrite) });
    }
    const result = await work((name, bytes) => drafts.get(name)!.handle.appendFile(bytes).catch(cannotWrite));
    for (const { handle } of drafts.values()) await handle.close().catch(cannotWrite);
    for (const [name, draft] of drafts) await rename(draft.path, path.join(folder, name)).catch(cannotWrite);
    return result;
  } catch (error) {
    for (const draft of drafts.values())
      await draft.handle.close().then(() => rm(draft.path, { force: true }));
    if (created) await rmdir(folder).catch(() => {});
    throw error;
  } finally {
    process.off('SIGINT', onInterrupt).off('SIGTERM', onInterrupt);
  }
}

export async function* readLocalFile(file: string): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(file, { highWaterMark: 1 << 18 });
  } catch (error) {
    throw new InputError(`it cannot be read (${errorCode(error)}). Check the path and its permissions.`);
  }
}

/** Puts the file's name in front of a complaint about it. */
export const about =
  (file: string) =>
  (error: unknown): never => {
    throw error instanceof FsaError ? new InputError(`${file}: ${error.message}`) : error;
  };

/** Makes `writeFiles` leave nothing behind if a message stops the files. */
export function refuseStops(messages: Message[]): void {
  const stops = new Map(stopsIn(messages).map((stop) => [JSON.stringify(stop), stop]));
  if (stops.size > 0)
    throw new InputError(
      paragraphs(block('Nothing was written, because of these holds:', messageLines([...stops.values()]))),
    );
}
