import { readFileSync } from 'node:fs';
import * as z from 'zod';
import { errorCode } from '../payroll/errors.js';

export type Environment = Record<string, string | undefined>;

export interface Reader {
  /** `expected` completes "NAME must be ...". After a problem the value is not usable, and is never used. */
  get<T>(name: string, expected: string, schema: z.ZodType<T>): T;
  /** A blank setting counts as unset. */
  text(name: string): string | undefined;
  whole(name: string, least: number, most: number, fallback: number): number;
  choice<const T extends string>(name: string, choices: readonly [T, ...T[]]): T;
  /** The contents of the file that the setting names. */
  file(name: string): Buffer | undefined;
  complain(problem: string): void;
}

/** Reads settings and gathers their problems. No problem quotes a value, since any may be a secret. */
export function settingReader(env: Environment, problems: string[]): Reader {
  const reader: Reader = {
    complain: (problem) => void problems.push(problem),
    text: (name) => (env[name]?.trim() ? env[name] : undefined),
    get<T>(name: string, expected: string, schema: z.ZodType<T>): T {
      const given = reader.text(name)?.trim();
      const parsed = schema.safeParse(given);
      if (!parsed.success)
        problems.push(`${name} ${given === undefined ? 'is not set. It ' : ''}must be ${expected}.`);
      return parsed.data as T;
    },
    whole: (name, least, most, fallback) =>
      reader.get(
        name,
        `a whole number from ${least} to ${most}`,
        z.string().regex(/^\d+$/).transform(Number).pipe(z.int().min(least).max(most)).default(fallback),
      ),
    // The first choice is the default.
    choice: (name, choices) =>
      reader.get(
        name,
        `one of ${choices.join(', ')}`,
        z.string().toLowerCase().default(choices[0]).pipe(z.enum(choices)),
      ),
    file(name) {
      const path = reader.text(name);
      try {
        return path === undefined ? undefined : readFileSync(path);
      } catch (error) {
        problems.push(`${name} must name a readable file (${errorCode(error)}).`);
        return undefined;
      }
    },
  };
  return reader;
}
