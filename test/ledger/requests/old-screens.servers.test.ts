// An operator acts on what a screen said a moment ago. Each story is judged by the vendors' accounts.
import { expect } from 'vitest';
import { settingOf } from '../../../activities/requests.js';
import { approve } from '../../../client/commands/approve.js';
import { cancel } from '../../../client/commands/cancel.js';
import { reconcile } from '../../../client/commands/reconcile.js';
import { recoverCommand } from '../../../client/commands/recover.js';
import { replace } from '../../../client/commands/replace.js';
import { reprocess } from '../../../client/commands/reprocess.js';
import { voidCommand } from '../../../client/commands/void.js';
import { auditTrail } from '../../../database/audit.js';
import { carryOut, finishAbandoned } from '../../../ledger/requests/carry-out.js';
import { ALL_SETTINGS, readSettings } from '../../../runtime/settings.js';
import { campusOf } from '../../../worker/open-campus.js';
import { backUp, ucopsCopies } from '../../support/backups.js';
import { eventually, PERIOD } from '../../support/campus.js';
import { refusal } from '../../support/drop.js';
import { CONEXIS } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { idOf, people } from '../../support/payroll.js';
import { accountsOf, deployed, paid, sure } from '../../support/restoring.js';
import { createVendors } from '../../support/simulation/vendors.js';

const DAY = '2009-01-10';

async function loaded(campus, settings, collectsAtOnce = true) {
  const vendors = createVendors();
  Object.assign(campus.drop, { collectsAtOnce, onCollect: vendors.receive });
  await campus.load({ ...people([1, 2]), ...paid('XX', DAY, { 1: '100.00', 2: '100.00' }) });
  await campus.startWorker(settings);
  return vendors;
}
const paste = (campus, command) => campus.fsa(...command.replace('TEXT', 'pasted').split(' ').slice(1));
const lastLine = async ({ env }) => (await reconcile(env)).text.split('\n').at(-1);
function workersSetting(campus) {
  const worker = campusOf(readSettings(campus.env, ALL_SETTINGS), campus.db, campus);
  return settingOf({ ...worker, workflowId: '', signal: new AbortController().signal, progress() {} });
}
const VOID = { name: 'void', ask: { period: PERIOD, revision: 1 } };
const WHO = { requestedBy: 'test', reason: 'discarded' };

test.concurrent(
  "a settlement that was offered for one employee does not settle another's equal amount",
  async ({ idle }) => {
    const vendors = await loaded(idle);
    await idle.run();
    await idle.load(paid('XX', DAY, { 2: '100.00' }));
    const { command } = (await reconcile(idle.env)).json.openItems[0].endWith.at(-1);
    await idle.load(paid('XX', DAY, { 1: '100.00' }));
    expect(await paste(idle, command)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/whose they are[^]*000000002/),
    });

    expect((await paste(idle, (await reconcile(idle.env)).json.openItems[0].endWith[0].command)).code).toBe(
      0,
    );
    await idle.run('2009-01-S2');
    expect([vendors.accounts(), await lastLine(idle)]).toEqual([accountsOf({ 1: 10_000 }), 'Balanced.']);
  },
);

test.concurrent('an approval does not cover amounts that have moved between employees', async ({ idle }) => {
  const vendors = await loaded(idle, { FSA_REVIEW: 'always' });
  const { reviewTicket: ticket } = (await idle.run()).json;
  await idle.load(paid('XX', DAY, { 1: '150.00', 2: '50.00' }));
  await expect(approve(idle.env, PERIOD, { reason: 'x', ticket })).rejects.toThrow('figures have changed');
  expect((await idle.retry()).json.reviewTicket).not.toBe(ticket);
  await expect(approve(idle.env, PERIOD, { reason: 'x', ticket })).rejects.toThrow('whose they are');
  expect(vendors.accounts()).toEqual({});
});

test.concurrent(
  'a reprocess with a ticket does not send an older export that was loaded after it',
  async ({ idle }) => {
    const vendors = await loaded(idle);
    await idle.run();
    expect((await reprocess(idle.env, 'XX', DAY, { dryRun: true })).text).toMatch(
      /no\s+difference\s+to\s+send/,
    );
    await idle.load(paid('XX', DAY, { 1: '110.00', 2: '100.00' }));
    await paste(idle, (await reprocess(idle.env, 'XX', DAY, { dryRun: true })).json.command);
    await idle.load(paid('XX', DAY, { 1: '110.00' }));
    expect((await idle.run('2009-01-S2')).json.stops).toMatchObject([{ code: 'FSA-419' }]);
    await idle.load(paid('XX', DAY, { 1: '110.00', 2: '100.00' }));
    await idle.run('2009-01-S2');
    expect(vendors.accounts()).toEqual(accountsOf({ 1: 11_000, 2: 10_000 }));
  },
);

test.concurrent(
  "a void that is overtaken after its first look leaves the next revision's files alone",
  async ({ idle }) => {
    const vendors = await loaded(idle, {}, false);
    await idle.run();
    const setting = workersSetting(idle);
    const checkDrop = (period) =>
      setting.outside.checkDrop(period).then(() => replace(idle.env, PERIOD, sure));
    const answer = await carryOut({ ...setting, outside: { ...setting.outside, checkDrop } }, VOID, WHO);
    expect(answer).toMatchObject({ accepted: false, outcome: expect.stringContaining('at revision 2') });
    idle.drop.collect();
    expect([vendors.accounts(), await lastLine(idle)]).toEqual([
      accountsOf({ 1: 10_000, 2: 10_000 }),
      'Balanced.',
    ]);
  },
);

test.concurrent(
  'a void that removed one file of two blocks the period, and a cancel sends that file again',
  async ({ idle }) => {
    const vendors = await loaded(idle, {}, false);
    await idle.run();
    idle.drop.always('remove', () => refusal('EACCES'), CONEXIS);
    await expect(voidCommand(idle.env, PERIOD, sure)).rejects.toThrow(
      /not finished[^]*SHPS466.S1JAN09 was removed/,
    );
    await expect(replace(idle.env, PERIOD, sure)).rejects.toThrow('the void of 2009-01-S1 is not finished');
    expect((await idle.run()).json.stops).toMatchObject([{ code: 'FSA-106' }]);
    expect(await lastLine(idle)).toContain('2 items');

    idle.drop.collect();
    await cancel(idle.env, PERIOD, sure);
    await idle.run();
    idle.drop.collect();
    expect([vendors.accounts(), await lastLine(idle)]).toEqual([
      accountsOf({ 1: 10_000, 2: 10_000 }),
      'Balanced.',
    ]);
  },
);

test.concurrent("a void that dies while it removes a file asks for UCOP's word again", async ({ idle }) => {
  const vendors = await loaded(idle, {}, false);
  await idle.run();
  const worker = campusOf(readSettings(idle.env, ALL_SETTINGS), idle.db, idle);
  const dying = settingOf({
    ...worker,
    signal: new AbortController().signal,
    progress() {},
    consultWitness: () => Promise.reject(new Error('died')),
  });
  await expect(carryOut(dying, VOID, WHO)).rejects.toThrow('died');
  idle.drop.collect();
  await finishAbandoned(workersSetting(idle), new Date(Date.now() + 120_000));
  expect(await auditTrail(idle.db, 1)).toMatchObject([
    { accepted: false, outcome: expect.stringContaining('UCOP may have collected it') },
  ]);
  await idle.run('2009-01-S2');
  expect(vendors.accounts()).toEqual(accountsOf({ 1: 10_000, 2: 10_000 }));
});

test.concurrent(
  'after replace --only and a restore, recovery asks for both copies and sends nothing again',
  async ({ defer, folder }) => {
    const { campus, vendors, expectBooks } = await deployed(defer);
    const restore = await backUp(campus, folder);
    const next = paid('XX', '2009-01-25', { 1: '1.00' });
    await campus.load(next);
    await campus.run('2009-01-S2');
    vendors.discard('FSA467.S2JAN09');
    await replace(campus.env, '2009-01-S2', { ...sure, only: 'conexis' });
    await restore();
    await campus.load(next);

    const { message } = await recoverCommand(campus.env, sure).catch((error) => error);
    const collected = campus.drop.collected.filter(({ name }) => message.includes(name));
    await recoverCommand(campus.env, { ...sure, from: ucopsCopies({ collected }, folder) });
    await campus.run('2009-01-S2');
    await expectBooks({ 1: 1100, 2: 2000 });
  },
);

test.concurrent(
  'the example of a retry holds nobody back, and a hold-back can be released',
  async ({ idle }) => {
    const vendors = await loaded(idle, { FSA_REVIEW: 'always' });
    await idle.run();
    const answered = async (input, words) => {
      await idle.handle().signal('retry', input);
      return eventually(async () => (await idle.details()).match(words)[0]);
    };
    const example = await answered({ holdback: [] }, /\{"holdBack".*?\}/);
    await answered(JSON.parse(example), /holdBack must be an employee ID/);
    await answered({ holdBack: ['1'], requestedBy: 'LOGIN' }, /still the placeholder LOGIN/);
    expect((await auditTrail(idle.db, null)).map(({ requestedBy }) => requestedBy)).not.toContain('LOGIN');

    await expect(idle.retry({ holdBack: ['1'] })).rejects.toThrow('add --reason');
    await idle.retry({ holdBack: ['1', '2'], reason: 'both are in doubt' });
    await idle.retry({ release: ['2'] });
    expect((await approve(idle.env, PERIOD, { reason: 'x' })).json.heldBack).toEqual([idOf(1)]);
    expect(vendors.accounts()).toEqual(accountsOf({ 2: 10_000 }));
  },
);
