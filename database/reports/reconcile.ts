import { createHash } from 'node:crypto';
import type { Cents, Gtn, PayCycle } from '../../interface/types.js';
import { InputError } from '../../payroll/errors.js';
import { readVendorFile } from '../../payroll/files/read-file.js';
import { PLANS, VENDORS } from '../../payroll/plans.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { queryOne } from '../connection.js';
import type { Database, Queryable } from '../connection.js';
import { bookingsIn, listCycles } from '../ledger/cycles.js';
import type { Cycle } from '../ledger/cycles.js';
import { compareCycle, differs, entriesOf, sumByEmployee } from '../ledger/owed.js';
import type { GtnComparison } from '../ledger/owed.js';
import { BlobUnreadable } from '../outbox/blobs.js';
import { liveFiles, readCheckedFile } from '../outbox/files.js';
import type { StoredFile } from '../outbox/files.js';
import { atOneInstant } from '../transactions.js';

export interface CycleCheck extends PayCycle {
  /** Only `differs` is a fault. An `unprocessed` cycle is still owed, and a `purged` one cannot be compared. */
  verdict: 'balanced' | 'differs' | 'unprocessed' | 'purged';
  plans: GtnComparison[];
}

export interface FileCheck extends Pick<StoredFile, 'name' | 'period' | 'revision' | 'state'> {
  verdict: 'balanced' | 'differs' | 'damaged';
  plans: { gtn: Gtn; ledgerCents: Cents; fileCents: Cents }[];
}

export interface Reconciliation {
  balanced: boolean;
  cycles: CycleCheck[];
  files: FileCheck[];
}

/** Payroll against the ledger, employee by employee, and the ledger against the stored bytes. */
export function reconcile(db: Database, rule: RecordTypeRule): Promise<Reconciliation> {
  return atOneInstant(db, 'read', async (tx) => {
    const cycles: CycleCheck[] = [];
    const files: FileCheck[] = [];
    const all = await listCycles(tx);
    for (const cycle of all) cycles.push(await checkCycle(tx, cycle, rule));
    for (const file of await liveFiles(tx)) {
      const bookings = all.flatMap((cycle) => bookingsIn(cycle, file.period));
      files.push(await checkFile(tx, file, entriesOf(bookings)));
    }
    const balanced =
      cycles.every(({ verdict }) => verdict !== 'differs') &&
      files.every(({ verdict }) => verdict === 'balanced');
    return { balanced, cycles, files };
  });
}

async function checkCycle(tx: Queryable, cycle: Cycle, rule: RecordTypeRule): Promise<CycleCheck> {
  const { code, endDate, checkDate } = cycle;
  if (!cycle.present) return { code, endDate, checkDate, verdict: 'purged', plans: [] };
  const plans = await compareCycle(tx, cycle, rule);
  return {
    code,
    endDate,
    checkDate,
    verdict: !cycle.processed ? 'unprocessed' : differs(plans) ? 'differs' : 'balanced',
    plans,
  };
}

/**
 * A SHPS record has no employee ID, but both sides are in ID order. Equal sequences of amounts therefore
 * show that no cent moved between employees, which equal totals would not.
 */
async function checkFile(tx: Queryable, file: StoredFile, entries: string): Promise<FileCheck> {
  const { name, period, revision, state } = file;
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
  if (!findings || findings.problemCount > 0)
    return { name, period, revision, state, verdict: 'damaged', plans: [] };

  const check: FileCheck = { name, period, revision, state, verdict: 'balanced', plans: [] };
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
