// Temporal's real server and its SQL tool, built from source at the version of the Compose file's image.
import { execFile } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { Connection } from '@temporalio/client';
import { cacheFolder } from '../../dev/cache-folder.js';
import { reservePort } from '../../dev/ports.js';
import { startServer } from '../../dev/processes.js';
import { NO_PROXY } from '../../runtime/temporal.js';

const run = promisify(execFile);
const MODULE = 'go.temporal.io/server';

/** Returns a folder with both programs, and with the module's `schema` and `config`. Only the first call builds it. */
export async function buildTemporal(version) {
  const built = path.join(cacheFolder(process.env), `temporal-server-${version}`);
  if (existsSync(built)) return built;

  console.error(`Building Temporal ${version} with Go (about ten minutes, once) into ${built}`);
  mkdirSync(path.dirname(built), { recursive: true, mode: 0o700 });
  const folder = mkdtempSync(`${built}-`);
  try {
    const env = { ...process.env, GOBIN: folder, CGO_ENABLED: '0', GOTOOLCHAIN: 'auto' };
    const go = (...args) => run('nice', ['go', ...args], { cwd: folder, env });
    await go('install', `${MODULE}/cmd/server@v${version}`, `${MODULE}/cmd/tools/sql@v${version}`);
    renameSync(path.join(folder, 'sql'), path.join(folder, 'temporal-sql-tool'));
    const { Dir } = JSON.parse((await go('mod', 'download', '-json', `${MODULE}@v${version}`)).stdout);
    await run('cp', ['-R', `${Dir}/schema`, `${Dir}/config`, folder]);
    await run('chmod', ['-R', 'u+w', folder]);
    renameSync(folder, built);
    return built;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Temporal stores a membership port as a `smallint`, and the system's own choice would not fit. */
async function lowPort() {
  const wanted = randomInt(20_000, 32_768);
  return (await reservePort(wanted)) === wanted ? wanted : lowPort();
}

/** A server that is not started yet. It keeps its ports from one start to the next, and `kill` sends SIGKILL. */
export async function realTemporal(defer, built) {
  const ports = { FRONTEND_HTTP_PORT: await reservePort() };
  for (const service of ['FRONTEND', 'HISTORY', 'MATCHING', 'WORKER']) {
    ports[`${service}_GRPC_PORT`] = await reservePort();
    ports[`${service}_MEMBERSHIP_PORT`] = await lowPort();
  }
  const address = `127.0.0.1:${ports.FRONTEND_GRPC_PORT}`;
  let stop;
  defer(() => stop?.());
  return {
    address,
    kill: () => stop(),
    async start(environment) {
      stop = await startServer({
        name: "Temporal's real server",
        command: [path.join(built, 'server'), '--root', built, '--env', 'docker', '--allow-no-auth', 'start'],
        stopSignal: 'KILL',
        options: {
          env: {
            ...environment,
            ...ports,
            DYNAMIC_CONFIG_FILE_PATH: path.join(built, 'config/dynamicconfig/docker.yaml'),
            TEMPORAL_VERSION_CHECK_DISABLED: '1',
          },
        },
        probe: async () => (await Connection.connect({ address, channelArgs: NO_PROXY })).close(),
      });
    },
  };
}
