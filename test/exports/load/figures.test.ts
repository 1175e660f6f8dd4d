// What a load shows, guards and records.
import { createHash } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { loadFolder } from '../../../exports/load/load.js';
import { withLedgerLock } from '../../../database/transactions.js';
import { fsa } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { csvFiles, cycle, RULES } from '../../support/payroll.js';

const monthly = (deductions) => cycle('MO', '2008-12-31', '2009-01-02', deductions);
const audit = (store) => store.db.query('select requested_by, action, subject, outcome from fsa.audit');
const total = async (store, table) => (await store.db.query(`select sum(gtn_amt) from pps.${table}`))[0].sum;

test('the command shows figures beside the old ones and what does not count, and is audited', async ({
  store,
  folder,
}) => {
  await store.load(
    monthly([
      [1, '226', '10.00'],
      [1, '338', '1.00'],
    ]),
  );
  const files = csvFiles({
    pppdbl: ['1,226,U,', '1,226,G,', '2,226,U,NaN', '2,001,U,'],
    ...monthly([
      [1, '226', '0001000'],
      [2, '227', '0002000'],
      [2, '335', '0000300'],
      [3, '001', '0099900'],
      [3, '226', '0000400', '70', 'Z'],
      [4, '226', '0000500', '70', 'Z'],
      [3, '338', '0000600', '65'],
      [3, '226', '0000700', '70', 'P', 'R'],
    ]),
  });
  files['pppdbl.csv'] = files['pppdbl.csv'].replace(/.*\n/, '');
  const { code, stdout } = await fsa(
    ['load', folderWith(folder, files), '--implied-decimals', '--no-header'],
    {
      DATABASE_URL: store.url,
      FSA_OPERATOR: 'pat',
    },
  );
  expect(code).toBe(0);
  expect(stdout.split('\n').map((line) => line.trim().replace(/ {2,}/g, '|'))).toEqual(
    expect.arrayContaining([
      'pppdrc.csv|8|2',
      'MO 2008-12-31|2009-01-02|unprocessed|2|1|3.00|1.00|30.00|10.00',
      'MO 2008-12-31|record type 65|1|6.00|0.00',
      'MO 2008-12-31|source P, refunded|1|0.00|7.00',
      'MO 2008-12-31|source Z, which is not blank, D, R or P|2|0.00|9.00',
      expect.stringContaining('Warning: pppdbl.csv has 2 annual elections with a blank gtn_amt'),
      expect.stringContaining('pppdrc.csv has no decimal points'),
    ]),
  );
  const hash = createHash('sha256').update(files['pppdrc.csv']).digest('hex');
  expect(await audit(store)).toEqual([
    {
      requested_by: 'pat',
      action: 'load',
      subject: 'payroll for MO 2008-12-31',
      outcome: expect.stringContaining(`pppdrc.csv: 8 rows, was 2, SHA-256 ${hash}`),
    },
  ]);
});

test('a cycle that had rows is emptied only with --allow-empty, and a refused load is not audited', async ({
  store,
}) => {
  const biweekly = cycle('B1', '2009-01-03', '2009-01-14', [[1, '226', '2.00']]);
  const both = { ppppir: [...monthly([]).ppppir, ...biweekly.ppppir], pppdrc: biweekly.pppdrc };
  await store.load(both); // a new cycle may have no rows
  await store.load(monthly([[1, '226', '10.00']]));
  await expect(store.load(both, { requestedBy: 'pat' })).rejects.toThrow('it has no rows for MO 2008-12-31');
  expect(await audit(store)).toEqual([]);
  await store.load(biweekly);
  expect(await total(store, 'pppdrc')).toBe('12.00');
  await store.load(both, { allowEmpty: true });
  expect(await total(store, 'pppdrc')).toBe('2.00');
});

test("--implied-decimals for one file never shrinks another's whole dollars", async ({ store }) => {
  const [elections, deductions] = [{ pppdbl: ['1,226,U,1200'] }, monthly([[1, '226', '+0010000']])];
  await expect(store.load({ ...elections, ...deductions }, { impliedDecimals: true })).rejects.toThrow(
    'load it from a folder of its own',
  );
  await store.load(elections);
  await store.load(deductions, { impliedDecimals: true });
  expect([await total(store, 'pppdbl'), await total(store, 'pppdrc')]).toEqual(['1200.00', '100.00']);
});

test('a load waits for the ledger lock before it looks at a file, and refuses one that then changes', async ({
  store,
  folder,
}) => {
  const exports = folderWith(folder, {});
  const file = path.join(exports, 'ppppcm.csv');
  let loading;
  await withLedgerLock(store.db, async (tx) => {
    const onProgress = (_name, read, all) => read === all && appendFileSync(file, '2,MO\n');
    loading = loadFolder(store.db, exports, { ...RULES, onProgress }).catch((error) => error);
    const waiting = `select from pg_locks l join pg_database d on d.oid = l.database where not granted and datname = current_database()`;
    await expect.poll(() => tx.query(waiting), { timeout: 10_000 }).toHaveLength(1);
    appendFileSync(file, csvFiles({ ppppcm: ['1,MO'] })['ppppcm.csv']);
  });
  expect((await loading).message).toContain('ppppcm.csv: it changed while it was read');
});

test('a changed location code earns a warning, and a first or equal one does not', async ({ store }) => {
  const notesOf = async (code) => (await store.load({ pppccr: [code] })).notes;
  expect([await notesOf('01'), await notesOf('01')]).toEqual([[], []]);
  expect(await notesOf('03')).toEqual([expect.stringContaining('location code from 01 to 03')]);
});
