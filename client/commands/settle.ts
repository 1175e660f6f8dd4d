import { requireOpenItem } from '../../database/ledger/open-items/open-items.js';
import { atOneInstant } from '../../database/transactions.js';
import { InputError } from '../../payroll/errors.js';
import { employeeList } from '../../payroll/messages.js';
import { itemLine } from '../../payroll/wording/open-items.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { reasonArgument } from '../arguments.js';
import { requireYesOnTerminal } from '../confirmation.js';
import { withBoth } from '../connections.js';
import { askDesk } from '../desk.js';
import { paragraphs } from '../format/text.js';
import { say } from '../terminal.js';
import type { Result } from '../terminal.js';

export function settle(
  env: Environment,
  id: string,
  flags: { reason: string; amount?: string },
): Promise<Result> {
  const reason = reasonArgument(flags.reason);
  if (flags.amount !== undefined && !/^-?\d+\.\d\d$/.test(flags.amount))
    throw new InputError('--amount must be as fsa reconcile gives it, such as --amount=-15.00.');
  return withBoth(env, async ({ db, rules, temporal }) => {
    const { item } = await atOneInstant(db, 'read', (tx) =>
      requireOpenItem(tx, id.trim().toLowerCase(), rules.recordTypes),
    );
    if (flags.amount === undefined) {
      say(paragraphs([itemLine(item), `Employees: ${employeeList(item)}`]));
      await requireYesOnTerminal(
        {},
        'This cannot be undone. Has the vendor put exactly this right?',
        'Settle an item only once the vendor has.',
      );
    }
    const cents = flags.amount === undefined ? item.cents : Number(flags.amount.replace('.', ''));
    const { accepted, outcome } = await askDesk({ temporal, db }, 'settleItem', {
      item: item.id,
      cents,
      reason,
    });
    return { json: { accepted, outcome, item }, text: outcome };
  });
}
