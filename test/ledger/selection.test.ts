// Which cycles, rows and employees a run takes, and what the seal does with them.
import { expect } from 'vitest';
import { seal } from '../../ledger/sealing/seal.js';
import { columns, linesOf } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { cycle, idOf, people } from '../support/payroll.js';
import { requestReplacement } from '../support/requests.js';

const paid = (checkDate, deductions, code = 'MO') => cycle(code, '2008-12-31', checkDate, deductions);
const health = ({ files }) => files.map(({ totals }) => totals.health.activityCents);
const codes = ({ messages }) => messages.map(({ code, severity }) => `${code} ${severity}`);
const conexisIds = ({ files }) =>
  linesOf(files[1].content)
    .map((record) => columns(record, 86, 105).trim())
    .filter(Boolean);
const reopen = ({ db }) => db.query(`update pps.pppshp set shp_file_indicator = 'N'`);

test("the check date decides the year: a later year's cycle waits with a notice, an earlier year's with a warning", async ({
  store,
}) => {
  await store.load(people([1]));
  for (const [code, checkDate, amount] of [
    ['B1', '2008-12-31', '1.00'],
    ['MO', '2009-01-02', '2.00'],
    ['B2', '2010-01-01', '4.00'],
  ]) {
    await store.load(paid(checkDate, [[1, '226', amount]], code));
  }
  const december = await store.seal('2009-12-S1');
  expect([health(december)[1], codes(december)]).toEqual([200, ['FSA-208 warning', 'FSA-301 notice']]);
  expect(health(await store.seal('2009-12-S3'))[1]).toBe(400);
  expect(health(await store.seal('2009-12-S2', { includePriorYear: true }))[1]).toBe(100);
  expect(codes(await store.seal('2010-01-S1'))).toEqual(['FSA-207 warning']);
});

test('each vendor has its own two GTNs, and equal rows are separate deductions', async ({ store }) => {
  await store.load({
    ...people([1]),
    ...paid('2009-01-02', [
      [1, '338', '0.01'],
      [1, '338', '0.01'],
      [1, '335', '0.04'],
      [1, '226', '0.08'],
      [1, '227', '0.16'],
      [1, '228', '9.00'],
    ]),
  });
  const { files } = await store.seal('2009-01-S1');
  expect(
    files.map(({ totals }) => [totals.health.activityCents, totals.dependentCare.activityCents]),
  ).toEqual([
    [2, 4],
    [8, 16],
  ]);
});

test.for([
  ['except-65', [101, 101]],
  ['up-to-65', [101, 11]],
])('record types under %s', async ([recordTypes, expected], { store }) => {
  const rows = ['338', '226'].flatMap((gtn) => [
    [1, gtn, '0.01', '60'],
    [1, gtn, '0.10', '65'],
    [1, gtn, '1.00', '70'],
  ]);
  await store.load({ ...people([1]), ...paid('2009-01-02', rows) });
  expect(health(await store.seal('2009-01-S1', { recordTypes }))).toEqual(expected);
});

test('a row counts with source blank, D or R, or P unless its transaction type is R', async ({ store }) => {
  const sources = [
    ['', 'R'],
    ['D', ''],
    ['R', 'R'],
    ['P', ''],
    ['P', 'A'],
    ['P', 'R'],
    ['S', ''],
  ];
  await store.load({
    ...people([1]),
    ...paid(
      '2009-01-02',
      sources.map((source, at) => [1, '226', `${10 ** at / 100}`, '70', ...source]),
    ),
  });
  expect(health(await store.seal('2009-01-S1'))[1]).toBe(11_111);
});

test('an uncounted row makes an employee active, as does a difference; a row of type 65 does not', async ({
  store,
}) => {
  const noElections = { ...people([1, 2, 3]), pppdbl: [] };
  await store.load({
    ...noElections,
    ...paid('2009-01-02', [
      [1, '226', '1.00', '70', 'S'],
      [2, '226', '1.00', '65'],
      [3, '226', '1.00'],
    ]),
  });
  expect(conexisIds(await store.seal('2009-01-S1'))).toEqual([idOf(1), idOf(3)]);

  await store.load(paid('2009-01-02', [[2, '001', '1.00']]));
  await reopen(store);
  const corrected = await store.seal('2009-01-S2');
  expect([conexisIds(corrected), health(corrected)[1]]).toEqual([[idOf(3)], -100]);
  expect(await store.db.query('select action, subject from fsa.audit')).toEqual([
    { action: 'sql', subject: 'MO 2008-12-31' },
  ]);
});

test('any balance row is an election, and only U is its amount; 0001-01-01 is no date', async ({ store }) => {
  await store.load({ ...people([1]), pppdbl: [`${idOf(1)},338,Y,55.00`] });
  await store.db.query(`update pps.pppben set health_fsa_term_date = '0001-01-01'`);
  const [shps] = (await store.seal('2009-01-S1')).files;
  expect([
    shps.employees,
    shps.totals.health.annualCents,
    columns(linesOf(shps.content)[1], 236, 243),
  ]).toEqual([1, 0, '00000000']);
});

test('employees are in byte order, stored text is only text, and a shared SSN is noticed', async ({
  store,
}) => {
  await store.load(people([1, 2, 3]));
  for (const table of ['pppper', 'ppppay', 'pppdbl'])
    await store.db.query(
      `update pps.${table} set employee_id = translate(right(employee_id, 1), '123', 'a_B')`,
    );
  await store.db.query(
    `update pps.pppper set last_name = E'a\\tb\\nc\\\\N'; update pps.ppppay set ssn = '900000001' where employee_id = 'B'`,
  );
  const report = await store.seal('2009-01-S1', { holdBack: ["'); drop table fsa.entry; --"] });
  expect(conexisIds(report)).toEqual(['B', '_', 'a']);
  expect(columns(linesOf(report.files[1].content)[0], 23, 42).trimEnd()).toBe('a b c\\N');
  expect(report.files[1].messages).toContainEqual(
    expect.objectContaining({ code: 'FSA-205', employeeIds: ['B', 'a'] }),
  );
});

test('a purged cycle is absent, never zero: nothing is reversed or marked, and a replacement carries it as before', async ({
  store,
}) => {
  await store.load({ ...people([1]), ...paid('2009-01-02', [[1, '226', '5.00']]) });
  await store.seal('2009-01-S1');
  await reopen(store);
  await store.db.query('delete from pps.ppppir; delete from pps.pppdrc');
  const next = await store.seal('2009-01-S2');
  expect([health(next), codes(next)]).toEqual([
    [0, 0],
    ['FSA-302 notice', 'FSA-207 warning'],
  ]);

  await requestReplacement(store.db, { period: '2009-01-S1', revision: 1, reason: 'x', requestedBy: 'test' });
  await expect(store.seal('2009-01-S1', { holdBack: [idOf(1)] })).rejects.toThrow('cannot be sealed');
  expect(health(await store.seal('2009-01-S1'))).toEqual([0, 500]);
  expect(await store.indicators()).toEqual({ 'MO 2008-12-31': 'N' });
});

test('a processed cycle that has changed is 46-506 at the load and in the run; an unchanged reload is not', async ({
  store,
}) => {
  await store.load({ ...people([1]), ...paid('2009-01-02', [[1, '226', '5.00']]) });
  await store.seal('2009-01-S1');
  expect(
    codes(
      await store.load(
        paid('2009-01-02', [
          [1, '226', '2.00'],
          [1, '226', '3.00'],
        ]),
      ),
    ),
  ).toEqual([]);
  expect(codes(await store.load(paid('2009-01-02', [[1, '226', '6.00']])))).toEqual(['46-506 warning']);
  const next = await store.seal('2009-01-S2');
  expect([health(next)[1], codes(next)]).toEqual([0, ['FSA-207 warning', '46-506 warning']]);
});

test('a cycle marked Y by hand and set back to N is not sent in full', async ({ store }) => {
  await store.load({ ...people([1]), ...paid('2009-01-02', [[1, '226', '5.00']]) });
  await store.db.query(`update pps.pppshp set shp_file_indicator = 'Y'`);
  await reopen(store);
  const report = await store.seal('2009-01-S1');
  expect([health(report)[1], codes(report)[0]]).toEqual([0, 'FSA-210 warning']);
});

test.for([
  ['another period took its cycle', (store) => store.seal('2009-01-S2')],
  ['another run sealed the period', (store) => store.seal('2009-01-S1', { workflowId: 'other' })],
  ['its cycle was loaded again', (store) => store.load(paid('2009-01-02', [[1, '226', '6.00']]))],
  ['a deduction was changed by SQL', ({ db }) => db.query('update pps.pppdrc set gtn_amt = 6')],
  ['its cycle was marked by SQL', ({ db }) => db.query(`update pps.pppshp set shp_file_indicator = 'Y'`)],
])('the seal is refused if, since the snapshot, %s', async ([, race], { store }) => {
  await store.load({ ...people([1]), ...paid('2009-01-02', [[1, '226', '5.00']]) });
  const draft = await store.build('2009-01-S1');
  await race(store);
  const ledger = await store.db.query('select * from fsa.ledger');
  expect(await seal(store.db, draft)).toBe(false);
  expect(await store.db.query('select * from fsa.ledger')).toEqual(ledger);
});

test('of two periods that seal one cycle at the same moment, one wins', async ({ store }) => {
  await store.load({ ...people([1]), ...paid('2009-01-02', [[1, '226', '5.00']]) });
  const drafts = [await store.build('2009-12-S1'), await store.build('2009-12-S2')];
  const sealed = await Promise.all(drafts.map((draft) => seal(store.db, draft)));
  expect(sealed.filter(Boolean)).toHaveLength(1);
  expect(await store.db.query('select cents from fsa.ledger')).toEqual([{ cents: 500 }]);
});

test('the programs read only through the views, which may point at a replica with padded columns', async ({
  store,
}) => {
  await store.load({ ...people([1]), ...paid('2009-01-02', [[1, '226', '5.00']]) });
  await store.db.query(`
    create table replica as select pay_cycle_end_date, pay_cycle_code::char(2), employee_id::char(9), record_type::char(2), gtn_number::char(3),
      gtn_amt * 2 as gtn_amt, ' '::char(1) as ded_source_code, ' '::char(1) as trans_type from pps.pppdrc;
    drop view pps.pppvzdrc_drc; create view pps.pppvzdrc_drc as select * from replica`);
  expect(health(await store.seal('2009-01-S1'))[1]).toBe(1000);
});
