import { compareCycle } from '../../ledger/amounts/owed.js';
import { requireCycle } from '../../ledger/cycles/stored-cycles.js';
import { atOneInstant } from '../../database/transactions.js';
import { GTN_NAMES } from '../../payroll/plans.js';
import { askingFor } from '../../payroll/requests/forms.js';
import { dollars, signedDollars } from '../../payroll/wording/money.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { cycleCodeArgument, dateArgument } from '../arguments.js';
import { withBoth } from '../connections.js';
import { table } from '../format/text-layout.js';
import { reasonOf, request, type RequestFlags } from '../requesting.js';
import type { Result } from '../terminal.js';

export function reprocess(
  env: Environment,
  code: string,
  endDate: string,
  flags: Omit<RequestFlags, 'yes'> & { sendInFull?: boolean },
): Promise<Result> {
  const key = { code: cycleCodeArgument(code), endDate: dateArgument('The end date', endDate) };
  reasonOf('reprocess', flags);
  return withBoth(env, async (connected) => {
    const plans = await atOneInstant(connected.db, 'read', async (tx) => {
      const cycle = await requireCycle(tx, key);
      return cycle.present ? compareCycle(tx, cycle, connected.rules.recordTypes) : [];
    });
    const rows = plans
      .filter(
        ({ payrollCents, ledgerCents, employeesDiffering }) =>
          payrollCents || ledgerCents || employeesDiffering,
      )
      .map(({ gtn, payrollCents, ledgerCents, employeesDiffering }) => [
        GTN_NAMES[gtn],
        dollars(payrollCents),
        dollars(ledgerCents),
        signedDollars(payrollCents - ledgerCents),
        String(employeesDiffering),
      ]);
    return request(connected, 'reprocess', { ...askingFor(key), sendInFull: flags.sendInFull }, flags, {
      details: () => [table(['Plan', 'In payroll', 'Already sent', 'Difference', 'Employees'], rows)],
      json: () => ({ cycle: key, plans }),
    });
  });
}
