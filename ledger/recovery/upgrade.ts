// The part of migration "accounts" that SQL cannot do: 1.0.0 kept SSNs and elections only inside its files.
import type { Queryable } from '../../database/connection.js';
import { BlobUnreadable } from '../../database/outbox/blobs.js';
import { electionsRegistered } from '../../database/outbox/file-moves.js';
import { readCheckedFile } from '../../database/outbox/files.js';
import { BULK_SETTINGS } from '../../database/transactions.js';
import { InputError } from '../../payroll/errors.js';
import { gtnsOf, type RecordTypeRule } from '../../payroll/plans.js';
import { employeesIn, hasMoney, type CarriedEmployee } from '../../payroll/recovery/read-back.js';
import { asSsnEntries, ENTRY_COLUMNS, HAS_MONEY, onlyGtns, sumByEmployee } from '../amounts/entries.js';
import { fitsInFile, rememberLedgersSsns, rememberSsns } from '../amounts/ssns.js';
import { ledgerUpgraded } from '../cycles/transitions.js';
import { holdFor } from '../sealing/approvals.js';
import { findSnapshot, liveRevisionsInOrder, type Snapshot } from '../sealing/revisions.js';
import { filesOf, type VendorFile } from '../sealing/vendor-files.js';
import { identifyEmployees, storeRegister } from './identify.js';

async function learnFromFile(
  tx: Queryable,
  snapshot: Snapshot,
  file: VendorFile,
  sameRun: CarriedEmployee[],
): Promise<CarriedEmployee[]> {
  const employees = await employeesIn(readCheckedFile(tx, file), file.program).catch((error: unknown) => {
    // A damaged file must not stop the upgrade. Reconciling reports it.
    if (error instanceof BlobUnreadable || error instanceof InputError) return [];
    throw error;
  });
  const bookings = 'select id from fsa.booking where snapshot_id = $1';
  // Both sides are in employee ID order, so the records with money pair off with the entries that have it.
  const paid = await tx.query<{ id: string }>(
    `select employee_id as id
     from (${sumByEmployee(onlyGtns(asSsnEntries`select ${ENTRY_COLUMNS}, ssn from fsa.entry where booking_id in (${bookings})`, gtnsOf(file.program)))}) carried
     where ${HAS_MONEY} order by 1`,
    [snapshot.id],
  );
  const withMoney = employees.filter(hasMoney);
  if (withMoney.length === paid.length)
    for (const [at, employee] of withMoney.entries()) employee.employeeId ??= paid[at]?.id;
  await identifyEmployees(tx, employees, sameRun);

  // The mainframe's cycles have no file of ours. They get the SSN in the first file that has the employee.
  await tx.query(
    `update fsa.entry e set ssn = carried.ssn from unnest($2::text[], $3::text[]) carried (employee_id, ssn)
     where e.employee_id = carried.employee_id and e.ssn is null
       and booking_id = any (array(${bookings} or snapshot_id in (select id from fsa.snapshot where period is null)))`,
    [snapshot.id, employees.map(({ employeeId }) => employeeId), employees.map(({ ssn }) => ssn)],
  );
  await electionsRegistered(tx, file, await storeRegister(tx, snapshot, file.program, employees));
  return employees;
}

async function learnAccountsFromFiles(tx: Queryable, rule: RecordTypeRule): Promise<void> {
  for (const snapshot of await liveRevisionsInOrder(tx)) {
    let sameRun: CarriedEmployee[] = [];
    // CONEXIS first, since its file has the IDs.
    for (const file of (await filesOf(tx, snapshot.id)).toReversed())
      sameRun = await learnFromFile(tx, snapshot, file, sameRun);
  }
  await tx.query(
    `update fsa.entry e set ssn = rtrim(pay.ssn) from pps.pppvzpay_pay pay
     where e.ssn is null and pay.employee_id = e.employee_id and ${fitsInFile('pay.ssn')}`,
  );
  await rememberSsns(tx);
  await ledgerUpgraded(tx, rule);
}

/**
 * The part of migration "requests" that SQL cannot do. A ticket of 1.1.0 or 1.2.0 covered only totals. It stays good, and
 * so does its approval, for exactly the amounts of the draft that showed it.
 */
async function bindEarlierHolds(tx: Queryable): Promise<void> {
  const holds = await tx.query<{ period: string; ticket: string; draft: string }>(
    `select distinct on (s.id) period, ticket, s.id as draft from fsa.hold h join fsa.snapshot s using (period, workflow_id)
     where s.state = 'draft' and h.shown_at >= s.taken_at and details ? 'findings' order by s.id, shown_at desc`,
  );
  for (const { period, ticket, draft } of holds) {
    const snapshot = (await findSnapshot(tx, draft))!;
    const { digest, asked } = await holdFor(tx, snapshot, snapshot.findings!);
    await tx.query('update fsa.hold set digest = $3, asked = $4 where (period, ticket) = ($1, $2)', [
      period,
      ticket,
      digest,
      asked,
    ]);
  }
}

/** The data that SQL cannot migrate. It runs after the last migration, so that today's code meets today's schema. */
export async function upgradeData(tx: Queryable, applied: string[], rule: RecordTypeRule): Promise<void> {
  await tx.query(BULK_SETTINGS);
  if (applied.includes('accounts')) await learnAccountsFromFiles(tx, rule);
  if (applied.includes('requests')) await bindEarlierHolds(tx);
  if (applied.includes('corrections')) await rememberLedgersSsns(tx);
}
