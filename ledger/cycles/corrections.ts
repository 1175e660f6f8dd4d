// A correction keeps the amounts that its plan showed, until a seal carries them or somebody withdraws it.
import { randomUUID } from 'node:crypto';
import { literal, queryOne, type Queryable } from '../../database/connection.js';
import type { PendingCorrection, Program } from '../../interface/types.js';
import { sameCycle } from '../../payroll/cycles.js';
import { gtnsOf, type RecordTypeRule } from '../../payroll/plans.js';
import type { JournaledCorrection } from '../../payroll/recovery/journal-events.js';
import { RECOVERY } from '../../payroll/wording/placeholders.js';
import { payrollOf } from '../amounts/deductions.js';
import { digestIn } from '../amounts/digest.js';
import {
  asEntries,
  entriesOf,
  entriesWhere,
  ENTRY_COLUMNS,
  figuresOf,
  HAS_MONEY,
  less,
  perGtn,
  sumByEmployee,
  type Entries,
} from '../amounts/entries.js';
import { bookingsIn, differenceEntries } from '../amounts/owed.js';
import { underCurrentIds } from '../amounts/ssns.js';
import { apartFromLeft, type CorrectionPart, type Cycle } from './stored-cycles.js';

export interface Correction extends PendingCorrection {
  state: 'decided' | 'pending' | 'ended' | 'withdrawn' | 'lost';
  /** A seal or a settlement has dealt with some of it. */
  isPartlySent: boolean;
  /** The bookings that it took out of the ledger. */
  snapshotId: string | null;
}

type NewCorrection = Pick<Correction, 'kind' | 'subject' | 'requestedBy'> &
  Partial<Pick<Correction, 'id' | 'state' | 'at' | 'cents' | 'employeeCount'>>;

/** With neither `entries` nor `payrollDigest`, whatever the cycle comes to may go. */
export interface NewPart {
  cycle: Cycle;
  year?: number | null;
  entries?: Entries;
  payrollDigest?: string | null;
  /** Only these `entries` may go. */
  isBound?: boolean;
}

/** Returns its ID. Call it before the ledger changes, since `entries` are queries. The caller holds the ledger lock. */
export async function keepCorrection(
  tx: Queryable,
  correction: NewCorrection,
  parts: NewPart[],
): Promise<string> {
  const { id = randomUUID().slice(0, 8), kind, subject, state = 'pending', at, requestedBy } = correction;
  await tx.query(
    `insert into fsa.correction (id, kind, subject, state, at, requested_by, cents, employees)
     values ($1, $2, $3, $4, coalesce($5, now()), $6, $7, $8)`,
    [id, kind, subject, state, at, requestedBy, correction.cents, correction.employeeCount],
  );
  for (const { cycle, year, entries, payrollDigest, isBound } of parts) {
    const part = await queryOne<{ id: number }>(
      tx,
      `insert into fsa.correction_part (correction_id, cycle_id, year, bound_to, payroll_digest) values ($1, $2, $3, $4, $5) returning id`,
      [id, cycle.id, year, isBound ? 'amounts' : payrollDigest ? 'payroll' : null, payrollDigest],
    );
    if (entries)
      await tx.query(
        `insert into fsa.correction_amount (part_id, ${ENTRY_COLUMNS})
         select ${part.id}, ${ENTRY_COLUMNS} from (${sumByEmployee(entries)}) entries where ${HAS_MONEY}`,
      );
  }
  return id;
}

/** Oldest first. */
export const selectCorrections = (
  db: Queryable,
  where: string,
  values: unknown[] = [],
): Promise<Correction[]> =>
  db.query(
    `select id, kind, subject, state, at, requested_by as "requestedBy", cents, employees as "employeeCount",
                        is_partly_sent as "isPartlySent", snapshot_id as "snapshotId",
            case when employees = 1 then (
              select min(employee_id) from fsa.correction_amount join fsa.correction_part p on p.id = part_id where correction_id = c.id
            ) end as "employeeId"
     from fsa.correction c where ${where} order by serial`,
    values,
  );

export const findCorrection = async (db: Queryable, id: string): Promise<Correction | undefined> =>
  (await selectCorrections(db, 'id = $1', [id]))[0];

export const pendingCorrections = async (db: Queryable): Promise<PendingCorrection[]> =>
  (await selectCorrections(db, `state in ('decided', 'pending')`)).map(
    ({ state: _state, isPartlySent: _isPartlySent, snapshotId: _snapshotId, ...pending }) => pending,
  );

/** A void or a give-back is now in force, and has taken this snapshot's bookings out of the ledger. */
export async function correctionTookOut(tx: Queryable, id: string, snapshotId: string): Promise<void> {
  await tx.query(`update fsa.correction set state = 'pending', snapshot_id = $2 where id = $1`, [
    id,
    snapshotId,
  ]);
}

/** Those that match `where` ask for nothing any more. */
export async function closeCorrections(
  tx: Queryable,
  state: 'ended' | 'withdrawn',
  where: string,
  values: unknown[],
): Promise<void> {
  await tx.query(
    `with closed as (
       update fsa.correction set state = '${state}' where state in ('decided', 'pending', 'lost') and ${where} returning id
     )
     delete from fsa.correction_part where correction_id in (table closed)`,
    values,
  );
}

/** A void that was decided and not finished gives way to another of its period, unless that is the one to `keep`. */
export async function forgetDecidedVoid(tx: Queryable, period: string, keep = ''): Promise<void> {
  const decided = `select id from fsa.correction where (state, subject) = ('decided', $1) and id <> $2`;
  await tx.query(`delete from fsa.correction_part where correction_id in (${decided})`, [period, keep]);
  await tx.query(`delete from fsa.correction where id in (${decided})`, [period, keep]);
}

/** A seal has carried these cycles: wholly, or only one vendor's part. */
export async function correctionsCarried(tx: Queryable, cycleIds: number[], only?: Program): Promise<void> {
  if (!only) {
    await tx.query('select fsa.end_corrections($1)', [cycleIds]);
    return;
  }
  const gtns = gtnsOf(only);
  await tx.query(
    `with carried as (
       update fsa.correction_amount a set ${gtns.map((gtn) => `cents_${gtn} = null`).join(', ')}
       from fsa.correction_part p join fsa.correction c on c.id = p.correction_id
       where p.id = a.part_id and c.state = 'pending' and p.cycle_id = any ($1) and (${gtns.map((gtn) => `cents_${gtn} <> 0`).join(' or ')})
       returning c.id
     )
     update fsa.correction set is_partly_sent = true where id in (table carried)`,
    [cycleIds],
  );
}

/** Money that was left on purpose has been settled by these bookings, so no correction asks for it any more. */
export async function correctionsSettled(
  tx: Queryable,
  { corrections }: Cycle,
  bookingIds: number[],
): Promise<void> {
  await tx.query(
    `with settled as (
       update fsa.correction_amount a set ${perGtn((gtn) => `cents_${gtn} = case when coalesce(e.cents_${gtn}, 0) = 0 then a.cents_${gtn} end`)}
       from (${sumByEmployee(entriesOf(bookingIds))}) e where e.employee_id = a.employee_id and part_id = any ($1) returning part_id
     )
     update fsa.correction set is_partly_sent = true
     where id in (select correction_id from fsa.correction_part where id in (table settled))`,
    [corrections.map(({ id }) => id)],
  );
}

/** What the journal keeps of a correction, so that a restored database can have it again. */
export async function journaledCorrection(tx: Queryable, id: string): Promise<JournaledCorrection> {
  const { kind, subject, at, requestedBy, cents, employeeCount } = (await findCorrection(tx, id))!;
  const cycles = await tx.query<JournaledCorrection['cycles'][number]>(
    `select code, end_date as "endDate", year, payroll_digest as "payrollDigest"
     from fsa.correction_part p join fsa.cycle c on c.id = p.cycle_id where correction_id = $1 order by p.id`,
    [id],
  );
  return { id, kind, subject, at, requestedBy, cents, employeeCount, cycles };
}

/**
 * Brings a correction back after a restore. The journal has no room for each employee's amounts, so a correction that
 * was bound to them is bound to payroll as it then was. An earlier release journaled none: its corrections are unbound.
 */
export async function restoreCorrection(
  tx: Queryable,
  journaled: JournaledCorrection | undefined,
  otherwise: Pick<Correction, 'kind' | 'subject'>,
  parts: NewPart[],
): Promise<string> {
  if (journaled && (await findCorrection(tx, journaled.id))) return journaled.id;
  return keepCorrection(
    tx,
    journaled ?? { ...otherwise, requestedBy: RECOVERY },
    parts.map((part) => {
      const then = journaled?.cycles.find((key) => sameCycle(key, part.cycle));
      return { ...part, year: then?.year, payrollDigest: then?.payrollDigest };
    }),
  );
}

/** The amounts that these parts have kept. */
export const askedIn = (parts: CorrectionPart[]): Entries =>
  asEntries`select ${ENTRY_COLUMNS} from fsa.correction_amount where part_id = any ('{${parts.map(({ id }) => id).join(',')}}'::int[])`;

/** Payroll less the ledger for a cycle that is present, apart from what was left on purpose or a plan has shown. */
export const notShownYet = (cycle: Cycle, rule: RecordTypeRule): Entries =>
  apartFromLeft(differenceEntries(cycle, rule, askedIn(cycle.corrections)), cycle);

/**
 * The part that says how much of a cycle may go: the latest whose plan showed the cycle's whole difference. A take-back
 * shows only its own records, and a replacement speaks only for its own period.
 */
export const latestShowing = ({ corrections }: Cycle, period?: string): CorrectionPart | undefined =>
  corrections.findLast(({ kind, subject }) =>
    kind === 'replace' ? subject === period : kind !== 'take-back',
  );

/** SQL for whether payroll is no longer what it was when a part was asked for. */
export const payrollHasChanged = (
  cycle: Cycle,
  { payrollDigest }: CorrectionPart,
  rule: RecordTypeRule,
): string => `${digestIn(payrollOf(cycle, rule))} <> ${literal(payrollDigest!)}`;

/** Of amounts that no plan has shown, those that nobody has asked for either. Undefined if there can be none. */
export function unasked(
  notShown: Entries,
  cycle: Cycle,
  rule: RecordTypeRule,
  period?: string,
): Entries | undefined {
  const latest = latestShowing(cycle, period);
  if (latest ? latest.boundTo === null : cycle.standing === 'unsent') return undefined;
  return latest?.boundTo === 'payroll'
    ? entriesWhere(notShown, payrollHasChanged(cycle, latest, rule))
    : notShown;
}

/** Of what a period's files would carry of a cycle, the part that nobody has asked for. Undefined if there can be none. */
export function unaskedIn(
  carried: Entries,
  cycle: Cycle,
  period: string,
  rule: RecordTypeRule,
): Entries | undefined {
  // A replacement says again what the files that it replaces said.
  const added = less(carried, entriesOf(bookingsIn(cycle, period)), askedIn(cycle.corrections));
  return unasked(apartFromLeft(underCurrentIds(added), cycle), cycle, rule, period);
}

/** What was asked of a cycle that is present, and that payroll has since taken away whole, so that no difference shows it. */
export function askedAndGone(cycle: Cycle, rule: RecordTypeRule, period?: string): Entries | undefined {
  if (!cycle.present || !cycle.asked) return undefined;
  const gone = asEntries`
    select employee_id, ${perGtn((gtn) => `case when coalesce(owed.cents_${gtn}, 0) = 0 then -asked.cents_${gtn} end as cents_${gtn}`)}
    from (${underCurrentIds(askedIn(cycle.corrections))}) asked left join (${differenceEntries(cycle, rule)}) owed using (employee_id)`;
  return unasked(apartFromLeft(gone, cycle), cycle, rule, period);
}

/** A correction whose amounts are not known, as after a restore, stands only while payroll is as it was. */
export async function hasLostItsPayroll(
  tx: Queryable,
  cycle: Cycle,
  rule: RecordTypeRule,
  period: string,
): Promise<boolean> {
  const latest = latestShowing(cycle, period);
  return (
    cycle.present &&
    latest?.boundTo === 'payroll' &&
    (await tx.query(`select where ${payrollHasChanged(cycle, latest, rule)}`)).length > 0
  );
}

/** Whether payroll has changed a cycle that the ledger has, in a way that nobody has asked to send. */
export async function hasUnaskedDifference(
  db: Queryable,
  cycle: Cycle,
  rule: RecordTypeRule,
): Promise<boolean> {
  // A load still says that a cycle has changed if a request with no ticket will send it.
  const notShown = cycle.processed ? differenceEntries(cycle, rule) : notShownYet(cycle, rule);
  return (await figuresOf(db, unasked(notShown, cycle, rule) ?? notShown)).employees > 0;
}
