// A real OpenSSH server on loopback, for the benchmark and the tests. It serves SFTP to the current user.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { FsaError } from '../payroll/errors.js';
import { reservePort } from './ports.js';
import { startServer } from './processes.js';
import { findOnPath } from './temporal-cli.js';

const run = promisify(execFile);

export interface OpenSsh {
  env: Record<
    | 'FSA_SFTP_HOST'
    | 'FSA_SFTP_PORT'
    | 'FSA_SFTP_USER'
    | 'FSA_SFTP_KEY_FILE'
    | 'FSA_SFTP_HOST_KEY'
    | 'FSA_SFTP_DIR',
    string
  >;
  /** As ssh-keygen prints them, by type of key. */
  fingerprints: Record<string, string>;
  stop(): Promise<void>;
}

/** Resolves once an SSH server on this port has sent its greeting. */
export async function greets(port: number): Promise<void> {
  const socket = connect(port, '127.0.0.1');
  await once(socket, 'data').finally(() => socket.destroy());
}

export interface OpenSshOptions {
  passphrase?: string;
  /** SFTP requests that the server refuses, by OpenSSH's names for them. */
  denied?: string[];
  hostKeyTypes?: string[];
  /** Lines of sshd_config, which take precedence over ours. */
  config?: string[];
  subsystem?: boolean;
}

export async function startOpenSsh({
  passphrase = '',
  denied = [],
  hostKeyTypes = ['ed25519', 'ecdsa'],
  config = [],
  subsystem = true,
}: OpenSshOptions = {}): Promise<OpenSsh> {
  const sshd = await findOnPath('sshd', { PATH: `${process.env.PATH}:/usr/sbin` });
  if (!sshd) throw new FsaError('OpenSSH is not installed. Install openssh-server and openssh-client.');
  if (process.getuid?.() === 0) await mkdir('/run/sshd', { recursive: true });
  const folder = await mkdtemp(path.join(tmpdir(), 'fsa-openssh-'));
  const inside = (name: string): string => path.join(folder, name);
  await mkdir(inside('drop'));

  const fingerprints: Record<string, string> = {};
  for (const type of hostKeyTypes) {
    await run('ssh-keygen', ['-q', '-t', type, '-N', '', '-f', inside(type)]);
    fingerprints[type] = (await run('ssh-keygen', ['-l', '-f', inside(type)])).stdout.trim();
  }
  await run('ssh-keygen', ['-q', '-t', 'ed25519', '-N', passphrase, '-f', inside('client')]);

  const port = await reservePort();
  const settings = [
    ...config,
    `ListenAddress 127.0.0.1:${port}`,
    ...Object.keys(fingerprints).map((type) => `HostKey "${inside(type)}"`),
    `AuthorizedKeysFile "${inside('client.pub')}"`,
    'AuthenticationMethods publickey',
    'StrictModes no',
    'PidFile none',
    'DisableForwarding yes',
    ...(subsystem ? ['Subsystem sftp internal-sftp'] : []),
    `ForceCommand internal-sftp${denied.length > 0 ? ` -P ${denied.join(',')}` : ''}`,
  ];
  await writeFile(inside('sshd_config'), `${settings.join('\n')}\n`);
  const stop = await startServer({
    name: 'OpenSSH',
    command: [sshd, '-D', '-e', '-f', inside('sshd_config')],
    stopSignal: 'TERM',
    probe: () => greets(port),
  });

  return {
    fingerprints,
    env: {
      FSA_SFTP_HOST: '127.0.0.1',
      FSA_SFTP_PORT: String(port),
      FSA_SFTP_USER: userInfo().username,
      FSA_SFTP_KEY_FILE: inside('client'),
      FSA_SFTP_HOST_KEY: Object.values(fingerprints)[0] ?? '',
      FSA_SFTP_DIR: inside('drop'),
    },
    stop: () => stop().then(() => rm(folder, { recursive: true, force: true })),
  };
}
