// Whom operators have held back from an unsealed period.
import { UNNAMED_REQUESTER } from '../../payroll/wording/placeholders.js';
import type { Queryable } from '../../database/connection.js';
import type { RunOptions } from './run-plan.js';

type Named = Pick<RunOptions, 'holdBack' | 'heldBy'>;

/** A run that an earlier release started has `carried` some in its own state. They count until they are released. */
export async function namedHoldBacks(db: Queryable, period: string, carried: Named): Promise<Named> {
  const rows = await db.query<{ id: string; released: boolean; by: string }>(
    'select employee_id as id, released, requested_by as by from fsa.hold_back where period = $1 order by 1',
    [period],
  );
  const held = rows.filter(({ released }) => !released);
  const others = carried.holdBack.filter((id) => !rows.some((row) => row.id === id));
  const askers = new Set([
    ...(others.length > 0 ? [carried.heldBy ?? UNNAMED_REQUESTER] : []),
    ...held.map(({ by }) => by),
  ]);
  return { holdBack: [...others, ...held.map(({ id }) => id)].toSorted(), heldBy: [...askers].join(' and ') };
}

export async function nameHoldBacks(
  tx: Queryable,
  period: string,
  { holdBack, release }: { holdBack: string[]; release: string[] },
  requestedBy: string,
): Promise<void> {
  await tx.query(
    `insert into fsa.hold_back (period, employee_id, released, requested_by)
     select distinct $1::text, id, id = any ($3::text[]), $4::text from unnest($2::text[] || $3::text[]) id
     on conflict (period, employee_id) do update set released = excluded.released, requested_by = excluded.requested_by`,
    [period, holdBack, release, requestedBy],
  );
}

export async function forgetHoldBacks(tx: Queryable, period: string): Promise<void> {
  await tx.query('delete from fsa.hold_back where period = $1', [period]);
}
