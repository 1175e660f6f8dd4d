// The development server has no TLS, so a gateway in front of it demands what Temporal Cloud would.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http2 from 'node:http2';
import { certificate } from './certificates.js';

export const UNAUTHENTICATED = 16;

/**
 * `judge` sees each call, and returns nothing to pass it on, a gRPC status to refuse it, or 'swallow'. `cut` ends the
 * calls that are open, so that the next are judged at once.
 */
export async function startGateway(defer, folder, target, judge) {
  const [ca, own] = [certificate(folder, 'ca'), certificate(folder, 'temporal.test')];
  const upstream = http2.connect(`http://${target}`).on('error', () => {});
  const server = http2.createSecureServer({
    cert: readFileSync(own.cert),
    key: readFileSync(own.key),
    ca: readFileSync(ca.cert),
    requestCert: true,
    rejectUnauthorized: false,
  });
  const open = new Set();
  server.on('stream', (stream, { authorization, ...headers }) => {
    stream.on('error', () => {});
    open.add(stream.on('close', () => open.delete(stream)));
    const method = headers[':path'].split('/').at(-1);
    const verdict = judge({ method, authorization, certified: stream.session.socket.authorized });
    if (verdict === 'swallow' || upstream.destroyed) return;
    if (verdict) {
      stream.respond(
        { ':status': 200, 'content-type': 'application/grpc', 'grpc-status': verdict },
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
  // A worker may outlive the gateway, and closing a server leaves its sessions open.
  const sessions = new Set([upstream]);
  server.on('session', (session) => sessions.add(session));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => (server.close(), sessions.forEach((session) => session.destroy())));
  const env = {
    TEMPORAL_ADDRESS: `127.0.0.1:${server.address().port}`,
    TEMPORAL_TLS_SERVER_CA_CERT_PATH: ca.cert,
    TEMPORAL_TLS_SERVER_NAME: 'temporal.test',
  };
  return { env, cut: () => open.forEach((stream) => stream.close(http2.constants.NGHTTP2_INTERNAL_ERROR)) };
}
