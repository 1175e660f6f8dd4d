// Everything that reaches a workflow may have been typed into the Temporal UI. No complaint quotes a value.
import * as z from 'zod';
import type {
  ApproveRequest,
  FileAnswer,
  RetryRequest,
  RunRequest,
  ScheduleArgs,
  SendRequest,
} from '../interface/types.js';
import { isIsoDate } from '../payroll/dates.js';
import { fullEmployeeId } from '../payroll/participant.js';
import { PERIOD_HINT, PERIOD_PATTERN } from '../payroll/periods.js';

export const MAX_HELD_BACK = 1000;

const FILE_NAME = /^[A-Z][A-Z0-9]{4,8}(\.[A-Z0-9-]{2,10}){0,2}$/;
const TICKET = 'must be the ticket that the held run shows, in quotes';

export const matching = (pattern: RegExp, expected: string) =>
  z.string(`must be ${expected}`).trim().toUpperCase().regex(pattern, `must be ${expected}`);
export const whole = (least: number, most: number, expected: string) =>
  z.int(`must be ${expected}`).min(least, `must be ${expected}`).max(most, `must be ${expected}`);

export const period = matching(PERIOD_PATTERN, PERIOD_HINT);
export const date = z
  .string('must be a date such as 2009-01-16')
  .refine(isIsoDate, 'must be a date such as 2009-01-16');
export const flag = z.boolean('must be true or false');
const employeeId = matching(/^[0-9A-Z]{1,9}$/, 'an employee ID in quotes').transform(fullEmployeeId);

/** One line of an operator's words. It is kept for good, in the audit table and in history. */
export const note = z
  .string('must be text')
  .transform((text) => text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]+/gu, ' ').trim())
  .pipe(
    z
      .string()
      .min(1, 'must not be blank')
      .max(500, 'must be at most 500 characters')
      .refine((text) => !/\b\d{3}-\d\d-\d{4}\b/.test(text), 'must not hold an SSN; use the employee ID'),
  );

export function object<Shape extends z.ZodRawShape>(shape: Shape) {
  const error = (issue: { code: string }): string =>
    issue.code === 'unrecognized_keys'
      ? `has a field other than ${Object.keys(shape).join(', ')}`
      : 'must be one JSON object';
  return z.strictObject(shape, { error });
}

export interface Input<T> {
  schema: z.ZodType<T>;
  example: string;
}

export const runInput: Input<RunRequest> = {
  example: '{"period":"2009-01-S1"}',
  schema: object({
    period,
    runDate: date.optional(),
    year: whole(1000, 9999, 'a four-digit number (46-708)').optional(),
    early: flag.optional(),
    includePriorYear: flag.optional(),
  }),
};

export const sendInput: Input<SendRequest> = {
  example: '{"file":"UNION495.JUL03"}',
  schema: object({ file: matching(FILE_NAME, 'a name such as UNION495.JUL03 or SPAYBANK.2009-01-12') }),
};

export const scheduleInput: Input<ScheduleArgs | null | undefined> = {
  example: '{"campus":"1","decemberRunDay":28}',
  schema: object({
    campus: z.string('must be a campus ID in quotes').optional(),
    decemberRunDay: whole(17, 31, 'a day from 17 to 31').optional(),
  }).nullish(),
};

export const retryInput: Input<RetryRequest | null | undefined> = {
  example: '{"holdBack":["000050001"]}',
  schema: object({
    holdBack: z
      .array(employeeId, 'must be a list')
      .max(MAX_HELD_BACK, `must name at most ${MAX_HELD_BACK} employees`)
      .optional(),
    requestedBy: note.optional(),
  }).nullish(),
};

export const approveInput: Input<ApproveRequest> = {
  example: '{"ticket":"0123456789ab","reason":"TEXT"}',
  schema: object({
    ticket: z
      .string(TICKET)
      .trim()
      .toLowerCase()
      .regex(/^[0-9a-f]{12}$/, TICKET),
    reason: note,
    requestedBy: note.optional(),
  }),
};

export const fileAnswerInput: Input<FileAnswer> = {
  example: '{"file":"FSA467.S1JAN09","ticket":7,"reason":"TEXT"}',
  schema: object({
    file: matching(FILE_NAME, 'a file name such as FSA467.S1JAN09'),
    ticket: whole(1, Number.MAX_SAFE_INTEGER, 'the number that Current Details shows for the file'),
    reason: note.optional(),
    requestedBy: note.optional(),
  }),
};

export function check<T>(
  { schema, example }: Input<T>,
  given: unknown,
): { value: T; problem?: undefined } | { problem: string } {
  const parsed = schema.safeParse(given);
  if (parsed.success) return { value: parsed.data };
  const problems = new Set(
    parsed.error.issues.map(({ path, message }) => `${String(path[0] ?? 'the input')} ${message}`),
  );
  return { problem: `Bad input: ${[...problems].join('; ')}. Example: ${example}` };
}
