// Where the mainframe stopped.
import type { IsoDate } from '../../interface/types.js';
import type { HandOver, TableSpan } from '../../payroll/hand-over.js';
import type { Queryable } from '../../database/connection.js';

export async function readHandOver(db: Queryable): Promise<HandOver> {
  const [stored] = await db.query<HandOver>(
    `select paid_before as "paidBefore", ours_from as "oursFrom",
            case when table_from is not null then json_build_object('from', table_from, 'through', table_through, 'guess', table_guess, 'doubted', doubted) end as table
     from fsa.cut_over`,
  );
  return stored ?? { paidBefore: null, table: null, oursFrom: null };
}

/**
 * Tables add up, unless one `overrules` the others or comes with its last period, and they correct a date that was too late. The first period that
 * is ours moves only until one has been sealed.
 */
export async function recordHandOver(
  tx: Queryable,
  { before, table }: { before?: IsoDate; table?: TableSpan },
  overrules: boolean,
): Promise<void> {
  if (table && (overrules || table.isStated))
    await tx.query('update fsa.cut_over set table_through = $1, table_guess = $2', [
      table.through,
      table.guess,
    ]);
  await tx.query(
    `insert into fsa.cut_over as known (paid_before, table_from, table_through, table_guess, doubted, ours_from)
     values ($1, $2, $3, $4, coalesce($5::text[], '{}'), case when not exists (select from fsa.snapshot where period is not null and state <> 'draft') then coalesce($1::date, $3::date) end)
     on conflict ((true)) do update
     set paid_before = coalesce(excluded.paid_before, case when known.paid_before is not null
                                then least(known.paid_before, greatest(excluded.table_through, known.table_through)) end),
         table_from = least(excluded.table_from, known.table_from),
         table_through = greatest(excluded.table_through, known.table_through),
         table_guess = greatest(excluded.table_guess, known.table_guess),
         doubted = coalesce($5::text[], known.doubted),
         ours_from = coalesce(excluded.ours_from, known.ours_from)`,
    [before, table?.from, table?.through, table?.guess, table?.doubted],
  );
}
