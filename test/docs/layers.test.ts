// Rules about the source that the linter cannot express.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packageFile } from '../../database/package-files.js';

const filesMatching = (folders, pattern) =>
  folders
    .flatMap((folder) =>
      readdirSync(packageFile(folder), { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .filter((name) => name.endsWith('.ts') && pattern.test(readFileSync(packageFile(name), 'utf8')));

test("one module writes a file's state", () => {
  expect(
    filesMatching(
      ['database', 'ledger', 'exports', 'reports', 'activities', 'client', 'runtime', 'worker'],
      /(update|insert into|delete from) fsa\.file\b/,
    ),
  ).toEqual(['database/outbox/file-moves.ts']);
});

test('nothing that reads the database spells a command', () => {
  expect(filesMatching(['database', 'ledger', 'exports/load', 'reports'], /\bfsa [a-z]/)).toEqual([]);
});
