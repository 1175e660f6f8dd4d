// A silent connection may be stalled, or its query may be long. No time limit can tell which, so we ask the server.
import type { Socket } from 'node:net';
import pg from 'pg';
import { StalledConnection } from './faults-explained.js';
import type { Connection } from './pool.js';

export const STALL_CHECK_MS = 10_000;
const ANSWER_TIMEOUT_MS = 10_000;

/** The server process that does a connection's work. */
export interface Backend {
  pid: number;
  /** A moment when it was ours, by the server's clock. A process or a shared transaction that began later is not. */
  since: string;
  isShared: boolean;
}

export interface StallWatch {
  /** The next move is the server's. */
  waiting: boolean;
  backend?: Backend;
  stop(): void;
}

/** For each thing that we can learn, how many checks in a row may find it before the connection is dropped. */
const PATIENCE = {
  /** The server is running our statement, or it waits for a lock. */
  working: Infinity,
  /** It waits for us while we wait for it, or it has gone. */
  notWorking: 2,
  unreachable: 6,
  /** The server or the pooler has no connection to spare for the question. */
  full: 180,
};
type Finding = keyof typeof PATIENCE;

const OUR_BACKEND = `from pg_stat_activity
  where pid = $1 and usename = session_user and datname = current_database()
    and extract(epoch from coalesce(case when $3 then xact_start end, backend_start)) <= $2`;
const IS_WORKING = `select ${OUR_BACKEND} and wait_event_type is distinct from 'Client'`;
const TERMINATE = `select pg_terminate_backend(pid) ${OUR_BACKEND} and wait_event_type = 'Client'`;

export function watchForStall({ client, config }: Connection, checkMs: number): StallWatch {
  const socket = client.connection.stream as Socket;
  const traffic = (): number => socket.bytesRead + socket.bytesWritten;
  let trafficSeen = traffic();
  let findings: Finding[] = [];
  let stopped = false;
  const isSilent = (): boolean => !stopped && watch.waiting && traffic() === trafficSeen;

  async function check(): Promise<void> {
    const finding = isSilent() ? await ask(config, IS_WORKING, watch.backend) : 'working';
    findings = isSilent() && finding !== 'working' ? [...findings, finding] : [];
    trafficSeen = traffic();
    if (findings.filter((found) => found === finding).length >= PATIENCE[finding]) {
      // The server may never hear that we have gone, and would keep the transaction's locks from the next attempt.
      if (finding === 'notWorking') await ask(config, TERMINATE, watch.backend);
      socket.destroy(new StalledConnection());
    } else if (!stopped) timer.refresh();
  }

  const timer = setTimeout(() => void check(), checkMs).unref();
  const watch: StallWatch = {
    waiting: false,
    stop() {
      stopped = true;
      clearTimeout(timer);
    },
  };
  return watch;
}

/** On a connection of its own, since all of the pool's may be stalled. */
async function ask(config: pg.ClientConfig, sql: string, backend: Backend | undefined): Promise<Finding> {
  let client: pg.Client | undefined;
  let connected = false;
  try {
    client = new pg.Client({
      ...config,
      connectionTimeoutMillis: ANSWER_TIMEOUT_MS,
      query_timeout: ANSWER_TIMEOUT_MS,
    }).on('error', () => {});
    await client.connect();
    connected = true;
    // Under a default role, a login could not see its own sessions.
    await client.query('begin; set local role none');
    const { rows } = await client.query(sql, [backend?.pid, backend?.since, backend?.isShared]);
    await client.query('commit');
    return rows.length > 0 ? 'working' : 'notWorking';
  } catch (error) {
    return connected || error instanceof pg.DatabaseError ? 'full' : 'unreachable';
  } finally {
    void client?.end();
  }
}
