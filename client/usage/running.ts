import { Option, type Command } from '@commander-js/extra-typings';
import { handledBy } from './handled-by.js';
import {
  FILE,
  OUT,
  PERIOD,
  readingExports,
  REASON,
  reporting,
  requesting,
  RUN_DATE,
  TICKET,
} from './shared.js';

const withRunFlags = (command: ReturnType<typeof reporting>, { hideEarly = false } = {}) =>
  command
    .argument(...PERIOD)
    .option(...RUN_DATE)
    .option('--year <year>', "the reporting year (default: the period's)")
    .option('--spec <file>', 'take the reporting year from a UPAY929 card, such as PPP467-SPEC2010')
    .addOption(new Option('--early', 'allow a period that has not ended').hideHelp(hideEarly))
    .option('--include-prior-year', 'also take cycles paid in an earlier year');

export function running(fsa: Command): void {
  fsa.commandsGroup('Run a period:');
  handledBy(
    async () => (await import('../commands/load.js')).load,
    readingExports(fsa, 'load', 'load payroll exports and register their pay cycles (PPP465)')
      .argument(
        '<dir>',
        'a folder of exports such as pppper.csv, or one workbook or archive; see docs/input.md',
      )
      .option('--allow-empty', 'let the load empty a table or a pay cycle that has rows'),
  );
  fsa.commandsGroup('Run a period:');
  handledBy(
    async () => (await import('../commands/preview.js')).preview,
    withRunFlags(reporting(fsa, 'preview', 'write both files locally, and change nothing'), {
      hideEarly: true,
    }).requiredOption(...OUT),
  );
  handledBy(
    async () => (await import('../commands/run.js')).run,
    withRunFlags(reporting(fsa, 'run', 'run a period and wait for its delivery; safe to repeat')),
  );
  handledBy(
    async () => (await import('../commands/retry.js')).retry,
    reporting(
      fsa,
      'retry',
      'make a waiting run look again; it also takes the name of a file that fsa send stored',
    )
      .argument(...PERIOD)
      .option(
        '--hold-back <ids...>',
        'leave these employees for a later run; needs --reason unless they hold this one',
      )
      .option('--release <ids...>', 'undo the hold-back of these employees')
      .option(...REASON),
  );
  handledBy(
    async () => (await import('../commands/approve.js')).approve,
    reporting(fsa, 'approve', 'let a run go that is held for review, and wait for its delivery')
      .argument(...PERIOD)
      .requiredOption(...REASON)
      .option('--ticket <ticket>', 'approve only if the figures are still those shown with this ticket'),
  );
  handledBy(
    async () => (await import('../commands/cancel.js')).cancel,
    requesting(
      fsa,
      'cancel',
      'drop what is not sealed: a mistaken run, an open replacement, a stuck void, a proposal, or a waiting file of fsa send; or withdraw a correction',
    )
      .argument('[period]', PERIOD[1])
      .option('--correction <id>', 'withdraw this pending correction, as if nobody had asked for it')
      .option('--yes', 'do not ask before dropping a replacement or a void'),
  );
  handledBy(
    async () => (await import('../commands/confirm-resend.js')).confirm,
    reporting(fsa, 'confirm', 'record that UCOP has a file, or that you deliver it by hand')
      .argument(...FILE)
      .option(...REASON)
      .option(...TICKET),
  );
  handledBy(
    async () => (await import('../commands/confirm-resend.js')).resend,
    reporting(fsa, 'resend', 'send an unconfirmed or conflicting file that UCOP does not have')
      .argument(...FILE)
      .option(...REASON)
      .option(...TICKET),
  );
}
