import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { run } from '../../client/commands/run.js';
import { certificate } from '../support/certificates.js';
import { test } from '../support/fixtures.js';
import { startGateway, UNAUTHENTICATED } from '../support/gateway.js';

async function expectToNeed(credentials, campus, { env: gateway }) {
  await campus.loadExample('first-load');
  await expect(campus.startWorker(gateway)).rejects.toThrow('Temporal refused access');
  await campus.startWorker({ ...gateway, ...credentials });
  await run({ ...campus.env, ...gateway, ...credentials }, '2009-01-S1', { runDate: '2009-01-16' });
  await campus.expectDeliveredOnce();
}

test.concurrent('the worker and the commands connect with mutual TLS', async ({ idle, defer, folder }) => {
  const gateway = await startGateway(defer, folder, idle.env.TEMPORAL_ADDRESS, ({ certified }) =>
    certified ? undefined : UNAUTHENTICATED,
  );
  const { cert, key } = certificate(folder, 'worker');
  await expectToNeed(
    { TEMPORAL_TLS_CLIENT_CERT_PATH: cert, TEMPORAL_TLS_CLIENT_KEY_DATA: readFileSync(key, 'utf8') },
    idle,
    gateway,
  );
});

test.concurrent('and with an API key over TLS', async ({ idle, defer, folder }) => {
  const gateway = await startGateway(defer, folder, idle.env.TEMPORAL_ADDRESS, ({ authorization }) =>
    authorization === 'Bearer invented-key' ? undefined : UNAUTHENTICATED,
  );
  await expectToNeed({ TEMPORAL_API_KEY: 'invented-key' }, idle, gateway);
});
