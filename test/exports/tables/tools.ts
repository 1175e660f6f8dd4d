// Writes a table as real tools do, and reads it back with no database.
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import Papa from 'papaparse';
import yazl from 'yazl';
import { detectEncoding } from '../../../exports/tables/decode.js';
import { UnreadableFile } from '../../../exports/tables/problems.js';
import { cleanRows } from '../../../exports/tables/table-file.js';
import { TABLES } from '../../../exports/tables/tables.js';
import { sheetsOf } from '../../../exports/tables/workbook/workbook.js';
import { examplePath, inPieces } from '../../support/files.js';

/** A table of the example, header first. Its cells are already as PostgreSQL gets them. */
export const example = (table) =>
  Papa.parse(readFileSync(examplePath('first-load', `${table}.csv`), 'utf8').trim(), { delimiter: ',' }).data;

/** Gives `{ rows, observed }`, or `{ refusal }`. */
export async function read(tableName, written, { encoding, pieceSize = 300, ...stated } = {}) {
  const bytes = () => inPieces(Buffer.from(written), pieceSize);
  const observed = { doubtfulWords: new Map() };
  const table = TABLES.find(({ name }) => name === tableName);
  const rows = [];
  try {
    const content = written.sheet ? written : { bytes, encoding: await detectEncoding(bytes, encoding) };
    for await (const block of cleanRows({ table, name: tableName, content, stated, observed })) {
      if (block.problems.length > 0) return { refusal: block.problems[0] };
      rows.push(...block.rows);
    }
  } catch (error) {
    if (error instanceof UnreadableFile) return { refusal: `line ${error.line}: ${error.message}` };
    throw error;
  }
  return { rows, observed };
}

export const lines = (...all) => `${all.flat(3).join('\n')}\n`;
export const csv = (rows, options) => lines(Papa.unparse(rows, { newline: '\n', ...options }));
export const cleanRowsOf = async (table) => (await read(table, csv(example(table)))).rows;
export const headed = (table, ...rows) => lines(example(table)[0].join(','), rows);

const pages = (rows, size) =>
  Array.from({ length: Math.ceil(rows.length / size) }, (_, n) => rows.slice(n * size, (n + 1) * size));

/** The parts of a table in columns of equal width, with amounts on the right. */
function aligned([header, ...rows], gap, { noValue = () => '', widthOf = (cell) => cell.length } = {}) {
  const widths = header.map((name, at) => Math.max(name.length, ...rows.map((row) => widthOf(row[at]))));
  const line = (row) =>
    row
      .map((cell, at) => {
        const shown = cell || noValue(widths[at]);
        const padding = ' '.repeat(widths[at] - widthOf(shown));
        return header[at].endsWith('_amt') ? padding + shown : shown + padding;
      })
      .join(gap);
  return {
    heading: line(header).toUpperCase(),
    rule: (joint) => widths.map((width) => '-'.repeat(width)).join(joint),
    body: rows.map(line),
  };
}

/** SQL*Plus turns the blanks before a tab stop into a tab. */
const withTabs = (line) => line.replace(/.{8}/g, (stop) => stop.replace(/ {2,}$/, '\t'));
const RULER = '---------+'.repeat(8);

/** Those that end with a row count. */
export const QUERY_TOOLS = {
  psql(table) {
    const { heading, rule, body } = aligned(table, ' | ');
    return lines(
      ` ${heading}`,
      `-${rule('-+-')}-`,
      body.map((line) => ` ${line.trimEnd()}`),
      `(${body.length} rows)`,
      '',
    );
  },
  'psql, unaligned': (table) =>
    lines(
      table.map((row) => row.join('|')),
      `(${table.length - 1} rows)`,
    ),
  'DB2 command line'(table) {
    const { heading, rule, body } = aligned(table, ' ', {
      noValue: () => '-',
      widthOf: (cell) => Buffer.byteLength(cell),
    });
    return lines('', heading, rule(' '), body, '', `  ${body.length} record(s) selected.`, '');
  },
  SPUFI(table) {
    const { heading, body } = aligned(table, '  ', { noValue: (width) => '-'.repeat(width) });
    return lines(
      [RULER, 'SELECT', `  ${table[0].join(', ')}`, 'FROM PAYROLL;'],
      pages(body, 8).map((page) => [RULER, heading, RULER, page]),
      `DSNE610I NUMBER OF ROWS DISPLAYED IS ${body.length}`,
      ['DSNE616I STATEMENT EXECUTION WAS SUCCESSFUL, SQLCODE IS 100', RULER],
      [
        'DSNE617I COMMIT PERFORMED, SQLCODE IS 0',
        'DSNE616I STATEMENT EXECUTION WAS SUCCESSFUL, SQLCODE IS 0',
      ],
    );
  },
  'SQL*Plus'(table) {
    const { heading, rule, body } = aligned(table, ' ');
    return lines(
      'SQL> select * from payroll;',
      pages(body, 8).map((page) => [
        '',
        withTabs(heading),
        rule(' '),
        page.map((line) => withTabs(line.trimEnd())),
      ]),
      ['', `${body.length} rows selected.`, '', 'SQL> spool off'],
    );
  },
  'SQL*Plus, as CSV': (table) => `\n${csv(table, { quotes: true })}\n${table.length - 1} rows selected.\n`,
  sqlcmd(table) {
    const { heading, rule, body } = aligned(table, ' ', { noValue: () => 'NULL' });
    return lines(heading, rule(' '), body, '', `(${body.length} rows affected)`).replaceAll('\n', '\r\n');
  },
  MySQL(table) {
    const { heading, rule, body } = aligned(table, ' | ', { noValue: () => 'NULL' });
    const border = `+-${rule('-+-')}-+`;
    return lines(
      border,
      `| ${heading} |`,
      border,
      body.map((line) => `| ${line} |`),
      border,
      `${body.length} rows in set (0.01 sec)`,
    );
  },
};

export function zip(files) {
  const archive = new yazl.ZipFile();
  for (const [name, content] of Object.entries(files)) archive.addBuffer(Buffer.from(content), name);
  archive.end();
  return buffer(archive.outputStream);
}

/**
 * The parts of a workbook as Excel writes them. Digits become numbers and dates days; a cell may also be its own XML.
 * Style 4 has the number format `format`, and `merged` ranges are in every sheet.
 */
export function workbookParts(
  sheets,
  { from1904 = false, format = 'General', merged = [], hidden, calculation = '' } = {},
) {
  const strings = [];
  const dayZero = Date.parse(from1904 ? '1904-01-01' : '1899-12-30');
  function cell(text, reference) {
    if (text.startsWith('<c')) return text.replace('<c', `<c r="${reference}"`);
    if (/^\d{4}-\d\d-\d\d$/.test(text))
      return `<c r="${reference}" s="1"><v>${(Date.parse(text) - dayZero) / 86_400_000}</v></c>`;
    if (/^-?[\d.]+$/.test(text))
      return `<c r="${reference}" s="2"><v>${Number(text).toPrecision(17)}</v></c>`;
    return text && `<c r="${reference}" t="s"><v>${strings.push(text) - 1}</v></c>`;
  }
  const row = (cells, n) =>
    `<row r="${n + 1}">${cells.map((text, at) => cell(text, `${String.fromCharCode(65 + at)}${n + 1}`)).join('')}</row>`;
  const link = (id, kind) =>
    `<Relationship Id="${id}" Type="http://example.org/${kind}" Target="${id}.xml"/>`;
  const names = Object.keys(sheets);
  return {
    ...Object.fromEntries(
      names.map((name, n) => [
        `xl/s${n}.xml`,
        `<worksheet><sheetData>${sheets[name].map(row).join('')}</sheetData><mergeCells>${merged.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells></worksheet>`,
      ]),
    ),
    'xl/workbook.xml': `<workbook><workbookPr date1904="${from1904}"/><sheets>${names.map((name, n) => `<sheet name="${name}" state="${name === hidden ? 'hidden' : 'visible'}" r:id="s${n}"/>`).join('')}</sheets><calcPr ${calculation}/></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, n) => link(`s${n}`, 'worksheet')).join('')}${link('text', 'sharedStrings')}${link('styles', 'styles')}</Relationships>`,
    'xl/text.xml': `<sst>${strings.map((text) => `<si><t>${text.replaceAll('&', '&amp;')}</t></si>`).join('')}</sst>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.00&quot; a day&quot;;[Red]-0.00"/><numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd"/>' +
      `<numFmt numFmtId="166" formatCode="${format.replaceAll('<', '&lt;').replaceAll('"', '&quot;')}"/></numFmts>` +
      '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs></styleSheet>',
  };
}

/** Gives a sheet's clean rows, or its refusal. */
export async function readSheet(table, rows, options, stated) {
  const parts = Object.entries(workbookParts({ Sheet1: rows }, options)).map(([name, xml]) => ({
    name,
    bytes: () => inPieces(Buffer.from(xml), 97),
  }));
  const { rows: cells, refusal } = await read(table, (await sheetsOf(parts))[0], stated);
  return cells ?? refusal;
}
