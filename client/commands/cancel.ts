import { parsePeriod } from '../../payroll/periods.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { reasonArgument } from '../arguments.js';
import { withBoth } from '../connections.js';
import { askDesk } from '../desk.js';
import type { Result } from '../terminal.js';

export function cancel(env: Environment, periodText: string, flags: { reason: string }): Promise<Result> {
  const period = parsePeriod(periodText).id;
  const reason = reasonArgument(flags.reason);
  return withBoth(env, async ({ temporal }) => {
    const { accepted, outcome } = await askDesk(temporal, 'cancelPeriod', { period, reason });
    return { json: { accepted, outcome, period }, text: outcome };
  });
}
