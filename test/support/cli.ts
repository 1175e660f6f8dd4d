import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { packageFile } from '../../database/package-files.js';

/** Starts the built command with exactly these settings. It never finds a developer's own `fsa dev`. */
export function startFsa(args, env = {}, { main = packageFile('dist/client/main.js'), ...options } = {}) {
  const settings = { PATH: process.env.PATH, XDG_CACHE_HOME: '/nonexistent', ...env };
  const child = spawn(process.execPath, [main, ...args], {
    env: settings,
    ...options,
  });
  const running = { child, stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (running[stream] += text));
  child.stdin.on('error', () => {});
  running.ended = once(child, 'close').then(([code]) => ({
    code,
    stdout: running.stdout,
    stderr: running.stderr,
  }));
  return running;
}

export function fsa(args, env, input = '') {
  const running = startFsa(args, env);
  running.child.stdin.end(input);
  return running.ended;
}
