import { homedir } from 'node:os';
import path from 'node:path';
import type { Environment } from '../runtime/setting-reader.js';

export const cacheFolder = (env: Environment): string =>
  path.join(env.XDG_CACHE_HOME || path.join(env.HOME || homedir(), '.cache'), 'fsa');
