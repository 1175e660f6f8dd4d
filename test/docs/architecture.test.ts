import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packageFile } from '../../database/package-files.js';

const read = (file) => readFileSync(packageFile(file), 'utf8');

test.for([
  ["A cycle's standing", 'payroll/cycles.ts', 'Standing'],
  ["A file's state", 'interface/types.ts', 'FileState'],
])('the diagram under "%s" has the states of the code', ([heading, file, type]) => {
  const diagram = read('docs/architecture.md').split(`## ${heading}\n`)[1].split('```')[1];
  const drawn = [...diagram.matchAll(/^ +(\S+) --> ([^:]+):/gm)].flatMap(([, from, to]) => [from, to]);
  const union = read(file)
    .split(`export type ${type} =`)[1]
    .split(';')[0]
    .match(/'[a-z-]+'/g);
  expect(new Set(drawn.filter((state) => state !== '[*]'))).toEqual(
    new Set(union.map((state) => state.slice(1, -1).replaceAll('-', '_'))),
  );
});
