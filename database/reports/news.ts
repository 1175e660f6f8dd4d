import { queryOne } from '../connection.js';
import type { Queryable } from '../connection.js';
import { LEDGER_MARK } from './digests.js';

/** Changes with every load, request, stop, seal and delivery. It is cheap enough to ask for every few seconds. */
export async function newsMark(db: Queryable): Promise<string> {
  const select = `select md5(concat_ws('/', ${LEDGER_MARK},
    (select string_agg(r::text, '' order by period, workflow_id) from fsa.run r),
    (select string_agg(id || problem || needs_operator, '' order by id) from fsa.file))) as mark`;
  return (await queryOne<{ mark: string }>(db, select)).mark;
}
