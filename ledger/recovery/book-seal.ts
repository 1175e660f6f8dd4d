// Books a forgotten seal from its files. The ledger gets what the files carried, whatever payroll says today.
import { queryOne, type Queryable } from '../../database/connection.js';
import { writeJournal } from '../../database/journal.js';
import { createBlob } from '../../database/outbox/blobs.js';
import { addFile, recordDelivered, withdraw } from '../../database/outbox/file-moves.js';
import type { Program, RunControls } from '../../interface/types.js';
import { message } from '../../payroll/messages.js';
import { PLANS, programsOtherThan, VENDORS, zeroTotals, type RecordTypeRule } from '../../payroll/plans.js';
import { apportion } from '../../payroll/recovery/apportion.js';
import type { SealEvent } from '../../payroll/recovery/journal-events.js';
import { employeesIn, hasMoney, type CarriedEmployee } from '../../payroll/recovery/read-back.js';
import { entriesOf, inBookings, rejectedFrom, rowsOf, sumByEmployee, totalsOf } from '../amounts/entries.js';
import { owedEntries } from '../amounts/owed.js';
import { rememberLedgersSsns, withOtherIds } from '../amounts/ssns.js';
import { book, closeBooking, takesCycleWhole } from '../cycles/bookings.js';
import { restoreLeft } from '../cycles/left-owed.js';
import { requireCycle } from '../cycles/stored-cycles.js';
import { NeedsPayroll } from '../requests/as-it-was.js';
import { restoreReplacement } from '../requests/replace.js';
import {
  findSnapshot,
  liveRevision,
  requireRevision,
  type Snapshot,
  type SnapshotDetails,
} from '../sealing/revisions.js';
import { sealDraft } from '../sealing/seal.js';
import { filesOf } from '../sealing/vendor-files.js';
import { identifyEmployees, storeRegister } from './identify.js';
import type { FileToBook } from './recovery-plan.js';

async function storeCopy(
  tx: Queryable,
  snapshot: Pick<Snapshot, 'id' | 'spec' | 'period'>,
  file: FileToBook,
  employees: CarriedEmployee[],
): Promise<void> {
  const blob = await createBlob(tx, snapshot.id);
  for await (const bytes of file.bytes?.() ?? []) await blob.write(bytes);
  await blob.finish();
  // A file that never reached UCOP is lost. It stands as one that carried nothing, until it is replaced.
  const lost = !file.bytes;
  const controls: RunControls = { ...file.controls, messages: [], ...(lost && { totals: zeroTotals() }) };
  await addFile(tx, {
    snapshotId: snapshot.id,
    kind: file.program,
    subject: snapshot.period,
    name: file.name,
    version: file.version,
    blobId: blob.id,
    controls,
    electionsBlob: await storeRegister(tx, snapshot, file.program, employees),
    hasNoBytes: lost,
  });
  const { gtn } = VENDORS[file.program];
  for (const { employeeId = '', accounts, ssn } of employees)
    if (file.rejected?.includes(employeeId))
      await tx.query(
        `insert into fsa.rejected (file_id, employee_id, cents_${gtn.health}, cents_${gtn.dependentCare}, ssn)
         select id, $3, $4, $5, $6 from fsa.file where (snapshot_id, program) = ($1, $2)`,
        [snapshot.id, file.program, employeeId, accounts.health.amount, accounts.dependentCare.amount, ssn],
      );
}

export async function readEmployees(
  tx: Queryable,
  files: Pick<FileToBook, 'program' | 'name' | 'bytes'>[],
): Promise<Record<Program, CarriedEmployee[]>> {
  const carried: Record<Program, CarriedEmployee[]> = { ppp466: [], ppp467: [] };
  for (const { program, bytes } of files) if (bytes) carried[program] = await employeesIn(bytes(), program);
  await identifyEmployees(tx, carried.ppp466, carried.ppp467);
  const unknown = carried.ppp466.find((employee) => !employee.employeeId && hasMoney(employee));
  if (unknown)
    throw new NeedsPayroll([
      `pppper and ppppay with the employee in record ${unknown.record} of ${files[0]?.name}, whose SSN and name payroll does not have`,
    ]);
  return carried;
}

export async function bookSeal(
  tx: Queryable,
  seal: SealEvent,
  files: FileToBook[],
  rule: RecordTypeRule,
): Promise<void> {
  const { period, revision, spec, heldBack } = seal;
  const carried = await readEmployees(tx, files);
  // A SHPS record has no ID, so it may have been given a later one than it was taken back under.
  for (const file of files) file.rejected &&= await withOtherIds(tx, file.rejected);
  const replaced = await liveRevision(tx, period);
  const shared = files.flatMap(({ stored }) => stored?.id ?? []);
  const vendors = files.map(({ program }) => program);
  const details: SnapshotDetails = {
    vendors,
    spec,
    heldBack,
    cyclesLeft: [],
    messages: [message('recovered')],
    sharedFiles: shared.length > 0 ? shared : undefined,
  };
  const { id } = await queryOne<{ id: string }>(
    tx,
    'insert into fsa.snapshot (period, revision, details) values ($1, $2, $3) returning id',
    [period, revision, details],
  );

  const bookings = [];
  for (const sealed of seal.cycles) {
    const cycle = await requireCycle(tx, sealed);
    const owed = await rowsOf(tx, sumByEmployee(owedEntries(cycle, rule, period)));
    bookings.push({
      sealed,
      // Whom one vendor's replacement has carried may still be held back from the other's file.
      leftOut: sealed.heldBack ?? [...new Set([...heldBack, ...(shared.length > 0 ? cycle.heldBack : [])])],
      isWhole:
        sealed.isWhole ??
        takesCycleWhole(cycle, period, spec.year, sealed.indicator === 'N' && heldBack.length > 0),
      owed,
      id: await book(
        tx,
        id,
        { ...cycle, checkDate: sealed.checkDate },
        { year: spec.year, paidYear: sealed.paidYear },
        entriesOf([]),
      ),
    });
  }

  for (const { program, stored, rejected = [] } of files) {
    const notPosted = stored
      ? (await rowsOf(tx, rejectedFrom([stored]))).map((row) => row.employee_id)
      : rejected;
    const employees = carried[program].filter(
      ({ employeeId }) => employeeId && !notPosted.includes(employeeId),
    );
    const ssns = new Map(employees.map(({ employeeId, ssn }) => [employeeId, ssn]));
    for (const plan of PLANS) {
      const gtn = VENDORS[program].gtn[plan];
      const shares = apportion(
        new Map(employees.map(({ employeeId, accounts }) => [employeeId!, accounts[plan].amount])),
        bookings.map(
          ({ owed }) =>
            new Map(
              owed.filter((row) => row[`cents_${gtn}`]).map((row) => [row.employee_id, row[`cents_${gtn}`]!]),
            ),
        ),
        bookings.map(({ sealed }) => sealed.centsByGtn[gtn]),
      );
      for (const [at, share] of shares.entries()) {
        await tx.query(
          `insert into fsa.entry (booking_id, employee_id, cents_${gtn}, ssn) select $1, id, cents, ssn from unnest($2::text[], $3::bigint[], $4::text[]) share (id, cents, ssn)`,
          [
            bookings[at]?.id,
            [...share.keys()],
            [...share.values()],
            [...share.keys()].map((employeeId) => ssns.get(employeeId)),
          ],
        );
      }
    }
  }
  for (const {
    id: bookingId,
    leftOut,
    isWhole,
    sealed: { indicator, figures },
  } of bookings)
    await closeBooking(tx, bookingId, {
      centsByGtn: await totalsOf(tx, entriesOf([bookingId])),
      indicator,
      figures,
      isWhole,
      heldBack: indicator === 'N' ? leftOut : [],
      vendorsLeft: indicator === 'N' ? programsOtherThan(vendors) : [],
    });

  await rememberLedgersSsns(tx, inBookings(bookings.map((booking) => booking.id)));
  for (const file of files)
    if (!file.stored) await storeCopy(tx, { id, spec, period }, file, carried[file.program]);
  if (replaced)
    await withdraw(
      tx,
      (await filesOf(tx, replaced.id)).filter((file) => !shared.includes(file.id)),
    );
  // Payroll may have changed since, which only a comparison will show.
  await sealDraft(tx, (await findSnapshot(tx, id))!, rule, false);
  await restoreLeft(tx, seal);

  for (const file of await filesOf(tx, id))
    if (!shared.includes(file.id) && !file.purgedAt) await recordDelivered(tx, file);
  const lost = files.find(({ bytes }) => !bytes);
  if (!lost) return;
  const reopened = await restoreReplacement(tx, await requireRevision(tx, period), {
    only: lost.program,
    runDate: spec.runDate,
  });
  await writeJournal(tx, reopened);
}
