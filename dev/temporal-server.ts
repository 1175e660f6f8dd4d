import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Connection } from '@temporalio/client';
import { NO_PROXY } from '../runtime/temporal.js';
import { reservePort } from './ports.js';
import { startServer } from './processes.js';

export interface TemporalServer {
  address: string;
  uiUrl: string;
  stop(): Promise<void>;
  /** Starts it again after `stop`, on the same ports. */
  start(): Promise<void>;
}

/** An older CLI refuses to start with a flag that it does not know. */
async function flagsKnownTo(cli: string, flags: string[]): Promise<string[]> {
  const help = await promisify(execFile)(cli, ['server', 'start-dev', '--help'], { timeout: 30_000 }).then(
    ({ stdout }) => stdout,
    () => '',
  );
  return flags.filter((flag) => help.includes(flag));
}

/** Temporal's development server and its UI, on loopback. It keeps everything in memory unless `flags` say otherwise. */
export async function startTemporalServer(
  cli: string,
  { uiPort: wantedUiPort = 0, flags = [] as string[] } = {},
): Promise<TemporalServer> {
  const optionalFlags = await flagsKnownTo(cli, ['--ui-disable-news-fetch']);
  const [port, uiPort] = [await reservePort(), await reservePort(wantedUiPort)];
  const address = `127.0.0.1:${port}`;
  const ports = Object.entries({
    port,
    'ui-port': uiPort,
    'http-port': await reservePort(),
    'metrics-port': await reservePort(),
  });

  async function probe(): Promise<void> {
    const connection = Connection.lazy({ address, interceptors: [], channelArgs: NO_PROXY });
    try {
      // Unlike a health check, this fails until the namespace can be used.
      await connection.withDeadline(Date.now() + 1000, () =>
        connection.workflowService.describeTaskQueue({ namespace: 'default', taskQueue: { name: 'probe' } }),
      );
    } finally {
      await connection.close();
    }
  }

  const start = (): Promise<() => Promise<void>> =>
    startServer({
      name: 'The Temporal development server',
      command: [
        cli,
        'server',
        'start-dev',
        '--ip=127.0.0.1',
        ...optionalFlags,
        ...ports.map(([name, value]) => `--${name}=${value}`),
        ...flags,
      ],
      stopSignal: 'KILL', // its orderly shutdown waits for every poll to end
      options: {
        env: { PATH: process.env.PATH, HOME: process.env.HOME, TEMPORAL_VERSION_CHECK_DISABLED: '1' },
      },
      probe,
    });

  let stop = await start();
  return {
    address,
    uiUrl: `http://127.0.0.1:${uiPort}`,
    stop: () => stop(),
    start: async () => void (stop = await start()),
  };
}
