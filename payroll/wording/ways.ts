// Ways on that have both a command and an input for the Temporal UI.
import type { DeskRequests, RunRequest, Way } from '../../interface/types.js';
import { REASON_PLACEHOLDER } from './requests.js';

export const byDesk = <Name extends keyof DeskRequests>(
  name: Name,
  input: Omit<DeskRequests[Name], 'reason'>,
): NonNullable<Way['signal']> => ({
  name,
  input: { ...input, reason: REASON_PLACEHOLDER },
  toDesk: true,
});

export const byRunning = (when: string, start: Pick<RunRequest, 'period' | 'year'>): Way => ({
  when,
  command: `fsa run ${start.period}${start.year ? ` --year ${start.year}` : ''}`,
  start,
});
