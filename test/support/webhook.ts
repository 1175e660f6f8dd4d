import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** Records what is posted to it, and answers with `status`. */
export async function startWebhook(defer, secret = 'token') {
  const webhook = { status: 200, bodies: [], requests: [] };
  const server = createServer((request, response) => {
    void text(request).then((body) => {
      webhook.bodies.push(JSON.parse(body));
      webhook.requests.push({ url: request.url, authorization: request.headers.authorization });
      response.writeHead(webhook.status).end();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close().closeAllConnections());
  return Object.assign(webhook, { url: `http://127.0.0.1:${server.address().port}/hooks/${secret}` });
}
