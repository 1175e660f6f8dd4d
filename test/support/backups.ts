import { randomUUID } from 'node:crypto';
import { cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import { inject, vi } from 'vitest';
import { startTemporalServer } from '../../dev/temporal-server.js';
import { asAdmin } from './database.js';
import { folderWith, scratchFolder } from './files.js';
import { postgresTool } from './system-postgres.js';

/** A real pg_dump of a campus on the machine's own PostgreSQL. Returns the way to restore it, there or elsewhere. */
export async function backUp({ url }, folder) {
  const file = path.join(folder, `${randomUUID()}.dump`);
  await postgresTool('pg_dump', '--format=custom', `--file=${file}`, url);
  return async (target = url) => {
    // A worker that is reading may deadlock with this.
    await vi.waitFor(
      () => asAdmin(`set lock_timeout = '2s'; drop schema if exists fsa, pps cascade`, target),
      60_000,
    );
    await postgresTool('pg_restore', '--single-transaction', `--dbname=${target}`, file);
  };
}

/** A folder with the latest copy of each file that UCOP has collected. */
export const ucopsCopies = ({ collected }, folder) =>
  folderWith(folder, Object.fromEntries(collected.map(({ name, bytes }) => [name, bytes])));

/** A Temporal server that keeps its data. While it is stopped, `backUp` returns the way to put that data back. */
export async function temporalOnDisk(defer) {
  const disk = scratchFolder(defer);
  const server = await startTemporalServer(inject('servers').cli, {
    flags: [`--db-filename=${disk}/temporal.db`],
  });
  defer(() => server.stop());
  function backUpData() {
    const copy = scratchFolder(defer);
    cpSync(disk, copy, { recursive: true });
    return () => {
      rmSync(disk, { recursive: true });
      cpSync(copy, disk, { recursive: true });
    };
  }
  return { ...server, backUp: backUpData };
}
