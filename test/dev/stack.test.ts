import { existsSync, readdirSync } from 'node:fs';
import { expect, inject } from 'vitest';
import { withDevSettings } from '../../dev/published-settings.js';
import { eventually } from '../support/campus.js';
import { fsa, startFsa } from '../support/cli.js';
import { CONEXIS, examplePath, SHPS } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { descendantsOf, isRunning } from '../support/processes.js';

test('other commands find fsa dev without settings, and Ctrl-C leaves nothing behind', async ({
  folder,
  defer,
}) => {
  const env = { XDG_CACHE_HOME: folder };
  const dev = startFsa(['dev', '--json'], {
    ...env,
    FSA_TEMPORAL_BIN: inject('servers').cli,
    FSA_SFTP_HOST: 'ignored.invalid',
  });
  defer(() => dev.child.kill('SIGKILL'));
  const { dropFolder } = await eventually(() => JSON.parse(dev.stdout));

  expect((await fsa(['load', examplePath('first-load')], env)).code).toBe(0);
  expect((await fsa(['run', '2009-01-S1'], env)).code).toBe(0);
  expect(readdirSync(dropFolder).toSorted()).toEqual([CONEXIS, SHPS]);
  expect(await withDevSettings({ ...env, FSA_SFTP_HOST: 'ignored.invalid' })).toMatchObject({
    FSA_SFTP_HOST: '127.0.0.1',
  });
  expect(await withDevSettings({ ...env, DATABASE_URL: 'own' })).toEqual({ ...env, DATABASE_URL: 'own' });

  const servers = descendantsOf(dev.child.pid);
  expect(servers.length).toBeGreaterThan(5);
  dev.child.kill('SIGINT');
  expect((await dev.ended).code).toBe(0);
  expect(servers.filter(isRunning)).toEqual([]);
  expect(existsSync(dropFolder)).toBe(false);
  expect(await withDevSettings(env)).toEqual(env);
});
