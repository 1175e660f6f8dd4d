import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { expect, vi } from 'vitest';
import { findTemporalCli, fromCondaForge, fromTemporal } from '../../dev/temporal-cli.js';
import { folderWith } from '../support/files.js';
import { test } from '../support/fixtures.js';

function folderWithCli(parent) {
  const folder = folderWith(parent, { temporal: '#!/bin/sh\n' });
  chmodSync(path.join(folder, 'temporal'), 0o755);
  return folder;
}

const failing = () => vi.fn(() => Promise.reject(new Error('unreachable')));

test('the setting comes first, then the PATH, the cache, and each source in turn', async ({ folder }) => {
  const [named, onPath] = [path.join(folderWithCli(folder), 'temporal'), folderWithCli(folder)];
  const sources = [failing(), vi.fn(async (into) => path.join(folderWithCli(into), 'temporal'))];
  const find = (env) => findTemporalCli({ XDG_CACHE_HOME: folder, ...env }, () => {}, sources);

  const cached = await find({});
  expect(await find({})).toBe(cached);
  expect(sources.map((source) => source.mock.calls.length)).toEqual([1, 1]);
  expect(readdirSync(path.dirname(cached))).toEqual([path.basename(cached)]);
  expect(await find({ PATH: onPath })).toBe(path.join(onPath, 'temporal'));
  expect(await find({ PATH: onPath, FSA_TEMPORAL_BIN: named })).toBe(named);
  await expect(find({ FSA_TEMPORAL_BIN: folder })).rejects.toThrow('FSA_TEMPORAL_BIN does not name');
});

test('if every source fails, it says how to install the CLI', async ({ folder }) => {
  await expect(findTemporalCli({ XDG_CACHE_HOME: folder }, () => {}, [failing()])).rejects.toThrow(
    /Install it.*FSA_TEMPORAL_BIN/,
  );
});

test("Temporal's download protocol, against a stand-in for its site", async ({ folder, defer }) => {
  const archive = execFileSync('tar', ['-cz', 'temporal'], { cwd: folderWithCli(folder) });
  const server = createServer(({ url }, response) =>
    response.end(
      url.startsWith('/cli/v1.9.1?') ? JSON.stringify({ archiveUrl: `${site}/archive` }) : archive,
    ),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close());
  const site = `http://127.0.0.1:${server.address().port}`;
  expect(
    await findTemporalCli({ XDG_CACHE_HOME: folder }, () => {}, [
      (into, env) => fromTemporal(into, env, site),
    ]),
  ).toBe(path.join(folder, 'fsa/temporal-1.9.1'));
});

test('a stand-in for micromamba is asked for conda-forge alone, and what it installs is kept', async ({
  folder,
}) => {
  const cli = path.join(folderWithCli(folder), 'temporal');
  const tools = folderWith(folder, {
    micromamba: `#!/bin/sh\necho "$@" > ${folder}/asked\n/bin/mkdir -p "$4/bin" && /bin/cp ${cli} "$4/bin"\n`,
  });
  chmodSync(path.join(tools, 'micromamba'), 0o755);
  const found = await findTemporalCli({ XDG_CACHE_HOME: folder, PATH: tools }, () => {}, [fromCondaForge]);
  expect(readFileSync(found, 'utf8')).toBe('#!/bin/sh\n');
  expect(readFileSync(`${folder}/asked`, 'utf8')).toContain(
    '--override-channels --channel conda-forge temporalio-cli',
  );
});
