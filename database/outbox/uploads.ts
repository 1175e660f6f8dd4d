// A file's way to the drop: pending -> publishing -> delivered. Each move is a compare-and-set on the
// state and ticket that the attempt last read, so an attempt that is out of date changes nothing.
import { queryOne } from '../connection.js';
import type { Queryable } from '../connection.js';
import type { StoredFile } from './files.js';

const UNCHANGED = 'id = $1 and state = $2 and ticket = $3';
const asRead = (file: StoredFile): unknown[] => [file.id, file.state, file.ticket];

// An upload that is given up can never be published, and its name is then removed from the drop. The one column
// `abandoned_at` holds both facts: it is set once the upload is given up, to the time from which the name may go.
const REMOVABLE_FROM = 'abandoned_at';
const GIVEN_UP = `(${REMOVABLE_FROM} is not null)`;

/** How long an attempt that has stalled may still act on the drop. */
const LATE_ATTEMPTS = `interval '1 hour'`;

/** Records a name before it is created. The workflow's earlier attempts at this file are given up. */
export async function recordUpload(
  db: Queryable,
  file: StoredFile,
  workflowId: string,
  path: string,
): Promise<number> {
  await giveUpUploads(db, 'u.file_id = $1 and u.workflow_id = $2', [file.id, workflowId]);
  const insert = 'insert into fsa.upload (file_id, workflow_id, path) values ($1, $2, $3) returning id';
  return (await queryOne<{ id: number }>(db, insert, [file.id, workflowId, path])).id;
}

/**
 * Gives up the matching uploads, except one that is chosen for publishing. Locking the file row orders
 * this with `chooseUpload`, so no upload is both chosen and given up.
 */
async function giveUpUploads(db: Queryable, where: string, values: unknown[]): Promise<void> {
  await db.query(
    `with files as (select id, state, upload_id from fsa.file where id in (select file_id from fsa.upload) for no key update)
     update fsa.upload u set ${REMOVABLE_FROM} = now() from files f
     where f.id = u.file_id and not ${GIVEN_UP} and (${where})
       and (u.id is distinct from f.upload_id or f.state in ('delivered', 'withdrawn'))`,
    values,
  );
}

/** Makes this upload the only one that may be published. False if it came too late. */
export async function chooseUpload(db: Queryable, file: StoredFile, uploadId: number): Promise<boolean> {
  const chosen = await db.query(
    `with locked as (select id from fsa.file where ${UNCHANGED} for no key update)
     update fsa.file set state = 'publishing', upload_id = $4 from locked
     where file.id = locked.id and exists (select from fsa.upload where id = $4 and not ${GIVEN_UP} for update)
     returning true`,
    [...asRead(file), uploadId],
  );
  return chosen.length > 0;
}

/** Only an upload that has been given up is ever removed, by any attempt. */
export async function isGivenUp(db: Queryable, uploadId: number): Promise<boolean> {
  const kept = await db.query(`select from fsa.upload where id = $1 and not ${GIVEN_UP}`, [uploadId]);
  return kept.length === 0;
}

/** Takes back the choice of an upload that provably was never published. */
export async function unchooseUpload(db: Queryable, file: StoredFile, uploadId: number): Promise<void> {
  await db.query(
    `update fsa.file set state = 'pending', upload_id = null where id = $1 and upload_id = $2 and state = 'publishing'`,
    [file.id, uploadId],
  );
}

/**
 * A fact, not a decision: it stands even if another attempt has meanwhile called the file unconfirmed. The upload
 * that was `renamed` is forgotten in the same move, so that nobody takes it for a leftover.
 */
export async function recordDelivered(db: Queryable, file: StoredFile, renamed?: number): Promise<void> {
  await db.query(
    `with forgotten as (delete from fsa.upload where id = $2)
     update fsa.file set state = 'delivered', delivered_at = now(), problem = null, needs_operator = false
     where id = $1 and state not in ('delivered', 'withdrawn')`,
    [file.id, renamed ?? null],
  );
}

/** Parks the file until an operator answers the new ticket. */
export async function recordImpasse(
  db: Queryable,
  file: StoredFile,
  impasse: { state: 'unconfirmed' | 'conflict'; problem: string; uploadGone: boolean },
): Promise<void> {
  await db.query(
    `update fsa.file set state = $4, problem = $5, needs_operator = true, ticket = nextval('fsa.ticket'),
                         upload_id = case when $6 then null else upload_id end
     where ${UNCHANGED}`,
    [...asRead(file), impasse.state, impasse.problem, impasse.uploadGone],
  );
}

/** Why the last attempt failed, for `fsa status` and the alerts. */
export async function recordProblem(
  db: Queryable,
  fileId: number,
  problem: string,
  needsOperator: boolean,
): Promise<void> {
  await db.query(
    `update fsa.file set problem = $2, needs_operator = $3 where id = $1 and state in ('pending', 'publishing')`,
    [fileId, problem, needsOperator],
  );
}

/** What a delivered file has left on the drop, or null once nothing is. It needs no answer. */
export async function recordLeftovers(db: Queryable, fileId: number, notice: string | null): Promise<void> {
  await db.query(
    `update fsa.file set problem = $2 where id = $1 and state = 'delivered' and problem is distinct from $2`,
    [fileId, notice],
  );
}

/**
 * Reserves the name to which a replaced file is about to be moved. False if the attempt is out of date. The name is
 * not removed for an hour, so that an attempt which has come this far and then stalls cannot move the new file there.
 */
export async function reserveAsideName(db: Queryable, file: StoredFile, path: string): Promise<boolean> {
  const recorded = await db.query(
    `insert into fsa.upload (file_id, workflow_id, path, ${REMOVABLE_FROM})
     select id, '', $4, now() + ${LATE_ATTEMPTS} from fsa.file where ${UNCHANGED} for share returning true`,
    [...asRead(file), path],
  );
  return recorded.length > 0;
}

/** Once the new file is delivered, the name need not stay taken unless another attempt came as far. */
export async function releaseAsideName(db: Queryable, path: string): Promise<void> {
  await db.query(
    `update fsa.upload set ${REMOVABLE_FROM} = now()
     where path = $1 and (select count(*) from fsa.upload where path = $1) = 1`,
    [path],
  );
}

/** Our names on the drop that can never be published. The newest come first, since some may never go. */
export async function staleUploads(db: Queryable): Promise<{ id: number; fileId: number; path: string }[]> {
  await giveUpUploads(db, `f.state <> 'pending'`, []);
  // An upload straight to the final name is the delivered file itself.
  await db.query(`delete from fsa.upload where ${GIVEN_UP} and path !~ '(^|/)[.][^/]*$'`);
  return db.query(
    `select id, file_id as "fileId", path from fsa.upload where ${REMOVABLE_FROM} <= now() order by id desc limit 100`,
  );
}

/** A name that was not there is looked for again for an hour, since a late attempt may yet create it. */
export async function forgetUpload(db: Queryable, id: number, removed: boolean): Promise<void> {
  await db.query(
    `delete from fsa.upload where id = $1 and ($2 or ${REMOVABLE_FROM} < now() - ${LATE_ATTEMPTS})`,
    [id, removed],
  );
}
