import { execFile } from 'node:child_process';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, inject } from 'vitest';
import { reservePort } from '../../dev/ports.js';
import { startServer } from '../../dev/processes.js';
import { NEW_STACK, RELEASED, ROLES, stackOf } from '../support/compose.js';
import { test } from '../support/fixtures.js';

const run = promisify(execFile);
const WITH_SIGN_IN = { COMPOSE_FILE: `${NEW_STACK}:deploy/compose.sign-in.yml`, UI_USERS_FILE: '/users' };

const whichHave = (services, has) => Object.keys(services).filter((name) => has(services[name]));

test.for([
  ['the trial', { ...RELEASED, COMPOSE_FILE: 'docker-compose.yml' }],
  ['an existing real stack', RELEASED],
  ['a new one, with sign-in', { ...RELEASED, ...ROLES, ...WITH_SIGN_IN }],
])(
  'in %s, logs rotate, no core is dumped, ports are on loopback and the volume stays put',
  async ([, settings], { folder }) => {
    const { services } = await stackOf(folder, settings);
    expect(whichHave(services, ({ logging }) => !logging?.options['max-size'])).toEqual([]);
    // Compose leaves a zero out of its JSON.
    expect(
      whichHave(services, ({ ulimits }) => !['0', '{}'].includes(JSON.stringify(ulimits?.core))),
    ).toEqual([]);
    expect(whichHave(services, ({ ports }) => ports?.some((port) => port.host_ip !== '127.0.0.1'))).toEqual(
      [],
    );
    expect(services.worker.user).toBe('1234:1234');
    expect(services.postgres).toMatchObject({
      image: expect.stringMatching(/^postgres:17\b.*-bookworm$/),
      volumes: [{ source: 'postgres', target: '/var/lib/postgresql/data' }],
    });
  },
);

test('a new stack needs its passwords, and gives each only to those who use it', async ({ folder }) => {
  await expect(stackOf(folder, { ...RELEASED, COMPOSE_FILE: NEW_STACK })).rejects.toThrow('_DB_PASSWORD');
  const { services } = await stackOf(folder, { ...RELEASED, ...ROLES });
  const holders = (role) =>
    whichHave(services, (service) => JSON.stringify(service).includes(`${role}0secret`));
  expect(['superuser', 'owner', 'worker', 'temporal'].map(holders)).toEqual([
    ['postgres', 'roles'],
    ['migrate', 'roles'],
    ['roles', 'schedule', 'worker'],
    ['roles', 'temporal', 'temporal-schema'],
  ]);
});

test("no container asks the host's proxy for Temporal, and the list in .env is kept", async ({ folder }) => {
  const { services } = await stackOf(folder, { ...RELEASED, ...ROLES, no_proxy: 'hooks.invalid' });
  const callers = whichHave(services, ({ environment }) => environment?.TEMPORAL_ADDRESS);
  expect(callers).toContain('worker');
  for (const name of [...callers, 'temporal']) {
    const { build, environment } = services[name];
    expect(environment, name).toMatchObject(
      build
        ? { no_proxy: `${environment.TEMPORAL_ADDRESS.split(':')[0]},hooks.invalid` }
        : { http_proxy: '', https_proxy: '', HTTP_PROXY: '', HTTPS_PROXY: '' },
    );
  }
});

test('with sign-in, only a listed user reaches the UI, and nothing else leads to Temporal', async ({
  defer,
  folder,
}) => {
  const { services, networks } = await stackOf(folder, { ...RELEASED, ...ROLES, ...WITH_SIGN_IN });
  expect(whichHave(services, ({ ports }) => ports?.length)).toEqual(['postgres', 'sign-in', 'worker']);
  expect(whichHave(services, (service) => !('default' in service.networks))).toEqual([
    'temporal',
    'temporal-namespace',
    'temporal-ui',
  ]);
  expect(
    whichHave(
      services,
      (service) => service.environment?.TEMPORAL_ADDRESS && !('temporal' in service.networks),
    ),
  ).toEqual([]);
  expect(networks.temporal.internal).toBe(true);

  const hash = (await run('openssl', ['passwd', '-6', 'right'])).stdout;
  writeFileSync(path.join(folder, 'users'), `ann:${hash}`);
  chmodSync(folder, 0o777);
  const { entrypoint, command } = services['sign-in'];
  const address = `127.0.0.1:${await reservePort()}`;
  const script = command[0]
    .replaceAll(/\/(tmp|keys)\/|\/dev\//g, `${folder}/`)
    .replace('listen 8080', `listen ${address}`)
    .replace('http://temporal-ui:8080', new URL(inject('servers').uiUrl).origin);
  const ask = (login) =>
    fetch(`http://${address}/api/v1/namespaces`, {
      headers: login && { authorization: `Basic ${btoa(login)}` },
    });
  defer(
    await startServer({
      name: 'nginx',
      command: [...entrypoint, script],
      stopSignal: 'TERM',
      options: {
        env: { PATH: `${process.env.PATH}:/usr/sbin` },
        ...(process.getuid() === 0 && { uid: 1234, gid: 1234 }),
      },
      probe: ask,
    }),
  );
  for (const login of [undefined, 'ann:wrong', 'bob:right']) expect((await ask(login)).status).toBe(401);
  expect(await (await ask('ann:right')).text()).toContain('"default"');
  expect(readFileSync(path.join(folder, 'stdout'), 'utf8')).toMatch(/ ann .*namespaces/);
});
