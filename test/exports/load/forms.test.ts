// Every form in which people save an export gives the same tables as the clean file.
import { readdirSync, readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import Papa from 'papaparse';
import { expect } from 'vitest';
import { examplePath } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { csvFiles, cycle, people } from '../../support/payroll.js';

const CLEAN = readdirSync(examplePath('first-load')).map((name) => [
  name,
  Papa.parse(readFileSync(examplePath('first-load', name), 'utf8').trim(), { delimiter: ',' }).data,
]);

const csv = (rows, options) => `${Papa.unparse(rows, { newline: '\n', ...options })}\n`;
const cells =
  (columns, change) =>
  ([header, ...rows]) =>
    csv([
      header,
      ...rows.map((row) => row.map((cell, at) => (cell && columns.test(header[at]) ? change(cell) : cell))),
    ]);
const dates = (spell) => cells(/_date$/, (cell) => spell(...cell.split('-')));
const amounts = (spell) => cells(/_amt$/, (cell) => spell(Math.abs(cell).toFixed(2), cell.startsWith('-')));
const grouped = (size) => size.replace(/(\d)(\d{3}\.)/, '$1,$2');
const month = (number) => 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ')[number - 1];

const FORMS = {
  'UTF-8 with a byte-order mark': (rows) => `\ufeff${csv(rows)}`,
  'UTF-16LE with a mark, and tabs': (rows) =>
    iconv.encode(`\ufeff${csv(rows, { delimiter: '\t' })}`, 'utf-16le'),
  'UTF-16BE without a mark': (rows) => iconv.encode(csv(rows), 'utf-16be'),
  'Windows-1252': (rows) => iconv.encode(csv(rows), 'windows-1252'),
  CRLF: (rows) => csv(rows).replaceAll('\n', '\r\n'),
  'CR, and none at the end': (rows) => csv(rows).trim().replaceAll('\n', '\r'),
  semicolons: (rows) => csv(rows, { delimiter: ';' }),
  pipes: (rows) => csv(rows, { delimiter: '|' }),
  'padded, quoted cells': (rows) =>
    rows.map((row) => row.map((cell) => ` "${cell}  " `).join(',')).join('\n'),
  'blank rows': (rows) => csv(rows.flatMap((row) => [row, [''], row.map(() => '')])),
  'a title above the header': (rows) => `Payroll export, "January"\n\n${csv(rows)}`,
  'column names in capitals': ([header, ...rows]) => csv([header.map((name) => name.toUpperCase()), ...rows]),
  'columns reversed, and one more': (rows) => csv(rows.map((row) => ['note', ...row.toReversed()])),
  'codes in lower case': cells(/_(code|ind|plan|sched|type|state)$/, (cell) => cell.toLowerCase()),
  'leading zeros dropped': cells(/_id$|ssn|zip|dept|gtn_number|benrate|location_code/, (cell) =>
    cell.replace(/^0+/, ''),
  ),
  'SSNs and ZIPs with dashes': cells(/ssn|zip/, (cell) =>
    cell.startsWith('00')
      ? cell.replace(/^(...)(..)(....)$/, '$1-$2-$3')
      : cell.replace(/^(\d{5})(\d{4})$/, '$1-$2'),
  ),
  '1/31/2009': dates((y, m, d) => `${Number(m)}/${Number(d)}/${y}`),
  '20090131': dates((y, m, d) => y + m + d),
  '31-JAN-2009': dates((y, m, d) => `${d}-${month(m)}-${y}`),
  '2009-01-31 00:00:00': dates((y, m, d) => `${y}-${m}-${d} 00:00:00`),
  '1/31/2009 12:00:00 AM': dates((y, m, d) => `${m}/${d}/${y} 12:00:00 AM`),
  '$1,200.00 and (40.05)': amounts((size, negative) => (negative ? `($${size})` : `$${grouped(size)}`)),
  '1,200.00 and 40.05-': amounts((size, negative) => grouped(size) + (negative ? '-' : '')),
  '+00040.05': amounts((size, negative) => (negative ? '-' : '+') + size.padStart(8, '0')),
  '1200 and 40.5': cells(/_amt$/, (cell) => String(Number(cell))),
  'decimal commas': amounts(
    (size, negative) =>
      (negative ? '-' : '') + grouped(size).replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.')),
  ),
};

test.for(Object.keys(FORMS))('%s', async (form, { store }) => {
  await store.loadExample('first-load');
  const clean = await store.payroll();
  await store.loadFiles(
    Object.fromEntries(CLEAN.map(([name, rows]) => [name.toUpperCase(), FORMS[form](rows)])),
  );
  expect(await store.payroll()).toEqual(clean);
});

test('ZIPs and GTNs get their zeros back, and an SSN only with seven or eight digits left', async ({
  store,
}) => {
  await store.load({
    ppppay: ['1,1234567,,,,,501,', '2,12345678,,,,,21381234,', '3,123456,,,,,2138-1234,'],
    pppbrs: ['1,6,'],
  });
  const stored = await store.db.query('select ssn, address_zip as zip from pps.ppppay order by employee_id');
  expect(stored).toEqual([
    { ssn: '001234567', zip: '00501' },
    { ssn: '012345678', zip: '021381234' },
    { ssn: '123456', zip: '021381234' },
  ]);
  expect(await store.db.query('select benrate_gtn from pps.pppbrs')).toEqual([{ benrate_gtn: '006' }]);
});

test('slashed dates are month first, unless the file shows otherwise anywhere or the user says so', async ({
  store,
}) => {
  const firstDate = async (later, options) => {
    const { notes } = await store.load(
      {
        pppbrs: [
          '1,226,2/1/2009',
          ...Array.from({ length: 5000 }, (_, n) => `${n + 10},226,0001-01-01`),
          `2,226,${later}`,
        ],
      },
      options,
    );
    return [
      (await store.db.query('select ded_eff_date as date from pps.pppbrs order by employee_id limit 1'))[0]
        .date,
      notes.join(),
    ];
  };
  expect(await firstDate('1/31/2009')).toEqual(['2009-02-01', '']);
  expect(await firstDate('31/1/2009')).toEqual(['2009-01-02', expect.stringContaining('day-first')]);
  expect(await firstDate('3/3/2009')).toEqual(['2009-02-01', expect.stringContaining('--date-order')]);
  expect(await firstDate('3/3/2009', { dateOrder: 'dmy' })).toEqual(['2009-01-02', '']);
});

test('a file replaces its table, cycles replace only themselves, and other tables stay', async ({
  store,
}) => {
  await store.load({ ...people([1, 2]), ...cycle('MO', '2009-01-10', '2009-01-10', [[1, '226', '1.00']]) });
  await store.load(cycle('B1', '2009-01-10', '2009-01-10', [[1, '226', '2.00']]));
  const loaded = await store.loadFiles({
    ...csvFiles({
      pppper: people([3]).pppper,
      ...cycle('MO', '2009-01-10', '2009-01-10', [[1, '226', '4.00']]),
    }),
    'pppshp.csv': 'x',
  });
  expect(loaded.notes).toEqual([expect.stringContaining('pppshp.csv is not named for an input table')]);
  const counts =
    'select (select count(*) from pps.pppper) as per, (select count(*) from pps.ppppay) as pay, (select sum(gtn_amt) from pps.pppdrc) as total';
  expect(await store.db.query(counts)).toEqual([{ per: 1, pay: 2, total: '6.00' }]);
});
