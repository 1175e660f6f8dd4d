import { existsSync, readdirSync } from 'node:fs';
import { expect, inject } from 'vitest';
import { reservePort } from '../../dev/ports.js';
import { withDevSettings } from '../../dev/published-settings.js';
import { eventually } from '../support/campus.js';
import { fsa, startFsa } from '../support/cli.js';
import { CONEXIS, examplePath, SHPS } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { descendantsOf, isRunning } from '../support/processes.js';

test('other commands find fsa dev without settings, whatever the proxy, and say so; Ctrl-C leaves nothing behind', async ({
  folder,
  defer,
}) => {
  const nothingListens = await reservePort();
  const env = { XDG_CACHE_HOME: folder, http_proxy: `http://127.0.0.1:${nothingListens}` };
  const dev = startFsa(['dev', '--json'], {
    ...env,
    FSA_TEMPORAL_BIN: inject('servers').cli,
    FSA_SFTP_HOST: 'ignored.invalid',
  });
  defer(() => dev.child.kill('SIGKILL'));
  const { dropFolder } = await eventually(() => JSON.parse(dev.stdout));

  for (const command of [
    ['load', examplePath('first-load')],
    ['run', '2009-01-S1'],
  ]) {
    const { code, stderr } = await fsa(command, env);
    expect([code, stderr.match(/Using fsa dev/g)]).toEqual([0, ['Using fsa dev']]);
  }
  expect(readdirSync(dropFolder).toSorted()).toEqual([CONEXIS, SHPS]);
  expect(
    await fsa(['schedule', 'pause'], { ...env, TEMPORAL_ADDRESS: inject('servers').temporalAddress }),
  ).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('another deployment: TEMPORAL_ADDRESS'),
  });

  const servers = descendantsOf(dev.child.pid);
  expect(servers.length).toBeGreaterThan(5);
  dev.child.kill('SIGINT');
  expect((await dev.ended).code).toBe(0);
  expect(servers.filter(isRunning)).toEqual([]);
  expect(existsSync(dropFolder)).toBe(false);
  expect(await withDevSettings(env)).toEqual(env);
});
