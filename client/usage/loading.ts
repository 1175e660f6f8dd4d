import { Option } from '@commander-js/extra-typings';
import type { Command } from '@commander-js/extra-typings';
import { handledBy } from './handled-by.js';
import { reporting } from './shared.js';

export function loading(fsa: Command): void {
  fsa.commandsGroup('Run a period:');
  handledBy(
    async () => (await import('../commands/load.js')).load,
    reporting(fsa, 'load', 'load payroll exports and register their pay cycles (PPP465)')
      .argument(
        '<dir>',
        'a folder of exports such as pppper.csv, or one workbook or archive; see docs/input.md',
      )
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
      )
      .option('--allow-empty', 'let the load empty a table or a pay cycle that has rows'),
  );
}
