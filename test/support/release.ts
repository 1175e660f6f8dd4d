// An earlier release, built from its commit.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { packageFile } from '../../database/package-files.js';

export const RELEASES = { '1.0.0': '6a90b54', '1.1.0': 'a125847', '1.2.0': 'd6f0e52', '1.3.0': 'af764cc' };

const run = promisify(execFile);

/** Returns the path of its `fsa` command. The build is kept for the next run. */
export async function buildRelease(version) {
  const folder = path.join(tmpdir(), `fsa-release-${RELEASES[version]}-${process.getuid()}`);
  if (!existsSync(path.join(folder, 'built'))) {
    mkdirSync(folder, { recursive: true });
    await run('git', ['archive', '-o', path.join(folder, 'source.tar'), RELEASES[version]], {
      cwd: packageFile(),
    });
    await run('tar', ['-xf', 'source.tar'], { cwd: folder });
    // npm passes its own project's settings to its scripts.
    const env = Object.fromEntries(
      Object.entries(process.env).filter(
        ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
      ),
    );
    await run('npm', ['ci', '--no-audit', '--no-fund'], { cwd: folder, env });
    writeFileSync(path.join(folder, 'built'), '');
  }
  return path.join(folder, 'dist/client/main.js');
}
