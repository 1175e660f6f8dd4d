import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { encodeInPlace } from '../../../payroll/records/framing.js';
import { cleanRowsOf, csv, example, headed, lines, QUERY_TOOLS, read, readSheet } from './tools.js';

const TABLES = ['pppper', 'ppppay', 'pppben', 'pppdbl', 'pppdrc', 'pppccr'];
const withNoValue = (mark) => (rows) => csv(rows.map((row) => row.map((cell) => cell || mark)));
const column = async (table, at, rows, options) => {
  const result = await read(table, headed(table, ...rows), options);
  return result.rows?.map((row) => row[at]) ?? result.refusal;
};
const amounts = (cells, options) =>
  column(
    'pppdbl',
    3,
    cells.map((cell, n) => `${n + 1},226,U,${cell}`),
    options,
  );

const FORMS = {
  ...QUERY_TOOLS,
  ...Object.fromEntries(
    [
      '-',
      '?',
      '(blank)',
      'NaN',
      'nan',
      '(null)',
      '[NULL]',
      '<null>',
      '#N/A',
      'n/a',
      '<NA>',
      'None',
      'null',
      '\0\0',
    ].map((mark) => [`${JSON.stringify(mark)} for no value`, withNoValue(mark)]),
  ),
  'every cell as ="…"': ([header, ...rows]) =>
    csv([header, ...rows.map((row) => row.map((cell) => `="${cell}"`))]),
  'a header on every page': ([header, ...rows]) =>
    csv(rows.flatMap((row, n) => (n % 7 ? [row] : [header, row]))),
  'a separator after every line': (rows) => csv(rows.map((row) => [...row, ''])),
  'a separator after the header alone': ([header, ...rows]) =>
    csv([[...header, 'note', ''], ...rows.map((row) => [...row, 'x'])]),
  'line breaks in quoted headings': ([header, ...rows]) =>
    csv([
      ['a\nlong\nnote', ...header.map((name) => name.replace('_', '\n'))],
      ...rows.map((row) => ['', ...row]),
    ]),
  'a title with a stray quotation mark': (rows) => `"Payroll\n${csv(rows, { quotes: true })}`,
  'a note of several lines': (rows) => csv(rows.map((row, n) => [...row, n ? 'see\nabove' : 'note'])),
  'a title that starts with a date': (rows) =>
    csv([rows[0].map((_, at) => (at === 0 ? '2009-01-16' : at === 3 ? 'Payroll' : '')), ...rows]),
  'NEL line ends': (rows) => csv(rows).replaceAll('\n', '\x85'),
  'UTF-8 encoded twice': (rows) => iconv.decode(Buffer.from(csv(rows)), 'windows-1252'),
  'UTF-8 encoded twice, through Latin-1': (rows) => Buffer.from(csv(rows)).toString('latin1'),
};

test('the example reads as it is written', async () => {
  for (const table of ['pppdbl', 'pppdrc']) expect(await cleanRowsOf(table)).toEqual(example(table).slice(1));
});

test.for(Object.keys(FORMS))('%s', async (form) => {
  for (const table of TABLES) {
    const { rows, refusal } = await read(table, FORMS[form](example(table)));
    expect(rows ?? refusal, table).toEqual(await cleanRowsOf(table));
  }
});

test('a separator may follow every row but the header, unless the last column is not one that is read', async () => {
  expect(await amounts(['5.00,', '6.00,'])).toEqual(['5.00', '6.00']);
  const shifted = lines(
    'employee_id,gtn_number,gtn_ind,gtn_amt,note',
    '1,226,U,1,200.00,',
    '2,226,U,2,400.00,',
  );
  expect((await read('pppdbl', shifted)).refusal).toContain('it has 6 cells but the header has 5');
});

test('text that is aligned on the right keeps its words together, or is refused where they could go either way', async () => {
  const heading =
    'employee_id  first_name middle_name        last_name birth_date hire_date sex_code home_dept';
  const person = (middle) =>
    `          1 Mary Louise ${middle.padStart(11)} de la Rosa Plain 1960-02-11       NaT        F       100`;
  expect((await read('pppper', lines(heading, person('Jo')))).rows[0].slice(1, 4)).toEqual([
    'Mary Louise',
    'Jo',
    'de la Rosa Plain',
  ]);
  expect((await read('pppper', lines(heading, person('Christopher')))).refusal).toContain('do not line up');
});

test('people named Nan, Na or Null survive, and a word that many rows share is counted', async () => {
  const people = ['Nan,Na,Null', 'NAN,NA,NULL', 'Nat,NA,None', 'Na,Nan,null'];
  const { rows, observed } = await read(
    'pppper',
    headed('pppper', ...people.map((name, n) => `${n + 1},${name},NA,,NA,`)),
  );
  expect(rows.map((row) => row.slice(1).join())).toEqual(people.map((name) => `${name},,,,`));
  expect(observed.doubtfulWords.get('middle_name')).toBe(4);
  expect(await column('pppfad', 1, ['1,NA,'])).toEqual(['NA']);
});

test('a code loses a full stop or an apostrophe around it, and its full-width letters', async () => {
  expect(await column('ppppcm', 1, ['1,mo.', "2,'MO", '3,ＭＯ'])).toEqual(['MO', 'MO', 'MO']);
});

test('accented text that was encoded once is left alone', async () => {
  const names = ['JOÃO', 'Ângela', 'JOSÉ’S', 'Åsa', 'Nguyễn', 'Tomáš'];
  expect(
    await column(
      'pppper',
      1,
      names.map((name, n) => `${n + 1},${name},,,,,,`),
    ),
  ).toEqual(names);
});

test("a database's first and last day are no date", async () => {
  const none = [
    '9999-12-31',
    '12/31/9999',
    '99991231',
    '9999-12-31-23.59.59.999999',
    '31-DEC-4712',
    '1900-01-01',
    '00000000',
  ];
  const cells = [...none, '2009-12-31'].map((date, n) => `${n + 1},226,${date}`);
  expect(await column('pppbrs', 2, cells)).toEqual([...none.map(() => ''), '2009-12-31']);
});

test('amounts without a decimal point are cents only when the user says so, and the file does not deny it', async () => {
  const cents = { impliedDecimals: true };
  for (const cell of ['+000010000', '0004005-', '0001000{'])
    expect(await amounts([cell])).toContain('add --implied-decimals');
  expect(await amounts(['+000010000', '0004005-', '0001000{', '000400N', '5', '0000'], cents)).toEqual([
    '100.00',
    '-40.05',
    '100.00',
    '-40.05',
    '0.05',
    '0.00',
  ]);
  expect(await amounts(['1200', '000', '+0001200.'])).toEqual(['1200.00', '0.00', '1200.00']);
  expect(await amounts(['1200', '40.5'], cents)).toEqual(['1200.00', '40.50']);
  expect(await amounts(['0001200', '40.50'], cents)).toContain('both with and without a decimal point');
});

test("DB2's DEL is read without a header when the user says so; a faulty header is still named", async () => {
  const del = lines('"000000001","226","U",+0001200.00', '"000000002","226","U",-0000040.05');
  expect((await read('pppdbl', del)).refusal).toContain('add --no-header');
  expect((await read('pppdbl', del, { headerless: true })).rows).toEqual([
    ['000000001', '226', 'U', '1200.00'],
    ['000000002', '226', 'U', '-40.05'],
  ]);
  expect((await read('pppbrs', del, { headerless: true })).refusal).toContain('exactly these columns');
  expect(
    (await read('pppdbl', `employee_id,gtn,gtn_ind,gtn_amt\n${del}`, { headerless: true })).refusal,
  ).toContain('lacks gtn_number');
});

test.for([
  ['cp037', 'ba5abb5f51'],
  ['IBM-500', '4a4f5aba51'],
  ['cp1047', 'ad5abdb051'],
])('EBCDIC in %s, with NEL line ends', async ([encoding, hex]) => {
  const ebcdic = (text) =>
    encodeInPlace(Buffer.from(text), 'ebcdic').map((byte) => (byte === 0x25 ? 0x15 : byte));
  const bytes = Buffer.concat([ebcdic(`${headed('pppper')}1,`), Buffer.from(hex, 'hex'), ebcdic(',,,,,,\n')]);
  expect((await read('pppper', bytes)).refusal).toContain('--encoding cp037');
  expect((await read('pppper', bytes, { encoding })).rows[0][1]).toBe('[!]¬é');
  expect((await read('pppper', csv(example('pppper')), { encoding })).rows).toEqual(
    await cleanRowsOf('pppper'),
  );
});

test('NEL line ends in Latin-1', async () => {
  const bytes = Buffer.from(headed('pppper', '1,Zoë,,,,,,').replaceAll('\n', '\x85'), 'latin1');
  expect((await read('pppper', bytes)).rows[0][1]).toBe('Zoë');
});

const electionRows = example('pppdbl').filter((row) => !row.includes('Y'));
const elections = csv(electionRows);
test.for([
  ['an export appended to itself', elections + elections, 'line 28: the rows start over'],
  ['two results in one file', QUERY_TOOLS.psql(electionRows).repeat(2), 'more follows the footer'],
  ['a header that was sorted down', `9,226,U,5.00\n${elections}`, 'line 1: a row stands above the header'],
  [
    "SPUFI's own limit",
    QUERY_TOOLS.SPUFI(electionRows).replace('IS 100', 'IS 0'),
    'SPUFI stopped at its limit',
  ],
  ["a query's error", `${elections}ORA-01555: snapshot too old\n`, 'line 27: it has 1 cell'],
  ['an end that was never written', elections + '\0'.repeat(512), 'not text'],
  [
    'an amount that lost its cents with the end of the file',
    elections.slice(0, -5),
    'line 26: the last line has no line end',
  ],
  ['low-values in an amount', headed('pppdbl', '1,226,U,12\0\0\0'), 'low-values'],
  [
    'a lost cell, where every line ends in a separator',
    lines(`${electionRows[0]},`, '1,226,U,'),
    'it has 4 cells but the header has 5',
  ],
  ['a cell under no heading', lines(`${electionRows[0]},`, '1,226,U,1,200.00'), 'beyond the last heading'],
])('%s is refused', async ([, written, cause]) => {
  expect((await read('pppdbl', written)).refusal).toContain(cause);
});

test.for([false, true])("a workbook's numbers and dates, counted from 1904: %s", async (from1904) => {
  for (const table of TABLES) {
    const rows = await readSheet(table, [['Payroll'], [], ...example(table)], { from1904 });
    const expected = await cleanRowsOf(table);
    expect(rows, table).toEqual(expected);
  }
});

test.for([
  ['pppbrs', '<c s="3"><v>39828</v></c>', '2009-01-15'],
  ['pppbrs', '<c t="d"><v>2009-01-15T00:00:00</v></c>', '2009-01-15'],
  ['pppbrs', '<c t="e"><v>#N/A</v></c>', ''],
  ['pppbrs', '<c s="1"><v>2958465</v></c>', ''],
  ['pppbrs', '<c s="1"><v>39828.5</v></c>', /a time other than midnight/],
  ['pppbrs', '<c><v>39828</v></c>', /expected a date/],
  ['pppfad', '<c t="inlineStr"><is><r><t>A&amp;</t></r><r><t>B</t></r><rPh><t>x</t></rPh></is></c>', 'A&B'],
  ['pppfad', '<c t="e"><v>#REF!</v></c>', /a spreadsheet's error/],
  ['pppdbl', '<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>', '0.30'],
  ['pppdbl', '<c><v>7.0000000000000007E-2</v></c>', '0.07'],
  ['pppdbl', '<c><f>12*100</f><v></v></c>', /a formula with no result/],
  ['pppdbl', '<c><v>1.234</v></c>', /a fraction of a cent/],
  ['pppdbl', '<c s="1"><v>1200</v></c>', /expected an amount/],
  ['pppdbl', '<c t="s"><v>99</v></c>', /damaged/],
])("in %s, a workbook's cell %s", async ([table, xml, expected]) => {
  const [header, first] = example(table);
  const result = await readSheet(table, [header, first.with(-1, xml)]);
  if (expected instanceof RegExp) expect(result).toMatch(expected);
  else expect(result[0].at(-1)).toBe(expected);
});
