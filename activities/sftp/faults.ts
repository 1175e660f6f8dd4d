import { FsaError } from '../../payroll/errors.js';

/**
 * `passing` is retried with backoff. `setup` needs someone to change a setting or the drop. So does `login`,
 * which is never retried unasked, because repeating it could lock the account.
 */
export type Trouble = 'passing' | 'setup' | 'login';

export class DropFault extends FsaError {
  override name = 'DropFault';
  constructor(
    readonly trouble: Trouble,
    message: string,
  ) {
    super(message);
  }
}

const STATUSES = { 2: 'no such file', 3: 'permission denied', 8: 'not supported' } as const;
export type Status = (typeof STATUSES)[keyof typeof STATUSES] | 'failure';

/** The server answered a request with an error, so the request is known to have had no effect. */
export class Refusal extends DropFault {
  readonly status: Status;
  constructor(request: string, code: number) {
    // The server's own wording stays out of our errors.
    const status = (STATUSES as Record<number, Status>)[code] ?? 'failure';
    super('passing', `The drop refused to ${request} (SFTP status ${code}, ${status}).`);
    this.status = status;
  }
}

export const refusedAs = (error: unknown, ...statuses: Status[]): boolean =>
  error instanceof Refusal && statuses.includes(error.status);

export const isForbidden = (error: unknown): boolean =>
  refusedAs(error, 'permission denied', 'not supported');
