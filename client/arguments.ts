// Turns what was typed into checked values.
import { stat } from 'node:fs/promises';
import { bytesOf } from '../exports/load/disk-files.js';
import type { ReadingOptions } from '../exports/load/folder.js';
import type { IsoDate, RunRequest } from '../interface/types.js';
import { isIsoDate } from '../payroll/dates.js';
import { InputError } from '../payroll/errors.js';
import { BadCell, type CellReader } from '../exports/tables/cells.js';
import { detectEncoding, isKnownEncoding, readText } from '../exports/tables/decode.js';
import { cycleCode, employeeId } from '../exports/tables/tables.js';
import { parsePeriod } from '../payroll/periods.js';
import { parseSpecCard, parseYear } from '../payroll/reporting-year.js';
import { note } from '../payroll/requests/fields.js';
import { placeholderIn } from '../payroll/wording/placeholders.js';
import { about } from './local-files.js';

const LARGEST_CARD = 4096;

export function dateArgument(name: string, text: string): IsoDate {
  if (!isIsoDate(text)) throw new InputError(`${name} must be a date such as 2009-01-16.`);
  return text;
}

export function reasonArgument(text: string): string {
  const parsed = note.safeParse(text);
  if (!parsed.success) throw new InputError(`--reason ${parsed.error.issues[0]?.message}.`);
  const pasted = placeholderIn({ reason: parsed.data });
  if (pasted) throw new InputError(pasted);
  return parsed.data;
}

/** Reads a key as the loader does, so that `50001` finds employee 000050001. */
const keyArgument =
  (read: CellReader, example: string) =>
  (text: string): string => {
    const value = read(text.trim(), {
      dateOrder: () => 'mdy',
      decimalMark: () => '.',
      unit: () => 'dollars',
    });
    if (value instanceof BadCell) throw new InputError(`That is not ${example}: ${value.cause}.`);
    return value;
  };

export const employeeArgument = keyArgument(employeeId, 'an employee ID, of up to nine letters or digits');
/** Each may be a list with commas. */
export const employeesArgument = (lists: string[] = []): string[] =>
  lists
    .flatMap((ids) => ids.split(','))
    .filter(Boolean)
    .map(employeeArgument);
export const cycleCodeArgument = keyArgument(cycleCode, 'a cycle code such as MO');

export interface RunFlags {
  runDate?: string;
  year?: string;
  spec?: string;
  early?: boolean;
  includePriorYear?: boolean;
}

async function yearOnCard(file: string): Promise<number> {
  const found = await stat(file).catch(() => undefined);
  if (!found?.isFile())
    throw new InputError('there is no such file. Give --spec a file with one line such as PPP467-SPEC2010.');
  let text = '';
  if (found.size <= LARGEST_CARD)
    for await (const piece of readText(bytesOf(file)(), await detectEncoding(bytesOf(file)))) text += piece;
  return parseSpecCard(text);
}

export async function runRequest(period: string, flags: RunFlags): Promise<RunRequest> {
  const { id } = parsePeriod(period);
  const year = flags.year === undefined ? undefined : parseYear(flags.year);
  const carded = flags.spec === undefined ? undefined : await yearOnCard(flags.spec).catch(about(flags.spec));
  if (year && carded && year !== carded)
    throw new InputError(`--year is ${year}, but the card says ${carded}. Give one of them.`);
  const runDate = flags.runDate === undefined ? undefined : dateArgument('--run-date', flags.runDate);
  return {
    period: id,
    runDate,
    year: year ?? carded,
    early: flags.early,
    includePriorYear: flags.includePriorYear,
  };
}

/** The flags that say how an export is to be read. */
export interface FormFlags extends Pick<ReadingOptions, 'encoding' | 'dateOrder' | 'impliedDecimals'> {
  /** False with --no-header. */
  header?: boolean;
}

export function readingOptions({ encoding, dateOrder, impliedDecimals, header }: FormFlags): ReadingOptions {
  if (encoding !== undefined && !isKnownEncoding(encoding))
    throw new InputError('--encoding must name an encoding, such as utf-8, windows-1250, cp850 or cp037.');
  return { encoding, dateOrder, impliedDecimals, headerless: header === false };
}
