// What an operator should do, worded once for the Temporal UI and the terminal.
import type { Advice, RunStatus } from '../../interface/types.js';
import { isMessage } from '../../payroll/messages.js';
import { REASON_PLACEHOLDER } from '../../payroll/wording/requests.js';
import { byDesk } from '../../payroll/wording/ways.js';
import { adviceForFile, retryAdvice } from './file-advice.js';

/** True if nothing more will happen until someone acts. */
export function isWaiting({ step, report, sending }: RunStatus): boolean {
  return (
    step === 'stopped' ||
    (step === 'deliver' && sending.length === 0 && (report?.files ?? []).some((file) => file.needsOperator))
  );
}

/** `employeeIds` are those who block the run. */
function adviceForStop(period: string, employeeIds: string[]): Advice[] {
  const retry = retryAdvice(period);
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

export const adviceForHold = (period: string, ticket: string): Advice[] => [
  { ...retryAdvice(period), when: 'If payroll is wrong or incomplete, load the right data, then' },
  {
    when: 'If the figures are right, and nobody else has sent them',
    command: `fsa approve ${period} --reason TEXT --ticket ${ticket}`,
    signal: { name: 'approve', input: { ticket, reason: REASON_PLACEHOLDER } },
  },
  {
    when: 'If this run is a mistake',
    command: `fsa cancel ${period} --reason TEXT`,
    signal: byDesk('cancelPeriod', { period }),
  },
];

export function adviceFor({ request: { period }, step, stops, report, reviewTicket }: RunStatus): Advice[] {
  if (step === 'stopped' && reviewTicket) return adviceForHold(period, reviewTicket);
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
