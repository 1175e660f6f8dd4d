// A cell loads as its sheet or its tool means it, or is refused for the true cause.
import { expect, test } from 'vitest';
import { csv, example, headed, lines, QUERY_TOOLS, read, readSheet } from './tools.js';

const header = (table) => example(table)[0];
const firstRow = (table) => example(table)[1];

async function lastCell(table, xml, options, stated) {
  const result = await readSheet(table, [header(table), firstRow(table).with(-1, xml)], options, stated);
  return Array.isArray(result) ? result[0].at(-1) : result;
}

test.for(['fullCalcOnLoad="1"', 'calcMode="manual" calcOnSave="0"'])(
  'with %s, the zero that a program stored for a formula is refused',
  async (calculation) => {
    const formula = (result, type = 'n') => `<c t="${type}"><f>12*100</f><v>${result}</v></c>`;
    for (const xml of [formula('0'), formula('', 'str'), '<c><f t="shared" si="0"/><v>0</v></c>'])
      expect(await lastCell('pppdbl', xml, { calculation })).toContain('a formula with no result');
    expect(await lastCell('pppdbl', formula('1200'), { calculation })).toBe('1200.00');
    expect(await lastCell('pppdbl', '<c><v>0</v></c>', { calculation })).toBe('0.00');
    const beside = [
      [...header('ppppcm'), 'check'],
      ['1', 'MO', formula('0')],
    ];
    expect(await readSheet('ppppcm', beside, { calculation })).toEqual([['000000001', 'MO']]);
  },
);

test('a formula that a spreadsheet worked out as zero loads', async () => {
  expect(await lastCell('pppdbl', '<c><f>5-5</f><v>0</v></c>', { calculation: 'calcId="191029"' })).toBe(
    '0.00',
  );
});

test.for([
  ['pppfad', '00000', 4109, '04109'],
  ['pppfad', '00000', 1234567, '1234567'],
  ['pppfad', '00\\-000', 950, '00-950'],
  ['pppfad', '[Blue]"L-"0000_)', 931, 'L-0931'],
  ['pppfad', '[<=99999]00000;00000\\-0000', 4109, '04109'],
  ['pppfad', '[<=99999]00000;00000\\-0000', 41091234, '04109-1234'],
  ['pppfad', '#,##0', 4109, '4109'],
  ['ppppcm', '0.00', 12, '12'],
  ['pppdbl', '0', 1200.5, '1200.50'],
  ['pppdbl', '#,##0.00 USD', -1200, '-1200.00'],
  ['pppdbl', '0\\.00', 4005, '40.05'],
  ['pppdbl', '0%', 0.5, expect.stringContaining('expected an amount')],
  ['pppdbl', 'h:mm', 0.5, expect.stringContaining('expected an amount')],
  ['pppdbl', '0.00', 416.666667, expect.stringContaining('a fraction of a cent')],
  ['pppbrs', '[=0]"";yyyy-mm-dd hh:mm:ss.000', 39828, '2009-01-15'],
  ['pppbrs', '0.00', 20090115, '2009-01-15'],
  ['pppbrs', 'General', 39828, expect.stringContaining('the cell is a number')],
])('in %s, the format %s with %d', async ([table, format, value, expected]) => {
  expect(await lastCell(table, `<c s="4"><v>${value}</v></c>`, { format })).toEqual(expected);
});

test('an amount that is shown with decimals is dollars, even where others may be cents', async () => {
  const amount = (format) =>
    lastCell('pppdbl', '<c s="4"><v>1200</v></c>', { format }, { impliedDecimals: true });
  expect([await amount('0.00'), await amount('General')]).toEqual(['1200.00', '12.00']);
});

test('a five-digit ZIP in the format for nine keeps its five', async () => {
  const row = ['1', '', '', '', '', '', '<c s="4"><v>94704</v></c>'];
  expect((await readSheet('ppppay', [header('ppppay'), row], { format: '00000\\-0000' }))[0][6]).toBe(
    '94704',
  );
});

test.for([
  [3000 - 2958.33, '41.67'],
  [2958.33 - 3000, '-41.67'],
  [1100.1 - 100.1, '1000.00'],
  [100000.1 - 99999.8, '0.30'],
])('%d is %s, in a sheet and in text', async ([value, expected]) => {
  expect(String(value).length).toBeGreaterThan(14);
  expect(await lastCell('pppdbl', `<c><v>${value}</v></c>`)).toBe(expected);
  expect((await read('pppdbl', headed('pppdbl', `1,226,U,${value}`))).rows[0][3]).toBe(expected);
});

test('what is left of a sum that should be zero is zero', async () => {
  expect(await lastCell('pppdbl', `<c><v>${0.1 + 0.2 - 0.3}</v></c>`)).toBe('0.00');
});

test.for([
  '<v>75</v><is><t>80</t></is>',
  '<is><t>80</t></is><v>75</v>',
  '<is><r><t>8</t></r><r><t>0</t></r></is>',
  '<v>80</v>',
])('an inline string is read once: %s', async (content) => {
  expect(await lastCell('pppdbl', `<c t="inlineStr">${content}</c>`)).toBe('80.00');
});

test('day zero is no date, in either date system and once saved as text', async () => {
  for (const from1904 of [false, true])
    expect(await lastCell('pppbrs', '<c s="1"><v>0</v></c>', { from1904 })).toBe('');
  const { rows } = await read('pppbrs', headed('pppbrs', '1,226,1/0/1900', '2,226,1/1/1904'));
  expect(rows.map((row) => row[2])).toEqual(['', '']);
});

test.for(['.0', ',0', ',00'])('a code that was written as a number, with %s', async (end) => {
  const readRow = async (table, row) =>
    (await read(table, csv([header(table), row], { delimiter: ';' }))).rows[0];
  expect(
    (await readRow('ppppay', [`7${end}`, `1000007${end}`, '', '', '', '', `2138${end}`, ''])).join(),
  ).toBe('000000007,001000007,,,,,02138,');
  expect((await readRow('pppben', ['7', `20090131${end}`, '', '', '', '', `99${end}`, ''])).join()).toBe(
    '000000007,2009-01-31,,,,,99,',
  );
});

const BENEFITS = [
  ['Benefits'],
  [...header('pppben'), 'note'],
  ['1', '2009-01-31', '', 'KN', '', '', '', '', 'both left'],
  ['2', '', '', '', '', '', '', '', ''],
  [],
];

test.for(['D3:D4', 'B3:C3', 'B3:C4'])('merged cells %s are refused', async (range) => {
  expect(await readSheet('pppben', BENEFITS, { merged: [range] })).toContain(
    `line 3: cells ${range} are merged`,
  );
});

test('merged titles, blanks, notes and spacing do no harm', async () => {
  const merged = ['A1:H1', 'E3:F4', 'I3:I4', 'A4:A5'];
  expect((await readSheet('pppben', BENEFITS, { merged })).map((row) => row.join())).toEqual([
    '000000001,2009-01-31,,KN,,,,',
    '000000002,,,,,,,',
  ]);
});

test('a merged key is not just called blank', async () => {
  const rows = [header('pppdbl'), ['1', '226', 'U', '5'], ['', '338', 'U', '6']];
  expect(await readSheet('pppdbl', rows, { merged: ['A2:A3'] })).toContain('unmerge it');
});

test.for([
  [['Total', '2']],
  [['GRAND TOTAL:', '']],
  [['1 Count', '1']],
  [['', 'Subtotal']],
  [['Ergebnis', '<c><f>SUBTOTAL(103,[pri_pay_sched])</f><v>2</v></c>']],
  [['<c><f>COUNTA($A$2:$A$3)</f><v>2</v></c>', '']],
])('the totals row %j is refused', async ([totals]) => {
  const rows = [header('ppppcm'), ['11', 'MO'], ['12', 'BW'], totals];
  expect(await readSheet('ppppcm', rows)).toMatch(/line 4.* totals row/);
});

test('a totals row in text is refused, but not a person named Total or a sum along a row', async () => {
  expect((await read('ppppcm', headed('ppppcm', '1,MO', 'TOTAL,1'))).refusal).toContain('totals row');
  expect((await read('pppper', headed('pppper', 'A1,Count,,Total,,,,'))).rows[0][3]).toBe('Total');
  expect(await lastCell('pppdbl', '<c><f>SUM(E2:F2)</f><v>30</v></c>')).toBe('30.00');
});

test.for([
  ['\t', '\\N', '2 Elm St\\r\\nRear\\\\B', '2 Elm St Rear\\\\B', false],
  ['|', '\\N', '2 Elm St\\nRear', '2 Elm St Rear', false],
  ['\t', '', '2 Elm St\\nRear', '2 Elm St Rear', true],
  ['\t', 'C\\O Plain', '2 Elm St\\north', '2 Elm St\\\\north', false],
  [',', '', '2 Elm St\\north', '2 Elm St\\\\north', false],
])(
  'backslashes, with %j between cells and %j beside them',
  async ([delimiter, beside, cell, copied, assumed]) => {
    const written = lines(
      [header('ppppay'), ['1', '', cell, beside, '', '', '', '']].map((row) => row.join(delimiter)),
    );
    const { rows, observed } = await read('ppppay', written);
    expect([rows[0][2], observed.assumedEscapes ?? false]).toEqual([copied, assumed]);
  },
);

test("a line break in a query's result is named, and not the row count that it upsets", async () => {
  const drawn = (...rows) =>
    lines(' employee_id | country_code | postal_code', '---+---+---', rows, '(1 row)');
  const broken = [
    drawn(' 1 | GB +| N1', '   | UK  |'),
    drawn(' 1 | GB | N1 +', '   |    | 9GU'),
    QUERY_TOOLS['psql, unaligned']([header('pppfad'), ['1', 'G\nB', 'N1']]),
  ];
  for (const text of broken) expect((await read('pppfad', text)).refusal).toContain('a line break');
  expect((await read('pppfad', drawn(' 1 | GB | N1+'))).rows).toEqual([['000000001', 'GB', 'N1+']]);
});
