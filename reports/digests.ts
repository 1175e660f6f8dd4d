// Quick digests of what reconcile and the forecast read. While they stay the same, so does what those would find.
import type { CycleKey } from '../interface/types.js';
import { queryOne, type Queryable } from '../database/connection.js';
import { IS_FSA_GTN } from '../ledger/amounts/deductions.js';
import { ENTRY_COLUMNS, inBookings } from '../ledger/amounts/entries.js';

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

/** The rows themselves are read. A cycle's version would miss a change that was made with triggers off. */
export async function deductionDigest(tx: Queryable, { endDate, code }: CycleKey): Promise<string> {
  const select = `select ${sumOfHashes('employee_id, record_type, gtn_number, gtn_amt, ded_source_code, trans_type')} as digest
                  from pps.pppvzdrc_drc where (pay_cycle_end_date, pay_cycle_code) = ($1, $2) and gtn_number ${IS_FSA_GTN}`;
  return (await queryOne<{ digest: string }>(tx, select, [endDate, code])).digest;
}

/** Each view that a file's people come from, with the rows of it that count. */
const PEOPLE = {
  ...Object.fromEntries(['per', 'pay', 'ben', 'pcm', 'fad', 'hme', 'ccr'].map((name) => [name, 'true'])),
  dbl: `gtn_number ${IS_FSA_GTN}`,
  brs: `benrate_gtn ${IS_FSA_GTN}`,
};

export async function peopleDigest(tx: Queryable): Promise<string> {
  const each = Object.entries(PEOPLE).map(
    ([name, where]) => `(select ${sumOfHashes('t.*')} from pps.pppvz${name}_${name} t where ${where})`,
  );
  return (await queryOne<{ digest: string }>(tx, `select concat_ws(' ', ${each.join(', ')}) as digest`))
    .digest;
}

/** Changes with every load, seal and request, and costs next to nothing. */
export const LEDGER_MARK = `concat_ws('/', (select max(id) from fsa.audit where accepted), (select max(serial) from fsa.journal),
  (select count(*) || '/' || sum(version) from fsa.cycle))`;

/** Changes with every load, request, stop, seal and delivery. It is cheap enough to ask for every few seconds. */
export async function newsMark(db: Queryable): Promise<string> {
  const select = `select md5(concat_ws('/', ${LEDGER_MARK},
    (select string_agg(r::text, '' order by period, workflow_id) from fsa.run r),
    (select string_agg(id || problem || needs_operator, '' order by id) from fsa.file))) as mark`;
  return (await queryOne<{ mark: string }>(db, select)).mark;
}
