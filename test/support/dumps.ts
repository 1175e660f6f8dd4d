import { readFileSync } from 'node:fs';
import { packageFile } from '../../database/package-files.js';
import { asAdmin, createDatabase } from './database.js';

/** The database that a release left behind, not yet migrated. */
export async function restoreDump(defer, version) {
  const store = await createDatabase(defer, 'template0');
  // On a connection of its own, since a dump changes its session's settings.
  await asAdmin(readFileSync(packageFile('test/dumps', version, 'database.sql'), 'utf8'), store.url);
  return store;
}
