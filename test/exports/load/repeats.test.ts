// Deductions have no key, so an export that holds them twice must be found by its share of equal rows.
import { expect } from 'vitest';
import { headed, lines, read } from '../tables/tools.js';
import { test } from '../../support/fixtures.js';
import { cycle } from '../../support/payroll.js';

const paid = (count, code = 'MO', gtn = '226') =>
  Array.from({ length: count }, (_, n) => `2009-01-31,${code},${n + 1},70,${gtn},${20 + (n % 7)}.00,,`);
const few = paid(6);
const many = paid(20_000);

test.for([
  ['in the same order', [few, few]],
  ['in another order', [few, few.toReversed()]],
  ['sorted', [...few, ...few].toSorted()],
  ['three times', [few, few, few]],
  ['in another spelling', [few, few.map((row) => row.replace('2009-01-31', '20090131').replace('.00', ''))]],
  ['with a late deduction the second time', [few, paid(7)]],
  ['for one small cycle among large ones', [many, paid(3, 'B1'), paid(3, 'B1')]],
  ['in a large cycle', [many, many.toReversed()]],
])('rows that come twice are refused: %s', async ([, rows]) => {
  const options = { headerless: true, pieceSize: 65_536 };
  expect((await read('pppdrc', lines(rows), options)).refusal).toContain('as if the file held two exports');
});

test.for([
  ['one equal pair', [few, few[0]], 0],
  ['a large cycle with a few', [many, many.slice(0, 20)], 0],
  ['the same deductions in two cycles', [few, paid(6, 'B1')], 0],
  ['other GTNs twice', [few, paid(20, 'MO', '004'), paid(20, 'MO', '004')], 0],
  ["one employee's double deduction", [paid(1), paid(1)], 1],
  ['the last tenth twice', [many, many.slice(-2000)], 1],
])('equal rows load as separate ones: %s', async ([, rows, warnings]) => {
  const result = await read('pppdrc', headed('pppdrc', rows), { pieceSize: 65_536 });
  expect(result.rows).toHaveLength(rows.flat().length);
  expect(result.observed.repeats).toHaveLength(warnings);
});

test("a load warns of some repeats, refuses many, and takes true ones by the refusal's advice", async ({
  store,
}) => {
  const load = (employees, amount) =>
    store.load(
      cycle(
        'MO',
        '2009-01-31',
        '2009-02-02',
        employees.map((n) => [n, '226', amount]),
      ),
    );
  const total = async () => (await store.db.query('select sum(gtn_amt) from pps.pppdrc'))[0].sum;

  expect((await load([1, 2, 3, 4, 5, 1, 2], '10.00')).notes).toEqual([
    expect.stringContaining(
      'about 40% of the FSA deductions of MO 2009-01-31 appear more than once (line 7 repeats line 2)',
    ),
  ]);
  await expect(load([1, 2, 3, 1, 2, 3], '10.00')).rejects.toThrow('one row for their sum');
  expect(await total()).toBe('70.00');
  expect((await load([1, 2, 3], '20.00')).cycles).toMatchObject([
    { employees: 3, centsByGtn: { 226: 6000 } },
  ]);
});
