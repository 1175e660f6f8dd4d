import { Option } from 'commander';
import type { Command } from 'commander';
import { reporting } from './shared.js';

export function loading(fsa: Command): void {
  fsa.commandsGroup('Run a period:');
  reporting(fsa, 'load', 'load payroll exports and register their pay cycles (PPP465)')
    .argument('<dir>', 'a folder of files such as pppper.csv; see docs/input.md')
    .option('--encoding <name>', 'for files without a byte-order mark (default: UTF-8, or else Windows-1252)')
    .addOption(
      new Option(
        '--date-order <order>',
        'of dates such as 1/2/2009 (default: as the file shows, or else mdy)',
      ).choices(['mdy', 'dmy']),
    )
    .option('--allow-empty', 'let a file with no rows empty its table');
}
