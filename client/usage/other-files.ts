import type { Command } from 'commander';
import { OUT, reporting } from './shared.js';

export function otherFiles(fsa: Command): void {
  fsa.commandsGroup('Other files:');
  reporting(fsa, 'enrollment', 'write a SHPS file of elections, with no contributions')
    .option('--open-enrollment <year>', 'dated January 1 and 2 of that year')
    .option('--weekly', 'dated the day of creation and the day after')
    .option('--run-date <date>', 'the day of creation, as 2009-01-23 (default: today)')
    .requiredOption(...OUT);
}
