import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createProgram } from '../../client/program.js';
import { packageFile } from '../../database/package-files.js';
import { CATALOG } from '../../payroll/messages.js';
import { conexisRecord } from '../../payroll/records/conexis.js';
import { accountingRecord } from '../../payroll/records/benefits-accounting.js';
import { shpsEmployee, shpsHeader, shpsTrailer } from '../../payroll/records/shps.js';
import { ALL_SETTINGS, readSettings } from '../../runtime/settings.js';
import { fsa } from '../support/cli.js';

const docs = readdirSync(packageFile('docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => readFileSync(packageFile('docs', name), 'utf8'))
  .join('\n');

test.concurrent.for([
  [['--help'], 0, 'Exit codes'],
  [['schedule', 'apply', '--help'], 0, 'safe to repeat'],
  [['rnu'], 2, 'Did you mean run?'],
  [['preview', '2009-01-S1'], 2, "required option '--out <dir>'"],
  [['preview', '2009-1', '--out', 'x'], 2, 'such as 2009-01-S1'],
  [['status'], 2, 'DATABASE_URL is not set'],
])('fsa %j exits %i', async ([args, code, text]) => {
  const ended = await fsa(args);
  expect([ended.code, ended.stdout + ended.stderr]).toEqual([code, expect.stringContaining(text)]);
});

test('preview accepts --early, and only run lists it', async () => {
  const helpOf = async (command) => (await fsa([command, '--help'])).stdout;
  expect(await helpOf('preview')).not.toContain('--early');
  expect(await helpOf('run')).toContain('--early');
  expect((await fsa(['preview', '2009-01-S1', '--out', 'x', '--early'])).stderr).toContain('DATABASE_URL');
});

test('the docs name every command, setting and message', () => {
  const settings = new Set();
  expect(() =>
    readSettings(new Proxy({}, { get: (_, name) => void settings.add(name) }), ALL_SETTINGS),
  ).toThrow();
  const names = [
    ...createProgram().commands.map((command) => `fsa ${command.name()}`),
    ...[...settings].map((name) => name.replace(/_DATA$/, '_PATH')),
    ...Object.keys(CATALOG),
  ];
  expect(names.filter((name) => !docs.includes(name))).toEqual([]);
});

test('the docs have every field of every layout at its position', () => {
  const fields = [shpsHeader, shpsEmployee, shpsTrailer, conexisRecord, accountingRecord]
    .flatMap((layout) => layout.fields)
    .filter(({ name }) => name !== 'FILLER');
  expect(
    fields
      .filter(
        ({ name, offset, width }) => !new RegExp(`\\| ${offset + 1} +\\| ${width} +\\| ${name} `).test(docs),
      )
      .map(({ name }) => name),
  ).toEqual([]);
});
