// Closing an open item that was put right outside the product, so that no file ever carries it.
import { isDeepStrictEqual } from 'node:util';
import type { Cents } from '../../../interface/types.js';
import { InputError } from '../../../payroll/errors.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import { dollars } from '../../../payroll/wording/money.js';
import { itemLine } from '../../../payroll/wording/open-items.js';
import { queryOne } from '../../connection.js';
import type { Queryable } from '../../connection.js';
import { rememberSsns } from '../amounts/ssns.js';
import { registerCycles } from '../cycles/transitions.js';
import { listOpenItems, requireOpenItem } from '../open-items/open-items.js';
import type { Corrected, Correction } from './correction.js';

export async function settleItem(
  tx: Queryable,
  id: string,
  rule: RecordTypeRule,
  seenCents?: Cents,
): Promise<Corrected> {
  await registerCycles(tx);
  await rememberSsns(tx);
  const { item, found } = await requireOpenItem(tx, id, rule);
  if (seenCents !== undefined && seenCents !== item.cents)
    throw new InputError(
      `Nothing was settled, because the item is no longer ${dollars(seenCents)}. It is now ${itemLine(item)}`,
    );
  const insert = `insert into fsa.snapshot (state, sealed_at, settles) values ('live', now(), $1) returning id`;
  await found.settle?.book(tx, (await queryOne<{ id: string }>(tx, insert, [id])).id);
  return {
    outcome: `Settled: ${itemLine(item)} No file will carry it.`,
    event: {
      kind: 'settle',
      item: { id, subject: item.subject, centsByGtn: item.centsByGtn },
      cycles: found.cycles.map(({ code, endDate }) => ({ code, endDate })),
    },
  };
}

export const settling: Correction<{ item: string; cents?: Cents }, 'settle'> = {
  action: 'settle',
  subject: ({ item }) => item,
  act: (tx, { item, cents }, rule) => settleItem(tx, item, rule, cents),

  async restore(tx, { item }, rule) {
    const open = (await listOpenItems(tx, rule)).find(({ id }) => id === item.id);
    if (!open || !isDeepStrictEqual(open.centsByGtn, item.centsByGtn)) return false;
    await settleItem(tx, item.id, rule);
    return true;
  },
};
