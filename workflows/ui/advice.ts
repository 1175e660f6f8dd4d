// What an operator should do, worded once for the Temporal UI and the terminal.
import type { FileReport, RunStatus } from '../../interface/types.js';
import { isMessage } from '../../payroll/messages.js';

export interface Advice {
  when: string;
  command: string;
  /** The same from the Temporal UI. */
  signal: { name: string; input?: object };
}

/** True if nothing more will happen until someone acts. */
export function isWaiting({ step, report, sending }: RunStatus): boolean {
  return (
    step === 'stopped' ||
    (step === 'deliver' && sending.length === 0 && (report?.files ?? []).some((file) => file.needsOperator))
  );
}

/** `employeeIds` are those who block the run. */
function adviceForStop(period: string, employeeIds: string[]): Advice[] {
  const retry = {
    when: 'Once the cause is corrected',
    command: `fsa retry ${period}`,
    signal: { name: 'retry' },
  };
  if (employeeIds.length === 0) return [retry];
  const holdBack = [...new Set(employeeIds)].slice(0, 20);
  return [
    retry,
    {
      when: 'Or, to send everyone else now',
      command: `fsa retry ${period} --hold-back ${holdBack.join(' ')}`,
      signal: { name: 'retry', input: { holdBack } },
    },
  ];
}

export function adviceForFile(period: string, { name, state, ticket, needsOperator }: FileReport): Advice[] {
  if (!needsOperator) return [];
  const answer = (action: string, when: string): Advice => ({
    when,
    command: `fsa ${action} ${name}`,
    signal: { name: action, input: { file: name, ticket } },
  });
  if (state === 'unconfirmed')
    return [answer('confirm', `Ask UCOP about ${name}. If they have it`), answer('resend', 'If they do not')];
  if (state === 'conflict') {
    return [
      answer('resend', `Ask UCOP whose ${name} is on the drop. Once they have removed it`),
      answer('confirm', 'If it stands in for ours'),
    ];
  }
  return adviceForStop(period, []);
}

export function adviceFor({ request: { period }, step, stops, report }: RunStatus): Advice[] {
  if (step === 'stopped')
    return adviceForStop(
      period,
      stops.flatMap((stop) => (isMessage(stop, 'heldBackOnPurgedCycle') ? [] : stop.employeeIds)),
    );
  return withoutRepeats((report?.files ?? []).flatMap((file) => adviceForFile(period, file)));
}

export const withoutRepeats = (steps: Advice[]): Advice[] => [
  ...new Map(steps.map((next) => [next.command, next])).values(),
];
