// Which file, member or sheet is taken for which table.
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { scanFolder } from '../../../database/load/folder.js';
import { gunzip } from '../../../payroll/files/gzip.js';
import { csv, example, workbookParts, zip } from '../../payroll/exports/tools.js';
import { folderWith, inPieces } from '../../support/files.js';
import { test } from '../../support/fixtures.js';

const rows = example('pppdbl');
const text = csv(rows);
const workbook = (sheets) => zip(workbookParts(sheets));

async function scan(folder, files) {
  const contents = await Promise.all(Object.values(files));
  const written = Object.fromEntries(Object.keys(files).map((name, at) => [name, contents[at]]));
  return scanFolder(folderWith(folder, written));
}

test.for([
  ['pppdbl (1).csv', { 'pppdbl (1).csv': text }],
  ['PPPDBL_20261216.del', { 'PPPDBL_20261216.del': text }],
  ['PAYROLL.PPPVZDBL_DBL', { 'PAYROLL.PPPVZDBL_DBL': text }],
  ['pppdbl.csv', { 'pppdbl.csv': text, 'pppdbl.sql': '', 'pppdbl.csv.bak': text, '~$pppdbl.xlsx': '' }],
  ['pppdbl.csv.gz', { 'pppdbl.csv.gz': gzipSync(text) }],
  ['all.zip/jan/pppdbl.csv', { 'all.zip': zip({ 'jan/pppdbl.csv': text, '__MACOSX/jan/._pppdbl.csv': '' }) }],
  ['pppdbl.zip/export.csv', { 'pppdbl.zip': zip({ 'export.csv': text }) }],
  ['pppdbl.xlsx[Export]', { 'pppdbl.xlsx': workbook({ SQL: [['select 1']], Export: rows }) }],
  [
    'all.zip/payroll.xlsx[PPPDBL]',
    { 'all.zip': workbook({ PPPDBL: rows }).then((bytes) => zip({ 'payroll.xlsx': bytes })) },
  ],
])('%s is taken for pppdbl', async ([name, files], { folder }) => {
  expect(await scan(folder, files)).toMatchObject({
    problems: [],
    exports: [{ table: { name: 'pppdbl' }, source: { name } }],
  });
});

test.for([
  ['pppdbl (1).csv and pppdbl.csv are both for pppdbl', { 'pppdbl.csv': text, 'pppdbl (1).csv': text }],
  ['pppdbl.xlsx[A] and pppdbl.xlsx[B] are both', { 'pppdbl.xlsx': workbook({ A: rows, B: rows }) }],
  ['no sheet or file in it has the header of pppdbl', { 'pppdbl.xlsx': workbook({ A: [['x']], B: [] }) }],
  ['elections.csv has the columns of pppdbl', { 'elections.csv': text }],
  ['all.xlsx[Sheet1] has the columns of pppdbl', { 'all.xlsx': workbook({ Sheet1: rows }) }],
  ['named for both pppdbl and pppbrs', { 'pppdbl-pppbrs.csv': text }],
  ['still being copied', { 'pppdbl.csv.part': text }],
  ['save it as pppdbl.csv', { 'PPPDBL_jan.xls': Buffer.from('d0cf11e0', 'hex') }],
  [
    'all.zip: it starts as a workbook or a zip',
    { 'all.zip': zip({ 'pppdbl.csv': text }).then((bytes) => bytes.subarray(0, -30)) },
  ],
])('refused: %s', async ([problem, files], { folder }) => {
  const { problems } = await scan(folder, { 'ppppcm.csv': '', ...files });
  expect(problems).toEqual([expect.stringContaining(problem)]);
});

test('an archive that unpacks to far too much is refused', async ({ folder }) => {
  const archive = await zip({ 'pppdbl.csv': text });
  const declaredSize = archive.lastIndexOf('PK\x01\x02') + 24;
  archive.writeUInt32LE(1e9, declaredSize);
  expect((await scan(folder, { 'all.zip': archive })).problems.join()).toContain(
    'more than 500 times its size',
  );

  const bomb = Buffer.concat(Array(80).fill(gzipSync(Buffer.alloc(1e6))));
  const unpack = async () => {
    for await (const _ of gunzip(inPieces(bomb)));
  };
  await expect(unpack()).rejects.toThrow('more than 500 times its size');
});

test('one workbook or a folder of compressed files loads as the plain files do', async ({
  store,
  folder,
}) => {
  const { tables } = await store.loadExample('first-load');
  const clean = await store.payroll();
  const each = (entry) => Object.fromEntries(tables.map(({ table }) => entry(table)));
  const saved = folderWith(folder, {
    'payroll.xlsx': await workbook(each((table) => [table, example(table)])),
  });
  expect((await scanFolder(path.join(saved, 'payroll.xlsx'))).exports).toHaveLength(11);

  for (const files of [
    { 'payroll.xlsx': await workbook(each((table) => [table, example(table)])) },
    each((table) => [`${table}.csv.gz`, gzipSync(csv(example(table)))]),
  ]) {
    expect((await store.loadFiles(files)).tables.map((loaded) => loaded.rows)).toEqual(
      tables.map((loaded) => loaded.rows),
    );
    expect(await store.payroll()).toEqual(clean);
  }
});
