#!/usr/bin/env node
import { CommanderError } from 'commander';
import { errorCode, InputError, safeMessage } from '../payroll/errors.js';
import { createProgram } from './program.js';
import { EXIT, say } from './terminal.js';

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error) =>
  process.exit(errorCode(error) === 'EPIPE' ? process.exitCode : EXIT.failed),
);

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput; // it has printed its own message
  } else {
    say(`fsa: ${safeMessage(error)}`);
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}
