// What each release stored opens, whole, in this one. test/releases/dump.record.test.ts tells the story of the dumps.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect } from 'vitest';
import { readHandOver } from '../../ledger/cycles/stored-hand-over.js';
import { listOpenItems } from '../../ledger/requests/table.js';
import { migrate } from '../../database/migrate.js';
import { packageFile } from '../../database/package-files.js';
import { atOneInstant } from '../../database/transactions.js';
import { fsa } from '../support/cli.js';
import { restoreDump } from '../support/dumps.js';
import { columns, linesOf } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { cycle, idOf, ssnOf } from '../support/payroll.js';

/** Text for people may be reworded. A stored message keeps its old words. */
const inTodaysWords = (said) =>
  said
    .replaceAll('what stopped', 'what held')
    .replaceAll('Stopped,', 'Held,')
    .replaceAll('open item', 'item');

describe.concurrent.for(readdirSync(packageFile('test/dumps')))('a database of %s', (version) => {
  const kept = (...parts) => packageFile('test/dumps', version, ...parts);

  test('says all that it said, and exports the same bytes', async ({ defer, folder }) => {
    const store = await restoreDump(defer, version);
    const env = { DATABASE_URL: store.url };
    expect((await fsa(['migrate'], env)).code).toBe(0);

    for (const [command, said] of Object.entries(
      JSON.parse(inTodaysWords(readFileSync(kept('said.json'), 'utf8'))),
    )) {
      const { code, stdout, stderr } = await fsa([...command.split(' '), '--json'], env);
      // A slow reconcile shows its progress.
      expect([code, stderr.replace(/^Checking .*\n/gm, '')], command).toEqual([0, '']);
      // Before 1.3.0, an offered command had no ticket.
      const says = JSON.parse(inTodaysWords(version < '1.3' ? stdout.replace(/ --ticket \w+/g, '') : stdout));
      // More periods fall due as time passes.
      says.periods &&= says.periods.filter(({ period }) => period < '2010');
      expect(says, command).toMatchObject(said);
    }

    const names = readdirSync(kept('files'));
    expect(names).toHaveLength(8);
    for (const name of names) {
      expect((await fsa(['export', name, '--out', folder], env)).code).toBe(0);
      expect(readFileSync(path.join(folder, name)).equals(readFileSync(kept('files', name))), name).toBe(
        true,
      );
    }
  });

  test('has its open items found, from the SSNs in its files', async ({ defer }) => {
    const store = await restoreDump(defer, version);
    await migrate(store.db);
    const items = await atOneInstant(store.db, 'read', (tx) => listOpenItems(tx, 'except-65'));
    expect(items.map(({ kind, subject, cents }) => [kind, subject, cents])).toEqual([
      ['former-ssn', idOf(5), 15_500],
      ['held-back', 'MO 2009-02-28', 4000],
      ['undelivered', 'FSA467.S1MAR09', 8000],
    ]);
    expect((await readHandOver(store.db)).paidBefore).toBe('2009-01-16');
  });

  test('reports in December the elections that its files carried', async ({ defer }) => {
    const store = await restoreDump(defer, version);
    await migrate(store.db);
    await store.db.query(
      `update pps.pppdbl set gtn_amt = 99; update pps.pppbrs set ded_eff_date = '2009-12-31'`,
    );
    await store.load(cycle('XX', '2009-12-20', '2009-12-24', [[4, '226', '7.00']]));
    const { files } = await store.seal('2009-12-S2', { holdBack: [idOf(2)], runDate: '2010-01-01' });
    expect(files.map(({ employees, totals }) => totals.health.annualCents / employees)).toEqual([
      120_000, 120_000,
    ]);
  });

  test('sends next what was held back, a correction and a new cycle, and nothing else', async ({ defer }) => {
    const store = await restoreDump(defer, version);
    await migrate(store.db);
    await store.db.query(`update pps.ppppay set ssn = '${ssnOf(2)}' where employee_id = '${idOf(2)}';
      update pps.pppdrc set gtn_amt = 33 where (pay_cycle_end_date, employee_id, gtn_number) = ('2009-01-31', '${idOf(3)}', '226');
      update pps.pppshp set shp_file_indicator = 'N' where shp_cycle_end_date = '2009-01-31'`);
    await store.load(cycle('XX', '2009-03-20', '2009-03-24', [[4, '226', '7.00']]));

    const deductions = linesOf((await store.seal('2009-03-S2')).files[1].content)
      .filter((record) => columns(record, 21, 22) === '61')
      .map((record) => [columns(record, 64, 72), columns(record, 760, 769).trim()]);
    expect(deductions).toEqual([
      [ssnOf(2), '20.00'],
      [ssnOf(3), '3.00'],
      [ssnOf(4), '7.00'],
    ]);
  });
});
