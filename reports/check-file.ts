// The ledger against a stored file.
import { createHash } from 'node:crypto';
import type { Cents, Gtn, Plan } from '../interface/types.js';
import { InputError } from '../payroll/errors.js';
import { readAmounts } from '../payroll/files/read-amounts.js';
import { readVendorFile } from '../payroll/files/read-file.js';
import { PLANS, VENDORS } from '../payroll/plans.js';
import { queryOne, type Queryable } from '../database/connection.js';
import { sumByEmployee, totalsOf, type Entries, type SsnEntries } from '../ledger/amounts/entries.js';
import type { VendorFile } from '../ledger/sealing/vendor-files.js';
import { BlobUnreadable } from '../database/outbox/blobs.js';
import { readCheckedFile } from '../database/outbox/files.js';

export interface FileVerdict {
  verdict: 'balanced' | 'differs' | 'damaged' | 'purged';
  plans: { gtn: Gtn; ledgerCents: Cents; fileCents: Cents }[];
}

/**
 * A SHPS record has no employee ID, but both sides are in ID order. Equal sequences of amounts therefore
 * show that no cent moved between employees, which equal totals would not. The other fields are not read, since the
 * file's SHA-256 shows that they are what was sealed.
 */
export async function checkFile(tx: Queryable, file: VendorFile, entries: SsnEntries): Promise<FileVerdict> {
  if (file.purgedAt) return checkTotals(tx, file, entries);
  const sequence = { health: createHash('sha256'), dependentCare: createHash('sha256') };
  const fileCents = { health: 0, dependentCare: 0 };
  try {
    for await (const amounts of readAmounts(readCheckedFile(tx, file))) {
      for (const plan of PLANS) {
        sequence[plan].update(amounts[plan].map((cents) => `${cents},`).join(''));
        fileCents[plan] += amounts[plan].reduce((sum, cents) => sum + cents, 0);
      }
    }
  } catch (error) {
    if (!(error instanceof BlobUnreadable || error instanceof InputError)) throw error;
    return { verdict: 'damaged', plans: [] };
  }

  const check: FileVerdict = { verdict: 'balanced', plans: [] };
  for (const plan of PLANS) {
    const gtn = VENDORS[file.program].gtn[plan];
    const ledger = await queryOne<{ cents: Cents; sequence: string }>(
      tx,
      `select coalesce(sum(cents_${gtn}), 0)::bigint as cents,
              encode(sha256(coalesce(string_agg(cents_${gtn} || ',', '' order by employee_id), '')::bytea), 'hex') as sequence
       from (${sumByEmployee(entries)}) carried where cents_${gtn} <> 0`,
    );
    check.plans.push({ gtn, ledgerCents: ledger.cents, fileCents: fileCents[plan] });
    const inStep = ledger.sequence === sequence[plan].digest('hex');
    if (!inStep && !(await agreesBySsn(tx, file, entries, plan))) check.verdict = 'differs';
  }
  return check;
}

/**
 * A file that `recover` booked after an employee's ID had changed is not in the order of its entries. It agrees
 * all the same if each SSN has its amount. This comes second because it holds every account in memory, and because
 * a purge blanks old SSNs.
 */
async function agreesBySsn(
  tx: Queryable,
  file: VendorFile,
  entries: SsnEntries,
  plan: Plan,
): Promise<boolean> {
  const cents = `cents_${VENDORS[file.program].gtn[plan]}`;
  const booked = await tx.query<{ ssn: string | null; cents: Cents }>(
    `select ssn, sum(${cents})::bigint as cents from (${entries}) entries where ${cents} <> 0 group by ssn`,
  );
  const left = new Map<string | null | undefined, Cents>(booked.map((row) => [row.ssn, row.cents]));
  for await (const { ssn, activity } of (await readVendorFile(readCheckedFile(tx, file))).records)
    if (activity?.[plan]) left.set(ssn, (left.get(ssn) ?? 0) - activity[plan]);
  return [...left.values()].every((difference) => difference === 0);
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
