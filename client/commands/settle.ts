import { requireOpenItem } from '../../database/ledger/open-items/open-items.js';
import { atOneInstant } from '../../database/transactions.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { reasonArgument } from '../arguments.js';
import { withBoth } from '../connections.js';
import { askDesk } from '../desk.js';
import type { Result } from '../terminal.js';

export function settle(env: Environment, id: string, flags: { reason: string }): Promise<Result> {
  const reason = reasonArgument(flags.reason);
  return withBoth(env, async ({ db, rules, temporal }) => {
    const { item } = await atOneInstant(db, 'read', (tx) =>
      requireOpenItem(tx, id.trim().toLowerCase(), rules.recordTypes),
    );
    const { accepted, outcome } = await askDesk({ temporal, db }, 'settleItem', { item: item.id, reason });
    return { json: { accepted, outcome, item }, text: outcome };
  });
}
