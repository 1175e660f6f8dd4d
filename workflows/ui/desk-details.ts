import { DESK_SERVICES } from '../desk-inputs.js';
import { section, verbatim } from './markdown.js';

export function deskDetails(answers: string[]): string {
  const usage = [
    ...Object.entries(DESK_SERVICES).map(
      ([name, { purpose, example }]) =>
        `To ${purpose}, send the signal ${verbatim(name)} with ${verbatim(example)}`,
    ),
    `If UCOP has discarded the files that carried a cycle, add ${verbatim('"replaceRevision":1')} to ${verbatim('reprocessCycle')}, to rebuild them at once. If one vendor alone rejected its file, also add ${verbatim('"only":"shps"')} or ${verbatim('"only":"conexis"')}`,
    `Add ${verbatim('"requestedBy":"your login"')} to any request, for the audit trail`,
  ];
  return `**Operations desk**${section('Requests, newest first (campus time)', answers)}${section('How to ask', usage)}`;
}
