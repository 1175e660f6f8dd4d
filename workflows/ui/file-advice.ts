// What an operator should do about a file that cannot go on.
import type { Advice, DeliveryReport } from '../../interface/types.js';

export function adviceForFile(
  period: string,
  { name, state, ticket, needsOperator }: DeliveryReport,
): Advice[] {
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
  return [retryAdvice(period)];
}

export const retryAdvice = (period: string): Advice => ({
  when: 'Once the cause is corrected',
  command: `fsa retry ${period}`,
  signal: { name: 'retry' },
});
