// Arguments and flags that several commands take.
import { InvalidArgumentError, Option, type Command } from '@commander-js/extra-typings';
import type { Vendor } from '../../interface/types.js';

export const PERIOD = [
  '<period>',
  'such as 2009-01-S1 (1st to 15th), 2009-01-S2 (the rest) or 2009-12-S3',
] as const;

export const FILE = ['<file>', "a sealed file's name, such as FSA467.S1JAN09"] as const;

export const OUT = ['--out <dir>', 'the folder to write to'] as const;

export const RUN_DATE = [
  '--run-date <date>',
  'the pay run date in the CONEXIS file, as 2009-01-16 (default: today)',
] as const;

export const REASON = ['--reason <text>', 'why, for the audit table; no names or SSNs'] as const;

export function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

// These two have no written return type: the compiler works out the flags' types from their text.
export const reporting = (parent: Command, name: string, description: string) =>
  parent.command(name).description(description).option('--json', 'print the result as JSON');

export const vendorFlag = <Usage extends string>(usage: Usage, description: string) =>
  new Option(usage, `${description}: shps or conexis`).argParser((text): Vendor => {
    const name = text.trim().toLowerCase();
    if (name !== 'shps' && name !== 'conexis')
      throw new InvalidArgumentError('Allowed choices are shps, conexis.');
    return name;
  });

export const vendorOption = () => vendorFlag('--vendor <vendor>', 'whose totals Benefits Accounting has');

export const TICKET = [
  '--ticket <ticket>',
  'do it only if it would still do what its dry run showed with this ticket',
] as const;

/** A command that makes a request. Its reason is checked later, since a dry run needs none. */
export const requesting = (parent: Command, name: string, description: string) =>
  reporting(parent, name, description)
    .option(...REASON)
    .option('--dry-run', 'show what it would do, with a ticket, and change nothing')
    .option(...TICKET);

/** A command that reads an export, with the flags for the file's form. */
export const readingExports = (parent: Command, name: string, description: string) =>
  reporting(parent, name, description)
    .option(
      '--encoding <name>',
      'for files without a byte-order mark, such as cp850, or cp037 for EBCDIC (default: UTF-8, or else Windows-1252)',
    )
    .addOption(
      new Option(
        '--date-order <order>',
        'of dates such as 1/2/2009 (default: as the file shows, or else mdy)',
      ).choices(['mdy', 'dmy']),
    )
    .option(
      '--no-header',
      "read a file that has no header as its table's columns, in the order of docs/input.md",
    )
    .option(
      '--implied-decimals',
      'read amounts as cents in a file that has no decimal points, such as +000010000',
    );
