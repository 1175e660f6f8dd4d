// Quick digests of what reconcile reads. While they stay the same, so does what it would find.
import { queryOne } from '../connection.js';
import type { Queryable } from '../connection.js';
import { IS_FSA_GTN } from '../ledger/amounts/deductions.js';
import { ENTRY_COLUMNS, inBookings } from '../ledger/amounts/entries.js';
import type { Cycle } from '../ledger/cycles/cycles.js';

const sumOfHashes = (columns: string): string =>
  `count(*) || '/' || coalesce(sum(hash_record_extended(row(${columns}), 0)), 0)`;

/** By booking. */
export async function entryDigests(tx: Queryable, bookingIds: number[]): Promise<Map<number, string>> {
  const rows = await tx.query<{ id: number; digest: string }>(
    `select booking_id as id, ${sumOfHashes(`${ENTRY_COLUMNS}, ssn`)} as digest from fsa.entry where ${inBookings(bookingIds)} group by 1`,
  );
  return new Map(rows.map(({ id, digest }) => [id, digest]));
}

/** Every stored byte is read, though not unpacked. */
export async function chunkDigest(tx: Queryable, blobId: number): Promise<string> {
  const select = `select ${sumOfHashes('number, plain_size, sha256(brotli)')} || '/' || coalesce((select chunks from fsa.blob where id = $1), -1) as digest
                  from fsa.chunk where blob_id = $1`;
  return (await queryOne<{ digest: string }>(tx, select, [blobId])).digest;
}

/**
 * Triggers move a cycle's version whenever our own table of deductions changes, and TRUNCATE gives the table a new
 * file. A replica has no such triggers, so its rows are read.
 */
export async function payrollDigests(tx: Queryable): Promise<(cycle: Cycle) => Promise<string>> {
  const { own, file } = await queryOne<{ own: boolean; file: string }>(
    tx,
    `select pg_get_viewdef('pps.pppvzdrc_drc') ~ '^[^()*+]* FROM pps.pppdrc;$'
              and not exists (select from pg_trigger where tgrelid = 'pps.pppdrc'::regclass and tgenabled = 'D') as own,
            pg_relation_filenode('pps.pppdrc') as file`,
  );
  return async (cycle) => {
    if (own) return `${file}/${cycle.version}`;
    const select = `select ${sumOfHashes('employee_id, record_type, gtn_number, gtn_amt, ded_source_code, trans_type')} as digest
                    from pps.pppvzdrc_drc where (pay_cycle_end_date, pay_cycle_code) = ($1, $2) and gtn_number ${IS_FSA_GTN}`;
    return (await queryOne<{ digest: string }>(tx, select, [cycle.endDate, cycle.code])).digest;
  };
}
