// How other commands find the stack of `fsa dev`. They load this file, and none of the stack.
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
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

/**
 * The settings for a command. Without DATABASE_URL they are those of a running `fsa dev`. Its three servers
 * always go together, so that trial data can reach neither a real task queue nor a real drop.
 */
export async function withDevSettings(env: Environment): Promise<Environment> {
  const dev = env.DATABASE_URL?.trim() ? undefined : (await publishedSettings(env))?.settings;
  if (!dev) return env;
  const { DATABASE_URL, TEMPORAL_ADDRESS, FSA_SFTP_HOST, FSA_SFTP_PORT } = dev;
  return { ...dev, ...env, DATABASE_URL, TEMPORAL_ADDRESS, FSA_SFTP_HOST, FSA_SFTP_PORT };
}
