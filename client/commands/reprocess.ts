import { compareCycle } from '../../database/ledger/amounts/owed.js';
import { requireCycle } from '../../database/ledger/cycles/cycles.js';
import { atOneInstant } from '../../database/transactions.js';
import { GTN_NAMES } from '../../payroll/plans.js';
import { dollars, signedDollars } from '../../payroll/wording/money.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { cycleCodeArgument, dateArgument, reasonArgument } from '../arguments.js';
import { withBoth } from '../connections.js';
import { askDesk } from '../desk.js';
import { paragraphs, table } from '../format/text.js';
import { say } from '../terminal.js';
import type { Result } from '../terminal.js';

export function reprocess(
  env: Environment,
  code: string,
  endDate: string,
  flags: { reason: string; sendInFull?: boolean },
): Promise<Result> {
  const key = { code: cycleCodeArgument(code), endDate: dateArgument('The end date', endDate) };
  const reason = reasonArgument(flags.reason);
  return withBoth(env, async ({ db, rules, temporal }) => {
    const plans = await atOneInstant(db, 'read', async (tx) => {
      const cycle = await requireCycle(tx, key);
      return cycle.present ? compareCycle(tx, cycle, rules.recordTypes) : [];
    });
    const rows = plans.map(({ gtn, payrollCents, ledgerCents, employeesDiffering }) => [
      GTN_NAMES[gtn],
      dollars(payrollCents),
      dollars(ledgerCents),
      signedDollars(payrollCents - ledgerCents),
      String(employeesDiffering),
    ]);
    if (rows.length > 0)
      say(paragraphs(table(['Plan', 'In payroll', 'Already sent', 'Difference', 'Employees'], rows)));

    const { accepted, outcome } = await askDesk({ temporal, db }, 'reprocessCycle', {
      cycleCode: key.code,
      cycleEndDate: key.endDate,
      reason,
      sendInFull: flags.sendInFull,
    });
    return { json: { accepted, outcome, cycle: key, plans }, text: outcome };
  });
}
