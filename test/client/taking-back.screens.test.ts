import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { cancel } from '../../client/commands/cancel.js';
import { reconcile } from '../../client/commands/reconcile.js';
import { replace } from '../../client/commands/replace.js';
import { report } from '../../client/commands/report.js';
import { send } from '../../client/commands/send.js';
import { settle } from '../../client/commands/settle.js';
import { status } from '../../client/commands/status.js';
import { voidCommand } from '../../client/commands/void.js';
import { auditTrail } from '../../database/audit.js';
import { smallCampus } from '../support/books.js';
import { PERIOD } from '../support/campus.js';
import { refusal } from '../support/drop.js';
import { CONEXIS, folderWith, SHPS } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { cycle, people } from '../support/payroll.js';
import { adjustCycle, requestReplacement } from '../support/requests.js';
import { startWebhook } from '../support/webhook.js';

const sure = { reason: 'UCOP discarded it', yes: true };
const WHO = { requestedBy: 'test', reason: 'rejected' };
const paid = (year) => ({
  ...people([1]),
  ...cycle('MO', `${year}-01-10`, `${year}-01-10`, [[1, '226', '10.00']]),
});
const stateOf = async ({ env }) => (await status(env, {})).json.periods[0].state;

test('reconcile sees a deduction that was changed with triggers off, and puts it first', async ({
  store,
}) => {
  const campus = smallCampus(store);
  await store.load(paid(2009));
  await campus.run(PERIOD);
  expect((await campus.reconcile({ strict: true })).text).toBe(
    'The ledger agrees with 1 pay cycle and 2 delivered files.\nNot tied: pppdbl has no year-to-date balances (gtn_ind Y) for the FSA deductions.\n\nBalanced.',
  );
  await store.db.transaction((tx) =>
    tx.query('set local session_replication_role = replica; update pps.pppdrc set gtn_amt = 12'),
  );
  expect(await campus.reconcile({ strict: true })).toMatchObject({
    exitCode: 1,
    text: expect.stringMatching(/^Items[^]*DIFFERS for 1 employee[^]*Not balanced/),
  });

  await adjustCycle(store.db, { ...WHO, cycle: { code: 'MO', endDate: '2009-01-10' } });
  const { text, json } = await status(campus.env, {});
  expect(text).toMatch(/reprocess of MO 2009-01-10/);
  expect([/adjust|set to N/.test(text), json.requests[0].action]).toEqual([false, 'adjust']);
});

test('a rejected file is an open item at once, long before it is due', async ({ store }) => {
  const campus = smallCampus(store);
  await store.load(paid(2099));
  await campus.run('2099-01-S1');
  await requestReplacement(store.db, { ...WHO, period: '2099-01-S1', revision: 1, only: 'ppp467' });
  const { exitCode, text, json } = await campus.reconcile({ strict: true });
  expect([exitCode, text.includes('Balanced.')]).toEqual([1, false]);
  expect(json.openItems).toMatchObject([{ subject: 'FSA467.S1JAN99', cents: 1000 }]);
  expect((await report(campus.env, '2099-01-S1', {})).text.split('\n')[1]).toMatch(/^Being replaced/);

  await campus.run('2099-01-S1');
  expect((await campus.reconcile({ strict: true })).exitCode).toBe(0);
  expect((await report(campus.env, '2099-01-S1', {})).text.split('\n')[1]).toMatch(/^Delivered/);
});

test.concurrent(
  'a void takes our files off the drop, and it and a settlement are announced',
  async ({ idle, defer }) => {
    const webhook = await startWebhook(defer);
    await idle.loadExample('first-load');
    await idle.startWorker({ FSA_ALERT_WEBHOOK_URL: webhook.url });
    await idle.run();
    await settle(idle.env, (await reconcile(idle.env)).json.openItems[0].id, sure);
    await expect(async () => voidCommand(idle.env, PERIOD, { ...sure, reason: 'TEXT' })).rejects.toThrow(
      'placeholder',
    );
    expect(idle.drop.names()).toEqual([CONEXIS, SHPS]);

    expect((await voidCommand(idle.env, PERIOD, sure)).text).toContain(
      `${CONEXIS} was removed from the drop`,
    );
    expect(idle.drop.names()).toEqual([]);
    expect(webhook.bodies.slice(1).map(({ text }) => text)).toEqual([
      expect.stringMatching(/Settled: .*B1 2008-12-06.*1,998\.00/),
      expect.stringContaining('2009-01-S1 is void'),
    ]);
    expect((await report(idle.env, PERIOD, {})).text.split('\n')[1]).toMatch(/^Void/);
  },
);

test.concurrent.for([
  ['cannot be removed', (drop) => drop.always('remove', () => refusal('EACCES')), 'refuses to remove it'],
  [
    'cannot be read',
    (drop) => drop.always('open', () => refusal('EACCES')),
    'cannot be shown to be our file',
  ],
  [
    'has other bytes',
    (drop) => writeFileSync(path.join(drop.folder, CONEXIS), 'other'),
    'cannot be shown to be our file',
  ],
  [
    'is behind a login that fails',
    (drop) => (drop.authenticate = (context) => context.reject()),
    'may still lie on the drop',
  ],
])(
  'a void is refused while a file %s, and goes through once UCOP has discarded it',
  async ([, spoil, why], { campus }) => {
    await campus.run();
    spoil(campus.drop);
    await expect(voidCommand(campus.env, PERIOD, sure)).rejects.toThrow(why);
    expect([campus.drop.names(), await stateOf(campus)]).toEqual([[CONEXIS, SHPS], 'delivered']);

    campus.drop.disarm();
    campus.drop.authenticate = undefined;
    campus.drop.collect();
    await voidCommand(campus.env, PERIOD, sure);
    expect([await stateOf(campus), campus.drop.published.length]).toEqual(['void', 2]);
  },
);

test.concurrent("a void leaves somebody else's file alone, and is audited once", async ({ campus }) => {
  writeFileSync(path.join(campus.drop.folder, CONEXIS), 'from the mainframe');
  expect((await campus.run()).exitCode).toBe(3);
  expect((await voidCommand(campus.env, PERIOD, sure)).text).toContain('is not ours, and was left there');
  expect(campus.drop.names()).toEqual([CONEXIS]);
  expect((await auditTrail(campus.db, null)).map(({ action }) => action)).toEqual(['run', 'void']);
});

test.concurrent('after replace --only, no advice offers a void', async ({ campus }) => {
  await campus.run();
  const setSsn = (ssn) =>
    campus.db.query(`update pps.ppppay set ssn = $1 where employee_id = '000050001'`, [ssn]);
  await setSsn('');
  const waiting = await replace(campus.env, PERIOD, { ...sure, only: 'conexis' });
  const said = [
    waiting.text,
    (await status(campus.env, {})).text,
    (await reconcile(campus.env)).text,
    await campus.details(),
  ];
  await setSsn('001000001');
  await campus.retry();
  said.push(await cancel(campus.env, PERIOD, sure).catch(({ message }) => message));
  expect(said.at(-1)).toContain('--only conexis');
  expect(said.filter((text) => /fsa void|voidPeriod/.test(text))).toEqual([]);
});

test.concurrent(
  "Request Cancellation of another file's workflow is audited too",
  async ({ idle, folder }) => {
    const env = { ...idle.env, FSA_SFTP_ROOT: path.dirname(idle.env.FSA_SFTP_DIR) };
    await idle.startWorker(env);
    idle.drop.always('open', () => refusal('EACCES'));
    const file = path.join(folderWith(folder, { file: `${'A'.repeat(148)}\n` }), 'file');
    const { subject } = (await send(env, 'UNION495', file, { date: '2009-01-31' })).json;
    await idle.handle(subject).cancel();
    await expect(idle.handle(subject).result()).rejects.toThrow('cancelled');
    expect(await auditTrail(idle.db, 1)).toMatchObject([
      { action: 'cancel', subject, outcome: expect.stringContaining('stays open') },
    ]);
    expect(await idle.details(subject)).toMatch(/was cancelled[^]*As of/);
  },
);
