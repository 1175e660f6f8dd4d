import { openDatabase } from '../../database/connection.js';
import { migrate as applyMigrations } from '../../database/migrate.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { readSettings } from '../../runtime/settings.js';
import type { Result } from '../terminal.js';

export async function migrate(env: Environment): Promise<Result> {
  const { databaseUrl, rules } = readSettings(env, ['databaseUrl', 'rules']);
  const db = openDatabase(databaseUrl);
  const done = await applyMigrations(db, rules.recordTypes).finally(() => db.close());
  return {
    json: done,
    text: [
      ...done.applied.map((name) => `Applied ${name}`),
      `The schema is at version ${done.version}.`,
    ].join('\n'),
  };
}
