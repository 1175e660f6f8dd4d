// The ledger against a stored file.
import { createHash } from 'node:crypto';
import type { Cents, Gtn } from '../../interface/types.js';
import { InputError } from '../../payroll/errors.js';
import { readVendorFile } from '../../payroll/files/read-file.js';
import { PLANS, VENDORS } from '../../payroll/plans.js';
import { queryOne } from '../connection.js';
import type { Queryable } from '../connection.js';
import { sumByEmployee, totalsOf } from '../ledger/amounts/entries.js';
import type { Entries } from '../ledger/amounts/entries.js';
import type { VendorFile } from '../ledger/sealing/vendor-files.js';
import { BlobUnreadable } from '../outbox/blobs.js';
import { readCheckedFile } from '../outbox/files.js';

export interface FileVerdict {
  verdict: 'balanced' | 'differs' | 'damaged' | 'purged';
  plans: { gtn: Gtn; ledgerCents: Cents; fileCents: Cents }[];
}

/**
 * A SHPS record has no employee ID, but both sides are in ID order. Equal sequences of amounts therefore
 * show that no cent moved between employees, which equal totals would not.
 */
export async function checkFile(tx: Queryable, file: VendorFile, entries: Entries): Promise<FileVerdict> {
  if (file.purgedAt) return checkTotals(tx, file, entries);
  const sequence = { health: createHash('sha256'), dependentCare: createHash('sha256') };
  let findings;
  try {
    const opened = await readVendorFile(readCheckedFile(tx, file));
    for await (const { activity } of opened.records) {
      for (const plan of PLANS) if (activity?.[plan]) sequence[plan].update(`${activity[plan]},`);
    }
    findings = opened.findings;
  } catch (error) {
    if (!(error instanceof BlobUnreadable || error instanceof InputError)) throw error;
  }
  if (!findings || findings.problemCount > 0) return { verdict: 'damaged', plans: [] };

  const check: FileVerdict = { verdict: 'balanced', plans: [] };
  for (const plan of PLANS) {
    const gtn = VENDORS[file.program].gtn[plan];
    const ledger = await queryOne<{ cents: Cents; sequence: string }>(
      tx,
      `select coalesce(sum(cents_${gtn}), 0)::bigint as cents,
              encode(sha256(coalesce(string_agg(cents_${gtn} || ',', '' order by employee_id), '')::bytea), 'hex') as sequence
       from (${sumByEmployee(entries)}) carried where cents_${gtn} <> 0`,
    );
    check.plans.push({ gtn, ledgerCents: ledger.cents, fileCents: findings.totals[plan].activityCents });
    if (ledger.sequence !== sequence[plan].digest('hex')) check.verdict = 'differs';
  }
  return check;
}

/** A purged file still has the totals that it was sealed with. */
async function checkTotals(
  tx: Queryable,
  { program, controls }: VendorFile,
  entries: Entries,
): Promise<FileVerdict> {
  const ledger = await totalsOf(tx, entries);
  const plans = PLANS.map((plan) => {
    const gtn = VENDORS[program].gtn[plan];
    return { gtn, ledgerCents: ledger[gtn], fileCents: controls.totals[plan].activityCents };
  });
  return {
    verdict: plans.every(({ ledgerCents, fileCents }) => ledgerCents === fileCents) ? 'purged' : 'differs',
    plans,
  };
}
