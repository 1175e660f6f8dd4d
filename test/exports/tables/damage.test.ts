// Damaged exports give the clean rows or a refusal, wherever the damage can be seen.
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { membersOf } from '../../../exports/load/zip.js';
import { InputError } from '../../../payroll/errors.js';
import { sheetsOf } from '../../../exports/tables/workbook/workbook.js';
import { gunzip } from '../../../payroll/files/gzip.js';
import { inPieces } from '../../support/files.js';
import { cleanRowsOf, csv, example, QUERY_TOOLS, read, workbookParts, zip } from './tools.js';

const RUNS = { seed: 15, numRuns: 200 };
const table = fc.constantFrom('pppdbl', 'pppdrc', 'pppbrs', 'pppben');
const withNotes = (rows) => rows.map((row, n) => [...row, n === 0 ? 'note' : '']);

const DELIMITED = {
  ',': (rows) => csv(rows),
  ';': (rows) => csv(rows, { delimiter: ';', quotes: true }),
  '\t': (rows) => csv(withNotes(rows), { delimiter: '\t' }),
  '|': (rows) => QUERY_TOOLS.psql(rows),
};
const ALL_FORMS = [...Object.values(DELIMITED), ...Object.values(QUERY_TOOLS)];

const inserted = (text, at, added) => text.slice(0, at) + added + text.slice(at);
const rowLines = (all) => [...all.keys()].filter((at) => /0000500\d\d/.test(all[at]));
const pick = (list, n) => list[n % list.length];

test('a cell added to a row or dropped from it is always refused', () =>
  fc.assert(
    fc.asyncProperty(
      table,
      fc.constantFrom(...Object.keys(DELIMITED)),
      fc.nat(),
      fc.nat(),
      fc.constantFrom(undefined, '', '7'),
      async (name, delimiter, row, cell, added) => {
        const all = DELIMITED[delimiter](example(name)).split('\n');
        const at = pick(rowLines(all), row);
        const cells = all[at].split(delimiter);
        const place = cell % cells.length;
        const changed = added === undefined ? cells.toSpliced(place, 1) : cells.toSpliced(place, 0, added);
        const { refusal } = await read(name, all.with(at, changed.join(delimiter)).join('\n'));
        expect(refusal).toContain(`line ${at + 1}`);
      },
    ),
    RUNS,
  ));

test('stray quotation marks give the clean rows or a refusal', () =>
  fc.assert(
    fc.asyncProperty(
      table,
      fc.constantFrom(...ALL_FORMS),
      fc.array(fc.nat(), { minLength: 1, maxLength: 2 }),
      fc.nat(),
      async (name, form, rows, place) => {
        const all = form(example(name)).split('\n');
        for (const row of rows) {
          const at = pick(rowLines(all), row);
          all[at] = inserted(all[at], all[at].length - (place % 2 ? 0 : place % all[at].length), '"');
        }
        const result = await read(name, all.join('\n'));
        if (!result.refusal) expect(result.rows).toEqual(await cleanRowsOf(name));
      },
    ),
    RUNS,
  ));

test('a row lost or repeated above a row count is always refused', () =>
  fc.assert(
    fc.asyncProperty(
      table,
      fc.constantFrom(...Object.values(QUERY_TOOLS)),
      fc.nat(),
      fc.boolean(),
      async (name, form, row, lost) => {
        const all = form(example(name)).split('\n');
        const at = pick(rowLines(all), row);
        const changed = lost ? all.toSpliced(at, 1) : all.toSpliced(at, 0, all[at]);
        expect((await read(name, changed.join('\n'))).refusal).toMatch(/row count|start over/);
      },
    ),
    RUNS,
  ));

test('a shifted line of aligned columns gives the clean rows or a refusal', () =>
  fc.assert(
    fc.asyncProperty(
      table,
      fc.constantFrom('DB2 command line', 'SPUFI', 'sqlcmd'),
      fc.nat(),
      fc.constantFrom('X ', '1200.00 ', '  ', ' '),
      async (name, tool, row, added) => {
        const all = QUERY_TOOLS[tool](example(name)).split('\n');
        const at = pick(rowLines(all), row);
        const result = await read(name, all.with(at, added + all[at]).join('\n'));
        if (!result.refusal) expect(result.rows).toEqual(await cleanRowsOf(name));
      },
    ),
    RUNS,
  ));

// A cut between rows, or just before a cell that may be blank, leaves a well-formed file.
test('a cut never changes a value, and the result of a query that lost rows is refused or noted', () =>
  fc.assert(
    fc.asyncProperty(table, fc.constantFrom(...ALL_FORMS), fc.nat(), async (name, form, place) => {
      const text = form(example(name));
      const half = Math.floor(text.length * 0.6);
      const { rows, observed } = await read(name, text.slice(0, half + (place % (text.length - half))));
      if (!rows) return;
      const clean = await cleanRowsOf(name);
      const last = rows.length - 1;
      expect(rows.slice(0, last)).toEqual(clean.slice(0, last));
      expect(rows[last]).toEqual(clean[last].map((cell, at) => rows[last][at] && cell));
      if (rows.length < clean.length && text.includes('---')) expect(observed.lacksRowCount).toBe(true);
    }),
    { ...RUNS, numRuns: 400 },
  ));

test('a changed byte or a cut in a workbook or a gzip file gives the clean content or a refusal', async () => {
  const text = csv(example('pppdbl'));
  const clean = await cleanRowsOf('pppdbl');
  const wrappings = [
    [gzipSync(text), async (bytes) => read('pppdbl', await buffer(gunzip(inPieces(bytes))))],
    [
      await zip(workbookParts({ pppdbl: example('pppdbl') })),
      async (bytes) => read('pppdbl', (await sheetsOf(await membersOf(bytes)))[0]),
    ],
  ];
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...wrappings),
      fc.nat(),
      fc.nat(255),
      async ([whole, open], place, flip) => {
        const at = place % whole.length;
        const bytes = flip < 64 ? whole.subarray(0, at) : Buffer.from(whole.with(at, whole[at] ^ flip));
        const { rows } = await open(bytes).catch((error) => {
          expect(error).toBeInstanceOf(InputError);
          return {};
        });
        if (rows) expect(rows).toEqual(clean);
        else refused++;
      },
    ),
    { ...RUNS, numRuns: 150 },
  );
  expect(refused).toBeGreaterThan(75);
});
