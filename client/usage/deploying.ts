import type { Command } from 'commander';
import { reporting } from './shared.js';

export function deploying(fsa: Command): void {
  fsa.commandsGroup('Deploy:');
  reporting(fsa, 'migrate', 'create or upgrade the database schema');
  reporting(fsa, 'init-cycles', 'cut over from the mainframe: book earlier cycles as already sent (PPOTRRRR)')
    .requiredOption('--before <date>', 'cycles with an earlier check date were sent by the mainframe')
    .option('--update', 'make the change; without it, only report')
    .option('--yes', 'do not ask before giving cycles back');
  fsa.command('worker').description('run the Temporal worker until SIGTERM or Ctrl-C');

  const schedule = fsa
    .command('schedule')
    .description('apply, show, pause or resume the twice-monthly Schedule');
  const actions = {
    apply: 'create or update it; safe to repeat',
    show: 'list the next runs, with their periods and due dates',
    pause: 'stop it from starting runs',
    resume: 'let it start runs again',
  };
  for (const [name, description] of Object.entries(actions)) {
    reporting(schedule, name, description);
  }
  reporting(fsa, 'doctor', 'check the settings and every connection, and say how to fix them')
    .option('--test-alert', 'also send a test alert to the webhook')
    .option(
      '--rehearse',
      'rehearse a delivery with a small harmless file, and say which settings this drop needs',
    );
}
