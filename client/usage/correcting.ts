import type { Command } from 'commander';
import { PERIOD, REASON, reporting, RUN_DATE } from './shared.js';

export function correcting(fsa: Command): void {
  fsa.commandsGroup('Correct what was sent:');
  reporting(fsa, 'reprocess', "send a corrected cycle's difference with the next files")
    .argument('<code>', 'the pay cycle code, such as MO')
    .argument('<end-date>', "the cycle's end date, such as 2008-12-31")
    .requiredOption(...REASON)
    .option(
      '--send-in-full',
      'send all of a cycle that is marked processed but unknown to the ledger; if the vendor has it, use init-cycles instead',
    );
  reporting(fsa, 'replace', 'rebuild and deliver a period whose files UCOP has discarded')
    .argument(...PERIOD)
    .requiredOption(...REASON)
    .option(...RUN_DATE)
    .option('--yes', 'UCOP has discarded both earlier files; do not ask');
}
