import type { RequestPlan } from '../interface/types.js';
import { InputError } from '../payroll/errors.js';
import { askLine, say } from './terminal.js';

export interface Question {
  text: string;
  /** Says when to answer yes. */
  otherwise: string;
  /** Scripts may call the command with no answer to give, so it asks only on a terminal. */
  onlyOnTerminal?: boolean;
}

/** Goes on only with `--yes`, or the answer yes. True if it asked. */
export async function requireYes(
  flags: { yes?: boolean },
  { text, otherwise, onlyOnTerminal }: Question,
  shownFirst?: string,
): Promise<boolean> {
  if (flags.yes || (onlyOnTerminal && !process.stdin.isTTY)) return false;
  if (shownFirst) say(shownFirst);
  if (/^y(es)?$/i.test(await askLine(`\n${text} Type yes: `))) return true;
  throw new InputError(`Nothing was changed. ${otherwise}`);
}

/** What a replacement and a void must both ask. */
export function discardQuestion({ files }: RequestPlan, orElse: string): Question {
  const names = [...new Set(files.map(({ name }) => name))];
  return {
    text: `If a vendor has loaded its file, these deductions will be paid twice.\nHas UCOP discarded ${names.length > 1 ? 'both ' : ''}${names.join(' and ')}?`,
    otherwise: `Answer yes, or pass --yes, once UCOP has discarded ${names.length > 1 ? `both. ${orElse}` : 'it.'} If the vendors have the files, use fsa reprocess.`,
  };
}
