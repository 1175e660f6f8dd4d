import { connect } from 'node:net';
import type { ServerHostKeyAlgorithm, SFTPWrapper } from 'ssh2';
import type { Program } from '../../interface/types.js';
import { errorCode } from '../../payroll/errors.js';
import { hostKeyTypes } from './algorithms.js';
import { DropFault, Refusal, type Request } from './faults.js';
import { logIn, WrongHostKey, type Login } from './login.js';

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
  /** How many reads or writes may be unanswered at once. */
  requestsInFlight: number;
  /** Fails with a `Refusal` if the server says no. */
  request<T = void>(what: Request, send: (sftp: SFTPWrapper, reply: Reply<T>) => void): Promise<T>;
  /** If the attempt is called off, the session stays open until `work` is over. */
  finish<T>(work: Promise<T>): Promise<T>;
  close(): void;
  /** Settles when the connection has ended, for whatever reason. */
  closed: Promise<void>;
}

/** SSH's window is commonly 2 MB. Much more than that only queues in our memory, and keeps the garbage collector busy. */
const MOST_BYTES_IN_FLIGHT = 4 << 20;

const IF_SESSIONS_KEEP_ENDING =
  'Ask UCOP why it ends or stalls our sessions. A slow drop needs a higher FSA_SFTP_TIMEOUT_SECONDS, and one that ' +
  'takes a request at a time needs FSA_SFTP_REQUESTS_IN_FLIGHT=1. Restart the worker after a change.';

/** Connects and logs in. A server has a host key of each type, so each is asked for until one is the pinned one. */
export async function openSession(settings: DropSettings, signal?: AbortSignal): Promise<Session> {
  let first: WrongHostKey | undefined;
  for (let keyTypes = hostKeyTypes(settings.algorithms); ;) {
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
  keyTypes: ServerHostKeyAlgorithm[],
  signal?: AbortSignal,
): Promise<Session> {
  const { host, port, timeoutSeconds } = settings;
  signal?.throwIfAborted();
  const socket = connect({ host, port, noDelay: true });
  const unanswered = new Set<(fault: DropFault) => void>();
  let lost: DropFault | undefined;
  // A drop that cannot be reached is only waited for.
  let adviceIfLasting: string | undefined;

  function end(why: string): void {
    lost ??= new DropFault(
      'passing',
      `The connection to the drop at ${host}:${port} ${why}.`,
      adviceIfLasting,
    );
    clearTimeout(deadline);
    signal?.removeEventListener('abort', giveUp);
    socket.destroy();
    for (const reject of unanswered) reject(lost);
    unanswered.clear();
  }
  const close = (): void => end('was closed');
  let finishing: Promise<unknown> = Promise.resolve();
  const finish = <T>(work: Promise<T>): Promise<T> => (finishing = work);
  const giveUp = (): void => void finishing.then(close, close);
  // The library has no timeouts, and a stalled server may still answer keepalives.
  const deadline = setTimeout(
    () => unanswered.size > 0 && end(`gave no answer for ${timeoutSeconds} s`),
    timeoutSeconds * 1000,
  );
  signal?.addEventListener('abort', giveUp);
  const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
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

  const login = logIn(socket, settings, keyTypes);
  const sftp = await awaitAnswer<SFTPWrapper>(
    (resolve, reject) => void login.sftp.then(resolve, reject),
  ).catch(() => {
    end('ended before the login was complete');
    throw login.fault() ?? lost;
  });
  adviceIfLasting = IF_SESSIONS_KEEP_ENDING;
  socket.on('close', close);
  sftp.on('error', () => end('broke the SFTP protocol')).on('close', close);

  const limits = sftp as { _maxReadLen?: number; _maxWriteLen?: number };
  // 32 KB is safe anywhere. OpenSSH announces more, which the library keeps in fields of its own.
  const requestBytes = Math.min(limits._maxReadLen ?? 32_000, limits._maxWriteLen ?? 32_000, 255 * 1024);
  return {
    settings,
    requestBytes,
    requestsInFlight: Math.min(settings.requestsInFlight, Math.ceil(MOST_BYTES_IN_FLIGHT / requestBytes)),
    request<T>(what: Request, send: (sftp: SFTPWrapper, reply: Reply<T>) => void) {
      const answer = awaitAnswer<T>((resolve, reject) =>
        send(sftp, (error, value) => {
          if (!error) resolve(value as T);
          else if ('code' in error && typeof error.code === 'number') reject(new Refusal(what, error.code));
          else close();
        }),
      );
      // Without the answer to a rename, a person may have to ask UCOP.
      return what.action === 'rename' ? finish(answer) : answer;
    },
    finish,
    close,
    closed,
  };
}
