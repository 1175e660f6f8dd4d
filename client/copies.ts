// UCOP's copies, in a folder that an operator names.
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import type { Bytes, FindCopy } from '../ledger/recovery/recovery-plan.js';
import type { Copy } from '../ledger/recovery/unknown-files.js';
import { errorCode, InputError } from '../payroll/errors.js';
import { sha256Of } from '../payroll/files/sha256.js';
import { fileName, namedBy } from '../payroll/plans.js';
import { about, readLocalFile } from './local-files.js';
import { say } from './terminal.js';

/** A copy may be in any folder below, and have more after its name. Only its hash decides which file it is. */
export async function copiesIn(folder: string): Promise<{ findCopy: FindCopy; copies: Copy[] }> {
  const entries = await readdir(folder, { recursive: true }).catch((error: unknown) => {
    throw new InputError(
      `Cannot read ${folder} (${errorCode(error)}). Give --from the folder that holds UCOP's copies.`,
    );
  });
  const files = entries.toSorted().map((entry) => path.join(folder, entry));
  const hashes = new Map<string, string>();
  async function hashOf(file: string): Promise<string> {
    if (!hashes.has(file)) hashes.set(file, await sha256Of(readLocalFile(file)).catch(about(file)));
    return hashes.get(file)!;
  }

  const copies: Copy[] = [];
  for (const file of files) {
    const named = namedBy(path.basename(file));
    if (named && (await stat(file)).isFile())
      copies.push({
        ...named,
        name: fileName(named.program, named.period),
        sha256: await hashOf(file),
        bytes: () => readLocalFile(file),
      });
  }
  async function findCopy(name: string, sha256: string): Promise<Bytes | undefined> {
    const namesakes = files.filter((file) => path.basename(file).toUpperCase().startsWith(name));
    for (const file of namesakes) if ((await hashOf(file)) === sha256) return () => readLocalFile(file);
    if (namesakes.length > 0)
      say(
        `${name} is in ${folder}, but not with the bytes that were sent. It must be copied in binary mode.`,
      );
    return undefined;
  }
  return { findCopy, copies };
}
