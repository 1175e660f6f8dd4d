import type { Command } from '@commander-js/extra-typings';
import { handledBy } from './handled-by.js';
import { PERIOD, REASON, reporting, requesting, RUN_DATE, vendorFlag } from './shared.js';

export function correcting(fsa: Command): void {
  fsa.commandsGroup('Correct what was sent:');
  handledBy(
    async () => (await import('../commands/reprocess.js')).reprocess,
    requesting(fsa, 'reprocess', "send a corrected cycle's difference with the next files")
      .argument('<code>', 'the pay cycle code, such as MO')
      .argument('<end-date>', "the cycle's end date, such as 2008-12-31")
      .option(
        '--send-in-full',
        'send all of a cycle that is marked processed but unknown to the ledger; if the vendor has it, use fsa settle instead',
      ),
  );
  handledBy(
    async () => (await import('../commands/replace.js')).replace,
    requesting(fsa, 'replace', 'rebuild and deliver a period whose files UCOP has discarded')
      .argument(...PERIOD)
      .option(...RUN_DATE)
      .addOption(
        vendorFlag(
          '--only <vendor>',
          "rebuild this vendor's file alone, and leave the other as it is",
        ).conflicts('year'),
      )
      .option('--add-cycles', 'also take the cycles loaded since')
      .option('--year <year>', 'book the period to another plan year')
      .option('--yes', 'UCOP has discarded what is replaced; do not ask'),
  );
  handledBy(
    async () => (await import('../commands/void.js')).voidCommand,
    requesting(
      fsa,
      'void',
      'take back the records that a vendor rejected, or a period whose files UCOP has discarded; the next run sends the money',
    )
      .argument(...PERIOD)
      .addOption(
        vendorFlag('--only <vendor>', "take back just some employees' records, which this vendor rejected"),
      )
      .option('--employee <ids...>', 'with --only: whose records; it can be repeated')
      .option(
        '--from <file>',
        "with --only: the vendor's list of rejected people, with their employee IDs or SSNs",
      )
      .option('--yes', 'UCOP has discarded the files, or the vendor has rejected the records; do not ask'),
  );
  handledBy(
    async () => (await import('../commands/settle.js')).settle,
    requesting(fsa, 'settle', 'close an item that was put right outside fsa; no file will carry it')
      .argument('<item>', 'its ID, from fsa reconcile')
      .option('--amount <dollars>', 'settle it only if this is still its amount'),
  );
  handledBy(
    async () => (await import('../commands/purge.js')).purgeCommand,
    requesting(fsa, 'purge', "delete old payroll and old files' bytes, or one cycle loaded by mistake")
      .option('--before <date>', 'cycles paid, and periods ended, before this date')
      .option('--cycle <code-and-end-date...>', 'one cycle that was never sent, as CODE END_DATE')
      .option('--yes', 'do not ask'),
  );
  handledBy(
    async () => (await import('../commands/recover.js')).recoverCommand,
    reporting(fsa, 'recover', 'adopt a restored or moved database, and book what it has forgotten')
      .option('--from <dir>', "a folder with UCOP's copies of the files sent since the backup")
      .requiredOption(...REASON)
      .option('--yes', 'do not ask'),
  );
}
