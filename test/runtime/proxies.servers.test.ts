// Only 127.0.0.1 counts as this machine, so 127.0.0.2 stands for a host beyond the proxy.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect, createServer as createNetServer } from 'node:net';
import { expect } from 'vitest';
import { certificate } from '../support/certificates.js';
import { fsa } from '../support/cli.js';
import { test } from '../support/fixtures.js';

async function listen(defer, server, host) {
  await once(server.listen(0, host), 'listening');
  defer(() => server.close().closeAllConnections());
  return `${host}:${server.address().port}`;
}

/** Tunnels to 127.0.0.2, answers plain requests itself, and records both. */
async function startHttpProxy(defer) {
  const seen = [];
  const record = ({ method, url, headers }) => seen.push([method, url, headers['proxy-authorization']]);
  const server = createServer((request, response) => (record(request), response.end()));
  server.on('connect', (request, client) => {
    record(request);
    const upstream = connect(Number(request.url.split(':')[1]), '127.0.0.2', () => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(upstream).pipe(client);
    });
    upstream.on('error', () => client.destroy());
    client.on('error', () => upstream.destroy());
  });
  return { seen, address: await listen(defer, server, '127.0.0.1') };
}

async function testAlert(url, settings) {
  const env = { FSA_CAMPUS_ID: '1', TEMPORAL_ADDRESS: 'not one', FSA_ALERT_WEBHOOK_URL: url, ...settings };
  const { stdout } = await fsa(['doctor', '--test-alert', '--json'], env);
  return JSON.parse(stdout).checks.find(({ name }) => name === 'alert');
}

const answer = (_request, response) => response.end();

test('an alert goes through HTTPS_PROXY with its login, unless NO_PROXY names the host', async ({
  defer,
  folder,
}) => {
  const [ca, own] = [certificate(folder, 'ca'), certificate(folder, '127.0.0.2')];
  const hook = await listen(
    defer,
    createTlsServer({ cert: readFileSync(own.cert), key: readFileSync(own.key) }, answer),
    '127.0.0.2',
  );
  const proxy = await startHttpProxy(defer);
  const [url, HTTPS_PROXY] = [`https://${hook}/hook`, `http://me:secret@${proxy.address}`];

  expect((await testAlert(url, { HTTPS_PROXY })).detail).toMatch(/not trusted.*NODE_EXTRA_CA_CERTS/);
  proxy.seen.length = 0;
  for (const NO_PROXY of ['', 'other.test,127.0.0.2'])
    expect((await testAlert(url, { HTTPS_PROXY, NO_PROXY, NODE_EXTRA_CA_CERTS: ca.cert })).status).toBe('ok');
  // Compose sets no_proxy, and the host's own list then arrives only as NO_PROXY.
  for (const NO_PROXY of ['127.0.0.2', '*']) {
    const settings = { HTTPS_PROXY, NO_PROXY, no_proxy: 'temporal', NODE_EXTRA_CA_CERTS: ca.cert };
    expect((await testAlert(url, settings)).status).toBe('ok');
  }
  expect(proxy.seen).toEqual([['CONNECT', hook, `Basic ${btoa('me:secret')}`]]);
});

test('a plain one is handed to http_proxy, but not one for this machine', async ({ defer }) => {
  const proxy = await startHttpProxy(defer);
  const [far, near] = [
    await listen(defer, createServer(answer), '127.0.0.2'),
    await listen(defer, createServer(answer), '127.0.0.1'),
  ];
  for (const hook of [far, near])
    expect((await testAlert(`http://${hook}/hook`, { http_proxy: proxy.address })).status).toBe('ok');
  expect(proxy.seen).toEqual([['POST', `http://${far}/hook`, undefined]]);
});

test('a worker reaches Temporal directly; a command names the proxy that is in its way', async ({
  idle,
  defer,
}) => {
  const temporalPort = Number(idle.env.TEMPORAL_ADDRESS.split(':')[1]);
  const relay = createNetServer((client) => {
    const upstream = connect(temporalPort, '127.0.0.1').on('error', () => client.destroy());
    client
      .on('error', () => upstream.destroy())
      .pipe(upstream)
      .pipe(client);
  });
  await once(relay.listen(0, '127.0.0.2'), 'listening');
  defer(() => relay.close());
  const refusingProxy = await listen(defer, createServer(), '127.0.0.1');
  const env = {
    ...idle.env,
    TEMPORAL_ADDRESS: `127.0.0.2:${relay.address().port}`,
    https_proxy: `http://${refusingProxy}`,
  };

  await idle.spawnWorker(env);
  expect((await fsa(['schedule', 'show'], env)).stderr).toMatch(/https_proxy is set.*no_proxy/);
  expect((await fsa(['schedule', 'show'], { ...env, no_proxy: '127.0.0.2' })).stderr).toContain(
    'There is no Schedule',
  );
});
