// Restores and copies, with real dumps. Each is judged by the vendors' accounts.
import { expect, inject } from 'vitest';
import { reconcile } from '../../../client/commands/reconcile.js';
import { recoverCommand } from '../../../client/commands/recover.js';
import { replace } from '../../../client/commands/replace.js';
import { reprocess } from '../../../client/commands/reprocess.js';
import { retry } from '../../../client/commands/retry.js';
import { run } from '../../../client/commands/run.js';
import { send } from '../../../client/commands/send.js';
import { settle } from '../../../client/commands/settle.js';
import { status } from '../../../client/commands/status.js';
import { cancel } from '../../../client/commands/cancel.js';
import { voidCommand } from '../../../client/commands/void.js';
import { askDesk } from '../../../client/requesting.js';
import { recordUptime } from '../../../database/uptime.js';
import { startTemporalServer } from '../../../dev/temporal-server.js';
import { askWitness } from '../../../runtime/ask-witness.js';
import { backUp, ucopsCopies } from '../../support/backups.js';
import { eventually, PERIOD } from '../../support/campus.js';
import { createDatabase } from '../../support/database.js';
import { refusal } from '../../support/drop.js';
import { CONEXIS, folderWith } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { idOf, ssnOf } from '../../support/payroll.js';
import { accountsOf, deployed, paid, sure } from '../../support/restoring.js';
import { accountKey } from '../../support/simulation/vendors.js';

test.concurrent(
  'a restored database sends nothing until it is recovered, even with a hold-back and with payroll changed since',
  async ({ defer, folder }) => {
    const { campus, expectBooks } = await deployed(defer);
    const restore = await backUp(campus, folder);
    await campus.load(paid('XX', '2009-01-10', { 1: '11.00', 2: '20.00' }));
    await reprocess(campus.env, 'XX', '2009-01-10', sure);
    await campus.load(paid('XX', '2009-01-20', { 1: '1.00', 2: '2.00', 3: '3.00' }));
    await campus.db.query(`update pps.ppppay set ssn = '' where employee_id = '${idOf(3)}'`);
    await campus.run('2009-01-S2');
    await retry(campus.env, '2009-01-S2', { holdBack: ['3'] });

    await restore();
    await expect(campus.run('2009-01-S2')).rejects.toThrow('has forgotten the seal of 2009-01-S2');
    expect((await status(campus.env, {})).json.obstacles[0]).toContain('fsa recover');
    expect(await reconcile(campus.env, { strict: true })).toMatchObject({
      exitCode: 1,
      text: expect.stringMatching(/Run fsa recover\.$/),
    });
    const scheduled = await campus.start({ period: '2009-02-S1' });
    await eventually(async () =>
      expect((await scheduled.query('status')).stops).toMatchObject([{ code: 'FSA-105' }]),
    );
    await scheduled.terminate();
    expect(
      await campus.handle('ops').executeUpdate('reprocessCycle', {
        args: [{ cycleCode: 'XX', cycleEndDate: '2009-01-10', reason: 'x' }],
      }),
    ).toMatchObject({ accepted: false });

    const from = ucopsCopies(campus.drop, folder);
    await expect(recoverCommand(campus.env, sure)).rejects.toThrow("UCOP's copy of SHPS466.S2JAN09");
    await expect(recoverCommand(campus.env, { ...sure, from })).rejects.toThrow(
      'pay cycle XX 2009-01-20: load it',
    );
    await campus.load(paid('XX', '2009-01-10', { 1: '11.00', 2: '20.00' }));
    await campus.load(paid('XX', '2009-01-20', { 1: '1.00', 2: '2.50', 3: '3.00' }));
    const altered = folderWith(
      folder,
      Object.fromEntries(campus.drop.collected.map(({ name, bytes }) => [name, `${bytes}\n`])),
    );
    await expect(recoverCommand(campus.env, { ...sure, from: altered })).rejects.toThrow("UCOP's copy");
    expect((await campus.fsa('recover', '--from', from, '--reason', 'x')).code).toBe(2);

    const { json } = await recoverCommand(campus.env, { ...sure, from });
    expect(json.openItems.map(({ kind, cents }) => [kind, cents])).toEqual([
      ['held-back', 600],
      ['difference', 100],
    ]);
    expect((await campus.run('2009-01-S2')).json.alreadyDone).toBe(true);
    // The cycle is open only for the employee who was held back, so the other's difference must be asked for.
    await reprocess(campus.env, 'XX', '2009-01-20', sure);
    await campus.run('2009-02-S1');
    await expectBooks({ 1: 1200, 2: 2250, 3: 300 });
    expect((await recoverCommand(campus.env, sure)).json.recovered).toBe(false);
  },
);

test.concurrent(
  'a backup from between the seal and the delivery does not deliver again',
  async ({ defer, folder }) => {
    const { campus, expectBooks } = await deployed(defer);
    await campus.load(paid('XX', '2009-01-20', { 3: '3.00' }));
    await campus.seal('2009-01-S2');
    const restore = await backUp(campus, folder);
    await campus.run('2009-01-S2');
    await restore();

    const again = await campus.start({ period: '2009-01-S2' });
    await eventually(async () =>
      expect(await campus.details('2009-01-S2')).toMatch(/Waiting for an operator[^]*fsa recover/),
    );
    await recoverCommand(campus.env, sure);
    await again.result();
    await expectBooks({ 1: 1000, 2: 2000, 3: 300 });
  },
);

test.concurrent(
  'a forgotten replacement, void and settlement are made again, and a file that never left is rebuilt',
  async ({ defer, folder }) => {
    const { campus, vendors, expectBooks } = await deployed(defer);
    const restore = await backUp(campus, folder);
    const payroll = async () => {
      await campus.load(paid('XX', '2009-01-10', { 1: '15.00', 2: '20.00' }));
      await campus.load(paid('XX', '2009-01-20', { 3: '3.00' }));
    };
    await payroll();
    vendors.discard(CONEXIS);
    await replace(campus.env, PERIOD, { ...sure, only: 'conexis' });
    vendors.adjust(accountKey(ssnOf(1), 2009, '338'), 500);
    await settle(campus.env, (await reconcile(campus.env)).json.openItems[0].id, sure);
    await campus.run('2009-01-S2');
    for (const name of ['SHPS466.S2JAN09', 'FSA467.S2JAN09']) vendors.discard(name);
    await voidCommand(campus.env, '2009-01-S2', sure);
    const allow = campus.drop.always('open', () => refusal('EACCES'), 'FSA467');
    expect((await campus.run('2009-02-S1')).exitCode).toBe(3);
    await campus.handle('2009-02-S1').terminate();

    await restore();
    allow();
    await payroll();
    expect(
      (await recoverCommand(campus.env, { ...sure, from: ucopsCopies(campus.drop, folder) })).json,
    ).toMatchObject({ notRepeated: [], periodsToRun: ['2009-01-S2'] });
    await campus.handle('2009-02-S1').result();
    await expectBooks({ 1: 1500, 2: 2000, 3: 300 });
  },
);

test.concurrent.for(['before', 'after'])(
  'a void that was withdrawn stays withdrawn, with a backup from %s the void',
  async (when, { defer, folder }) => {
    const { campus, vendors, expectBooks } = await deployed(defer);
    campus.drop.collectsAtOnce = false;
    await campus.load(paid('XX', '2009-01-20', { 3: '3.00' }));
    await campus.run('2009-01-S2');
    const early = when === 'before' && (await backUp(campus, folder));
    const { json } = await voidCommand(campus.env, '2009-01-S2', sure);
    const restore = early || (await backUp(campus, folder));
    await cancel(campus.env, undefined, { correction: json.correction, reason: 'by mistake' });
    await eventually(async () => expect((await reconcile(campus.env)).text).toMatch(/Balanced\.$/));
    campus.drop.collect();
    expect(vendors.accounts()).toEqual(accountsOf({ 1: 1000, 2: 2000, 3: 300 }));

    await restore();
    await recoverCommand(campus.env, { ...sure, from: ucopsCopies(campus.drop, folder) });
    await campus.run('2009-01-S2');
    await campus.run('2009-02-S1');
    campus.drop.collect();
    await expectBooks({ 1: 1000, 2: 2000, 3: 300 });
  },
);

test.concurrent(
  'a command on a copy is refused, and a database that was moved on purpose is adopted',
  async ({ defer, folder }) => {
    const { campus, worker, postgresUrl, expectBooks } = await deployed(defer);
    const copy = await createDatabase(defer, 'template0', postgresUrl);
    await (
      await backUp(campus, folder)
    )(copy.url);
    const env = { ...campus.env, DATABASE_URL: copy.url };
    await expect(replace(env, PERIOD, sure)).rejects.toThrow('not the database that serves the campus');
    // A copy of the server's files has the same identity, and is caught by the desk.
    const submission = { name: 'replace', ask: { period: PERIOD, replaceRevision: 1 } };
    expect(await askDesk({ temporal: campus, db: copy.db }, submission, { reason: 'x' })).toMatchObject({
      accepted: false,
      outcome: expect.stringContaining("not the worker's"),
    });

    await worker.drain();
    await recoverCommand(env, sure);
    await campus.startWorker(env);
    await expect(campus.run('2009-01-S2')).rejects.toThrow('not the database');
    await copy.load(paid('XX', '2009-01-20', { 3: '3.00' }));
    await run(env, '2009-01-S2', {});
    await expectBooks({ 1: 1000, 2: 2000, 3: 300 }, env);
  },
);

test.concurrent(
  "after Temporal's data is lost, nothing is sent again, and the record starts again from the database",
  async ({ defer, folder }) => {
    const server = await startTemporalServer(inject('servers').cli);
    defer(() => server.stop());
    const { campus, worker, expectBooks } = await deployed(defer, { temporalAddress: server.address });
    const restore = await backUp(campus, folder);
    await campus.load(paid('XX', '2009-01-20', { 3: '3.00' }));
    await campus.run('2009-01-S2');
    await worker.drain();
    await server.stop();
    await server.start();

    await campus.startWorker();
    expect((await campus.run('2009-01-S2')).json.alreadyDone).toBe(true);
    await campus.handle('witness').terminate();
    await restore();
    await campus.load(paid('XX', '2009-01-20', { 3: '3.00' }));
    await expect(campus.run('2009-02-S1')).rejects.toThrow('fsa recover');
    await recoverCommand(campus.env, { ...sure, from: ucopsCopies(campus.drop, folder) });
    await campus.run('2009-02-S1');
    await expectBooks({ 1: 1000, 2: 2000, 3: 300 });
  },
);

test.concurrent(
  'a union file that a restored database has forgotten is not sent again',
  async ({ defer, folder }) => {
    const { campus, worker } = await deployed(defer);
    await worker.drain();
    campus.drop.onCollect = undefined;
    await campus.startWorker({ FSA_SFTP_ROOT: campus.env.FSA_SFTP_DIR });
    const restore = await backUp(campus, folder);
    const union = () =>
      send(campus.env, 'UNION495', `${folderWith(folder, { union: 'u'.repeat(148) })}/union`, {
        date: '2009-01-31',
      });
    await union();
    await restore();
    await expect(union()).rejects.toThrow('fsa recover');
    await recoverCommand(campus.env, sure);
    expect([(await union()).json.alreadyDone, campus.drop.published.length]).toEqual([true, 3]);
  },
);

test.concurrent(
  "with no copies to be had, the manual's steps by hand send nothing twice",
  async ({ defer, folder }) => {
    const { campus, worker, expectBooks } = await deployed(defer);
    const restore = await backUp(campus, folder);
    const load = () => campus.load(paid('XX', '2009-01-20', { 3: '3.00' }));
    await load();
    await campus.run('2009-01-S2');
    await worker.drain();
    await restore();

    await load();
    await campus.db.query(`update pps.pppshp set shp_file_indicator = 'Y'`);
    await campus.client.workflowService.deleteWorkflowExecution({
      namespace: 'default',
      workflowExecution: { workflowId: `${campus.taskQueue}-witness` },
    });
    await eventually(async () => expect((await askWitness(campus, campus.db)).record).toBeUndefined());
    await campus.startWorker();
    await settle(campus.env, (await reconcile(campus.env)).json.openItems[0].id, { ...sure, amount: '6.00' });
    await campus.run('2009-02-S1');
    await expectBooks({ 1: 1000, 2: 2000, 3: 300 });
  },
);

test.concurrent(
  'a settlement is restored even if the revision that left its money open is not',
  async ({ defer, folder }) => {
    const { campus, vendors } = await deployed(defer);
    await campus.load(paid('XX', '2009-01-20', { 3: '3.00' }));
    const restore = await backUp(campus, folder);
    await campus.seal('2009-01-S2', { holdBack: [idOf(3)] });
    await settle(
      campus.env,
      (await reconcile(campus.env)).json.openItems.find(({ kind }) => kind === 'held-back').id,
      sure,
    );
    await voidCommand(campus.env, '2009-01-S2', sure);
    await restore();
    expect((await recoverCommand(campus.env, sure)).json).toMatchObject({
      notRepeated: [],
      openItems: [],
    });
    await campus.run('2009-02-S1');
    expect(vendors.accounts()).toEqual(accountsOf({ 1: 1000, 2: 2000 }));
  },
);

test.concurrent(
  'a worker that was left running cannot write into a half-restored database',
  async ({ defer, folder }) => {
    const { campus, expectBooks } = await deployed(defer);
    const restore = await backUp(campus, folder);
    const done = new AbortController();
    // What the worker does every 30 s, without the pause.
    const writing = (async () => {
      while (!done.signal.aborted) await recordUptime(campus.db).catch(() => {});
    })();
    await restore().finally(() => done.abort());
    await writing;
    await eventually(() => expectBooks({ 1: 1000, 2: 2000 }));
  },
);
