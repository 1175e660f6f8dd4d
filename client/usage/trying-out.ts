import type { Command } from 'commander';
import { reporting } from './shared.js';

export function tryingOut(fsa: Command): void {
  fsa.commandsGroup('Try it out:');
  reporting(fsa, 'demo', 'run invented payroll through an embedded stack, and show the result');
  reporting(fsa, 'dev', 'keep the embedded stack and the Temporal UI running');
}
