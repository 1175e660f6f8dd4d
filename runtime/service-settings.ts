import * as z from 'zod';
import type { Reader } from './setting-reader.js';

export const databaseUrlSetting = (read: Reader) =>
  read.get(
    'DATABASE_URL',
    'a URL such as postgres://user:password@host/database (or start fsa dev to try things out)',
    z.string().regex(/^postgres(ql)?:\/\//),
  );

export const serviceSettings = (read: Reader) => ({
  webhookUrl: read.get(
    'FSA_ALERT_WEBHOOK_URL',
    'an http or https URL',
    z.url({ protocol: /^https?$/ }).optional(),
  ),
  httpHost: read.text('FSA_HTTP_HOST') ?? '127.0.0.1',
  httpPort: read.text('FSA_HTTP_PORT') === undefined ? undefined : read.whole('FSA_HTTP_PORT', 0, 65_535, 0),
  logLevel: read.choice('FSA_LOG_LEVEL', ['info', 'debug', 'warn', 'error']),
});
