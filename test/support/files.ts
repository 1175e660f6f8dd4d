import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { packageFile } from '../../database/package-files.js';

export const [SHPS, CONEXIS] = ['SHPS466.S1JAN09', 'FSA467.S1JAN09'];

export const examplePath = (...parts) => packageFile('example', ...parts);
export const expectedFile = (name) => readFileSync(examplePath('expected', name));

export function scratchFolder(defer) {
  const folder = mkdtempSync(path.join(tmpdir(), 'fsa-test-'));
  defer(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A new folder inside `parent` that holds `files`, given as contents by name. */
export function folderWith(parent, files) {
  const folder = mkdtempSync(path.join(parent, 'files-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(path.join(folder, name), content);
  return folder;
}

/** By the positions in the University's documents, which count from 1 and include both ends. */
export const columns = (record, first, last = first) => record.slice(first - 1, last);

export const linesOf = (bytes) => bytes.toString('latin1').split('\n').slice(0, -1);

export async function* inPieces(bytes, size = 1000) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
