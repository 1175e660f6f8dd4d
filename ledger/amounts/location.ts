// Whose payroll is loaded.
import type { Queryable } from '../../database/connection.js';

/** The campus's two-digit location code, or empty if there is not exactly one. */
export async function readLocation(db: Queryable): Promise<string> {
  const rows = await db.query<{ code: string | null }>(
    'select trim(location_code) as code from pps.pppvzccr_ccr limit 2',
  );
  const code = rows.length === 1 ? (rows[0]?.code ?? '') : '';
  return /^\d\d$/.test(code) ? code : '';
}

/** As in `setsWhatIsUsual`, a replacement that needed an approval does not count, and the revision before it does. */
export async function lastFilesLocation(db: Queryable): Promise<string | null> {
  const [last] = await db.query<{ code: string }>(
    `select details #>> '{spec,location}' as code from fsa.snapshot
     where state <> 'draft' and period in (select period from fsa.snapshot where state = 'live')
       and not (details @> '{"isReplacement": true}' and details ? 'approval')
     order by sealed_at desc limit 1`,
  );
  return last?.code ?? null;
}

/** Payroll has another location code than the last file had, so it may be another campus's. */
export async function isOtherLocation(db: Queryable): Promise<boolean> {
  const [now, last] = [await readLocation(db), await lastFilesLocation(db)];
  return now !== '' && last !== null && now !== last;
}
