// One shortfall can be made good in several ways, and the ledger cannot tell that two of them were for the same one. A
// statement, for one, may blame a later record of the same amount. So whatever sends money again asks these first.
import type { Queryable } from '../../database/connection.js';
import type { Gtn, Program } from '../../interface/types.js';
import { byRunOrder } from '../../payroll/periods.js';
import { gtnsOf } from '../../payroll/plans.js';
import { firstFew } from '../../payroll/wording/forecast-words.js';
import { entriesOf, isOneOf, netted } from '../amounts/entries.js';
import { bookingsIn } from '../amounts/owed.js';
import type { Books } from '../open-items/item.js';
import type { Snapshot } from '../sealing/revisions.js';
import type { VendorFile } from '../sealing/vendor-files.js';

export interface TakenRecord {
  period: string;
  /** `000050001 in FSA467.S1JAN09` */
  name: string;
}

/** Everyone's, or only these IDs'. */
export function recordsTakenBack(
  tx: Queryable,
  years: number[],
  programs: readonly Program[],
  ids?: string[],
): Promise<TakenRecord[]> {
  return tx.query(
    `select distinct r.employee_id || ' in ' || f.name as name, s.period
     from fsa.rejected r join fsa.file f on f.id = r.file_id join fsa.snapshot s on s.id = f.snapshot_id
     where s.state = 'live' and (s.details #>> '{spec,year}')::int = any ($1) and f.program = any ($2)
       and ${ids ? isOneOf(ids) : 'true'} order by 1`,
    [years, programs],
  );
}

/** None if there are no records. */
export const cautionOfLater = (records: TakenRecord[]): string[] =>
  records.length === 0
    ? []
    : [
        `later records have been taken back already (${firstFew(records.map(({ name }) => name)).join(', ')}). If a statement asked for that, it may have been for this same money, which would now be paid twice. Compare a current statement, and go on only if the vendor still lacks this money.`,
      ];

export const laterThan = ({ period }: Snapshot, records: TakenRecord[]): TakenRecord[] =>
  records.filter((record) => byRunOrder(record.period, period) > 0);

/** Those whose money in a period's files has since been booked out by a settlement, as when the vendor moved it. */
export async function settledSince(
  { tx, cycles }: Books,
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

/** For a void or a replacement of whole files. */
export async function cautionsOnFiles(tx: Queryable, live: Snapshot, files: VendorFile[]): Promise<string[]> {
  const programs = files.map(({ program }) => program);
  return cautionOfLater(laterThan(live, await recordsTakenBack(tx, [live.spec.year], programs)));
}

/** Ends their summary, or is empty. It is no caution, since the ledger goes on counting a settlement. */
export async function noteOnSettled(books: Books, period: string, files: VendorFile[]): Promise<string> {
  const settled = await settledSince(
    books,
    period,
    files.flatMap(({ program }) => gtnsOf(program)),
  );
  return settled.length === 0
    ? ''
    : ` The money of ${firstFew(settled).join(', ')} has been settled since. If the vendor posted it by hand, it would now be paid twice, so ask the vendor first.`;
}
