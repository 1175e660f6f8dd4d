// The machine's own PostgreSQL, for tests that need pg_dump and pg_restore. The embedded one has neither.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { startPostgres } from '../../dev/postgres.js';

const INSTALLED = '/usr/lib/postgresql';

export function systemPostgresBin() {
  const folders = existsSync(INSTALLED)
    ? readdirSync(INSTALLED).map((major) => `${INSTALLED}/${major}/bin`)
    : [];
  const bin = process.env.POSTGRES_BIN ?? folders.findLast((folder) => existsSync(`${folder}/initdb`));
  if (!bin) throw new Error("Install PostgreSQL's server package, or set POSTGRES_BIN to its bin folder.");
  return bin;
}

export const postgresTool = async (name, ...args) =>
  (await promisify(execFile)(path.join(systemPostgresBin(), name), args, { maxBuffer: 1e8 })).stdout;

export async function startSystemPostgres(defer, settings = {}) {
  const server = await startPostgres(settings, systemPostgresBin());
  defer(() => server.stop());
  return server;
}
