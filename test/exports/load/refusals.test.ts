import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../../payroll/errors.js';
import { examplePath } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { csvFiles, cycle } from '../../support/payroll.js';

const born = (...dates) => csvFiles({ pppper: dates.map((date, n) => `${n + 1},Ada,,Plain,${date},,F,100`) });
const elected = (...amounts) =>
  csvFiles({ pppdbl: amounts.map((amount, n) => `${n + 1},226,U,"${amount}"`) });
const paid = cycle('MO', '2008-12-31', '2009-01-02', [[1, '226', '1.00']]);

const REFUSALS = [
  [born('2/11/60'), 'pppper.csv, line 2, column birth_date: a two-digit year'],
  [born('11-FEB-60'), 'a two-digit year'],
  [born('1960-02-30'), 'no such day'],
  [born('21957'), 'expected a date'],
  [born('1960-02-11 16:00:00'), 'a time other than midnight'],
  [born('13/2/1960', '2/13/1960'), 'both month-first and day-first'],
  [
    csvFiles({ ppppay: ['1,1.23E+08,,,,,,'] }),
    'ppppay.csv, line 2, column ssn: a spreadsheet turned it into scientific notation',
  ],
  [csvFiles({ ppppcm: ['1.23E+08,MO'] }), 'column employee_id: a spreadsheet'],
  [elected('1.2E+03'), 'scientific notation'],
  [elected('40.00', '40.0551'), 'pppdbl.csv, line 3, column gtn_amt: it has a fraction of a cent'],
  [elected('1,200'), 'does not show which'],
  [elected('40,05', '40.05'), 'both decimal points and decimal commas'],
  [elected('-(40.05)'), 'expected an amount'],
  [
    csvFiles({ ppppcm: ['1,MO', '2,MO', '000000001,BW'] }),
    'ppppcm.csv, line 4, column employee_id: it repeats the key of line 2',
  ],
  [csvFiles({ pppccr: ['01', '02'] }), 'one location code'],
  [
    csvFiles({ ...paid, pppdrc: [...paid.pppdrc, '2009-01-03,B1,1,70,226,1.00,,'] }),
    'pppdrc.csv, line 3, column pay_cycle_end_date: ppppir.csv does not name this cycle',
  ],
  [csvFiles({ pppdrc: paid.pppdrc }), 'come together'],
  [csvFiles({ ...paid, pppdrc: [] }), 'would wipe those in pppdrc'],
  [csvFiles({ pppper: [] }), 'would wipe those in pppper'],
  [{ 'pppper.csv': '' }, 'the file is empty'],
  [{ 'ppppcm.csv': 'employee_id,schedule\n1,MO\n' }, 'the header lacks pri_pay_sched'],
  [csvFiles({ ppppcm: [',MO'] }), 'blank, but required'],
  [csvFiles({ pppper: ['1,Ada,,Plain, Jr.,1960-02-11,,F,100'] }), 'it has 9 cells but the header has 8'],
  [csvFiles({ pppper: ['1,Ada,,"Plain,1960-02-11,,F,100'] }), 'never closed'],
  [csvFiles({ pppper: [`1,Ada,,${'Plain'.repeat(201)},,,F,100`] }), 'longer than 1000 characters'],
  [csvFiles({ pppper: ['Plain'.repeat(1e6)] }), 'longer than 65536 characters'],
  [{ 'pppper.csv': Buffer.from('504b030414000600', 'hex') }, 'a workbook'],
  [{ 'pppper.csv': Buffer.from('c1e8ece00a', 'hex') }, 'give --encoding'],
  [{ 'pppper.xlsx': '' }, 'save it as pppper.csv'],
  [{ 'notes.txt': '' }, 'has no file to load'],
];

test('what is ambiguous or damaged is refused with its place and cause, quotes no value, and changes nothing', async ({
  store,
}) => {
  await store.loadExample('first-load');
  const before = await store.payroll();
  for (const [files, problem] of REFUSALS) {
    const sound = 'notes.txt' in files ? {} : csvFiles({ ppphme: ['999999,M'] });
    const error = await store.loadFiles({ ...sound, ...files }).catch((thrown) => thrown);
    expect
      .soft(error, problem)
      .toMatchObject({ name: 'InputError', message: expect.stringContaining(problem) });
    expect.soft(error.message).not.toMatch(/Plain|1960|\/60|1\.23E/);
  }
  expect(await store.payroll()).toEqual(before);
});

test('problems in several files are listed at once, up to fifty', async ({ store }) => {
  const { message } = await store
    .loadFiles({ ...born('x'), ...elected(...Array.from({ length: 100 }, () => 'x')) })
    .catch((error) => error);
  expect(message.match(/column birth_date|column gtn_amt/g)).toHaveLength(50);
  expect(message).toMatch(/birth_date[^]*there may be more/);
});

test('--allow-empty empties a table', async ({ store }) => {
  await store.loadExample('first-load');
  await store.load({ pppfad: [] }, { allowEmpty: true });
  expect(await store.db.query('select from pps.pppfad')).toEqual([]);
});

test('randomly damaged files load, or are refused clearly with nothing changed', async ({ store }) => {
  const original = (table) => readFileSync(examplePath('first-load', `${table}.csv`));
  const junk = fc.oneof(
    fc.uint8Array({ maxLength: 6 }),
    fc
      .constantFrom('"', ',', '\n', '\r', '\\', '\\.', '\0', '\t', '-', '99999999999999', '\ufeff')
      .map((text) => Buffer.from(text)),
  );
  const damage = fc.array(fc.tuple(fc.nat(900), fc.nat(12), junk), { minLength: 1, maxLength: 3 });
  await store.loadExample('first-load');
  let refused = 0;

  const property = fc.asyncProperty(
    fc.constantFrom('pppper', 'ppppay', 'pppdbl', 'ppppir', 'pppdrc'),
    damage,
    async (table, edits) => {
      const bytes = edits.reduce(
        (so, [at, cut, added]) =>
          Buffer.concat([
            so.subarray(0, at % (so.length + 1)),
            added,
            so.subarray((at % (so.length + 1)) + cut),
          ]),
        original(table),
      );
      const before = await store.payroll();
      const error = await store
        .loadFiles({
          'ppppir.csv': original('ppppir'),
          'pppdrc.csv': original('pppdrc'),
          [`${table}.csv`]: bytes,
        })
        .then(
          () => undefined,
          (thrown) => thrown,
        );
      if (!error) return;
      refused++;
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/\n {2}- ppp\w+\.csv/);
      expect(await store.payroll()).toEqual(before);
    },
  );
  await fc.assert(property, { seed: 465, numRuns: 100 });
  expect(refused).toBeGreaterThan(30);
});
