import { connect } from 'node:net';
import type { SFTPWrapper, Stats } from 'ssh2';
import type { Program } from '../../interface/types.js';
import { errorCode } from '../../payroll/errors.js';
import { DropFault, Refusal, refusedAs } from './faults.js';
import { logIn, WrongHostKey } from './login.js';
import type { HostKeyType, Login } from './login.js';

export interface DropSettings extends Login {
  folders: Record<Program, string>;
  verify: 'sha256' | 'size' | 'none';
  publish: 'rename' | 'direct';
  requestsInFlight: number;
  timeoutSeconds: number;
}

type Reply<T> = (error?: Error | null, value?: T) => void;

export interface Session {
  settings: DropSettings;
  /** The most that one read or write may carry on this server. */
  requestBytes: number;
  /** `what` completes "The drop refused to ...". Fails with a `Refusal` if the server says no. */
  request<T = void>(what: string, send: (sftp: SFTPWrapper, reply: Reply<T>) => void): Promise<T>;
  close(): void;
}

/** Connects and logs in. A server has a host key of each type, so each is asked for until one is the pinned one. */
export async function openSession(settings: DropSettings, signal?: AbortSignal): Promise<Session> {
  let first: WrongHostKey | undefined;
  for (let keyTypes: HostKeyType[] | undefined; ;) {
    try {
      return await openWith(settings, keyTypes, signal);
    } catch (error) {
      if (!(error instanceof WrongHostKey))
        throw first && error instanceof DropFault && error.trouble === 'setup' ? first : error;
      first ??= error;
      keyTypes = error.untried;
      if (keyTypes.length === 0) throw first;
    }
  }
}

async function openWith(
  settings: DropSettings,
  keyTypes: HostKeyType[] | undefined,
  signal?: AbortSignal,
): Promise<Session> {
  const { host, port, timeoutSeconds } = settings;
  signal?.throwIfAborted();
  const socket = connect({ host, port, noDelay: true });
  const unanswered = new Set<(fault: DropFault) => void>();
  let lost: DropFault | undefined;

  function end(why: string): void {
    lost ??= new DropFault('passing', `The connection to the drop at ${host}:${port} ${why}.`);
    clearTimeout(deadline);
    signal?.removeEventListener('abort', close);
    socket.destroy();
    for (const reject of unanswered) reject(lost);
    unanswered.clear();
  }
  const close = (): void => end('was closed');
  // The library has no timeouts, and a stalled server may still answer keepalives.
  const deadline = setTimeout(
    () => unanswered.size > 0 && end(`gave no answer for ${timeoutSeconds} s`),
    timeoutSeconds * 1000,
  );
  signal?.addEventListener('abort', close);
  socket.on('error', (error) => end(`failed (${errorCode(error)})`));

  function awaitAnswer<T>(
    start: (resolve: (value: T) => void, reject: (error: unknown) => void) => void,
  ): Promise<T> {
    if (lost) return Promise.reject(lost);
    if (unanswered.size === 0) deadline.refresh();
    // The library sends a request as many small packets. This gathers them into one system call.
    socket.cork();
    process.nextTick(() => socket.uncork());
    return new Promise((resolve, reject) => {
      unanswered.add(reject);
      const answered =
        <V>(settle: (value: V) => void) =>
        (value: V): void => {
          if (unanswered.delete(reject)) deadline.refresh();
          settle(value);
        };
      try {
        start(answered(resolve), answered(reject));
      } catch (error) {
        answered(reject)(error);
      }
    });
  }

  const sftp = await awaitAnswer<SFTPWrapper>(
    (resolve, reject) => void logIn(socket, settings, keyTypes).then(resolve, reject),
  ).catch((error: unknown) => {
    end('ended before the login was complete');
    throw error instanceof DropFault ? error : lost;
  });
  socket.on('close', close);
  sftp.on('error', () => end('broke the SFTP protocol')).on('close', close);

  const limits = sftp as { _maxReadLen?: number; _maxWriteLen?: number };
  return {
    settings,
    // 32 KB is safe anywhere. OpenSSH announces more, which the library keeps in fields of its own.
    requestBytes: Math.min(limits._maxReadLen ?? 32_000, limits._maxWriteLen ?? 32_000, 255 * 1024),
    request: <T>(what: string, send: (sftp: SFTPWrapper, reply: Reply<T>) => void) =>
      awaitAnswer<T>((resolve, reject) =>
        send(sftp, (error, value) => {
          if (!error) resolve(value as T);
          else if ('code' in error && typeof error.code === 'number') reject(new Refusal(what, error.code));
          else close();
        }),
      ),
    close,
  };
}

/** Undefined only if the server says that there is no such file. Any other failure proves nothing. */
export function stat(session: Session, path: string): Promise<Stats | undefined> {
  return session
    .request<Stats>(`look up ${path}`, (sftp, reply) => sftp.stat(path, reply))
    .catch(unlessAbsent);
}

/** False if it was not there. */
export async function remove(session: Session, path: string): Promise<boolean> {
  return (
    (await session
      .request(`remove ${path}`, (sftp, reply) => sftp.unlink(path, reply))
      .then(() => true, unlessAbsent)) ?? false
  );
}

export function rename(session: Session, from: string, to: string): Promise<void> {
  return session.request(`rename ${from}`, (sftp, reply) => sftp.rename(from, to, reply));
}

/** Renames over an existing file in one move. False if the server has no such request. */
export function renameOver(session: Session, from: string, to: string): Promise<boolean> {
  return session.request<boolean>(`rename ${from}`, (sftp, reply) => {
    try {
      sftp.ext_openssh_rename(from, to, (error) => reply(error, true));
    } catch {
      reply(null, false);
    }
  });
}

export function unlessAbsent(error: unknown): undefined {
  if (refusedAs(error, 'no such file')) return undefined;
  throw error;
}
