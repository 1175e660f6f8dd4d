import { createHash } from 'node:crypto';
import type { Socket } from 'node:net';
import type { AnyAuthMethod, AuthenticationType, SFTPWrapper } from 'ssh2';
import SftpClient from 'ssh2-sftp-client';
import { DropFault } from './faults.js';

export interface Login {
  host: string;
  port: number;
  user: string;
  privateKey?: Buffer;
  passphrase?: string;
  password?: string;
  /** `SHA256:…`, as `ssh-keygen -l` prints them. */
  hostKeys: string[];
}

export const fingerprint = (publicKey: Buffer): string =>
  `SHA256:${createHash('sha256').update(publicKey).digest('base64').replace(/=+$/, '')}`;

const HOST_KEY_TYPES = [
  ['ssh-ed25519'],
  ['ecdsa-sha2-nistp256', 'ecdsa-sha2-nistp384', 'ecdsa-sha2-nistp521'],
  ['rsa-sha2-512', 'rsa-sha2-256', 'ssh-rsa'],
] as const;
export type HostKeyType = (typeof HOST_KEY_TYPES)[number][number];

export class WrongHostKey extends DropFault {
  constructor(
    offered: string,
    /** The types of key that the server has not been asked for yet. */
    readonly untried: HostKeyType[],
  ) {
    super(
      'setup',
      `The drop's host key is ${offered}, which FSA_SFTP_HOST_KEY does not list. Nothing was sent. ` +
        'Confirm the fingerprint with UCOP before you add it, then restart the worker.',
    );
  }
}

/** The one way of logging in that is tried, so that a wrong secret counts as one failure. */
function authMethod(
  { user: username, privateKey, passphrase, password = '' }: Login,
  offered: AuthenticationType[],
): AnyAuthMethod {
  if (privateKey) return { type: 'publickey', username, key: privateKey, passphrase };
  if (offered.includes('password') || !offered.includes('keyboard-interactive'))
    return { type: 'password', username, password };
  return {
    type: 'keyboard-interactive',
    username,
    prompt: (_name, _text, _language, prompts, finish) => finish(prompts.map(() => password)),
  };
}

/** Checks the host key, logs in over `socket`, and returns the raw session, whose requests report their errors. */
export async function logIn(
  socket: Socket,
  login: Login,
  keyTypes: HostKeyType[] = HOST_KEY_TYPES.flat(),
): Promise<SFTPWrapper> {
  let fault: DropFault | undefined;
  let attempts = 0;
  const quiet = (): void => {};
  try {
    return await new SftpClient('fsa', { error: quiet, end: quiet, close: quiet }).connect({
      sock: socket,
      username: login.user,
      readyTimeout: 0, // the caller's deadline covers it
      algorithms: { serverHostKey: keyTypes },
      hostVerifier(key: Buffer): boolean {
        if (login.hostKeys.includes(fingerprint(key))) return true;
        const type = key.toString('latin1', 4, 4 + key.readUInt32BE(0));
        const family: readonly string[] =
          HOST_KEY_TYPES.find((types) => types.some((known) => known === type)) ?? keyTypes;
        fault = new WrongHostKey(
          fingerprint(key),
          keyTypes.filter((candidate) => !family.includes(candidate)),
        );
        return false;
      },
      authHandler(offered, _partial, next) {
        if (attempts++ === 0) return next({ type: 'none', username: login.user });
        if (attempts === 2) return next(authMethod(login, offered ?? []));
        fault = new DropFault(
          'login',
          'The drop refused the login. Check FSA_SFTP_USER and the key or password, then restart the worker. ' +
            'The login is not tried again until you retry, so that the account is not locked.',
        );
        socket.destroy();
      },
    });
  } catch (error) {
    if (fault) throw fault;
    if (error instanceof Error && error.message.includes('no matching')) {
      throw new DropFault(
        'setup',
        'The drop and this worker have no SSH algorithm in common. Ask UCOP which ones it offers.',
      );
    }
    throw error;
  }
}
