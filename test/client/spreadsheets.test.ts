import { expect, test } from 'vitest';
import yauzl from 'yauzl';
import { csvOf, writeWorkbook } from '../../client/format/spreadsheets.js';

const sheetOf = (texts) => ({
  title: 'Reasons',
  columns: [{ name: 'reason', title: 'Reason', kind: 'text' }],
  rowCount: texts.length,
  rowAt: (at) => [texts[at]],
});

test.for(['＝', '＋', '－', '＠'])('in CSV, text that starts with %s stays text', (sign) => {
  expect([...csvOf(sheetOf([`${sign}1;\u3000${sign}2 ${sign}3`]))][1]).toBe(
    `'${sign}1;'\u3000${sign}2 ${sign}3\n`,
  );
});

test('in a workbook, text that looks like an escape stays as it was typed', async () => {
  const texts = ['a_x000D_b', '_x000d_x000A_', '_x005F_x0041_', 'max_x_y'];
  const pieces = [];
  await writeWorkbook([sheetOf(texts)], async (bytes) => void pieces.push(bytes));
  const zip = await yauzl.fromBufferPromise(Buffer.concat(pieces));
  let xml;
  for await (const entry of zip.eachEntry())
    if (entry.fileName.endsWith('sheet1.xml'))
      xml = (await (await zip.openReadStreamPromise(entry)).toArray()).join('');
  // The format's own rule for a string (ST_Xstring).
  const shown = [...xml.matchAll(/<[vt](?: [^>]*)?>([^<]*)/g)].map(([, stored]) =>
    stored.replace(/_x([\dA-Fa-f]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16))),
  );
  expect(shown).toEqual(['Reason', ...texts]);
});
