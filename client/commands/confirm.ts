import type { Environment } from '../../runtime/setting-reader.js';
import { decideAndFollow } from '../sealed-files.js';
import type { Result } from '../terminal.js';

export const confirm = (env: Environment, name: string, flags: { reason?: string }): Promise<Result> =>
  decideAndFollow(env, 'confirm', name, flags);
