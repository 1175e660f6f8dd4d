import { InputError } from '../payroll/errors.js';
import { ask } from './terminal.js';

/** Goes on only with `--yes`, or the answer yes. `otherwise` says when to give either. */
export async function requireYes(
  flags: { yes?: boolean },
  question: string,
  otherwise: string,
): Promise<void> {
  if (flags.yes || /^y(es)?$/i.test(await ask(`\n${question} Type yes: `))) return;
  throw new InputError(`Nothing was changed. ${otherwise}`);
}

/** For a command that scripts may call with no answer to give: it asks only on a terminal. */
export const requireYesOnTerminal = (
  flags: { yes?: boolean },
  question: string,
  otherwise: string,
): Promise<void> => requireYes({ yes: flags.yes || !process.stdin.isTTY }, question, otherwise);
