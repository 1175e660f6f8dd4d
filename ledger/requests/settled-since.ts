// Money in a period's files that a settlement has booked out since, as when the vendor moved it to a corrected SSN.
import type { Gtn } from '../../interface/types.js';
import { gtnsOf } from '../../payroll/plans.js';
import { firstFew } from '../../payroll/wording/forecast-words.js';
import { entriesOf, isOneOf, netted } from '../amounts/entries.js';
import { bookingsIn } from '../amounts/owed.js';
import type { LedgerView } from '../open-items/item.js';
import type { VendorFile } from '../sealing/vendor-files.js';

/** Those whose money in a period's files has since been booked out by a settlement, as when the vendor moved it. */
export async function settledSince(
  { tx, cycles }: LedgerView,
  period: string,
  gtns: readonly Gtn[],
  ids?: string[],
): Promise<string[]> {
  const found = new Set<string>();
  for (const cycle of cycles) {
    const sent = bookingsIn(cycle, period);
    const settled = cycle.bookings.filter(({ id, settles }) => settles && id > Math.min(...sent));
    if (settled.length === 0) continue;
    const entries = (bookings: number[]): string => `(${netted(entriesOf(bookings, ids && isOneOf(ids)))})`;
    const rows = await tx.query<{ id: string }>(
      `select sent.employee_id as id from ${entries(sent)} sent
       join ${entries(settled.map(({ id }) => id))} settled using (ssn)
       where ${gtns.map((gtn) => `sent.cents_${gtn} * settled.cents_${gtn} < 0`).join(' or ')}`,
    );
    for (const { id } of rows) found.add(id);
  }
  return [...found].toSorted();
}

/** A sentence for the plan of a void or a replacement, if any of its people's money has been settled since. */
export async function noteOnSettled(view: LedgerView, period: string, files: VendorFile[]): Promise<string> {
  const settled = await settledSince(
    view,
    period,
    files.flatMap(({ program }) => gtnsOf(program)),
  );
  return settled.length === 0
    ? ''
    : ` The money of ${firstFew(settled).join(', ')} has been settled since. If the vendor posted it by hand, it would now be paid twice, so ask the vendor first.`;
}
