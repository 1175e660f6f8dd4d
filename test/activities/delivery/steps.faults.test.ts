import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, vi } from 'vitest';
import { confirm, resend } from '../../../client/commands/confirm-resend.js';
import { exportFile } from '../../../client/commands/export.js';
import { eventually } from '../../support/campus.js';
import { refusal } from '../../support/drop.js';
import { CONEXIS, expectedFile, SHPS } from '../../support/files.js';
import { test } from '../../support/fixtures.js';

async function runWith(campus, settings) {
  await campus.loadExample('first-load');
  const worker = await campus.startWorker(settings);
  return { ...(await campus.run()), worker };
}

async function retryWith(campus, { worker }, settings) {
  await worker.drain();
  await campus.startWorker(settings);
  return campus.retry();
}

/** The upload vanishes just before its rename, so nobody can tell whether it was published. */
const loseUpload = ({ drop }) =>
  drop.once('rename', (perform, from) => (rmSync(path.join(drop.root, from)), perform()), CONEXIS);
const conexisOf = ({ json }) => json.files.find(({ name }) => name === CONEXIS);

describe.concurrent('a file that needs an answer', () => {
  test('a conflict is never overwritten, does not hold up the other file, and goes after resend', async ({
    campus,
  }) => {
    const theirs = Buffer.alloc(expectedFile(CONEXIS).length, 'x');
    writeFileSync(path.join(campus.drop.folder, CONEXIS), theirs);
    const waiting = await campus.run();
    expect(waiting.json.files.map(({ state }) => state)).toEqual(['delivered', 'conflict']);
    expect(waiting.text).toContain(`fsa resend ${CONEXIS}`);

    expect((await resend(campus.env, CONEXIS, {})).exitCode).toBe(3);
    expect(campus.drop.read(CONEXIS).equals(theirs)).toBe(true);
    rmSync(path.join(campus.drop.folder, CONEXIS));
    expect((await campus.fsa('resend', CONEXIS.toLowerCase())).code).toBe(0);
    await campus.expectDeliveredOnce();
    await expect(resend(campus.env, CONEXIS, {})).rejects.toThrow('already delivered');
  });

  test('an unconfirmed file is not moved by retry or by an old ticket, only by an answer to this one', async ({
    campus,
  }) => {
    loseUpload(campus);
    const first = conexisOf(await campus.run());
    expect(first.state).toBe('unconfirmed');
    expect(conexisOf(await campus.retry())).toEqual(first);
    expect(await campus.details()).toContain(`{"file":"${CONEXIS}","ticket":${first.ticket}}`);

    loseUpload(campus);
    const run = campus.handle();
    await run.signal('resend', { file: CONEXIS, ticket: first.ticket });
    await eventually(async () =>
      expect((await run.query('status')).report.files[1].ticket).toBeGreaterThan(first.ticket),
    );
    await run.signal('resend', { file: CONEXIS, ticket: first.ticket });
    await eventually(async () => expect(await campus.details()).toContain('is out of date'));
    expect(campus.drop.published).toEqual([SHPS]);

    await run.signal('confirm', {
      file: CONEXIS,
      ticket: conexisOf(await campus.retry()).ticket,
      requestedBy: 'payroll-ops',
    });
    expect((await run.result()).files[1]).toMatchObject({ state: 'delivered', confirmedBy: 'payroll-ops' });
    expect(campus.drop.published).toEqual([SHPS]);
  });

  test('export and confirm record a delivery by hand', async ({ idle, folder }) => {
    await runWith(idle, { FSA_SFTP_PASSWORD: 'wrong' });
    for (const name of [SHPS, CONEXIS]) {
      await exportFile(idle.env, name, { out: folder });
      expect(readFileSync(path.join(folder, name)).equals(expectedFile(name))).toBe(true);
      expect(statSync(path.join(folder, name)).mode & 0o777).toBe(0o600);
      expect((await confirm(idle.env, name, { reason: 'sent by hand' })).exitCode).toBe(0);
    }
    expect((await idle.handle().result()).files.map(({ state }) => state)).toEqual([
      'delivered',
      'delivered',
    ]);
    expect(
      (await idle.db.query(`select action from fsa.audit where action <> 'run' order by id`)).map(
        ({ action }) => action,
      ),
    ).toEqual(['export', 'confirm', 'export', 'confirm']);
  });

  test.for(['none', 'sha256'])(
    'damaged stored bytes are never published, with FSA_SFTP_VERIFY=%s',
    async (level, { idle }) => {
      await idle.loadExample('first-load');
      await idle.seal('2009-01-S1');
      await idle.db.query(
        `update fsa.file set controls = jsonb_set(controls, '{sha256}', '"0"') where name = $1`,
        [CONEXIS],
      );
      await idle.startWorker({ FSA_SFTP_VERIFY: level });
      expect(conexisOf(await idle.run()).problem).toContain('missing or damaged');
      expect(idle.drop.published).toEqual([SHPS]);
    },
  );
});

describe.concurrent('trouble that needs a person', () => {
  test('a wrong host key: no password is sent', async ({ idle }) => {
    const waiting = await runWith(idle, { FSA_SFTP_HOST_KEY: `SHA256:${'A'.repeat(43)}` });
    expect(waiting).toMatchObject({
      exitCode: 3,
      text: expect.stringContaining(`host key is ${idle.env.FSA_SFTP_HOST_KEY}`),
    });
    expect(idle.drop.logins).toBe(0);
    await retryWith(idle, waiting, {
      FSA_SFTP_HOST_KEY: `SHA256:${'A'.repeat(43)}, ${idle.env.FSA_SFTP_HOST_KEY}`,
    });
    await idle.expectDeliveredOnce();
  });

  test('a refused login: one try for each file, and no timer that would make another', async ({ idle }) => {
    const waiting = await runWith(idle, { FSA_SFTP_PASSWORD: 'wrong' });
    expect(waiting).toMatchObject({ exitCode: 3, text: expect.stringContaining('refused the login') });
    expect(idle.drop.logins).toBe(2);
    expect(
      (await idle.handle().fetchHistory()).events.filter((event) => event.timerStartedEventAttributes),
    ).toEqual([]);
    idle.drop.authMethod = 'keyboard-interactive';
    await retryWith(idle, waiting, {});
    await idle.expectDeliveredOnce();
  });

  test('a missing folder for one file does not hold up the other', async ({ idle }) => {
    const { text } = await runWith(idle, { FSA_SFTP_SHPS_DIR: '/shps' });
    expect(text).toContain('The drop has no folder /shps');
    expect(idle.drop.names()).toEqual([CONEXIS]);
    mkdirSync(path.join(idle.drop.root, 'shps'));
    await idle.retry();
    expect(readFileSync(path.join(idle.drop.root, 'shps', SHPS)).equals(expectedFile(SHPS))).toBe(true);
  });
});

describe.concurrent('drops with limits', () => {
  test.for([
    ['size', ['read']],
    ['none', ['read', 'stat']],
  ])(
    'a write-only drop works with FSA_SFTP_VERIFY=%s, and the run says so',
    async ([level, denied], { idle }) => {
      for (const request of denied) idle.drop.always(request, () => refusal('EACCES'));
      const waiting = await runWith(idle, {});
      expect(waiting.text).toMatch(new RegExp(`FSA_SFTP_VERIFY to ${level}`));
      await retryWith(idle, waiting, { FSA_SFTP_VERIFY: level });
      await idle.expectDeliveredOnce();
      expect(idle.drop.names()).toEqual([]);
    },
  );

  test('a drop that forbids renaming works with FSA_SFTP_PUBLISH=direct, and the run says so', async ({
    idle,
  }) => {
    idle.drop.always('rename', () => refusal('EACCES'));
    const waiting = await runWith(idle, {});
    expect(waiting.text).toContain('FSA_SFTP_PUBLISH=direct');
    await retryWith(idle, waiting, { FSA_SFTP_PUBLISH: 'direct' });
    await idle.expectDeliveredOnce();
    expect(idle.drop.names()).toEqual([]);
  });

  test('a direct upload that breaks off is not repeated unasked', async ({ idle }) => {
    idle.drop.once('write', () => refusal('ENOSPC'), CONEXIS);
    expect(conexisOf(await runWith(idle, { FSA_SFTP_PUBLISH: 'direct' })).state).toBe('conflict');
  });

  test('a direct upload is finished, though Temporal gives its attempt up and starts the next', async ({
    idle,
  }) => {
    const { workflowId } = idle.handle();
    const givenUp = vi.fn(async (perform) => {
      const opened = await perform();
      const { activityId } = await eventually(async () => {
        const { pendingActivities } = (await idle.handle().describe()).raw;
        expect([pendingActivities.length, idle.drop.names().length]).toEqual([1, 2]);
        return pendingActivities[0];
      });
      const logins = idle.drop.logins;
      await idle.client.activity.fail({ workflowId, activityId }, new Error('as if its heartbeat were late'));
      await eventually(() => expect(idle.drop.logins).toBeGreaterThan(logins));
      await sleep(5000); // the first attempt hears of it with its next heartbeat
      return opened;
    });
    idle.drop.once('open', givenUp, CONEXIS);
    expect((await runWith(idle, { FSA_SFTP_PUBLISH: 'direct' })).json.status).toBe('delivered');
    expect(givenUp).toHaveResolved();
    await idle.expectDeliveredOnce();
  });

  test('one request at a time, and short reads', async ({ idle }) => {
    idle.drop.always('read', (perform, file, position) => perform(file, position, 5000));
    await runWith(idle, { FSA_SFTP_REQUESTS_IN_FLIGHT: '1' });
    await idle.expectDeliveredOnce();
  });
});

test.concurrent(
  'a fault that lasts is retried with backoff and shown, and only our own leftovers are removed',
  async ({ campus }) => {
    const others = [`.${CONEXIS}.0f0e0d0c-0b0a-4908-8706-050403020100`, '.profile'];
    for (const name of others) writeFileSync(path.join(campus.drop.folder, name), 'not ours');
    const mend = campus.drop.always('write', () => refusal('ENOSPC'), CONEXIS);
    const run = await campus.start();
    await eventually(async () =>
      expect(await campus.details()).toMatch(/refused to write.*It will be tried again/),
    );
    expect(campus.drop.published).toEqual([SHPS]);
    mend();
    await run.result();
    await campus.expectDeliveredOnce();
    expect(campus.drop.names()).toEqual(others);
  },
);
