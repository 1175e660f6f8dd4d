import { createSecureContext } from 'node:tls';
import * as z from 'zod';
import type { Reader } from './setting-reader.js';

/** Under the names that Temporal's own tools use. An API key or any certificate turns TLS on. */
export function temporalSettings(read: Reader) {
  const pem = (name: string): Buffer | undefined => {
    const data = read.text(`TEMPORAL_TLS_${name}_DATA`);
    return data === undefined ? read.file(`TEMPORAL_TLS_${name}_PATH`) : Buffer.from(data);
  };
  const [crt, key, serverRootCACertificate] = [pem('CLIENT_CERT'), pem('CLIENT_KEY'), pem('SERVER_CA_CERT')];
  const [apiKey, serverNameOverride] = [
    read.text('TEMPORAL_API_KEY')?.trim(),
    read.text('TEMPORAL_TLS_SERVER_NAME'),
  ];
  try {
    if (!crt !== !key) throw new Error('one without the other');
    if (crt) createSecureContext({ cert: crt, key });
  } catch {
    read.complain(
      'TEMPORAL_TLS_CLIENT_CERT_PATH and TEMPORAL_TLS_CLIENT_KEY_PATH (or _DATA) must be a certificate and its key, in PEM.',
    );
  }
  const useTls =
    read.get('TEMPORAL_TLS', 'true or false', z.stringbool().optional()) ??
    Boolean(apiKey ?? crt ?? serverRootCACertificate ?? serverNameOverride);
  return {
    address: read.get(
      'TEMPORAL_ADDRESS',
      'host:port',
      z
        .string()
        .regex(/^[^\s/]+$/)
        .default('127.0.0.1:7233'),
    ),
    namespace: read.text('TEMPORAL_NAMESPACE')?.trim() ?? 'default',
    apiKey,
    tls: useTls && {
      serverNameOverride,
      serverRootCACertificate,
      clientCertPair: crt && key && { crt, key },
    },
  };
}
