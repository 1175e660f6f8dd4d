import pg from 'pg';
import { errorCode, FsaError } from '../payroll/errors.js';
import type { MessageName } from '../payroll/messages.js';

/** SQLSTATE classes that pass by themselves: connection, rollback, resources, locks, shutdown, I/O. */
const PASSING = /^(08|25|28|3D|40|53|55|57|58)/;
/** Classes whose messages name objects and never quote a row. */
const QUOTABLE = /^(08|23|25|28|3D|3F|40|42|53|55|57)/;

/** A database failure with any row values removed. */
export class DatabaseFault extends FsaError {
  override name = 'DatabaseFault';
  readonly sqlState: string | undefined;
  /** Trying again will not help until someone changes the database. */
  readonly lasting: boolean;
  /** The University's messages for the statement that failed, if it has its own. */
  messageNames?: MessageName[];

  constructor(error: unknown) {
    const sqlState = error instanceof pg.DatabaseError ? error.code : undefined;
    super(
      sqlState && error instanceof Error
        ? `PostgreSQL error ${sqlState}: ${QUOTABLE.test(sqlState) ? error.message : 'the server log has the details'}.`
        : `No connection to PostgreSQL (${errorCode(error) ?? 'connection lost or timed out'}). Check DATABASE_URL and that the server is up.`,
    );
    this.sqlState = sqlState;
    this.lasting = sqlState !== undefined && !PASSING.test(sqlState);
  }
}

/** Labels a failure of `work` with the University's message numbers. */
export async function failsAs<T>(messageNames: MessageName[], work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof DatabaseFault) error.messageNames = messageNames;
    throw error;
  }
}
