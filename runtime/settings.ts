import { createRequire } from 'node:module';
import { createSecureContext } from 'node:tls';
import * as z from 'zod';
import type { DropSettings } from '../activities/sftp/session.js';
import type { FileRules } from '../database/ledger/run-plan.js';
import { problemList } from '../payroll/errors.js';
import { DEFAULT_DECEMBER_RUN_DAY } from '../payroll/periods.js';
import { RECORD_TYPE_RULES } from '../payroll/plans.js';
import { ENCODINGS } from '../payroll/records/framing.js';
import { settingReader } from './setting-reader.js';
import type { Environment, Reader } from './setting-reader.js';

export const CAMPUS_ID = /^[0-9A-Za-z]{1,2}$/;
const FINGERPRINT = /SHA256:[A-Za-z0-9+/]{43}(?![A-Za-z0-9+/])/g;

const GROUPS = {
  databaseUrl: (read: Reader) =>
    read.get(
      'DATABASE_URL',
      'a URL such as postgres://user:password@host/database (or start fsa dev to try things out)',
      z.string().regex(/^postgres(ql)?:\/\//),
    ),

  campus: (read: Reader) =>
    read.get(
      'FSA_CAMPUS_ID',
      'the one or two letters or digits after ftpusr in your UCOP login',
      z.string().regex(CAMPUS_ID),
    ),

  rules: (read: Reader): FileRules => ({
    framing: {
      lineEnding: read.choice('FSA_LINE_ENDING', ['lf', 'crlf', 'none']),
      encoding: read.choice('FSA_ENCODING', ENCODINGS),
    },
    recordTypes: read.choice('FSA_PPP467_RECORD_TYPES', RECORD_TYPE_RULES),
  }),

  calendar: (read: Reader) => ({
    // Daylight saving skips or repeats the hours before 03:00.
    runHour: read.whole('FSA_RUN_HOUR', 3, 23, 6),
    decemberRunDay: read.whole('FSA_DECEMBER_RUN_DAY', 17, 31, DEFAULT_DECEMBER_RUN_DAY),
  }),

  service: (read: Reader) => ({
    webhookUrl: read.get(
      'FSA_ALERT_WEBHOOK_URL',
      'an http or https URL',
      z.url({ protocol: /^https?$/ }).optional(),
    ),
    httpHost: read.text('FSA_HTTP_HOST') ?? '127.0.0.1',
    httpPort:
      read.text('FSA_HTTP_PORT') === undefined ? undefined : read.whole('FSA_HTTP_PORT', 0, 65_535, 0),
    logLevel: read.choice('FSA_LOG_LEVEL', ['info', 'debug', 'warn', 'error']),
  }),

  temporal,
  drop,
};

export type Settings = { [Group in keyof typeof GROUPS]: ReturnType<(typeof GROUPS)[Group]> };
export const ALL_SETTINGS = Object.keys(GROUPS) as (keyof Settings)[];

/** Reads the groups of settings that a command needs, and lists every problem in them at once. */
export function readSettings<Group extends keyof Settings>(
  env: Environment,
  groups: readonly Group[],
): Pick<Settings, Group> {
  const problems: string[] = [];
  const read = settingReader(env, problems);
  const settings = Object.fromEntries(groups.map((group) => [group, GROUPS[group](read)]));
  if (problems.length > 0)
    throw problemList('Correct these settings (docs/settings.md describes them):', problems);
  return settings as Pick<Settings, Group>;
}

/** Under the names that Temporal's own tools use. An API key or any certificate turns TLS on. */
function temporal(read: Reader) {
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

function drop(read: Reader): DropSettings {
  const folder =
    read.text('FSA_SFTP_DIR')?.trim() ?? `/ftphome/ftpusr${read.text('FSA_CAMPUS_ID')?.trim()}/put/car`;
  const fingerprints = z
    .string()
    .transform((text): string[] => text.match(FINGERPRINT) ?? [])
    .pipe(z.array(z.string()).min(1));
  return {
    host: read.get('FSA_SFTP_HOST', "the drop's host name", z.string().regex(/^[^\s/@]+$/)),
    port: read.whole('FSA_SFTP_PORT', 1, 65_535, 22),
    user: read.get('FSA_SFTP_USER', 'your login on the drop', z.string()),
    ...secret(read),
    hostKeys: read.get(
      'FSA_SFTP_HOST_KEY',
      'one or more SHA256:… fingerprints, as ssh-keygen -l prints them',
      fingerprints,
    ),
    folders: { ppp466: read.text('FSA_SFTP_SHPS_DIR')?.trim() ?? folder, ppp467: folder },
    verify: read.choice('FSA_SFTP_VERIFY', ['sha256', 'size', 'none']),
    publish: read.choice('FSA_SFTP_PUBLISH', ['rename', 'direct']),
    requestsInFlight: read.whole('FSA_SFTP_REQUESTS_IN_FLIGHT', 1, 256, 64),
    timeoutSeconds: read.whole('FSA_SFTP_TIMEOUT_SECONDS', 1, 3600, 30),
  };
}

function secret(read: Reader): Pick<DropSettings, 'privateKey' | 'passphrase' | 'password'> {
  const [privateKey, passphrase, password] = [
    read.file('FSA_SFTP_KEY_FILE'),
    read.text('FSA_SFTP_KEY_PASSPHRASE'),
    read.text('FSA_SFTP_PASSWORD'),
  ];
  if (!read.text('FSA_SFTP_KEY_FILE') === !password)
    read.complain('Set FSA_SFTP_KEY_FILE or FSA_SFTP_PASSWORD, and not both.');
  if (privateKey) {
    // Loaded here, so that commands that never reach the drop start without it.
    const { utils } = createRequire(import.meta.url)('ssh2') as typeof import('ssh2');
    const key = utils.parseKey(privateKey, passphrase);
    if (key instanceof Error || !key?.isPrivateKey()) {
      read.complain(
        'FSA_SFTP_KEY_FILE must hold an SSH private key, and FSA_SFTP_KEY_PASSPHRASE its passphrase if it has one.',
      );
    }
  }
  return { privateKey, passphrase, password };
}
