// Amounts as SQL. These queries end up inside COPY, which takes no parameters, so their values are escaped literals.
import { literal, queryOne, type Queryable } from '../../database/connection.js';
import type { Cents, Gtn, GtnAmounts } from '../../interface/types.js';
import { SAMPLE_SIZE } from '../../payroll/messages.js';
import { GTNS, sumOf } from '../../payroll/plans.js';
import type { Figures } from '../../payroll/review/facts.js';

declare const shape: unique symbol;

/** A whole `select` of `employee_id` and each GTN's cents. Null is no activity; zero is activity that nets to nothing. */
export type Entries = string & { readonly [shape]: { amounts: true } };
/** The same with an `ssn` column after the amounts. */
export type SsnEntries = Entries & { readonly [shape]: { ssn: true } };

/** These two are the only ways to make either. Whoever uses them answers for the columns. */
export const asEntries = (text: TemplateStringsArray, ...parts: (string | number)[]): Entries =>
  String.raw({ raw: text }, ...parts) as Entries;
export const asSsnEntries = asEntries as (...template: Parameters<typeof asEntries>) => SsnEntries;

/** Repeats an SQL expression for each of the four GTNs. */
export const perGtn = (expression: (gtn: Gtn) => string, separator = ', '): string =>
  GTNS.map(expression).join(separator);

export const CENTS_COLUMNS = perGtn((gtn) => `cents_${gtn}`);
export const ENTRY_COLUMNS = `employee_id, ${CENTS_COLUMNS}`;
export const HAS_MONEY = `(${perGtn((gtn) => `cents_${gtn} <> 0`, ' or ')})`;

export const inBookings = (bookingIds: number[]): string =>
  `booking_id = any (${literal(`{${bookingIds.join(',')}}`)}::int[])`;

export const isOneOf = (employeeIds: string[]): string =>
  `employee_id = any (array[${employeeIds.map(literal).join(', ')}]::text[])`;

export const entriesOf = (bookingIds: number[], condition = 'true'): SsnEntries =>
  asSsnEntries`select ${ENTRY_COLUMNS}, ssn from fsa.entry where ${inBookings(bookingIds)} and (${condition})`;

/** What these files carried and their vendors did not post. It is no longer in the ledger. */
export const rejectedFrom = (files: { id: number }[]): SsnEntries =>
  asSsnEntries`select ${ENTRY_COLUMNS}, ssn from fsa.rejected where file_id = any (${literal(`{${files.map(({ id }) => id).join(',')}}`)}::int[])`;

export const entriesWhere = <E extends Entries>(entries: E, condition: string): E =>
  asEntries`select * from (${entries}) entries where ${condition}` as E;

export const without = <E extends Entries>(entries: E, employeeIds: string[]): E =>
  employeeIds.length === 0 ? entries : entriesWhere(entries, `not ${isOneOf(employeeIds)}`);

export const allOf = (all: Entries[]): Entries =>
  asEntries`${(all.length > 0 ? all : [entriesOf([])])
    .map((entries) => `select ${ENTRY_COLUMNS} from (${entries}) entries`)
    .join(' union all ')}`;

export const sumByEmployee = (entries: Entries): Entries =>
  asEntries`select employee_id, ${perGtn((gtn) => `sum(cents_${gtn})::bigint as cents_${gtn}`)} from (${entries}) entries group by employee_id`;

/** One row for each ID and SSN that has money, once any take-back is set against its record. */
export const netted = (entries: SsnEntries): SsnEntries =>
  entriesWhere(
    asSsnEntries`select employee_id, ${perGtn((gtn) => `sum(cents_${gtn})::bigint as cents_${gtn}`)}, ssn from (${entries}) entries group by employee_id, ssn`,
    HAS_MONEY,
  );

export const less = (entries: Entries, ...others: Entries[]): Entries =>
  allOf([
    entries,
    asEntries`select employee_id, ${perGtn((gtn) => `-cents_${gtn} as cents_${gtn}`)} from (${allOf(others)}) entries`,
  ]);

export const negated = (entries: SsnEntries): SsnEntries =>
  asSsnEntries`select employee_id, ${perGtn((gtn) => `-cents_${gtn} as cents_${gtn}`)}, ssn from (${entries}) entries`;

/** Only the amounts of these GTNs, and only the entries that have any. */
export const onlyGtns = (entries: SsnEntries, gtns: readonly Gtn[]): SsnEntries => asSsnEntries`
  select employee_id, ${perGtn((gtn) => (gtns.includes(gtn) ? `cents_${gtn}` : `null::bigint as cents_${gtn}`))}, ssn
  from (${entries}) entries where ${gtns.map((gtn) => `cents_${gtn} is not null`).join(' or ')}`;

/** With no amount under these GTNs. */
export const exceptGtns = (entries: Entries, gtns: readonly Gtn[]): Entries =>
  gtns.length === 0
    ? entries
    : asEntries`select employee_id, ${perGtn((gtn) => `${gtns.includes(gtn) ? 'null::bigint as ' : ''}cents_${gtn}`)} from (${entries}) entries`;

export type EntryRow = { employee_id: string } & Record<`cents_${Gtn}`, Cents | null>;

export const rowsOf = (db: Queryable, entries: Entries): Promise<EntryRow[]> =>
  db.query(`select ${ENTRY_COLUMNS} from (${entries}) entries order by employee_id`);

/** Rows that have been read, as entries again. */
export const literalEntries = (rows: EntryRow[]): Entries => asEntries`
  select employee_id collate "C" as employee_id, ${CENTS_COLUMNS}
  from json_to_recordset(${literal(JSON.stringify(rows))}) as spelled (employee_id text, ${perGtn((gtn) => `cents_${gtn} bigint`)})`;

export interface Sums {
  centsByGtn: GtnAmounts;
  /** How many of the entries have money, and how much in all. */
  figures: Figures;
}

export async function sumsOf(db: Queryable, entries: Entries): Promise<Sums> {
  const { employees, ...centsByGtn } = await queryOne<GtnAmounts & { employees: number }>(
    db,
    `select count(*) as employees, ${perGtn((gtn) => `coalesce(sum(cents_${gtn}), 0)::bigint as "${gtn}"`)}
     from (${entries}) entries where ${HAS_MONEY}`,
  );
  return { centsByGtn, figures: { employees, cents: sumOf(centsByGtn) } };
}

export const totalsOf = async (db: Queryable, entries: Entries): Promise<GtnAmounts> =>
  (await sumsOf(db, entries)).centsByGtn;

export const figuresOf = async (db: Queryable, entries: Entries): Promise<Figures> =>
  (await sumsOf(db, entries)).figures;

/** What entries come to, and whose they are. */
export interface Tally {
  centsByGtn: GtnAmounts;
  cents: Cents;
  /** With no employee's or plan's amount cancelling another's. */
  grossCents: Cents;
  employeeCount: number;
  /** The first `most` of them. */
  employeeIds: string[];
}

/** A cycle that was deleted unsent is one row with no employee, which counts for nobody. */
export async function tally(db: Queryable, entries: Entries, most = SAMPLE_SIZE): Promise<Tally> {
  const { grossCents, employeeCount, employeeIds, ...centsByGtn } = await queryOne<
    GtnAmounts & Omit<Tally, 'centsByGtn' | 'cents'>
  >(
    db,
    `select ${perGtn((gtn) => `coalesce(sum(cents_${gtn}), 0)::bigint as "${gtn}"`)},
            coalesce(sum(${perGtn((gtn) => `abs(coalesce(cents_${gtn}, 0))`, ' + ')}), 0)::bigint as "grossCents",
            count(nullif(employee_id, '')) as "employeeCount",
            coalesce((array_agg(employee_id order by employee_id) filter (where employee_id <> ''))[:${most}], '{}') as "employeeIds"
     from (${sumByEmployee(entries)}) amounts where ${HAS_MONEY}`,
  );
  return { centsByGtn, cents: sumOf(centsByGtn), grossCents, employeeCount, employeeIds };
}
