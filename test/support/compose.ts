// Compose itself reads the files. Each job then runs as a process, with its host names changed to servers on loopback.
import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { packageFile } from '../../database/package-files.js';

const run = promisify(execFile);
const [COMPOSE, ...PLUGIN] = process.env.COMPOSE_BIN ? [process.env.COMPOSE_BIN] : ['docker', 'compose'];
const EXAMPLE = readFileSync(packageFile('.env.example'), 'utf8');
export const NEW_STACK = /^COMPOSE_FILE=(.*)/m.exec(EXAMPLE)[1];

/** A .env as 1.2.0's manual had it. */
export const RELEASED = {
  COMPOSE_FILE: 'docker-compose.yml:docker-compose.real.yml',
  FSA_CAMPUS_ID: '1',
  FSA_SFTP_HOST: 'drop.invalid',
  FSA_SFTP_USER: 'campus',
  FSA_SFTP_HOST_KEY: 'SHA256:x',
  POSTGRES_PASSWORD: 'superuser0secret',
  WORKER_UID: '1234',
  EXPORTS_DIR: '/exports',
  OUTPUT_DIR: '/output',
};
export const ROLES = {
  COMPOSE_FILE: NEW_STACK,
  OWNER_DB_PASSWORD: 'owner0secret',
  WORKER_DB_PASSWORD: 'worker0secret',
  TEMPORAL_DB_PASSWORD: 'temporal0secret',
};

export async function stackOf(folder, settings) {
  for (const file of [
    'docker-compose.yml',
    'docker-compose.real.yml',
    'deploy/compose.roles.yml',
    'deploy/compose.sign-in.yml',
  ])
    cpSync(packageFile(file), path.join(folder, file));
  writeFileSync(
    path.join(folder, '.env'),
    Object.entries(settings)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(''),
  );
  const { stdout, stderr } = await run(COMPOSE, [...PLUGIN, 'config', '--format', 'json'], {
    cwd: folder,
    env: { PATH: process.env.PATH, HOME: process.env.HOME },
  });
  expect(stderr).toBe('');
  return JSON.parse(stdout.replaceAll('$$', '$'));
}
