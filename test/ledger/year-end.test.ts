import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { enrollment } from '../../client/commands/enrollment.js';
import { preview } from '../../client/commands/preview.js';
import { liveFileNamed } from '../../ledger/sealing/vendor-files.js';
import { PROGRAMS } from '../../payroll/plans.js';
import { smallCampus } from '../support/books.js';
import { fsa } from '../support/cli.js';
import { columns, linesOf } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { cycle, ELECTED, idOf, NO_ACCOUNT, participant, people, ssnOf, write } from '../support/payroll.js';
import { accountKey } from '../support/simulation/vendors.js';

const elections = (byEmployee, effective) => ({
  pppdbl: Object.entries(byEmployee).flatMap(([n, annual]) =>
    ['226', '338'].map((gtn) => `${idOf(n)},${gtn},U,${annual}`),
  ),
  pppbrs: Object.keys(byEmployee).flatMap((n) =>
    ['226', '338'].map((gtn) => `${idOf(n)},${gtn},${effective}`),
  ),
});
const paid = (code, day, numbers) =>
  cycle(
    code,
    day,
    day,
    numbers.flatMap((n) => ['226', '338'].map((gtn) => [n, gtn, '10.00'])),
  );
const codes = (messages) => messages.map(({ code, severity }) => `${code} ${severity}`);

test.concurrent(
  "December's files report the old year's elections after open enrollment has replaced or cleared them",
  async ({ store, folder }) => {
    const campus = smallCampus(store);
    await store.load({
      ...people([1, 2, 3]),
      ...elections({ 1: '1200.00', 2: '600.00' }, '2008-12-31'),
      ...paid('MO', '2009-11-02', [1, 2]),
    });
    await campus.run('2009-11-S1');

    // 1 enrolls again, 2 does not, and 3 is new.
    await store.load({
      ...elections({ 1: '2400.00', 3: '900.00' }, '2009-12-31'),
      ...paid('B1', '2009-12-23', [1, 2]),
    });
    expect(codes((await campus.run('2009-12-S3')).messages)).toEqual(['FSA-304 notice', 'FSA-207 warning']);
    await preview(campus.env, '2009-12-S2', { out: folder, runDate: '2010-01-01' });
    const { files } = await campus.run('2009-12-S2');
    expect(files.map(({ messages }) => codes(messages))).toEqual([['FSA-305 notice'], ['FSA-305 notice']]);

    for (const [prefix, gtn] of [
      ['SHPS466', '338'],
      ['FSA467', '226'],
    ]) {
      const carried = (suffix) => campus.vendors.contentOf(`${prefix}.${suffix}`).elections;
      const key = (n, year) => accountKey(ssnOf(n), year, gtn);
      expect(carried('S2DEC09')).toEqual({ [key(1, 2009)]: 120_000, [key(2, 2009)]: 60_000 });
      expect(carried('S3DEC09')).toEqual({ [key(1, 2010)]: 240_000, [key(3, 2010)]: 90_000 });
    }
    const sealed = await store.contentOf(await liveFileNamed(store.db, 'FSA467.S2DEC09'));
    expect(readFileSync(path.join(folder, 'FSA467.S2DEC09')).equals(sealed)).toBe(true);
    const [record] = linesOf(sealed);
    expect([columns(record, 346), columns(record, 740, 759)]).toEqual(['Y', '01/01/200912/31/2009']);
  },
);

test.concurrent('before December, an election that is gone stays gone', async ({ store }) => {
  const campus = smallCampus(store);
  await store.load({ ...people([1, 2]), ...paid('MO', '2009-03-02', [1, 2]) });
  await campus.run('2009-03-S1');
  await store.load({ ...elections({ 2: '1200.00' }, '2008-12-01'), ...paid('MO', '2009-04-01', [1]) });
  expect(codes((await campus.run('2009-04-S1')).files[1].messages)).toEqual(['FSA-203 warning']);
});

test.concurrent(
  'coverage that starts after it ends, and a 60 record with no plan, are warnings',
  async () => {
    const late = participant({ health: { ...ELECTED, effectiveDate: '2009-12-15' } });
    for (const program of PROGRAMS) expect((await write(program, [late])).codes).toEqual(['FSA-213']);
    expect((await write('ppp467', [participant({ health: { ...NO_ACCOUNT, active: true } })])).codes).toEqual(
      ['FSA-214'],
    );
  },
);

test.concurrent(
  'with all the money at CONEXIS, the SHPS-only files say so, and Benefits Accounting can report it',
  async ({ store, folder }) => {
    const campus = smallCampus(store);
    await store.load({
      ...people([1]),
      pppdbl: [`${idOf(1)},226,U,1200.00`],
      ...cycle('MO', '2009-01-10', '2009-01-10', [[1, '226', '100.00']]),
    });
    await campus.run('2009-01-S1');
    expect((await enrollment(campus.env, { weekly: true, out: folder })).text).toContain('FSA-215');
    const accounting = (...flags) =>
      fsa(['report', '2009-01-S1', '--accounting', 'csv', ...flags], campus.env);
    expect((await accounting()).stderr).toContain('--vendor conexis');
    expect(await accounting('--vendor', 'conexis')).toMatchObject({
      stderr: '',
      stdout: expect.stringContaining('FSA,2009-01-01,2009-01-15,100.00,0.00,1200.00,01'),
    });
  },
);
