import { FsaError, safeMessage } from '../../payroll/errors.js';

/**
 * `passing` is retried with backoff. `lasting` is too, but has come so often that an operator is asked to look.
 * `setup` needs someone to change a setting or the drop. So does `login`, which is never retried unasked, because
 * repeating it could lock the account.
 */
export type Trouble = 'passing' | 'lasting' | 'setup' | 'login';

export class DropFault extends FsaError {
  override name = 'DropFault';
  constructor(
    readonly trouble: Trouble,
    message: string,
    /** The likely cause and the fix, should a fault that may pass keep coming. */
    readonly adviceIfLasting?: string,
  ) {
    super(message);
  }
}

/** The message with its advice, for someone who will not wait to see whether the fault passes. */
export const withAdvice = (error: unknown): string =>
  error instanceof DropFault && error.adviceIfLasting
    ? `${error.message} ${error.adviceIfLasting}`
    : safeMessage(error);

export const USE_DIRECT = 'set FSA_SFTP_PUBLISH=direct and restart the worker';

const DISK_IS_FULL = 'Its disk or our quota is probably full. Ask UCOP to make room.';

/** Each request completes "The drop refused to ...", and has the advice for a drop that keeps refusing it. */
const ADVICE = {
  'look up':
    'If the drop is write-only, or answers so for a missing file, set FSA_SFTP_VERIFY to none and restart the worker.',
  list: 'Ask UCOP to allow it.',
  create: `Its disk may be full or the folder closed to us: ask UCOP. If it forbids names that start with a dot, ${USE_DIRECT}.`,
  write: DISK_IS_FULL,
  'close the file': DISK_IS_FULL,
  read: 'If the drop is write-only, set FSA_SFTP_VERIFY to size or none and restart the worker.',
  rename: `Ask UCOP to allow renaming, or ${USE_DIRECT}.`,
  remove: 'Ask UCOP to remove it.',
};

export interface Request {
  action: keyof typeof ADVICE;
  path?: string;
}

const STATUSES = { 2: 'no such file', 3: 'permission denied', 8: 'not supported' } as const;
export type Status = (typeof STATUSES)[keyof typeof STATUSES] | 'failure';

/** The server answered a request with an error, so the request is known to have had no effect. */
export class Refusal extends DropFault {
  readonly status: Status;
  readonly action: Request['action'];
  constructor({ action, path }: Request, code: number) {
    // The server's own wording stays out of our errors.
    const status = (STATUSES as Record<number, Status>)[code] ?? 'failure';
    const request = path === undefined ? action : `${action} ${path}`;
    super('passing', `The drop refused to ${request} (SFTP status ${code}, ${status}).`, ADVICE[action]);
    this.status = status;
    this.action = action;
  }
}

export const refusedAs = (error: unknown, ...statuses: Status[]): boolean =>
  error instanceof Refusal && statuses.includes(error.status);

export const isForbidden = (error: unknown): boolean =>
  refusedAs(error, 'permission denied', 'not supported');

/** A forbidden request will not pass, so its advice is given at once. Any other error is returned as it is. */
export const setupIfForbidden = (error: unknown): unknown =>
  isForbidden(error) ? new DropFault('setup', withAdvice(error)) : error;

/** For `catch`: a refusal becomes `'refused'`, and any other error goes on. */
export function ifRefused(error: unknown): 'refused' {
  if (error instanceof Refusal) return 'refused';
  throw error;
}

/** The host key was the pinned one, and then the login or the start of SFTP failed. */
export class LoginFault extends DropFault {}

/** The connection ended before the drop answered our key or password. Some drops refuse a login that way. */
export class UnansweredLogin extends LoginFault {}
