// Analysts with logins of their own: what they can do, what they cannot, and what two signatures change.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { approve } from '../../../client/commands/approve.js';
import { cancel } from '../../../client/commands/cancel.js';
import { migrate } from '../../../client/commands/migrate.js';
import { recoverCommand } from '../../../client/commands/recover.js';
import { report } from '../../../client/commands/report.js';
import { reprocess } from '../../../client/commands/reprocess.js';
import { run } from '../../../client/commands/run.js';
import { send } from '../../../client/commands/send.js';
import { status } from '../../../client/commands/status.js';
import { withBoth } from '../../../client/connections.js';
import { request } from '../../../client/requesting.js';
import { auditTrail } from '../../../database/audit.js';
import { openDatabase } from '../../../database/connection.js';
import { packageFile } from '../../../database/package-files.js';
import { sha256Of } from '../../../payroll/files/sha256.js';
import { FORMS, REQUEST_NAMES } from '../../../payroll/requests/forms.js';
import { commandFor } from '../../../payroll/requests/remedies.js';
import { eventually, PERIOD } from '../../support/campus.js';
import { fsa } from '../../support/cli.js';
import { CONEXIS, folderWith } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { idOf, people, ssnOf } from '../../support/payroll.js';
import { atRest, SCENES, stateOf } from '../../support/request-scenes.js';
import { reset, resetPoints } from '../../support/resets.js';
import { paid } from '../../support/restoring.js';

const UNION = `${'A'.repeat(148)}\n`;
const fileWith = (folder, text) => path.join(folderWith(folder, { file: text }), 'file');
const sendsToRoot = ({ env }) => Object.assign(env, { FSA_SFTP_ROOT: path.dirname(env.FSA_SFTP_DIR) });

/** Ann and Bob have no SFTP key, and nobody else's password. */
async function staff({ id, db, url, env }, signatures) {
  const [worker, analysts, ann, bob] = ['worker', 'analysts', 'ann', 'bob'].map((name) => `${name}_${id}`);
  await db.query(`create role ${analysts}; create role ${worker} login password 'secret';
    create role ${ann} login password 'secret' in role ${analysts}; create role ${bob} login password 'secret' in role ${analysts}`);
  await migrate({ DATABASE_URL: url }, { worker, analysts, signatures });
  const as = (username) => ({
    DATABASE_URL: Object.assign(new URL(url), { username, password: 'secret' }).href,
    TEMPORAL_ADDRESS: env.TEMPORAL_ADDRESS,
    FSA_CAMPUS_ID: id,
  });
  return { ann, bob, worker, as };
}

const proposals = async ({ env }) =>
  (await status(env, {})).json.concerns.filter(({ kind }) => kind === 'proposal');

async function replacedFile(campus, folder) {
  sendsToRoot(campus);
  await campus.startWorker();
  await send(campus.env, 'UNION495', fileWith(folder, UNION), { date: '2009-01-31' });
  campus.drop.collect();
  const text = UNION.replaceAll('A', 'B');
  const ask = { file: 'UNION495.JAN09', kind: 'UNION495', date: '2009-01-31', replace: true };
  return {
    ask: { ...ask, sha256: await sha256Of([Buffer.from(text)]), records: 1, bytes: 149 },
    PATH: fileWith(folder, text),
  };
}

test.concurrent.for(REQUEST_NAMES)(
  'with two signatures, who can carry out %s',
  async (name, { idle: campus, folder }) => {
    const { ask, PATH } = await { ...SCENES, send: replacedFile }[name](campus, folder);
    const { ann, bob, as } = await staff(campus, '2');
    const desk = campus.handle('ops');
    const update = (input) => desk.executeUpdate(FORMS[name].signal, { args: [input] });
    await atRest(campus);
    const { input: shown, ticket } = await update({ ...ask, dryRun: true });
    const input = { ...shown, reason: 'checked' };
    const typed = (login, command) =>
      fsa(
        command
          .split(' ')
          .slice(1)
          .map((word) => ({ TEXT: 'checked', PATH })[word] ?? word),
        { ...as(login), FSA_OPERATOR: bob },
        'yes\n',
      );
    const carriedOut = async () =>
      (await auditTrail(campus.db, null)).filter(
        ({ accepted, plan, logins }) => accepted && plan && logins.includes(ann),
      );

    if (name === 'holdBack' || name === 'cancel') {
      const { code, stderr } = await typed(ann, `${commandFor({ request: name, ask })} --reason TEXT`);
      expect([0, 3], stderr).toContain(code);
      return expect(await carriedOut()).toMatchObject([{ logins: [ann] }]);
    }

    const money = async () => ({ ...(await stateOf(campus)), run: undefined });
    const before = await money();
    const proposing = async () =>
      (await auditTrail(campus.db, null)).filter(({ proposed }) => proposed).length;
    expect(await update({ ...input, requestedBy: ann })).toMatchObject({ accepted: false, proposed: true });
    const [{ remedies }] = await proposals(campus);
    expect(await typed(ann, remedies[0].command)).toMatchObject({
      code: 3,
      stdout: expect.stringContaining(`only ${ann} has signed`),
    });

    // Ann again, by every other way.
    const again = await withBoth(as(ann), (connected) =>
      request(connected, name, ask, { reason: 'again', ticket }),
    );
    expect(again.json).toMatchObject({ proposed: true });
    await desk.signal(FORMS[name].signal, { ...input, requestedBy: bob });
    const { period: _period, ...toRun } = input;
    if (FORMS[name].runSignal)
      await campus.handle().signal(FORMS[name].runSignal, { ...toRun, requestedBy: bob });
    const count = FORMS[name].runSignal ? 5 : 4;
    await eventually(async () => expect(await proposing()).toBe(count));
    expect(await update({ ...input, requestId: randomUUID(), proven: true })).toMatchObject({
      accepted: false,
    });
    await reset(campus, desk, (await resetPoints(desk))[0]);
    // The desk answers in order, so all that the Reset presented again has been served by then.
    await update({ ...ask, dryRun: true });
    expect(await money()).toEqual(before);
    expect(await carriedOut()).toEqual([]);

    const { code, stderr } = await typed(bob, remedies[0].command);
    expect(code, stderr).toBe(0);
    expect(await carriedOut()).toMatchObject([{ logins: [ann, bob], plan: { ticket } }]);
    expect(await money()).not.toEqual(before);
    expect(
      await campus.db.query(
        'select from fsa.proposal union all select from fsa.proof where enclosure is not null',
      ),
    ).toEqual([]);
    if (name === 'approve')
      expect((await report(campus.env, PERIOD, {})).text).toContain(`Approved by ${ann} and ${bob} at`);
    if (name === 'confirm')
      expect((await report(campus.env, PERIOD, {})).text).toContain(`confirmed by ${ann} and ${bob}`);
  },
);

test.concurrent(
  'a signature lapses with its plan or when it is withdrawn, and a recovery keeps those that were used',
  async ({ idle: campus }) => {
    const { ask, change } = await SCENES.reprocess(campus);
    const { ann, bob, worker, as } = await staff(campus, '2');
    const asks = (login) => reprocess(as(login), ask.cycleCode, ask.cycleEndDate, { reason: 'corrected' });
    for (const login of [ann, worker])
      await expect(migrate(as(login), { signatures: '1' })).rejects.toThrow('Only the role that owns');
    expect((await migrate(campus.env)).json.signatures).toBe(2);

    expect((await asks(ann)).exitCode).toBe(3);
    await change();
    expect(await proposals(campus)).toEqual([]);
    expect((await asks(bob)).text).toContain(`only ${bob} has signed`);
    const [{ remedies }] = await proposals(campus);
    await cancel(as(bob), remedies[1].command.split(' ')[2], { reason: 'not sure' });
    expect(await proposals(campus)).toEqual([]);

    // Bob's command left a signature for something else, and never reached the desk.
    const asBob = openDatabase(as(bob).DATABASE_URL);
    await asBob
      .query(
        `insert into fsa.proof (request_id, request, ask, ticket) values ('left', 'reprocess', '{}', '000000000000')`,
      )
      .finally(() => asBob.close());
    expect((await asks(ann)).exitCode).toBe(3);
    const borrowed = { ...ask, reason: 'x', requestId: 'left', proven: true };
    expect(await campus.handle('ops').executeUpdate('reprocessCycle', { args: [borrowed] })).toMatchObject({
      proposed: true,
    });

    const backup = `backup_${campus.id}`;
    await campus.db.query(`create schema ${backup}; create table ${backup}.journal as table fsa.journal`);
    expect((await asks(bob)).json.accepted).toBe(true);
    // The database forgets that request, and the witness does not.
    await campus.db.query(`set session_replication_role = replica;
    delete from fsa.journal where mark not in (select mark from ${backup}.journal);
    delete from fsa.audit where accepted and action = 'adjust'; delete from fsa.proof; reset session_replication_role`);
    const recovery = { reason: 'restored', yes: true };
    await expect(recoverCommand(as(ann), recovery)).rejects.toThrow('ask the engineer');
    expect((await recoverCommand(as(worker), recovery)).json).toMatchObject({
      recovered: true,
      notRepeated: [],
    });
    expect(await auditTrail(campus.db, 2)).toMatchObject([
      { action: 'adjust', requestedBy: 'fsa recover', logins: [ann, bob] },
      { action: 'recover', logins: [worker] },
    ]);
  },
);

test.concurrent(
  "with two signatures an ordinary run needs nobody, and a choice of plan year needs both; the worker's login is not bound",
  async ({ idle: campus }) => {
    await campus.load({ ...people([1]), ...paid('XX', '2009-01-10', { 1: '10.00' }) });
    const { ann, worker, as } = await staff(campus, '2');
    await campus.startWorker({ ...as(worker), FSA_REVIEW: 'never' });
    expect((await run(as(ann), PERIOD, { runDate: '2009-01-16' })).json.status).toBe('delivered');

    await campus.load(paid('XX', '2008-12-20', { 1: '5.00' }));
    for (const [period, flags] of [
      ['2009-01-S2', { year: '2008' }],
      ['2009-02-S1', { includePriorYear: true }],
    ]) {
      expect((await run(as(ann), period, flags)).json.stops).toMatchObject([{ code: 'FSA-421' }]);
      expect(
        (
          await approve(as(ann), period, {
            reason: 'x',
            ticket: (await campus.handle(period).query('status')).reviewTicket,
          })
        ).json.proposed,
      ).toBe(true);
    }
    const { reviewTicket: ticket } = await campus.handle('2009-02-S1').query('status');
    await cancel(as(ann), '2009-01-S2', { reason: 'a mistake' });
    await campus.db.query('delete from fsa.proposal');
    expect((await approve(as(worker), '2009-02-S1', { reason: 'x', ticket })).json.status).toBe('delivered');
  },
);

test.concurrent(
  "an analyst's login runs the runbook's commands, and is named whatever name is claimed",
  async ({ idle: campus, folder }) => {
    sendsToRoot(campus);
    await campus.load({ ...people([1, 2]), ...paid('XX', '2009-01-10', { 1: '10.00', 2: '20.00' }) });
    const { ann, worker, as } = await staff(campus);
    await campus.startWorker({ ...as(worker), FSA_REVIEW: 'always' });
    const ours = path.join(folder, 'out', CONEXIS);
    const statement = fileWith(
      folder,
      `ssn,plan,plan_year,contributions\n${ssnOf(1)},health,2009,10.00\n${ssnOf(2)},health,2009,20.00\n`,
    );
    const lines = [
      ['schedule apply'],
      ['schedule pause'],
      [`preview ${PERIOD} --out ${folder}/preview`],
      [`run ${PERIOD} --run-date 2009-01-16`, 3],
      [`retry ${PERIOD}`, 3],
      [`approve ${PERIOD} --reason checked`],
      ['reconcile'],
      [`reconcile --statement ${statement} --vendor conexis --through ${PERIOD}`],
      [`explain ${idOf(1)}`],
      [`export ${CONEXIS} --out ${folder}/out`],
      [`inspect ${ours} --employee ${idOf(1)}`],
      [`diff ${ours} ${ours}`],
      [`consolidate --help`],
      [`enrollment --weekly --run-date 2009-01-23 --out ${folder}/enrollment`],
      [`send UNION495 ${fileWith(folder, UNION.repeat(8000))} --date 2009-01-31`],
      ['recover --reason checking'],
      [`report ${PERIOD} --html`],
      [`report 2009 --out ${folder}/books --reveal`],
      ['status --all'],
    ];
    let said;
    for (const [line, code = 0] of lines) {
      said = await fsa(line.split(' '), { ...as(ann), FSA_OPERATOR: 'someone.else' }, 'yes\n');
      expect(said.code, `${line}: ${said.stderr}`).toBe(code);
      expect(said.stderr, line).not.toContain('cannot write');
    }
    const sent = await campus.db.query(
      `select controls -> 'bytes' as bytes, state from fsa.file where for_date is not null`,
    );
    expect(sent).toEqual([{ bytes: 8000 * UNION.length, state: 'delivered' }]);
    const named = [...readFileSync(packageFile('docs/runbook.md'), 'utf8').matchAll(/`fsa ([a-z-]+)/g)].map(
      ([, name]) => name,
    );
    // The first test makes every request as an analyst. The runbook gives `doctor` to the engineer.
    const requests = REQUEST_NAMES.map((name) => FORMS[name].command({})[0].split(' ')[0]);
    const known = new Set([...lines.map(([line]) => line.split(' ')[0]), ...requests, 'load', 'doctor']);
    expect(named.filter((name) => !known.has(name))).toEqual([]);

    const who = `${ann} (claimed name: someone.else)`;
    expect(said.stdout.replace(/\s+/g, ' ')).toContain(`${who}: approve`);
    expect((await report(campus.env, PERIOD, {})).text).toContain(`Approved by ${who}`);
    expect((await fsa(['report', '2009'], as(ann))).stdout).toContain(who);
    const entries = await auditTrail(campus.db, null);
    expect(entries.map(({ action }) => action)).toEqual(
      expect.arrayContaining(['run', 'approve', 'statement', 'export', 'send', 'preview', 'reveal']),
    );
    expect(entries.filter(({ logins }) => logins.join() !== ann)).toEqual([]);

    const settle = { item: '00000000', reason: 'x' };
    await campus.handle('ops').signal('settleItem', { ...settle, requestedBy: ann });
    await campus.handle('ops').signal('settleItem', settle);
    await campus.handle('ops').executeUpdate('settleItem', { args: [settle] });
    await campus.handle('ops').executeUpdate('settleItem', { args: [{ ...settle, requestedBy: 'pat' }] });
    const { identity } = campus.client.options;
    expect(await auditTrail(campus.db, 4)).toMatchObject(
      [ann, identity, identity, 'pat'].map((requestedBy) => ({ requestedBy, logins: [] })),
    );
    expect((await status(campus.env, { all: true })).text.replace(/\s+/g, ' ')).toContain(
      `${ann} (claimed): settle`,
    );
  },
);

test.concurrent(
  'an analyst can write no other table, and can forge no login, time or request',
  async ({ idle: campus, defer }) => {
    const { ann, bob, as } = await staff(campus);
    const db = openDatabase(as(ann).DATABASE_URL);
    defer(() => db.close());
    const entry = (columns = '', values = '', action = 'run') =>
      `insert into fsa.audit (requested_by, action, subject, reason, accepted, outcome ${columns}) overriding system value
     values ('${bob}', '${action}', '', '', true, '' ${values})`;
    const tables = await db.query(
      `select format('%I.%I', table_schema, table_name) as name, min(column_name) filter (where is_identity = 'NO') as first
     from information_schema.columns join pg_tables on (schemaname, tablename) = (table_schema, table_name)
     where table_schema in ('pps', 'fsa') group by 1`,
    );
    expect(tables.length).toBeGreaterThan(30);
    for (const sql of [
      ...tables
        .flatMap(({ name, first }) => [
          `delete from ${name}`,
          `truncate ${name}`,
          `update ${name} set "${first}" = default`,
          ...(name === 'fsa.proof' ? [] : [`insert into ${name} default values`]),
        ])
        .filter((one) => one !== 'insert into fsa.audit default values'),
      `insert into fsa.proof (request_id, login) values ('a', '${bob}')`,
      `insert into fsa.proof (request_id, at) values ('a', '2009-01-01')`,
      `set role ${bob}`,
      entry(', logins', `, '{${bob}}'`),
      entry(', logins', `, '{${ann},${bob}}'`),
      entry(', logins', ', null'),
      entry(', at', `, '2009-01-01'`),
      entry(', id', ', 99'),
      entry(', request_key', `, 'a'`),
      entry(', plan', `, '{}'`),
      ...['approve', 'void', 'load', 'send', 'recover', 'signatures'].map((action) => entry('', '', action)),
    ])
      await expect(db.query(sql), sql).rejects.toThrow('permission denied');

    await db.query(
      `set role analysts_${campus.id}; insert into fsa.proof (request_id) values ('a'); ${entry()}`,
    );
    expect(await db.query('select login, logins from fsa.proof, fsa.audit')).toEqual([
      { login: ann, logins: [ann] },
    ]);
  },
);
