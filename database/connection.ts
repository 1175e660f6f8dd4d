import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import { DatabaseFault } from './errors.js';

export interface Queryable {
  query<Row = never>(sql: string, values?: unknown[]): Promise<Row[]>;
}

export interface Transaction extends Queryable {
  copyOut(sql: string): AsyncIterable<Buffer>;
  copyIn(sql: string, source: AsyncIterable<string>): Promise<void>;
}

type Mode =
  | 'isolation level read committed'
  | 'isolation level repeatable read'
  | 'isolation level repeatable read read only';

export interface Database extends Queryable {
  transaction<T>(work: (tx: Transaction) => Promise<T>, mode?: Mode): Promise<T>;
  close(): Promise<void>;
}

export const literal = pg.escapeLiteral;

// Dates stay text, so that no time zone can move them. Every bigint here is cents, a count or an ID.
const { builtins } = pg.types;
const types = new pg.TypeOverrides();
types.setTypeParser(builtins.DATE, (text) => text);
types.setTypeParser(builtins.INT8, Number);
types.setTypeParser(builtins.TIMESTAMPTZ, (text) => new Date(text).toISOString());

const ignore = (): void => {};
const scrub = (error: unknown): never => {
  throw new DatabaseFault(error);
};

function queryOn(client: pg.Pool | pg.PoolClient): Queryable['query'] {
  return async <Row>(sql: string, values?: unknown[]) =>
    (await client.query(sql, values).catch(scrub)).rows as Row[];
}

/** Every error that leaves this module is a `DatabaseFault`, or the caller's own. */
export function openDatabase(url: string): Database {
  const pool = new pg.Pool({
    connectionString: url,
    types,
    max: 12,
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    application_name: 'fsa',
    options: '-c DateStyle=ISO',
  });
  // A lost connection also fails the query that was using it; without listeners it would end the process.
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));

  async function transaction<T>(
    work: (tx: Transaction) => Promise<T>,
    mode: Mode = 'isolation level read committed',
  ): Promise<T> {
    const client = await pool.connect().catch(scrub);
    const tx: Transaction = {
      query: queryOn(client),
      copyOut: (sql) => copyOut(client, sql),
      copyIn: (sql, source) => copyIn(client, sql, source),
    };
    try {
      await tx.query(`begin ${mode}`);
      const result = await work(tx);
      await tx.query('commit');
      client.release();
      return result;
    } catch (error) {
      // Closing the connection rolls back, and works even in the middle of a COPY.
      client.release(true);
      throw error;
    }
  }

  return { query: queryOn(pool), transaction, close: () => pool.end() };
}

async function* copyOut(client: pg.PoolClient, sql: string): AsyncGenerator<Buffer> {
  const stream = client.query(copyStreams.to(sql, { highWaterMark: 1 << 18 })).on('error', ignore);
  try {
    yield* stream;
  } catch (error) {
    scrub(error);
  }
}

async function copyIn(client: pg.PoolClient, sql: string, source: AsyncIterable<string>): Promise<void> {
  // The source's own failure ends the COPY quietly and is thrown afterwards, unscrubbed.
  let failure: { error: unknown } | undefined;
  async function* guarded(): AsyncGenerator<string> {
    try {
      yield* source;
    } catch (error) {
      failure = { error };
    }
  }
  await pipeline(
    guarded,
    client.query(copyStreams.from(sql, { highWaterMark: 1 << 20 })).on('error', ignore),
  ).catch(scrub);
  if (failure) throw failure.error;
}

/** For a statement that always returns one row. */
export async function queryOne<Row>(db: Queryable, sql: string, values?: unknown[]): Promise<Row> {
  const [row] = await db.query<Row>(sql, values);
  if (row === undefined) throw new Error('The statement returned no row');
  return row;
}
