// Which file, member or sheet is taken for which table.
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { scanFolder } from '../../../exports/load/folder.js';
import { TABLES } from '../../../exports/tables/tables.js';
import { gunzip } from '../../../payroll/files/gzip.js';
import { encodeInPlace } from '../../../payroll/records/framing.js';
import { csv, example, workbookParts, zip } from '../tables/tools.js';
import { folderWith, inPieces } from '../../support/files.js';
import { test } from '../../support/fixtures.js';

const rows = example('pppdbl');
const text = csv(rows);
const workbook = (sheets, options) => zip(workbookParts(sheets, options));
const [header, ...body] = rows;
const OLD_EXCEL = Buffer.from('d0cf11e0a1b11ae1', 'hex');
const TAR = Buffer.concat([Buffer.alloc(257, 'x'), Buffer.from('ustar\0')]);

/** An archive of one export, under a name that yazl would refuse to write. */
async function zipAs(name) {
  const standIn = 'x'.repeat(name.length);
  return Buffer.from((await zip({ [standIn]: text })).toString('latin1').replaceAll(standIn, name), 'latin1');
}

/** The main part may have any name and place, as long as the archive's own links lead to it. */
function movedWorkbook() {
  const {
    'xl/workbook.xml': main,
    'xl/_rels/workbook.xml.rels': links,
    ...rest
  } = workbookParts({ pppdbl: rows });
  return zip({
    ...rest,
    '_rels/.rels':
      '<Relationships><Relationship Id="a" Type="x/officeDocument" Target="/book/main.xml"/></Relationships>',
    'book/main.xml': main,
    'book/_rels/main.xml.rels': links.replaceAll('Target="', 'Target="../xl/'),
  });
}
const padded = async (archive) => Buffer.concat([await archive, Buffer.alloc(70_000)]);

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
  ['pppdbl.xls', { 'pppdbl.xls': csv(rows, { delimiter: '\t' }) }],
  ['pppdbl.XLS', { 'pppdbl.XLS': Buffer.from(`\ufeff${csv(rows, { delimiter: '\t' })}`, 'utf16le') }],
  ['pppdbl.csv.gz', { 'pppdbl.csv.gz': gzipSync(text) }],
  ['all.zip/jan/pppdbl.csv', { 'all.zip': zip({ 'jan/pppdbl.csv': text, '__MACOSX/jan/._pppdbl.csv': '' }) }],
  ['pppdbl.zip/export.csv', { 'pppdbl.zip': zip({ 'export.csv': text }) }],
  ['pppdbl.xlsx[Export]', { 'pppdbl.xlsx': workbook({ SQL: [['select 1']], Export: rows }) }],
  [
    'all.zip/payroll.xlsx[PPPDBL]',
    { 'all.zip': workbook({ PPPDBL: rows }).then((bytes) => zip({ 'payroll.xlsx': bytes })) },
  ],
  ['dot.zip/pppdbl.csv', { 'dot.zip': zipAs('./pppdbl.csv') }],
  ['up.zip/../jan/pppdbl.csv', { 'up.zip': zipAs('../jan/pppdbl.csv') }],
  ['root.zip/jan/pppdbl.csv', { 'root.zip': zipAs('/jan/pppdbl.csv') }],
  ['windows.zip/jan/pppdbl.csv', { 'windows.zip': zipAs('.\\jan\\pppdbl.csv') }],
  ['padded.zip/pppdbl.csv', { 'padded.zip': padded(zip({ 'pppdbl.csv': text })) }],
  ['padded.zip.gz/pppdbl.csv', { 'padded.zip.gz': padded(zip({ 'pppdbl.csv': text })).then(gzipSync) }],
  ['download/pppdbl.csv', { download: zip({ 'pppdbl.csv': text }) }],
  ['moved.xlsx[pppdbl]', { 'moved.xlsx': movedWorkbook() }],
  ['pppdbl.xlsx[NoHeader]', { 'pppdbl.xlsx': workbook({ NoHeader: body, Sheet2: [] }) }],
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
  [
    'are both for pppdbl; if they are parts of one table, join them',
    { 'pppdbl_1.csv': text, 'pppdbl_2.csv': text },
  ],
  ['all.xlsx[More] has the columns of pppdbl, which', { 'all.xlsx': workbook({ pppdbl: rows, More: rows }) }],
  ['pppdbl.xlsx[More] has rows like those of pppdbl', { 'pppdbl.xlsx': workbook({ A: rows, More: body }) }],
  [
    'all.xlsx[Reversed] has rows like those of pppper',
    {
      'all.xlsx': workbook({
        pppper: example('pppper').map((row) => row.toReversed()),
        Reversed: [['continued'], example('pppper')[1].toReversed()],
      }),
    },
  ],
  ['xab has rows like those of pppdbl, which pppdbl.csv is for', { 'pppdbl.csv': text, xab: csv(body) }],
  ['deductions.del has rows like those of pppdrc but', { 'deductions.del': csv(example('pppdrc').slice(1)) }],
  ['faulty.csv has the columns of pppdbl', { 'faulty.csv': `${text}(1 row)\n` }],
  ['host.txt has the columns of pppdbl', { 'host.txt': encodeInPlace(Buffer.from(text), 'ebcdic') }],
  [
    'all.xlsx[Now] has rows like those of pppbrs, which all.xlsx[pppbrs] (a hidden sheet) is for',
    {
      'all.xlsx': workbook(
        { Now: example('pppbrs').with(0, ['Employee', 'GTN', 'From']), pppbrs: example('pppbrs') },
        { hidden: 'pppbrs' },
      ),
    },
  ],
  ['january.xls: it is neither CSV nor an .xlsx workbook', { 'january.xls': OLD_EXCEL }],
  ['page.xls: it is neither CSV', { 'page.xls': '\ufeff\n<html>\n\t<table>' }],
  ['all.zip: jan/Book1: it is neither CSV', { 'all.zip': zip({ 'jan/Book1': OLD_EXCEL }) }],
  ['january.ods: it is neither CSV', { 'january.ods': zip({ mimetype: '', 'content.xml': '' }) }],
  ['january.json: it is neither CSV', { 'january.json': JSON.stringify({ columns: header }) }],
  ['all.tgz: it is neither a zip archive nor one gzipped export; unpack', { 'all.tgz': gzipSync(TAR) }],
  ['all.zip.part: its name says', { 'all.zip.part': zip({ 'pppdbl.csv': text }) }],
])('refused: %s', async ([problem, files], { folder }) => {
  const { problems } = await scan(folder, { 'ppppcm.csv': '', ...files });
  expect(problems).toEqual([expect.stringContaining(problem)]);
});

test('whatever is not loaded is named with the reason, and what holds no rows refuses nothing', async ({
  folder,
}) => {
  const tables = Object.fromEntries(TABLES.map(({ name }) => [name, example(name)]));
  const summary = [
    ['GTN', 'Dollars'],
    ['226', '1200.5'],
  ];
  const { exports, problems, notes } = await scan(folder, {
    '.DS_Store': 'x',
    'Thumbs.db': OLD_EXCEL,
    'all.xlsx': workbook({ ...tables, Summary: summary, Sheet3: [] }, { hidden: 'pppper' }),
    'counts.txt': '25 rows\n50001 has left\n',
    'manifest.json': '{}',
    'none.zip': zip({}),
    'pppdbl.csv.bak': text,
    'query.txt': `select\n${header.join(', ')}\nfrom pppdbl\n`,
  });
  expect([exports.length, problems]).toEqual([11, []]);
  expect(notes.map((note) => note.replace(' and was not loaded.', '')).toSorted()).toEqual([
    '.DS_Store is a hidden or system file',
    'Thumbs.db is a hidden or system file',
    'Warning: all.xlsx[pppper] is a hidden sheet and was loaded. Check that it is up to date.',
    'all.xlsx[Sheet3] has no rows',
    'all.xlsx[Summary] is not named for an input table',
    'counts.txt is not named for an input table',
    'manifest.json is not named for an input table',
    'none.zip is empty',
    'pppdbl.csv.bak is named as a script, log, document, checksum or backup',
    'query.txt has no rows',
  ]);
});

test('two parts that are joined, as the refusal says, load whole', async ({ store }) => {
  const [first, second] = [rows.slice(0, 10), [header, ...rows.slice(10)]];
  await expect(store.loadFiles({ 'pppdbl.xlsx': await workbook({ first, second }) })).rejects.toThrow(
    'join them',
  );
  const { tables } = await store.loadFiles({
    'pppdbl.xlsx': await workbook({ first: [...first, ...second], second: [] }),
  });
  expect(tables).toMatchObject([{ rows: body.length }]);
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
