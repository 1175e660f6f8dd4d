#!/usr/bin/env node
import { CommanderError } from '@commander-js/extra-typings';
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

// The command is over. Temporal's native runtime or a stalled socket could keep the process alive for ever, and
// deaf to SIGTERM, so it ends once its reader has taken the output.
for (const stream of [process.stdout, process.stderr])
  if (stream.writableLength > 0) await new Promise((done) => stream.write('', done));
setTimeout(() => process.exit(), 200).unref();
