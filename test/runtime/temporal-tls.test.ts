// The development server has no TLS, so a gateway in front of it demands what Temporal Cloud would.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http2 from 'node:http2';
import { expect } from 'vitest';
import { run } from '../../client/commands/run.js';
import { certificate } from '../support/certificates.js';
import { test } from '../support/fixtures.js';

async function startGateway(defer, folder, target, admits) {
  const [ca, own] = [certificate(folder, 'ca'), certificate(folder, 'temporal.test')];
  const upstream = http2.connect(`http://${target}`).on('error', () => {});
  const server = http2.createSecureServer({
    cert: readFileSync(own.cert),
    key: readFileSync(own.key),
    ca: readFileSync(ca.cert),
    requestCert: true,
    rejectUnauthorized: false,
  });
  server.on('stream', (stream, { authorization, ...headers }) => {
    stream.on('error', () => {});
    if (!admits({ authorization, certified: stream.session.socket.authorized })) {
      stream.respond(
        { ':status': 200, 'content-type': 'application/grpc', 'grpc-status': 16 },
        { endStream: true },
      );
      return;
    }
    const call = upstream.request({ ...headers, ':scheme': 'http' }).on('error', () => {});
    let trailers = {};
    call.on('trailers', (received) => (trailers = received));
    call.on('response', (response) => {
      if (stream.destroyed) return;
      if ('grpc-status' in response) stream.respond(response, { endStream: true });
      else call.pipe((stream.respond(response, { waitForTrailers: true }), stream));
    });
    stream
      .on('wantTrailers', () => stream.sendTrailers(trailers))
      .on('close', () => call.close(http2.constants.NGHTTP2_CANCEL))
      .pipe(call);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => (upstream.destroy(), server.close()));
  return {
    TEMPORAL_ADDRESS: `127.0.0.1:${server.address().port}`,
    TEMPORAL_TLS_SERVER_CA_CERT_PATH: ca.cert,
    TEMPORAL_TLS_SERVER_NAME: 'temporal.test',
  };
}

async function expectToNeed(credentials, campus, gateway) {
  await campus.loadExample('first-load');
  await expect(campus.startWorker(gateway)).rejects.toThrow('Temporal refused access');
  await campus.startWorker({ ...gateway, ...credentials });
  await run({ ...campus.env, ...gateway, ...credentials }, '2009-01-S1', { runDate: '2009-01-16' });
  await campus.expectDeliveredOnce();
}

test.concurrent('the worker and the commands connect with mutual TLS', async ({ idle, defer, folder }) => {
  const gateway = await startGateway(defer, folder, idle.env.TEMPORAL_ADDRESS, ({ certified }) => certified);
  const { cert, key } = certificate(folder, 'worker');
  await expectToNeed(
    { TEMPORAL_TLS_CLIENT_CERT_PATH: cert, TEMPORAL_TLS_CLIENT_KEY_DATA: readFileSync(key, 'utf8') },
    idle,
    gateway,
  );
});

test.concurrent('and with an API key over TLS', async ({ idle, defer, folder }) => {
  const gateway = await startGateway(
    defer,
    folder,
    idle.env.TEMPORAL_ADDRESS,
    ({ authorization }) => authorization === 'Bearer invented-key',
  );
  await expectToNeed({ TEMPORAL_API_KEY: 'invented-key' }, idle, gateway);
});
