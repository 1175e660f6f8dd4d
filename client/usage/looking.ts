import { Option } from 'commander';
import type { Command } from 'commander';
import { FILE, OUT, PERIOD, reporting, vendorOption, wholeNumber } from './shared.js';

export function looking(fsa: Command): void {
  fsa.commandsGroup('See what happened:');
  reporting(fsa, 'status', 'periods, deliveries, unprocessed cycles, and anything late or waiting').option(
    '--all',
    'list every period and request, not only the latest',
  );
  reporting(fsa, 'report', "print a period's control report")
    .argument(...PERIOD)
    .addOption(new Option('--html', 'as one printable page').conflicts(['json', 'accounting']))
    .addOption(
      new Option('--accounting <format>', "only the campus's Benefits Accounting line")
        .choices(['fixed', 'csv', 'tsv'])
        .conflicts('json'),
    )
    .addOption(vendorOption())
    .option('--revision <number>', 'an earlier revision (default: the latest)', wholeNumber)
    .option('--all-employees', 'list every employee behind a warning, not only the first 20');
  reporting(
    fsa,
    'reconcile',
    'check payroll against the ledger and the files, and list open items; exits 1 on a difference',
  )
    .option('--strict', 'exit 1 on any open item too')
    .option('--year <year>', 'only this plan year');
  reporting(fsa, 'explain', "trace an employee's deductions to the files that carried them").argument(
    '<employee-id>',
    'such as 000050001',
  );
  reporting(fsa, 'export', "write a sealed file's stored bytes, readable only by you")
    .argument(...FILE)
    .option(...OUT, '.');
}
