import type { Command } from 'commander';
import { FILE, OUT, PERIOD, REASON, reporting, RUN_DATE } from './shared.js';

const withRunFlags = (command: Command): Command =>
  command
    .argument(...PERIOD)
    .option(...RUN_DATE)
    .option('--year <year>', "the reporting year (default: the period's)")
    .option('--spec <file>', 'take the reporting year from a UPAY929 card, such as PPP467-SPEC2010')
    .option('--early', 'allow a period that has not ended')
    .option('--include-prior-year', 'also take cycles paid in an earlier year');

export function running(fsa: Command): void {
  fsa.commandsGroup('Run a period:');
  withRunFlags(reporting(fsa, 'preview', 'write both files locally, and change nothing')).requiredOption(
    ...OUT,
  );
  withRunFlags(reporting(fsa, 'run', 'run a period and wait for its delivery; safe to repeat'));
  reporting(
    fsa,
    'retry',
    'make a waiting run look again; it also takes the name of a file that fsa send stored',
  )
    .argument(...PERIOD)
    .option('--hold-back <ids...>', 'leave these blocking employees for a later run');
  reporting(fsa, 'approve', 'let a run go that is held for review, and wait for its delivery')
    .argument(...PERIOD)
    .requiredOption(...REASON)
    .option('--ticket <ticket>', 'approve only if the figures are still those shown with this ticket');
  reporting(
    fsa,
    'cancel',
    'drop what is not sealed: a mistaken run, an open replacement, or a waiting file of fsa send',
  )
    .argument(...PERIOD)
    .requiredOption(...REASON)
    .option('--yes', 'do not ask before dropping a replacement');
  const answers = {
    confirm: 'record that UCOP has a file, or that you deliver it by hand',
    resend: 'send an unconfirmed or conflicting file that UCOP does not have',
  };
  for (const [name, description] of Object.entries(answers)) {
    reporting(fsa, name, description)
      .argument(...FILE)
      .option(...REASON);
  }
}
