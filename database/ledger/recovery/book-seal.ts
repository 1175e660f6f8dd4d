// Books a forgotten seal from its files. The ledger gets what the files carried, whatever payroll says today.
import type { Program } from '../../../interface/types.js';
import { message } from '../../../payroll/messages.js';
import { PLANS, PROGRAMS, VENDORS, zeroTotals } from '../../../payroll/plans.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import { apportion } from '../../../payroll/recovery/apportion.js';
import { employeesIn, hasMoney } from '../../../payroll/recovery/read-back.js';
import type { CarriedEmployee } from '../../../payroll/recovery/read-back.js';
import type { SealEvent } from '../../../payroll/recovery/witness.js';
import { queryOne } from '../../connection.js';
import type { Queryable } from '../../connection.js';
import { createBlob } from '../../outbox/blobs.js';
import { entriesOf, rowsOf, sumByEmployee, totalsOf } from '../amounts/entries.js';
import { owedEntries } from '../amounts/owed.js';
import { NeedsPayroll } from '../corrections/as-it-was.js';
import { openReplacement, withdrawFiles } from '../corrections/replace.js';
import { book, closeBooking } from '../cycles/bookings.js';
import { requireCycle } from '../cycles/cycles.js';
import { liveRevision } from '../sealing/revisions.js';
import type { Snapshot, SnapshotDetails } from '../sealing/revisions.js';
import { makeLive, takeOverFiles } from '../sealing/seal.js';
import { identifyEmployees, storeRegister } from './identify.js';
import type { FileToBook } from './plan.js';

async function storeCopy(
  tx: Queryable,
  snapshot: Pick<Snapshot, 'id' | 'spec' | 'period'>,
  file: FileToBook,
  employees: CarriedEmployee[],
): Promise<void> {
  const blob = await createBlob(tx, snapshot.id);
  for await (const bytes of file.bytes?.() ?? []) await blob.write(bytes);
  await blob.finish();
  // A file that never reached UCOP is lost. It stands as a withdrawn one that carried nothing, until it is replaced.
  const lost = !file.bytes;
  await tx.query(
    `insert into fsa.file (snapshot_id, program, name, version, blob_id, controls, elections_blob, state, delivered_at, purged_at, subject)
     values ($1, $2, $3, $4, $5, $6, $7, $8, case when not $9 then now() end, case when $9 then now() end, $10)`,
    [
      snapshot.id,
      file.program,
      file.name,
      file.version,
      blob.id,
      { ...file.controls, messages: [], ...(lost && { totals: zeroTotals() }) },
      await storeRegister(tx, snapshot, file.program, employees),
      lost ? 'withdrawn' : 'delivered',
      lost,
      snapshot.period,
    ],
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
  const replaced = await liveRevision(tx, period);
  const details: SnapshotDetails = { spec, heldBack, cyclesLeft: [], messages: [message('recovered')] };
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

  for (const program of PROGRAMS) {
    const employees = carried[program].filter(({ employeeId }) => employeeId);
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
    sealed: { indicator, figures },
  } of bookings)
    await closeBooking(tx, bookingId, {
      centsByGtn: await totalsOf(tx, entriesOf([bookingId])),
      indicator,
      figures,
      heldBack: indicator === 'N' ? heldBack : [],
    });

  if (replaced) await tx.query(`update fsa.snapshot set state = 'void' where id = $1`, [replaced.id]);
  // Payroll may have changed since, which only a comparison will show.
  await makeLive(tx, id, rule, false);
  for (const file of files)
    if (!file.stored) await storeCopy(tx, { id, spec, period }, file, carried[file.program]);
  const sharedFiles = files.flatMap(({ stored }) => stored?.id ?? []);
  if (replaced) {
    await takeOverFiles(tx, replaced, { id, sharedFiles });
    await withdrawFiles(
      tx,
      replaced,
      files.length === sharedFiles.length + 1 ? files.find(({ stored }) => !stored)?.program : undefined,
    );
  }

  await tx.query('update fsa.run set stopped_by = null where period = $1', [period]);

  const lost = files.find(({ bytes }) => !bytes);
  if (lost) await openReplacement(tx, period, { revision, only: lost.program, runDate: spec.runDate });
}
