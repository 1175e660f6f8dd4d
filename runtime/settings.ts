import * as z from 'zod';
import type { FileRules } from '../ledger/sealing/run-plan.js';
import { problemList } from '../payroll/errors.js';
import { parseLimits } from '../payroll/limits.js';
import { DEFAULT_DECEMBER_RUN_DAY } from '../payroll/periods.js';
import { PROGRAMS, RECORD_TYPE_RULES, VENDORS } from '../payroll/plans.js';
import { ENCODINGS } from '../payroll/records/framing.js';
import { vendor } from '../payroll/requests/fields.js';
import { REVIEW_POLICIES } from '../payroll/review/facts.js';
import { dropSettings } from './drop-settings.js';
import { sendSettings } from './send-settings.js';
import { settingReader, type Environment, type Reader } from './setting-reader.js';
import { temporalSettings } from './temporal-settings.js';

export const CAMPUS_ID = /^[0-9A-Za-z]{1,2}$/;

const databaseUrlSetting = (read: Reader) =>
  read.get(
    'DATABASE_URL',
    'a URL such as postgres://user:password@host/database (or start fsa dev to try things out)',
    z.string().regex(/^postgres(ql)?:\/\//),
  );

const serviceSettings = (read: Reader) => ({
  webhookUrl: read.get(
    'FSA_ALERT_WEBHOOK_URL',
    'an http or https URL',
    z.url({ protocol: /^https?$/ }).optional(),
  ),
  httpHost: read.text('FSA_HTTP_HOST') ?? '127.0.0.1',
  httpPort: read.text('FSA_HTTP_PORT') === undefined ? undefined : read.whole('FSA_HTTP_PORT', 0, 65_535, 0),
  logLevel: read.choice('FSA_LOG_LEVEL', ['info', 'debug', 'warn', 'error']),
});

const GROUPS = {
  databaseUrl: databaseUrlSetting,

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
    vendors: read.get(
      'FSA_VENDORS',
      'shps, conexis, or both with a comma between them',
      z
        .string()
        .default('shps,conexis')
        .transform((text) => text.split(','))
        .pipe(z.array(vendor))
        .transform((ids) => PROGRAMS.filter((program) => ids.includes(VENDORS[program].id))),
    ),
    limits: read.get(
      'FSA_LIMITS',
      'a list such as 2027:health=3500,2027:dependent-care=7500, in dollars with no commas, naming each year and plan once',
      z
        .string()
        .default('')
        .transform(parseLimits)
        .refine((limits) => limits !== undefined),
    ),
  }),

  review: (read: Reader) => ({
    policy: read.choice('FSA_REVIEW', REVIEW_POLICIES),
    autoHoldBack: read.whole('FSA_AUTO_HOLD_BACK', 0, 1000, 0),
  }),

  calendar: (read: Reader) => ({
    // Daylight saving skips or repeats the hours before 03:00.
    runHour: read.whole('FSA_RUN_HOUR', 3, 23, 6),
    decemberRunDay: read.whole('FSA_DECEMBER_RUN_DAY', 17, 31, DEFAULT_DECEMBER_RUN_DAY),
  }),

  service: serviceSettings,
  send: sendSettings,
  temporal: temporalSettings,
  drop: dropSettings,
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
