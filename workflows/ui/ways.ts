// A way on, as Current Details shows it.
import type { Concern, Way } from '../../interface/types.js';
import { conditionOf } from '../../payroll/requests/remedies.js';
import { LOGIN_PLACEHOLDER, REASON_PLACEHOLDER } from '../../payroll/wording/placeholders.js';
import { escaped, verbatim } from './markdown.js';

const json = (input: object): string => verbatim(JSON.stringify(input));

/** Who takes a signal, in the words of the page that shows it. Each ends in a blank, or is empty for "this workflow". */
export interface Takers {
  run: string;
  desk: string;
}

export function wayItem(
  { command, signal, start, ...way }: Way,
  to: Takers = { run: '', desk: 'the desk ' },
): string {
  const inUi = signal
    ? `send ${signal.toDesk ? to.desk : to.run}the signal ${verbatim(signal.name)}${signal.input ? ` with ${json(signal.input)}` : ''}, or `
    : start
      ? `start the workflow ${verbatim('periodRun')} with ${json(start)}, or `
      : '';
  return `${escaped(conditionOf(way))}: ${inUi}run ${verbatim(command)}`;
}

export const ABOUT_PLACEHOLDERS = `Write your own reason in place of ${verbatim(REASON_PLACEHOLDER)}. To give the audit table a name, which it marks as only claimed, add ${verbatim(`"requestedBy":"${LOGIN_PLACEHOLDER}"`)}, with your login`;

/** A bold line, with its list if it has one. */
export const entry = (title: string, items: string[]): string =>
  `\n\n**${escaped(title)}**${items.map((item, at) => `${at === 0 ? '\n' : ''}\n- ${item}`).join('')}`;

/** `desk` completes "send ... the signal". */
export function concernEntry(
  { sentence, lines, remedies, workflowId, subject }: Concern,
  desk: string,
): string {
  const run = workflowId ? `the workflow ${verbatim(workflowId)} ` : `the workflow of ${escaped(subject)} `;
  return entry(sentence, [...lines.map(escaped), ...remedies.map((way) => wayItem(way, { run, desk }))]);
}
