// The other interface files, through the same outbox.
import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { cancel } from '../../client/commands/cancel.js';
import { resend } from '../../client/commands/confirm-resend.js';
import { exportFile } from '../../client/commands/export.js';
import { purgeCommand } from '../../client/commands/purge.js';
import { retry } from '../../client/commands/retry.js';
import { send } from '../../client/commands/send.js';
import { status } from '../../client/commands/status.js';
import { alertsAt } from '../support/alerts.js';
import { fsa } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { historiesOf } from '../support/histories.js';
import { startWebhook } from '../support/webhook.js';

const ON_DROP = {
  UNION495: 'UNION495.JAN09',
  SLIEMP: 'sli/SLIEMP.E013109',
  SLIAPP: 'sli/SLIAPP.E013109',
  SLIDST: 'sli/SLIDST.E013109',
  SLICUR: 'sli/SLICUR.MO.E013109',
  SLIEARN: 'sli/SLIEARN.MO.E013109',
  SLIDEDG: 'sli/SLIDEDG.MO.E013109',
  SLIBAL: 'sli/SLIBAL.MO.E013109',
  SLIDEDY: 'sli/SLIDEDY.MO.E013109',
  SPAYBANK: 'ivr/SPAYBANK',
  'OPEN-ENROLLMENT': 'car/SHPS466.OE2009',
  'WEEKLY-ENROLLMENT': 'car/SHPS466.WK20090131',
};
const LENGTHS = [148, 1000, 200, 200, 250, 200, 100, 300, 100, 214, 800, 800];

async function sender(idle, folder, settings = {}) {
  const put = path.dirname(idle.drop.folder);
  for (const name of ['sli', 'ivr']) mkdirSync(path.join(put, name));
  const env = {
    ...idle.env,
    FSA_SFTP_ROOT: path.dirname(idle.env.FSA_SFTP_DIR),
    FSA_SFTP_ENROLLMENT_DIR: idle.env.FSA_SFTP_DIR,
    ...settings,
  };
  await idle.startWorker(env);
  const local = (bytes) => path.join(folderWith(folder, { file: bytes }), 'file');
  return {
    env,
    local,
    onDrop: (name) => readFileSync(path.join(put, name)),
    sent: (kind, bytes, flags) => send(env, kind, local(bytes), { date: '2009-01-31', ...flags }),
  };
}

test.concurrent(
  'each kind reaches its name unchanged, and its contents stay out of history',
  async ({ idle, folder }) => {
    const { sent, onDrop } = await sender(idle, folder);
    await Promise.all(
      Object.entries(ON_DROP).map(async ([kind, name], at) => {
        const record =
          kind === 'SPAYBANK'
            ? randomBytes(214)
            : Buffer.from(`${'SECRET'.padEnd(LENGTHS[at])}${at % 2 ? '\n' : ''}`);
        const bytes = Buffer.concat([record, record]);
        const { json } = await sent(kind.toLowerCase(), bytes, name.includes('.MO.') ? { cycle: 'mo' } : {});
        expect([json.status, json.file.records, onDrop(name).equals(bytes)], kind).toEqual([
          'delivered',
          2,
          true,
        ]);
      }),
    );
    const history = JSON.stringify(await historiesOf(idle), (_, value) =>
      value?.type === 'Buffer' ? Buffer.from(value.data).toString() : value,
    );
    expect(history).not.toMatch(/SECRET|U0VDUkVU/);
  },
);

test.concurrent(
  'a repeat sends nothing, other bytes need --replace, and a broken file exits 2',
  async ({ idle, folder, defer }) => {
    const webhook = await startWebhook(defer);
    const { env, local, sent, onDrop } = await sender(idle, folder, { FSA_ALERT_WEBHOOK_URL: webhook.url });
    const [first, second] = ['a'.repeat(148), 'b'.repeat(148)];
    expect(await fsa(['send', 'UNION495', local(first.slice(1)), '--date', '2009-01-31'], env)).toMatchObject(
      { code: 2, stderr: expect.stringContaining('not whole UNION495 records') },
    );
    await expect(sent('SLICUR', first)).rejects.toThrow('needs --cycle');
    await expect(sent('UNION495', first, { date: '2999-01-31' })).rejects.toThrow('Check the year');

    expect((await sent('UNION495', first)).json.dueAt).toBe('2009-02-11 23:59');
    expect((await sent('UNION495', first, { date: '2009-01-02' })).json.alreadyDone).toBe(true);
    await expect(sent('UNION495', second)).rejects.toThrow('--replace --reason');
    await sent('UNION495', second, { replace: true, reason: 'UCOP discarded it' });
    expect([idle.drop.published, String(onDrop('UNION495.JAN09'))]).toEqual([
      ['UNION495.JAN09', 'UNION495.JAN09'],
      second,
    ]);
    expect(webhook.bodies.map(({ text }) => text)).toEqual(
      Array(2).fill(expect.stringContaining('UNION495.JAN09 is delivered')),
    );

    await exportFile(env, 'union495.jan09', { out: folder });
    expect(readFileSync(path.join(folder, 'UNION495.JAN09'), 'utf8')).toBe(second);
    expect(
      (
        await send({ ...env, FSA_RECORD_LENGTHS: 'UNION495=74' }, 'UNION495', local(first), {
          date: '2009-02-01',
        })
      ).json.file.records,
    ).toBe(2);
    expect(
      (await purgeCommand(env, { before: '2009-02-01', reason: 'old', yes: true })).json.files,
    ).toHaveLength(2);
  },
);

test.concurrent(
  'SPAYBANK overwrites only our own earlier night, and never goes back',
  async ({ idle, folder }) => {
    const { env, sent, onDrop } = await sender(idle, folder);
    const night = (day) => sent('SPAYBANK', Buffer.alloc(214, day), { date: `2009-01-${day}` });
    await night(11);
    await night(12);
    await expect(night(10)).rejects.toThrow('may not follow');
    expect(onDrop('ivr/SPAYBANK')[0]).toBe(12);

    const stranger = path.join(idle.drop.folder, '../ivr/SPAYBANK');
    writeFileSync(stranger, Buffer.alloc(214, 99));
    expect(await night(13)).toMatchObject({ exitCode: 3, json: { file: { state: 'conflict' } } });
    expect((await night(14)).exitCode).toBe(3);
    expect((await idle.handle('SPAYBANK.2009-01-13').result()).state).toBe('withdrawn');
    expect((await status(env, {})).text).toMatch(/fsa resend SPAYBANK[^]*SPAYBANK.2009-01-14 +1 +conflict/);
    // A waiting workflow looks again now and then. The lock holds it in such a look, whose page must say the same.
    await idle.db.transaction(async (tx) => {
      await tx.query('lock fsa.file');
      await idle.handle('SPAYBANK.2009-01-14').signal('retry');
      expect(await idle.details('SPAYBANK.2009-01-14')).toMatch(
        /Waiting for an operator[^]*"file":"SPAYBANK"/,
      );
    });
    expect((await retry(env, 'SPAYBANK', {})).exitCode).toBe(3);

    await cancel(env, 'SPAYBANK', { reason: 'wrong file' });
    expect((await idle.handle('SPAYBANK.2009-01-14').result()).state).toBe('withdrawn');
    expect((await night(14)).exitCode).toBe(3);
    rmSync(stranger);
    await resend(env, 'SPAYBANK', {});
    expect([onDrop('ivr/SPAYBANK')[0], idle.drop.published.length]).toEqual([14, 3]);
  },
);

test.concurrent(
  'a watched kind that is late shows in status and is an alert; an unwatched one is neither',
  async ({ store }) => {
    await store.db.query(`insert into fsa.campus values ('1', '2009-01-01')`);
    const env = { DATABASE_URL: store.url, FSA_WATCH_FILES: 'UNION495' };
    expect((await status(env, {})).text).toMatch(/UNION495\.\w+ +\S+ 23:59 +LATE/);
    expect((await status({ DATABASE_URL: store.url }, {})).text).not.toContain('UNION495');
    const alerts = (now) => alertsAt(store.db, now, ['overdue-other-file'], env);
    expect(await alerts('2009-02-11T20:00Z')).toEqual([
      expect.stringContaining('UNION495.DEC08 is late'),
      expect.stringContaining('UNION495.JAN09 is due today'),
    ]);
  },
);
