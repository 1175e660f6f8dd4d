// The package as someone else installs it. The git test installs the last commit, not the working tree.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, inject } from 'vitest';
import { packageFile } from '../../database/package-files.js';
import { eventually } from '../support/campus.js';
import { test } from '../support/fixtures.js';
import { descendantsOf, isRunning } from '../support/processes.js';

const run = promisify(execFile);
const SLOW = { timeout: 900_000 };
const NOBODY = 65_534;
// npm passes its own project's settings to its scripts.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|TEMPORAL_DEBUG)/.test(name),
  ),
);

async function install(folder, source, ...flags) {
  writeFileSync(path.join(folder, 'package.json'), '{}');
  await run('npm', ['install', '--no-audit', '--no-fund', ...flags, source], { cwd: folder, env });
  return path.join(folder, 'node_modules/.bin/fsa');
}

async function expectDemo(fsa, options) {
  expect((await run(fsa, ['demo'], options)).stdout).toMatch(
    /FSA467.S1JAN09 +CONEXIS +9 +25 +190\.45[^]*stored files balance[^]*Still open.*B1 2008-12-06[^]*The example is dated 2009/,
  );
}

test(
  'from npm pack, with no install scripts, the demo works for any user, and even SIGKILL leaves no server',
  SLOW,
  async ({ folder }) => {
    await run('npm', ['pack', '--pack-destination', folder], { cwd: packageFile(), env });
    const fsa = await install(folder, `./${readdirSync(folder)[0]}`, '--ignore-scripts');
    await expectDemo(fsa, { cwd: folder, env });

    const asOther = {
      cwd: folder,
      env: {
        ...env,
        TMPDIR: folder,
        XDG_CACHE_HOME: folder,
        FSA_TEMPORAL_BIN: path.join(folder, 'temporal'),
      },
    };
    copyFileSync(inject('servers').cli, asOther.env.FSA_TEMPORAL_BIN);
    if (process.getuid() === 0) {
      chmodSync(folder, 0o777);
      Object.assign(asOther, { uid: NOBODY, gid: NOBODY }).env.HOME = folder;
      await expectDemo(fsa, asOther);
    }

    const dev = spawn(fsa, ['dev', '--json'], asOther);
    await once(dev.stdout, 'data');
    const servers = descendantsOf(dev.pid);
    expect(servers.length).toBeGreaterThan(5);
    dev.kill('SIGKILL');
    await eventually(() => expect(servers.filter(isRunning)).toEqual([]));
  },
);

test('from a git URL, the demo works', SLOW, async ({ folder }) => {
  await expectDemo(await install(folder, `git+${pathToFileURL(packageFile()).href}`), { cwd: folder, env });
});

/** Settings under which `node` is Node 24 and `npm` is npm 12. */
async function withNode24(folder) {
  const node = `node-${process.platform === 'darwin' ? 'bin-' : ''}${process.platform}-${process.arch}`;
  const tools = path.join(folder, 'tools');
  await run('npm', ['install', '--prefix', tools, '--ignore-scripts', `${node}@24`, 'npm@12'], { env });
  const options = { cwd: folder, env: { ...env, PATH: `${tools}/node_modules/.bin:${env.PATH}` } };
  expect((await run('sh', ['-c', 'node -v; npm -v'], options)).stdout).toMatch(/^v24\..*\n12\./);
  return options;
}

test(
  'on Node 24 and npm 12, the documented install runs the demo, and has the files that the docs name',
  SLOW,
  async ({ folder }) => {
    await run('npm', ['pack', '--pack-destination', folder], { cwd: packageFile(), env });
    const [packed] = readdirSync(folder);
    const options = await withNode24(folder);
    await run('npm', ['install', '--prefix', `${folder}/opt`, `./${packed}`], options);
    await expectDemo(`${folder}/opt/node_modules/.bin/fsa`, options);
    for (const file of ['deploy/fsa.service', '.env.example'])
      expect(existsSync(`${folder}/opt/node_modules/fsa/${file}`), file).toBe(true);

    const fromGit = ['install', '--prefix', `${folder}/git`, `git+${pathToFileURL(packageFile()).href}`];
    await expect(run('npm', fromGit, options)).rejects.toThrow('EALLOWGIT');
    await run('npm', [...fromGit, '--allow-git=all'], options);
    expect((await run(`${folder}/git/node_modules/.bin/fsa`, ['--help'], options)).stdout).toContain(
      'Exit codes',
    );
  },
);
