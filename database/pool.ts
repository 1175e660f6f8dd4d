// Gets connections, with TLS if the server offers it, and says why when it cannot.
import pg from 'pg';
import { errorCode } from '../payroll/errors.js';
import { DatabaseFault } from './faults-explained.js';
import { readDatabaseUrl } from './url.js';

export interface Connection {
  client: pg.PoolClient;
  /** The settings for opening another connection to the same database. */
  config: pg.ClientConfig;
}

export interface Pool {
  connect(): Promise<Connection>;
  end(): Promise<void>;
}

// Dates stay text, so that no time zone can move them. Every bigint here is cents, a count or an ID.
const { builtins } = pg.types;
const types = new pg.TypeOverrides();
types.setTypeParser(builtins.DATE, (text) => text);
types.setTypeParser(builtins.INT8, Number);
types.setTypeParser(builtins.TIMESTAMPTZ, (text) => new Date(text).toISOString());

const NOT_ADMITTED = '28000';

const ignore = (): void => {};
const messageOf = (error: unknown): string => (error instanceof Error ? error.message : '');
const offersNoTls = (error: unknown): boolean => messageOf(error).includes('does not support SSL');

/** The server answered, and may take a connection of the other kind. */
const otherKindMayWork = (error: unknown): boolean =>
  error instanceof pg.DatabaseError
    ? error.code === NOT_ADMITTED || /SSL required|login rejected/.test(error.message)
    : !/^E(CONNREFUSED|NOTFOUND|AI_AGAIN|TIMEDOUT|\w+UNREACH)$/.test(errorCode(error) ?? '') &&
      !messageOf(error).includes('timeout');

/** Nothing is read or opened until the first connection is asked for. */
export function createPool(url: string): Pool {
  const opened: pg.Pool[] = [];
  let connect: Pool['connect'] | undefined;
  let ended = false;

  function open(config: pg.ClientConfig): { pool: pg.Pool; connect: Pool['connect'] } {
    const pool = new pg.Pool({ ...config, types, max: 12 });
    // A lost connection also fails the query that was using it; without listeners it would end the process.
    pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
    opened.push(pool);
    return { pool, connect: async () => ({ client: await pool.connect(), config }) };
  }

  function connector(): Pool['connect'] {
    const { config, prefersTls, hasPassword } = readDatabaseUrl(url);
    const explain = (error: unknown): never => {
      throw new DatabaseFault(error, wrongSetting(error, hasPassword));
    };
    const asWritten = open(config);
    if (!prefersTls) return () => asWritten.connect().catch(explain);

    const withTls = open({ ...config, ssl: { rejectUnauthorized: false } });
    return () =>
      (asWritten.pool.totalCount > 0
        ? either(asWritten.connect, withTls.connect)
        : either(withTls.connect, asWritten.connect)
      ).catch(explain);
  }

  return {
    async connect() {
      if (ended) throw new DatabaseFault(undefined);
      connect ??= connector();
      return connect();
    },
    async end() {
      ended = true;
      await Promise.all(opened.map((pool) => pool.end()));
    },
  };
}

/** If both fail, the error is the one that says more than that its kind of connection is not taken. */
async function either(first: Pool['connect'], second: Pool['connect']): Promise<Connection> {
  try {
    return await first();
  } catch (error) {
    if (!otherKindMayWork(error)) throw error;
    return second().catch((later: unknown) => {
      const saysLess = offersNoTls(later) || (errorCode(later) === NOT_ADMITTED && !offersNoTls(error));
      throw saysLess ? error : later;
    });
  }
}

function wrongSetting(error: unknown, hasPassword: boolean): string | undefined {
  const code = errorCode(error) ?? '';
  if (!hasPassword && /password (must be|authentication failed)/.test(messageOf(error)))
    return 'PostgreSQL asks for a password, and DATABASE_URL has none. Add it there, or set PGPASSWORD.';
  if (offersNoTls(error))
    return 'The PostgreSQL server does not offer TLS, which DATABASE_URL or PGSSLMODE demands. Turn on ssl in the server, or remove sslmode if the network can be trusted.';
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID')
    return "The PostgreSQL server's certificate is for another host name. Use the name in the certificate in DATABASE_URL.";
  if (/^CERT_(HAS_EXPIRED|NOT_YET_VALID)$/.test(code))
    return `The PostgreSQL server's certificate is out of date (${code}). Have it renewed, or correct this machine's clock.`;
  if (/SELF_SIGNED|^UNABLE_TO_(GET_ISSUER|VERIFY)|^CERT_/.test(code))
    return `The PostgreSQL server's certificate is not trusted (${code}). Add sslrootcert=FILE to DATABASE_URL, with the certificate of its authority. Unlike psql, we check it with sslmode=require too; sslmode=no-verify encrypts without checking.`;
  if (/^ERR_O?SSL_/.test(code))
    return `TLS with the PostgreSQL server failed (${code}). Check sslcert and sslkey in DATABASE_URL, and the server's log.`;
  return undefined;
}
