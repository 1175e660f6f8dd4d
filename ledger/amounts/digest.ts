// Tells whether amounts are still what they were, without keeping them.
import type { Digests } from '../../payroll/recovery/journal-events.js';
import { queryOne, type Queryable } from '../../database/connection.js';
import { entriesWhere, HAS_MONEY, perGtn, sumByEmployee, type Entries } from './entries.js';
import { withPayrollSsn } from './ssns.js';

const sumOfHashes = (text: string): string =>
  `coalesce(sum(('x' || left(md5(${text}), 15))::bit(60)::bigint), 0)::text`;

const DIGEST = `left(md5(${sumOfHashes(`concat_ws('/', employee_id, ${perGtn((gtn) => `coalesce(cents_${gtn}, 0)`)})`)}), 16)`;

/** The `digest` of `digestOf`, as an SQL value. */
export const digestIn = (entries: Entries): string =>
  `(select ${DIGEST} from (${sumByEmployee(entries)}) entries where ${HAS_MONEY})`;

/** `ssnDigest` starts with a mark of the key that made it. */
export function digestOf(db: Queryable, entries: Entries): Promise<Digests> {
  const key = '(select key::text from fsa.digest_key)';
  return queryOne(
    db,
    `select ${DIGEST} as digest,
            left(md5(${key}), 4) || '/' || left(md5(${key} || ${sumOfHashes('concat(employee_id, ssn)')}), 16) as "ssnDigest"
     from (${withPayrollSsn(entriesWhere(sumByEmployee(entries), HAS_MONEY))}) entries`,
  );
}

/** A backup from before the key was made has another, and then the SSNs cannot be compared. */
export const haveSameSsns = ({ ssnDigest: a }: Digests, { ssnDigest: b }: Digests): boolean =>
  a === b || a.slice(0, 4) !== b.slice(0, 4);
