// Files that UCOP has and that neither the database nor the witness knows, as after a whole machine is restored.
import type { Program } from '../../interface/types.js';
import { payCycleOf } from '../../payroll/cycles.js';
import { addDays, daysBetween, yearOf } from '../../payroll/dates.js';
import { InputError } from '../../payroll/errors.js';
import { readVendorFile } from '../../payroll/files/read-file.js';
import { runDayOf, type Period } from '../../payroll/periods.js';
import {
  fileName,
  gtnsOf,
  PLANS,
  PROGRAMS,
  programsOtherThan,
  VENDORS,
  vendorsOf,
  zeroTotals,
  type RecordTypeRule,
} from '../../payroll/plans.js';
import { matchCycles, MOST_CANDIDATES, type Amounts } from '../../payroll/recovery/match-cycles.js';
import type { SealEvent } from '../../payroll/recovery/journal-events.js';
import type { Done } from '../../database/audit.js';
import type { Queryable } from '../../database/connection.js';
import { sealsInJournal } from '../../database/journal.js';
import { recordDelivered } from '../../database/outbox/file-moves.js';
import { readCheckedFile, type StoredFile } from '../../database/outbox/files.js';
import { payrollOf } from '../amounts/deductions.js';
import {
  allOf,
  entriesOf,
  entriesWhere,
  exceptGtns,
  figuresOf,
  HAS_MONEY,
  onlyGtns,
  rowsOf,
  sumByEmployee,
  totalsOf,
  without,
  type EntryRow,
} from '../amounts/entries.js';
import { lastFilesLocation, readLocation } from '../amounts/location.js';
import { bookingsIn, differsUnder, owedEntries } from '../amounts/owed.js';
import { withPayrollSsn } from '../amounts/ssns.js';
import { listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { registerCycles } from '../cycles/transitions.js';
import { NeedsPayroll } from '../requests/as-it-was.js';
import { latestRevisionNumber, liveRevision } from '../sealing/revisions.js';
import type { FileRules } from '../sealing/run-plan.js';
import { deleteDrafts } from '../sealing/snapshot.js';
import { filesOf, liveFiles } from '../sealing/vendor-files.js';
import { bookSeal, readEmployees } from './book-seal.js';
import type { Bytes, FileToBook } from './recovery-plan.js';

/** One of UCOP's copies of a vendor file. */
export interface Copy {
  program: Program;
  period: Period;
  name: string;
  sha256: string;
  bytes: Bytes;
}

export interface Unknown {
  /** By period, in the order of their runs. */
  periods: Copy[][];
  /** The database has these, and does not know that they were delivered. */
  arrived: StoredFile[];
}

export async function findUnknown(
  db: Queryable,
  copies: Copy[],
  alsoKnown: SealEvent[] = [],
): Promise<Unknown> {
  const seals = [
    ...(await sealsInJournal(db)),
    ...alsoKnown.map(({ period, files }) => ({
      period,
      sha256s: files.map(({ controls }) => controls.sha256),
    })),
  ];
  const distinct = new Map(copies.map((copy) => [copy.name + copy.sha256, copy]));
  const unknown = [...distinct.values()]
    .filter(
      (copy) =>
        !seals.some(({ period, sha256s }) => period === copy.period.id && sha256s.includes(copy.sha256)),
    )
    .toSorted(
      (a, b) => runDayOf(a.period).localeCompare(runDayOf(b.period)) || a.program.localeCompare(b.program),
    );
  return {
    periods: [...new Set(unknown.map(({ period }) => period.id))].map((id) =>
      unknown.filter(({ period }) => period.id === id),
    ),
    arrived: (await liveFiles(db)).filter(
      ({ name, state, controls }) =>
        state !== 'delivered' && state !== 'withdrawn' && distinct.has(name + controls.sha256),
    ),
  };
}

async function describe({ program, name, sha256, bytes }: Copy, version: number): Promise<FileToBook> {
  const { findings, records } = await readVendorFile(bytes());
  for await (const _record of records);
  let size = 0;
  for await (const chunk of bytes()) size += chunk.length;
  const { employees, totals } = findings;
  return {
    program,
    name,
    version,
    bytes,
    controls: { employees, records: findings.records, totals, sha256, bytes: size },
  };
}

/** The cycles that a run of the period could have taken, the likeliest first. */
async function candidatesFor(tx: Queryable, period: Period, year: number, rule: RecordTypeRule) {
  const distance = ({ checkDate }: Cycle): number => Math.abs(daysBetween(addDays(period.to, -2), checkDate));
  const candidates: { cycle: Cycle; rows: EntryRow[] }[] = [];
  for (const cycle of (await listCycles(tx)).toSorted((a, b) => distance(a) - distance(b))) {
    const isOwn = bookingsIn(cycle, period.id).length > 0;
    const mayBeOwed = cycle.present && cycle.planYear <= year && (!cycle.processed || cycle.mayDiffer);
    const isDue = cycle.present && cycle.planYear === year && !cycle.processed;
    // The last ones are tried only together, so they must be those that a run takes unasked.
    if (!isOwn && !(candidates.length < MOST_CANDIDATES - 1 ? mayBeOwed : isDue)) continue;
    const rows = await rowsOf(
      tx,
      entriesWhere(sumByEmployee(owedEntries(cycle, rule, period.id)), HAS_MONEY),
    );
    if (rows.length > 0) candidates.push({ cycle, rows });
  }
  return candidates;
}

/** If the period is sealed here, the copies are of a replacement. Returns those who were held back. */
async function bookPeriod(tx: Queryable, copies: Copy[], rules: FileRules): Promise<string[]> {
  const { recordTypes: rule, framing } = rules;
  const { period } = copies[0]!;
  if (new Set(copies.map(({ program }) => program)).size < copies.length)
    throw new InputError('the folder has two different copies; keep the one that the vendor loaded');
  const live = await liveRevision(tx, period.id);
  const revision = (await latestRevisionNumber(tx, period.id)) + 1;
  const stored = live ? await filesOf(tx, live.id) : [];
  const files: FileToBook[] = [];
  for (const program of PROGRAMS) {
    const copy = copies.find((other) => other.program === program);
    if (!copy && !vendorsOf(live ?? rules).includes(program)) continue;
    const own = stored.find((other) => other.program === program);
    const nothing = { employees: 0, records: 0, bytes: 0, sha256: '', totals: zeroTotals() };
    if (copy) files.push(await describe(copy, revision));
    else if (own) files.push({ ...own, stored: own, bytes: () => readCheckedFile(tx, own) });
    else files.push({ program, name: fileName(program, period), version: revision, controls: nothing });
  }

  const employees = await readEmployees(tx, files);
  const carried: Amounts = new Map();
  const inFile = new Set<string>();
  for (const { program } of copies)
    for (const { employeeId = '', accounts } of employees[program]) {
      inFile.add(employeeId);
      for (const plan of PLANS)
        carried.set(`${employeeId}/${VENDORS[program].gtn[plan]}`, accounts[plan].amount);
    }
  const year =
    Object.values(employees)
      .flat()
      .find((employee) => employee.year)?.year ?? period.reportingYear;
  const gtns = copies.flatMap(({ program }) => gtnsOf(program));
  const candidates = await candidatesFor(tx, period, year, rule);
  const match = matchCycles(
    carried,
    inFile,
    candidates.map(
      ({ rows }) =>
        new Map(
          rows.flatMap((row) => gtns.map((gtn) => [`${row.employee_id}/${gtn}`, row[`cents_${gtn}`] ?? 0])),
        ),
    ),
  );
  if (!match) throw new InputError('no unsent cycles add up to it for every employee');

  // The other vendor's file still leaves out those whom it did.
  const leftOut = live && files.some((file) => file.stored) ? live.heldBack : [];
  const heldBack = [...new Set([...match.heldBack, ...leftOut.filter((id) => !inFile.has(id))])].toSorted();
  const kept = files.flatMap((file) => (file.stored ? gtnsOf(file.program) : []));
  const off = programsOtherThan(files.map(({ program }) => program)).flatMap(gtnsOf);
  const cycles: SealEvent['cycles'] = [];
  for (const [at, { cycle, rows }] of candidates.entries()) {
    const booked = bookingsIn(cycle, period.id);
    if (!match.taken.includes(at) && !(kept.length > 0 && booked.length > 0)) continue;
    // A file that was not replaced carried what it did, whatever has been corrected since.
    const owed = withPayrollSsn(without(owedEntries(cycle, rule, period.id), heldBack));
    const entries =
      kept.length > 0
        ? allOf([onlyGtns(owed, gtns), onlyGtns(entriesOf(booked), kept)])
        : exceptGtns(owed, off);
    const staysOpen =
      rows.some((row) => heldBack.includes(row.employee_id)) ||
      (kept.length + off.length > 0 &&
        !cycle.processed &&
        (await differsUnder(tx, cycle, [...kept, ...off], rule)));
    cycles.push({
      ...payCycleOf(cycle),
      paidYear: yearOf(cycle.checkDate),
      indicator: !cycle.present ? null : staysOpen ? 'N' : 'Y',
      centsByGtn: await totalsOf(tx, entries),
      figures: cycle.present ? await figuresOf(tx, payrollOf(cycle, rule)) : null,
    });
  }
  const location = (await lastFilesLocation(tx)) ?? (await readLocation(tx));
  const seal: SealEvent = {
    kind: 'seal',
    period: period.id,
    revision,
    spec: { from: period.from, to: period.to, year, runDate: runDayOf(period), location, framing },
    heldBack,
    cycles,
    files: files.map(({ program, name, version, controls }) => ({ program, name, version, controls })),
  };
  await bookSeal(tx, seal, files, rule);
  return heldBack;
}

/** Books them in order, and keeps those before the first that it must refuse. The caller holds the ledger lock. */
export async function bookUnknown(
  tx: Queryable,
  copies: Copy[],
  rules: FileRules,
): Promise<Done & { refusal?: string }> {
  const { periods, arrived } = await findUnknown(tx, copies);
  await deleteDrafts(tx, 'true', []);
  await registerCycles(tx);
  for (const file of arrived) await recordDelivered(tx, file);
  const lines = arrived.map(({ name }) => `${name} is recorded as delivered.`);
  for (const own of periods) {
    const { id } = own[0]!.period;
    await tx.query('savepoint before_period');
    try {
      const heldBack = await bookPeriod(tx, own, rules);
      lines.push(
        `${id} is booked from UCOP's copies${heldBack.length > 0 ? `, which leave out ${heldBack.join(', ')}` : ''}.`,
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      await tx.query('rollback to before_period');
      const why = error instanceof NeedsPayroll ? `it needs ${error.message}` : error.message;
      const refusal = `${[...new Set(own.map(({ name }) => name))].join(' and ')} cannot be booked: ${why.replace(/\.$/, '')}.`;
      return { outcome: [...lines, refusal].join(' '), refusal };
    }
  }
  return { outcome: lines.join(' ') };
}
