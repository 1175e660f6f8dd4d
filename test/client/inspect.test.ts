import { writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { diff } from '../../client/commands/diff.js';
import { inspect } from '../../client/commands/inspect.js';
import { InputError } from '../../payroll/errors.js';
import { fsa } from '../support/cli.js';
import { CONEXIS, examplePath, expectedFile, folderWith, linesOf, SHPS } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { ELECTED, participant, write } from '../support/payroll.js';

const PERSONAL = /001000001|Plain|Example Way|1960-02-11/;
const saved = (folder, content) => path.join(folderWith(folder, { file: content }), 'file');
const edited = (name, edit) => `${edit(linesOf(expectedFile(name))).join('\n')}\n`;
const overwrite = (number, position, text) => (lines) =>
  lines.with(
    number - 1,
    lines[number - 1].slice(0, position - 1) + text + lines[number - 1].slice(position - 1 + text.length),
  );

test('inspect needs no settings, prints totals, and masks personal fields unless asked', async () => {
  const file = examplePath('expected', CONEXIS);
  const { code, stdout } = await fsa(['inspect', file, '--employee', '50001']);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /CONEXIS file \(ASCII, LF\)\n9 employees, 25 records[^]*Health +190\.45[^]*EMPLOYEE_SSN +\*{5}0001[^]*PLAN_RATE1 +1200\.00/,
  );
  expect(stdout).not.toMatch(PERSONAL);
  const { json } = await inspect({}, examplePath('expected', SHPS), { record: ['2,12'], reveal: true });
  expect(json.shown.map(({ fields }) => fields)).toMatchObject([
    { SSN: '001000001', LAST_NAME: 'Plain' },
    { RECORD_COUNT: '12' },
  ]);
});

test.for([
  ['a changed amount', SHPS, overwrite(2, 276, '0009999{'), 'HCRA_TOTAL does not match'],
  ['a missing employee', SHPS, (lines) => lines.toSpliced(3, 1), 'RECORD_COUNT does not match'],
  ['no trailer', SHPS, (lines) => lines.slice(0, -1), 'no trailer'],
  ['two files run together', SHPS, (lines) => [...lines, ...lines], 'second header'],
  ['a trimmed record', SHPS, (lines) => lines.with(1, lines[1].trimEnd()), 'record 2 is 612 bytes long'],
  ['an impossible date', CONEXIS, overwrite(1, 193, '02/30/1960'), 'record 1 has a bad BIRTH_DATE (193-202)'],
  ['text in a filler', CONEXIS, overwrite(1, 1400, 'x'), 'FILLER (1343-1472)'],
  ['a deduction with no enrollment', CONEXIS, (lines) => lines.slice(1), 'does not follow a 60 record'],
])('inspect finds %s', async ([, name, edit, problem], { folder }) => {
  expect(await inspect({}, saved(folder, edited(name, edit)), {})).toMatchObject({
    exitCode: 1,
    text: expect.stringContaining(problem),
  });
});

test('a missing file, a folder and a file of another kind are refused by name', async ({ folder }) => {
  for (const file of [path.join(folder, 'missing'), folder, examplePath('first-load/ppppay.csv')]) {
    await expect(inspect({}, file, {})).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(file),
    });
  }
});

test('damage gives a finding or a clear refusal, and never shows personal data', async ({ folder }) => {
  const file = path.join(folder, 'damaged');
  const damage = fc.array(
    fc.tuple(fc.nat(9000), fc.nat(900), fc.uint8Array({ maxLength: 30 }), fc.boolean()),
    { minLength: 1, maxLength: 3 },
  );
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(SHPS, CONEXIS), damage, async (name, edits) => {
      let bytes = expectedFile(name);
      // A shift that keeps the length moves personal data under other fields' names.
      for (const [at, cut, added, keepLength] of edits)
        bytes = Buffer.concat([
          bytes.subarray(0, at),
          added,
          bytes.subarray(at + (keepLength ? added.length : cut)),
        ]);
      writeFileSync(file, bytes);
      for (const reading of [
        () => inspect({}, file, { record: ['1-99'] }),
        () => diff({}, examplePath('expected', name), file, { limit: 99 }),
      ]) {
        const said = await reading().then(
          ({ text }) => text,
          (error) => (expect(error).toBeInstanceOf(InputError), error.message),
        );
        expect(said).not.toMatch(PERSONAL);
      }
    }),
    { seed: 466, numRuns: 200 },
  );
});

test('a record whose fields have shifted shows nothing that could be personal', async ({ folder }) => {
  const shifted = edited(CONEXIS, (lines) =>
    lines.with(0, `${lines[0].slice(0, 22)}${' '.repeat(63)}${lines[0].slice(22, -63)}`),
  );
  const file = saved(folder, shifted);
  expect((await inspect({}, file, { record: ['1'] })).text).not.toMatch(PERSONAL);
  expect((await diff({}, examplePath('expected', CONEXIS), file, { limit: 9 })).text).not.toMatch(PERSONAL);
});

test('diff pairs employees whatever the order and framing, and names each field that differs', async ({
  folder,
}) => {
  const [one, two, three] = [1, 2, 3].map((n) => ({
    employeeId: `00000000${n}`,
    ssn: `90000000${n}`,
    health: { ...ELECTED, amount: 500 },
  }));
  const file = async (people, spec) =>
    saved(folder, (await write('ppp467', people.map(participant), spec)).bytes);
  const ours = await file([one, two, three]);
  const reordered = await file([three, two, one], { framing: { encoding: 'ebcdic', lineEnding: 'none' } });
  expect(await diff({}, ours, reordered, { limit: 9 })).toMatchObject({
    exitCode: 0,
    text: expect.stringContaining('The framing differs'),
  });

  const theirs = await file([
    { ...one, lastName: 'Other' },
    { ...two, health: { ...ELECTED, amount: 501 } },
  ]);
  const { code, stdout } = await fsa(['diff', ours, theirs, '--json']);
  expect(code).toBe(1);
  expect(JSON.parse(stdout).differences).toEqual([
    {
      employee: '000000001',
      type: '60',
      recordA: 1,
      recordB: 1,
      fields: [{ name: 'LAST_NAME', a: '*****', b: '*****' }],
    },
    {
      employee: '000000002',
      type: '61',
      recordA: 4,
      recordB: 4,
      fields: [{ name: 'PLAN_RATE1', a: '5.00', b: '5.01' }],
    },
    { employee: '000000003', type: '60', recordA: 5, fields: [] },
    { employee: '000000003', type: '61', recordA: 6, fields: [] },
  ]);
  expect((await diff({}, ours, theirs, { limit: 1, reveal: true })).text).toMatch(
    /LAST_NAME +Plain +Other[^]*The first 1 are shown/,
  );
  await expect(diff({}, ours, examplePath('expected', SHPS), { limit: 1 })).rejects.toThrow(
    'two for one vendor',
  );
});
