// Each of these left money in the wrong place while reconcile said "Balanced."
import { expect } from 'vitest';
import { explain } from '../../client/commands/explain.js';
import { exportFile } from '../../client/commands/export.js';
import { initCycles } from '../../client/commands/init-cycles.js';
import { purgeCommand } from '../../client/commands/purge.js';
import { report } from '../../client/commands/report.js';
import { status } from '../../client/commands/status.js';
import { dryRun } from '../../ledger/requests/carry-out.js';
import { alertsAt } from '../support/alerts.js';
import { healthAccount, smallCampus } from '../support/books.js';
import { fsa } from '../support/cli.js';
import { CONEXIS, SHPS } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { cycle, idOf, people, RULES, ssnOf } from '../support/payroll.js';
import { requestReplacement, settleItem } from '../support/requests.js';
import { openItemsOf } from '../support/simulation/audit.js';
import { WHO } from '../support/simulation/living-campus.js';

const january = (deductions, checkDate = '2009-01-10') =>
  cycle(
    'MO',
    '2009-01-10',
    checkDate,
    deductions.map(([n, amount]) => [n, '226', amount]),
  );
const lastLine = ({ text }) => text.split('\n').at(-1);
const purgeBySql = ({ db }) => db.query('delete from pps.pppdrc; delete from pps.ppppir');

async function afterJanuary(store, deductions = [[1, '100.00']]) {
  const campus = smallCampus(store);
  await store.load({ ...people([1, 2]), ...january(deductions) });
  await campus.run('2009-01-S1');
  expect(lastLine(await campus.reconcile({ strict: true }))).toBe('Balanced.');
  return campus;
}

test.concurrent(
  'money under a corrected SSN is listed everywhere by employee ID, never reversed, and settled',
  async ({ store }) => {
    const campus = await afterJanuary(store);
    await campus.setSsn(1, ssnOf(7));
    await store.load(cycle('XX', '2009-01-20', '2009-01-20', [[1, '226', '-100.00']]));
    await campus.run('2009-01-S2');
    expect(campus.vendors.accounts()).toEqual({ [healthAccount(1)]: 10_000, [healthAccount(7)]: -10_000 });

    const [item, other] = await campus.items();
    expect([item, other]).toMatchObject([
      { kind: 'former-ssn', cents: 10_000, employeeIds: [idOf(1)], since: '2009-01-10' },
      undefined,
    ]);
    const [plain, strict] = [await campus.reconcile(), await campus.reconcile({ strict: true })];
    expect([plain.exitCode, strict.exitCode, lastLine(plain)]).toEqual([
      0,
      1,
      "The vendors' accounts do not equal payroll yet: 1 item, 100.00 in all.",
    ]);
    expect((await campus.reconcile({ strict: true, year: '2010' })).exitCode).toBe(0);
    for (const shown of [
      plain,
      await status(campus.env, {}),
      await explain(campus.env, '1'),
      await alertsAt(store.db, new Date(), ['open-item']),
    ]) {
      expect(JSON.stringify(shown)).toContain(item.id);
      expect(JSON.stringify(shown)).not.toMatch(/90000000\d/);
    }

    await campus.settle(item);
    expect(lastLine(await campus.reconcile())).toBe('Balanced.');
    await expect(campus.settle(item)).rejects.toThrow('No item has that ID');
  },
);

test.concurrent('an ID that changes under one SSN moves no money', async ({ store }) => {
  const campus = await afterJanuary(store);
  await store.load({ ...people([2, 3]), ...january([[3, '105.00']]) });
  await campus.setSsn(3, ssnOf(1));
  await campus.reprocess('MO', '2009-01-10');
  await campus.run('2009-01-S2');
  expect([campus.vendors.accounts(), await campus.items()]).toEqual([{ [healthAccount(1)]: 10_500 }, []]);
  expect((await explain(campus.env, '3')).json.amounts).toMatchObject([{ owedCents: 0 }]);
});

test.concurrent(
  'while payroll has both IDs, holding back one holds back the other, and they are one item',
  async ({ store }) => {
    const campus = await afterJanuary(store);
    await store.load({ ...people([1, 2, 3]), pppper: people([2, 3]).pppper, ...january([[3, '100.00']]) });
    await campus.setSsn(3, ssnOf(1));
    await campus.reprocess('MO', '2009-01-10');
    expect((await campus.run('2009-01-S2', { holdBack: [idOf(1)] })).heldBack).toEqual([idOf(1), idOf(3)]);
    expect(campus.vendors.accounts()).toEqual({ [healthAccount(1)]: 10_000 });
    expect(await campus.items()).toMatchObject([
      { kind: 'held-back', cents: 0, employeeIds: [idOf(1), idOf(3)] },
    ]);
  },
);

test.concurrent.for(['a load', 'SQL and a reconcile'])(
  'a difference made by %s outlives a purge by SQL, and once settled is never sent',
  async (way, { store }) => {
    const campus = await afterJanuary(store);
    if (way === 'a load') await store.load(january([[1, '90.00']]));
    else await store.db.query('update pps.pppdrc set gtn_amt = 90').then(() => campus.reconcile());
    await expect(
      purgeCommand(campus.env, { before: '2010-01-01', reason: 'old', yes: true }),
    ).rejects.toThrow('payroll differs from what was sent');
    await purgeBySql(store);
    const items = await campus.items();
    expect(items).toMatchObject([{ kind: 'difference', cents: -1000 }]);

    await campus.settle(items[0]);
    await store.load(january([[1, '90.00']]));
    await campus.reprocess('MO', '2009-01-10');
    await campus.run('2009-01-S2');
    expect([campus.vendors.accounts(), await campus.items()]).toEqual([{ [healthAccount(1)]: 10_000 }, []]);
  },
);

test.concurrent(
  "someone held back in December's S2 is listed, and the advice sends it to the old year",
  async ({ store }) => {
    const campus = smallCampus(store);
    await store.load({
      ...people([1, 2]),
      ...cycle('B1', '2009-12-19', '2009-12-30', [
        [1, '226', '5.00'],
        [2, '226', '7.00'],
      ]),
    });
    await campus.run('2009-12-S2', { holdBack: [idOf(1)] });
    await campus.run('2010-01-S1');
    const [item] = await campus.items();
    expect(item).toMatchObject({
      kind: 'held-back',
      cents: 500,
      endWith: [{}, { command: 'fsa run 2010-01-S2 --year 2009' }, {}],
    });
    await campus.run('2010-01-S2', { year: 2009 });
    expect([campus.vendors.accounts(), await campus.items()]).toEqual([
      { [healthAccount(1)]: 500, [healthAccount(2)]: 700 },
      [],
    ]);
  },
);

test.concurrent(
  'a ledger above payroll is a difference until it is reprocessed, and then a correction still to send',
  async ({ store }) => {
    const campus = smallCampus(store);
    await store.load({
      ...people([1, 2]),
      ...january([
        [1, '100.00'],
        [2, '50.00'],
      ]),
    });
    await campus.run('2009-01-S1', { holdBack: [idOf(2)] });
    await store.load(
      january([
        [1, '60.00'],
        [2, '50.00'],
      ]),
    );
    expect(await campus.items()).toMatchObject([
      { kind: 'held-back', cents: 5000 },
      { kind: 'difference', cents: -4000 },
    ]);
    await campus.reprocess('MO', '2009-01-10');
    expect(lastLine(await campus.reconcile())).toMatch(
      /1 item, 50.00 in all; 1 correction still to send \(-40.00\)/,
    );
    await campus.settle((await campus.items())[0]);
    await campus.run('2009-01-S2');
    expect([campus.vendors.accounts(), await campus.items()]).toEqual([{ [healthAccount(1)]: 6000 }, []]);
  },
);

test.concurrent(
  'a file past its due date is listed, cannot be settled, and keeps its cycle from a purge',
  async ({ store }) => {
    const campus = smallCampus(store);
    await store.load({ ...people([1]), ...january([[1, '100.00']]) });
    await store.seal('2009-01-S1');
    const items = await campus.items();
    expect(items).toMatchObject([
      { subject: SHPS, cents: 0 },
      { kind: 'undelivered', subject: CONEXIS, cents: 10_000, since: '2009-01-17' },
    ]);
    await expect(campus.settle(items[1])).rejects.toThrow('fsa confirm');
    await expect(
      purgeCommand(campus.env, { before: '2009-01-11', reason: 'old', yes: true }),
    ).rejects.toThrow('is not delivered');
  },
);

test.concurrent(
  'a check date that leaves the plan year is listed, through a replacement too, until it is settled',
  async ({ store }) => {
    const campus = await afterJanuary(store);
    await store.load(january([[1, '100.00']], '2008-12-31'));
    await requestReplacement(store.db, { ...WHO, period: '2009-01-S1', revision: 1 });
    await campus.run('2009-01-S1');
    const items = await campus.items();
    expect(items).toMatchObject([{ kind: 'other-year', cents: 10_000 }]);
    await campus.settle(items[0]);
    expect([await campus.items(), (await explain(campus.env, '1')).json.totals]).toMatchObject([
      [],
      [
        { year: 2008, withVendorCents: 10_000 },
        { year: 2009, withVendorCents: 0 },
      ],
    ]);
  },
);

test.concurrent(
  'a cycle of a closed year, one unknown to the ledger and one purged unsent are each listed',
  async ({ store }) => {
    const campus = await afterJanuary(store);
    for (const [code, paid] of [
      ['B1', '2008-12-17'],
      ['B2', '2009-01-03'],
      ['XX', '2009-01-20'],
    ])
      await store.load(cycle(code, paid, paid, [[2, '226', '3.00']]));
    await store.db.query(
      `update pps.pppshp set shp_file_indicator = 'Y' where shp_cycle_code = 'B2'; delete from pps.ppppir where pay_cycle_code = 'XX'`,
    );
    const items = await campus.items();
    expect(items.map(({ kind, cents }) => [kind, cents])).toEqual([
      ['earlier-year', 300],
      ['unknown-to-ledger', 300],
      ['purged-unsent', 300],
    ]);
    for (const item of items) await campus.settle(item);
    await campus.run('2009-01-S2', { includePriorYear: true });
    expect([campus.vendors.accounts(), lastLine(await campus.reconcile())]).toEqual([
      { [healthAccount(1)]: 10_000 },
      'Balanced.',
    ]);
  },
);

test.concurrent(
  'a purge deletes old payroll, bytes and the SSNs of those who have left, and keeps the rest',
  async ({ store, folder }) => {
    const campus = await afterJanuary(store, [
      [1, '100.00'],
      [2, '1.00'],
    ]);
    await expect(
      purgeCommand(campus.env, { cycle: ['MO', '2009-01-10'], reason: 'x', yes: true }),
    ).rejects.toThrow('has been sent');
    await store.load(people([1]));
    const before = await report(campus.env, '2009-01-S1', {});
    expect(await fsa(['purge', '--before', '2009-02-01', '--reason', 'old'], campus.env)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(CONEXIS),
    });
    expect(
      (await fsa(['purge', '--before', '2009-02-01', '--reason', 'old'], campus.env, 'yes\n')).code,
    ).toBe(0);

    expect(await store.db.query('select distinct ssn from fsa.entry where ssn is not null')).toEqual([
      { ssn: ssnOf(1) },
    ]);
    expect(
      await store.db.query(
        'select from pps.pppdrc union all select from fsa.chunk c join fsa.file f using (blob_id)',
      ),
    ).toEqual([]);
    expect((await report(campus.env, '2009-01-S1', {})).json.files).toEqual(before.json.files);
    expect(lastLine(await campus.reconcile({ strict: true }))).toBe('Balanced.');
    await expect(exportFile(campus.env, CONEXIS, { out: folder })).rejects.toThrow('purged');
    await campus.setSsn(1, ssnOf(7));
    expect(await campus.items()).toMatchObject([{ kind: 'former-ssn', cents: 10_000 }]);
  },
);

test.concurrent('an earlier cut-over date gives back what was booked by mistake', async ({ store }) => {
  const campus = smallCampus(store);
  await store.load({ ...people([1]), ...january([[1, '100.00']]) });
  await initCycles(campus.env, { before: '2009-02-01', update: true });
  expect((await initCycles(campus.env, { before: '2009-01-01' })).text).toMatch(
    /Given back[^]*MO 2009-01-10[^]*Nothing was changed/,
  );
  await initCycles(campus.env, { before: '2009-01-01', update: true });
  await campus.run('2009-01-S1');
  expect(campus.vendors.accounts()).toEqual({ [healthAccount(1)]: 10_000 });
});

test.concurrent.for([
  [
    'an entry',
    'alter table fsa.entry disable trigger user; update fsa.entry set cents_226 = 1',
    /FSA467.S1JAN09.*DIFFERS/,
  ],
  ['a chunk', `update fsa.chunk set brotli = overlay(brotli placing '\\xffff' from 30)`, /DAMAGED/],
  ['a table emptied by TRUNCATE', 'truncate pps.pppdrc', /DIFFERS for 1 employee/],
  [
    'a deduction, with the triggers off',
    'alter table pps.pppdrc disable trigger user; update pps.pppdrc set gtn_amt = 1',
    /DIFFERS for 1 employee/,
  ],
])('a repeated reconcile still finds a change to %s', async ([, damage, finding], { store }) => {
  const campus = await afterJanuary(store);
  expect(await store.db.query('select from fsa.checked')).toHaveLength(3);
  await store.db.query(damage);
  expect(await campus.reconcile()).toMatchObject({ exitCode: 1, text: expect.stringMatching(finding) });
});

test.concurrent.for(['leaves payroll', 'loses the SSN'])(
  'a corrected SSN stays listed when the employee then %s',
  async (what, { store }) => {
    const campus = await afterJanuary(store);
    await store.load({ ppppay: [`${idOf(1)},${ssnOf(7)},,,,,,`] });
    await store.load({
      ppppay: [what === 'leaves payroll' ? `${idOf(2)},${ssnOf(2)},,,,,,` : `${idOf(1)},,,,,,,`],
    });
    const [{ item, found }] = await openItemsOf({ store });
    expect([item.kind, item.cents]).toEqual(['former-ssn', 10_000]);
    expect(found.entries).not.toContain(ssnOf(1));
    await campus.settle(item);
    expect(await campus.items()).toEqual([]);
  },
);

test.concurrent(
  'an SSN that is corrected after a change of ID is listed under the old ID',
  async ({ store }) => {
    const campus = await afterJanuary(store);
    await store.load({ ppppay: [`${idOf(3)},${ssnOf(1)},,,,,,`], ...january([[3, '100.00']]) });
    await store.load({ ppppay: [`${idOf(3)},${ssnOf(7)},,,,,,`], ...january([[3, '100.00']]) });
    expect(await campus.items()).toMatchObject([{ kind: 'former-ssn', subject: idOf(1), cents: 10_000 }]);
  },
);

test.concurrent('an item is not settled for another amount than the operator saw', async ({ store }) => {
  const campus = await afterJanuary(store);
  await store.load(january([[1, '105.00']]));
  const [item] = await campus.items();
  expect(item.endWith.at(-1).command).toMatch(
    new RegExp(`^fsa settle ${item.id} --reason TEXT --amount=5.00 --ticket \\w{12}$`),
  );
  await store.load(
    january([
      [1, '105.00'],
      [2, '500.00'],
    ]),
  );
  await expect(settleItem(store.db, item.id, 500)).rejects.toThrow('no longer 5.00');
});

test.concurrent(
  'a correction follows a cycle that was sent for another year on purpose',
  async ({ store }) => {
    const campus = smallCampus(store);
    await store.load({ ...people([1]), ...january([[1, '100.00']]) });
    await campus.run('2010-01-S1', { includePriorYear: true });
    await store.load(january([[1, '40.00']]));
    await campus.reprocess('MO', '2009-01-10');
    await campus.run('2010-01-S2');
    expect([campus.vendors.accounts(), await campus.items()]).toEqual([
      { [healthAccount(1, 2010)]: 4000 },
      [],
    ]);
  },
);

test.concurrent(
  'a cycle whose check date is mistyped into the next year is a finding, and is listed',
  async ({ store }) => {
    const campus = smallCampus(store);
    await store.load({ ...people([1]), ...january([[1, '100.00']], '2010-01-10') });
    expect((await campus.run('2009-01-S1')).messages.at(-1)).toMatchObject({
      code: 'FSA-408',
      detail: expect.stringContaining('left out'),
    });
    expect(await campus.items()).toMatchObject([{ kind: 'doubtful-date', cents: 10_000 }]);
  },
);

test.concurrent('once a period has been sent, a later cut-over cannot swallow cycles', async ({ store }) => {
  const campus = await afterJanuary(store);
  await store.load(cycle('B1', '2009-01-17', '2009-01-28', [[1, '226', '5.00']]));
  await expect(initCycles(campus.env, { before: '2009-02-01', update: true })).rejects.toThrow(
    'cannot be as late',
  );
  await campus.run('2009-01-S2');
  expect(campus.vendors.accounts()).toEqual({ [healthAccount(1)]: 10_500 });
});

test.concurrent('money that moved between two employees is not netted away', async ({ store }) => {
  const campus = await afterJanuary(store);
  await store.load(
    january([
      [1, '97.00'],
      [2, '3.00'],
    ]),
  );
  expect((await campus.reconcile()).text).toMatch(
    /0\.00 \(6\.00\s+ignoring signs\)[^]*1 item, 0\.00 in all \(6\.00 ignoring signs\)/,
  );
});

test.concurrent('a load says that it has brought purged cycles back', async ({ store }) => {
  const { env } = await afterJanuary(store);
  await purgeCommand(env, { before: '2009-02-01', reason: 'old', yes: true });
  const again = january([[1, '100.00']]);
  expect((await store.load(again)).notes).toEqual([expect.stringContaining('brought back 1 pay cycle')]);
  expect((await store.load(again)).notes).toEqual([]);
});

test.concurrent('a reprocess of what the mainframe sent says to ask the vendors first', async ({ store }) => {
  const campus = smallCampus(store);
  await store.load({ ...people([1, 2]), ...january([[1, '100.00']]) });
  await initCycles(campus.env, { before: '2009-02-01', update: true });
  const { messages } = await store.load(
    january([
      [1, '100.00'],
      [2, '50.00'],
    ]),
  );
  expect(messages[0].text).toContain('fsa reconcile');
  const ask = { cycleCode: 'MO', cycleEndDate: '2009-01-10' };
  const { plan } = await dryRun({ db: store.db, rules: RULES }, { name: 'reprocess', ask });
  expect(plan.summary).toContain('Ask the vendors what they hold');
});
