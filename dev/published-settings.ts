// How other commands find the stack of `fsa dev`. They load this file, and none of the stack.
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../payroll/errors.js';
import type { Environment } from '../runtime/setting-reader.js';
import { cacheFolder } from './cache-folder.js';

const fileFor = (env: Environment): string => path.join(cacheFolder(env), 'dev.json');

/** Returns the way to withdraw them. */
export async function publishSettings(env: Environment, settings: Environment): Promise<() => Promise<void>> {
  await mkdir(cacheFolder(env), { recursive: true, mode: 0o700 });
  await writeFile(fileFor(env), JSON.stringify({ pid: process.pid, settings }), { mode: 0o600 });
  return () => rm(fileFor(env), { force: true });
}

/** Undefined unless `fsa dev` is running. */
export async function publishedSettings(
  env: Environment,
): Promise<{ pid: number; settings: Environment } | undefined> {
  try {
    const published = JSON.parse(await readFile(fileFor(env), 'utf8')) as {
      pid: number;
      settings: Environment;
    };
    process.kill(published.pid, 0); // sends nothing; throws if the process is gone
    return published;
  } catch {
    return undefined;
  }
}

/** These say which deployment is meant. The others only say how files are written or sent. */
const NAMES_A_DEPLOYMENT =
  /^(DATABASE_URL|TEMPORAL_(ADDRESS|NAMESPACE|API_KEY|TLS.*)|FSA_(CAMPUS_ID|ALERT_WEBHOOK_URL|SFTP_(HOST.*|PORT|USER|PASSWORD|KEY.*)))$/;

/**
 * The settings for a command. They are those of a running `fsa dev` if DATABASE_URL is unset, or if one of its
 * servers is named. The command says so, or is refused, when it first reads one; so a command that only looks at
 * a file is left alone.
 */
export async function withDevSettings(env: Environment, say: (text: string) => void): Promise<Environment> {
  const dev = await publishedSettings(env);
  if (!dev) return env;
  const given = (name: string): string | undefined => env[name]?.trim() || undefined;
  const trial: Environment = { TEMPORAL_NAMESPACE: 'default', ...dev.settings };
  const namesDev = ['DATABASE_URL', 'TEMPORAL_ADDRESS'].some((name) => given(name) === trial[name]);
  if (given('DATABASE_URL') && !namesDev) return env;

  const real = Object.keys(env).filter(
    (name) => NAMES_A_DEPLOYMENT.test(name) && given(name) && given(name) !== trial[name],
  );
  let said = false;
  const use = (name: string): string | undefined => {
    if (real.length > 0) {
      throw new InputError(
        `This command would use fsa dev (process ${dev.pid}) together with settings for another deployment: ${real.toSorted().join(', ')}. ` +
          'For the real deployment, set DATABASE_URL and TEMPORAL_ADDRESS to its own. For fsa dev, unset those settings.',
      );
    }
    if (!said) say(`Using fsa dev (process ${dev.pid}): trial data, and nothing goes to UCOP.`);
    said = true;
    return given(name) ?? trial[name];
  };

  const settings = { ...env };
  for (const name of Object.keys(trial))
    Object.defineProperty(settings, name, { enumerable: true, get: () => use(name) });
  return settings;
}
