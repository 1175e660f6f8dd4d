import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { asAdmin } from './database.js';
import { folderWith } from './files.js';
import { postgresTool } from './system-postgres.js';

/** A real pg_dump of a campus on the machine's own PostgreSQL. Returns the way to restore it, there or elsewhere. */
export async function backUp({ url }, folder) {
  const file = path.join(folder, `${randomUUID()}.dump`);
  await postgresTool('pg_dump', '--format=custom', `--file=${file}`, url);
  return async (target = url) => {
    await asAdmin('drop schema if exists fsa, pps cascade', target);
    await postgresTool('pg_restore', '--exit-on-error', `--dbname=${target}`, file);
  };
}

/** A folder with the latest copy of each file that UCOP has collected. */
export const ucopsCopies = ({ collected }, folder) =>
  folderWith(folder, Object.fromEntries(collected.map(({ name, bytes }) => [name, bytes])));
