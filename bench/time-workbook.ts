// The memory that `fsa load` needs for a workbook of a million rows.
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import yazl from 'yazl';
import { queryOne } from '../database/connection.js';
import { FsaError } from '../payroll/errors.js';
import { TABLES } from '../exports/tables/tables.js';
import { withDeployment } from './campus-commands.js';

export const WORKBOOK_ROWS = 1_000_000;
export const WORKBOOK_TARGET_MB = 500;

/** The hardest table for memory: each row has four texts that no other has, and Excel lists them all in one part. */
const TABLE = TABLES.find(({ name }) => name === 'ppppay')!;
const COMMON_TEXTS = [...TABLE.columns.map(({ name }) => name), 'Berkeley', 'CA'];
const ownTexts = (n: number): string[] => [
  String(100_000_000 + n),
  String(900_000_000 + n),
  `${n} Example Boulevard Southwest`,
  `Apartment ${n}`,
];

function* xml(start: string, count: number, item: (n: number) => string, end: string): Generator<Buffer> {
  let pending = start;
  for (let n = 0; n < count; n++) {
    pending += item(n);
    if (pending.length < 1 << 16) continue;
    yield Buffer.from(pending);
    pending = '';
  }
  yield Buffer.from(pending + end);
}

const sharedStrings = (texts: string[]): string => texts.map((text) => `<si><t>${text}</t></si>`).join('');
const textCells = (row: number, strings: number[]): string =>
  strings.map((string, at) => `<c r="${'ABCDEFGH'[at]}${row}" t="s"><v>${string}</v></c>`).join('');

function dataRow(n: number): string {
  const row = n + 2;
  const own = [0, 1, 2, 3].map((at) => COMMON_TEXTS.length + 4 * n + at);
  const texts = textCells(row, [...own, COMMON_TEXTS.indexOf('Berkeley'), COMMON_TEXTS.indexOf('CA')]);
  return `<row r="${row}">${texts}<c r="G${row}"><v>${90_000 + (n % 6000)}</v></c></row>`;
}

async function writeWorkbook(file: string): Promise<void> {
  const link = (id: string, kind: string): string =>
    `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${kind}" Target="${id}.xml"/>`;
  const header = textCells(1, [...TABLE.columns.keys()]);
  const zip = new yazl.ZipFile();
  const add = (name: string, content: Iterable<Buffer>): void =>
    zip.addReadStream(Readable.from(content, { objectMode: false }), `xl/${name}`);
  add('workbook.xml', [
    Buffer.from(`<workbook><sheets><sheet name="${TABLE.name}" r:id="sheet"/></sheets></workbook>`),
  ]);
  add('_rels/workbook.xml.rels', [
    Buffer.from(
      `<Relationships>${link('sheet', 'worksheet')}${link('strings', 'sharedStrings')}</Relationships>`,
    ),
  ]);
  add(
    'strings.xml',
    xml(`<sst>${sharedStrings(COMMON_TEXTS)}`, WORKBOOK_ROWS, (n) => sharedStrings(ownTexts(n)), '</sst>'),
  );
  add(
    'sheet.xml',
    xml(
      `<worksheet><sheetData><row r="1">${header}</row>`,
      WORKBOOK_ROWS,
      dataRow,
      '</sheetData></worksheet>',
    ),
  );
  zip.end();
  await pipeline(zip.outputStream, createWriteStream(file));
}

export async function measureWorkbook(
  servers: Parameters<typeof withDeployment>[0],
): Promise<{ seconds: number; peakMb: number }> {
  const folder = await mkdtemp(path.join(tmpdir(), 'fsa-workbook-'));
  try {
    await writeWorkbook(path.join(folder, 'payroll.xlsx'));
    return await withDeployment(servers, async (campus) => {
      const load = await campus.fsa('load', folder);
      const { count } = await queryOne<{ count: number }>(
        campus.db,
        `select count(*) from pps.ppppay where address_line2 = 'Apartment ' || (ssn::int - 900000000)`,
      );
      if (count !== WORKBOOK_ROWS)
        throw new FsaError(`Only ${count} rows of the workbook arrived as written.`);
      return load;
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
