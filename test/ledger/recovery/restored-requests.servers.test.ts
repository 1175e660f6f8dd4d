// Recovery brings back what a request did, not what it would do today.
import { expect } from 'vitest';
import { initCycles } from '../../../client/commands/init-cycles.js';
import { purgeCommand } from '../../../client/commands/purge.js';
import { reconcile } from '../../../client/commands/reconcile.js';
import { recoverCommand } from '../../../client/commands/recover.js';
import { replace } from '../../../client/commands/replace.js';
import { reprocess } from '../../../client/commands/reprocess.js';
import { settle } from '../../../client/commands/settle.js';
import { voidCommand } from '../../../client/commands/void.js';
import { writeJournal } from '../../../database/journal.js';
import { consultWitness } from '../../../runtime/ask-witness.js';
import { backUp, ucopsCopies } from '../../support/backups.js';
import { eventually, PERIOD } from '../../support/campus.js';
import { CONEXIS, SHPS } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { cycle, idOf, people, ssnOf } from '../../support/payroll.js';
import { reset, resetPoints } from '../../support/resets.js';
import { accountsOf, deployed, paid, sure } from '../../support/restoring.js';
import { accountKey } from '../../support/simulation/vendors.js';

const MISTAKE = { ...sure, cycle: ['XX', '2009-01-20'] };
const byHand = (vendors, n, cents) =>
  ['226', '338'].forEach((gtn) => vendors.adjust(accountKey(ssnOf(n), 2009, gtn), cents));

test.concurrent.for(['sent', 'not yet sent'])(
  'a wrong cycle was purged, and the right one loaded and %s',
  async (how, { defer, folder }) => {
    const { campus, expectBooks } = await deployed(defer);
    await campus.load(paid('XX', '2009-01-20', { 2: '3.00' }));
    const restore = await backUp(campus, folder);
    await purgeCommand(campus.env, MISTAKE);
    const loadRight = () => campus.load(paid('XX', '2009-01-20', { 3: '3.00' }));
    await loadRight();
    if (how === 'sent') await campus.run('2009-01-S2');

    await restore();
    const recover = () => recoverCommand(campus.env, { ...sure, from: ucopsCopies(campus.drop, folder) });
    if (how === 'sent') await expect(recover()).rejects.toThrow('pay cycle XX 2009-01-20: load it');
    await loadRight();
    await recover();
    await campus.run('2009-01-S2');
    await expectBooks({ 1: 1000, 2: 2000, 3: 300 });
  },
);

test.concurrent(
  'a cut-over is booked only from the payroll that it met, and the correction still goes',
  async ({ defer, folder }) => {
    const { campus, vendors, expectBooks } = await deployed(defer);
    const restore = await backUp(campus, folder);
    const load = (amount) => campus.load(paid('MO', '2009-01-02', { 3: amount }));
    await load('3.00');
    byHand(vendors, 3, 300);
    await initCycles(campus.env, { before: '2009-01-05', update: true });
    await load('5.00');
    await reprocess(campus.env, 'MO', '2009-01-02', sure);

    await restore();
    await load('5.00');
    await expect(recoverCommand(campus.env, sure)).rejects.toThrow(
      /MO 2009-01-02 as payroll had it at .* 6\.00 in all/,
    );
    await load('3.00');
    await campus.db.query(`update pps.ppppay set ssn = '${ssnOf(9)}' where employee_id = '${idOf(3)}'`);
    await expect(recoverCommand(campus.env, sure)).rejects.toThrow('since an SSN differs');
    await campus.load(people([1, 2, 3]));
    await recoverCommand(campus.env, sure);
    await load('5.00');
    await campus.run('2009-01-S2');
    await expectBooks({ 1: 1000, 2: 2000, 3: 500 });
  },
);

test.concurrent(
  'a settlement comes back with its own amount, whatever payroll says now',
  async ({ defer, folder }) => {
    const { campus, vendors } = await deployed(defer);
    const restore = await backUp(campus, folder);
    await campus.load(paid('XX', '2009-01-10', { 1: '11.00', 2: '20.00' }));
    byHand(vendors, 1, 100);
    await settle(campus.env, (await reconcile(campus.env)).json.openItems[0].id, sure);
    await restore();
    await campus.load(paid('XX', '2009-01-10', { 1: '15.00', 2: '20.00' }));
    expect((await recoverCommand(campus.env, sure)).json).toMatchObject({
      notRepeated: [],
      openItems: [{ cents: 800 }],
    });
    await reprocess(campus.env, 'XX', '2009-01-10', sure);
    await campus.run('2009-01-S2');
    expect(vendors.accounts()).toEqual(accountsOf({ 1: 1500, 2: 2000 }));
  },
);

test.concurrent(
  'the entries that 1.1.0 wrote recover, and a purge that they cannot vouch for deletes nothing',
  async ({ defer, folder }) => {
    const { campus, vendors, expectBooks } = await deployed(defer);
    await campus.load(paid('MO', '2009-01-02', { 3: '3.00' }));
    await campus.load(paid('XX', '2009-01-10', { 1: '11.00', 2: '20.00' }));
    await campus.load(paid('XX', '2009-01-20', { 2: '2.00' }));
    byHand(vendors, 3, 300);
    byHand(vendors, 1, 100);
    const restore = await backUp(campus, folder);
    const [{ id, subject, centsByGtn }] = (await reconcile(campus.env)).json.openItems;
    for (const event of [
      { kind: 'cut-over', before: '2009-01-05' },
      { kind: 'settle', item: { id, subject, centsByGtn }, cycles: [{ code: 'XX', endDate: '2009-01-10' }] },
      { kind: 'purge', cycle: { code: 'XX', endDate: '2009-01-20' } },
    ])
      await writeJournal(campus.db, event);
    await consultWitness(campus, campus.db, 'command');

    await restore();
    const { json } = await eventually(async () => {
      const result = await recoverCommand(campus.env, sure);
      expect(result.json.recovered).toBe(true);
      return result;
    });
    expect(json).toMatchObject({
      notRepeated: [expect.stringContaining('fsa purge')],
      openItems: [{ kind: 'unknown-to-ledger', subject: 'XX 2009-01-20' }],
    });
    await reprocess(campus.env, 'XX', '2009-01-20', { ...sure, sendInFull: true });
    await campus.run('2009-01-S2');
    await expectBooks({ 1: 1100, 2: 2200, 3: 300 });
  },
);

test.concurrent(
  'a Reset of the desk after a replace and a void has no effect, even after a restore',
  async ({ defer, folder }) => {
    const { campus, vendors } = await deployed(defer);
    const restore = await backUp(campus, folder);
    const discard = () => [SHPS, CONEXIS].forEach((name) => vendors.discard(name));
    discard();
    await replace(campus.env, PERIOD, sure);
    discard();
    await voidCommand(campus.env, PERIOD, sure);
    const desk = campus.handle('ops');
    const state = async () => [
      (await campus.handle().describe()).runId,
      await campus.db.query(`select id from fsa.audit where action <> 'cancel'`),
    ];

    for (const prepare of [async () => {}, () => restore().then(() => recoverCommand(campus.env, sure))]) {
      await prepare();
      const before = await state();
      await reset(campus, desk, (await resetPoints(desk))[0]);
      // The desk serves in order, so this answer comes after the repeats.
      await desk.executeUpdate('cancelPeriod', { args: [{ period: '2001-01-S1', reason: 'x' }] });
      expect(await state()).toEqual(before);
    }
    expect(vendors.accounts()).toEqual({});
  },
);

test.concurrent(
  'a file that is booked after an ID has changed agrees with the ledger, unless money has moved between SSNs',
  async ({ defer, folder }) => {
    const { campus, vendors } = await deployed(defer);
    const restore = await backUp(campus, folder);
    /** The same two newcomers, of whom the first has this ID. They are in SHPS's file alone, which has no IDs. */
    function payroll(id) {
      const { ppppay, pppdbl, ...rest } = people([1, 2, 3, id, 5]);
      return {
        ...rest,
        ppppay: ppppay.map((row) => row.replace(ssnOf(id), ssnOf(4))),
        pppdbl: pppdbl.filter((row) => !row.startsWith(`${idOf(id)},226`)),
        ...cycle('XX', '2009-01-20', '2009-01-20', [
          [id, '338', '1.00'],
          [5, '338', '2.00'],
        ]),
      };
    }
    await campus.load(payroll(4));
    await campus.run('2009-01-S2');

    await restore();
    await campus.load(payroll(6));
    await recoverCommand(campus.env, { ...sure, from: ucopsCopies(campus.drop, folder) });
    expect(vendors.accounts()).toEqual({
      ...accountsOf({ 1: 1000, 2: 2000 }),
      [accountKey(ssnOf(4), 2009, '338')]: 100,
      [accountKey(ssnOf(5), 2009, '338')]: 200,
    });
    expect((await reconcile(campus.env, { strict: true })).text.split('\n').at(-1)).toBe('Balanced.');

    await campus.tamper(`update fsa.entry set cents_338 = 150 where cents_338 in (100, 200)`);
    expect((await reconcile(campus.env)).text).toMatch(/SHPS466.S2JAN09.*DIFFERS/);
  },
);
