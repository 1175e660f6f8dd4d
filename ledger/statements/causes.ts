// Which records could explain a statement's differences, and the voids that are safe to offer for them.
import type { Queryable } from '../../database/connection.js';
import type { Vendor } from '../../interface/types.js';
import { byRunOrder } from '../../payroll/periods.js';
import { VENDORS } from '../../payroll/plans.js';
import {
  explainDifferences,
  hasSurplus,
  type CarriedRecord,
  type Causes,
  type Differing,
} from '../../payroll/rejections.js';
import type { Remedy } from '../../payroll/requests/remedies.js';
import { inBookings } from '../amounts/entries.js';
import { bookingsIn } from '../amounts/owed.js';
import { selectCorrections } from '../cycles/corrections.js';
import type { Cycle } from '../cycles/stored-cycles.js';
import type { Compared } from './differences.js';
import { keptStatements, type StatedYear } from './kept.js';

/** The differences of this many people are explained, and the rest only counted, so that memory stays flat. */
const MOST_EXPLAINED = 5000;
/** The command then fits in one line of any terminal. */
const MOST_IN_A_COMMAND = 350;

type Ledger = { tx: Queryable; cycles: Cycle[] };

/** What each of the files carried for these people. */
async function recordsOf(
  { tx, cycles }: Ledger,
  { program, files, due }: Compared,
  people: Differing[],
): Promise<Map<Differing, CarriedRecord[]>> {
  const { health, dependentCare } = VENDORS[program].gtn;
  const bookings = files.flatMap(({ period }, file) =>
    cycles.flatMap((cycle) => bookingsIn(cycle, period)).map((id) => ({ id, file })),
  );
  const byMainframe = cycles
    .flatMap(({ bookings: all }) => all)
    .filter(({ id, period, settles }) => !period && !settles && due.includes(id));
  bookings.push(...byMainframe.map(({ id }) => ({ id, file: -id })));
  const records = await tx.query<CarriedRecord>(
    `select file, employee_id as "employeeId", coalesce(sum(cents_${health}), 0)::bigint as health,
            coalesce(sum(cents_${dependentCare}), 0)::bigint as "dependentCare"
     from fsa.entry join json_to_recordset($1) as booking (id int, file int) on id = booking_id
     where ${inBookings(bookings.map(({ id }) => id))} and employee_id = any ($2) group by 1, 2
     having sum(cents_${health}) <> 0 or sum(cents_${dependentCare}) <> 0 order by 1, 2`,
    [JSON.stringify(bookings), people.flatMap(({ ids }) => ids)],
  );
  const byId = new Map<string, CarriedRecord[]>();
  for (const record of records) byId.set(record.employeeId, [...(byId.get(record.employeeId) ?? []), record]);
  return new Map(
    people.map((person) => [
      person,
      [...new Set(person.ids)].flatMap((id) => byId.get(id) ?? []).toSorted((a, b) => a.file - b.file),
    ]),
  );
}

/** `all` are the statements of every plan year, in which the missing money may lie. With `ids`, only those people's. */
export async function causesOf(
  view: Ledger,
  statement: Compared,
  all: Compared[],
  ids?: string[],
): Promise<Causes> {
  const { tx, cycles } = view;
  const { program, plans, through, year } = statement;
  const isWanted = ({ employeeId }: Differing): boolean => ids?.includes(employeeId) ?? true;
  const people = statement.people.filter((person, at) => at < MOST_EXPLAINED || (ids && isWanted(person)));
  if (people.length === 0) return { filesInDoubt: [], causes: [] };

  const records = await recordsOf(view, statement, people);
  const named = new Set(people.map(({ employeeId }) => employeeId));
  const withSurplus = all
    .flatMap((other) => (other.program === program ? other.people : []))
    .filter((person) => named.has(person.employeeId) && hasSurplus(person));
  const takenBack = await tx.query<{ id: number; people: number }>(
    'select file_id as id, count(distinct employee_id) as people from fsa.rejected group by 1',
  );
  const inFlux = (
    await selectCorrections(tx, `state = 'decided' or (state, kind) = ('pending', 'replace')`)
  ).map(({ subject }) => subject);
  const isLater = (other: StatedYear): boolean =>
    other.isCompared &&
    other.program === program &&
    other.year === year &&
    other.plans.some((plan) => plans.includes(plan)) &&
    byRunOrder(other.through, through) > 0;
  const found = explainDifferences({
    plans,
    isOutdated: (await keptStatements(tx)).some(isLater),
    files: statement.files.map(({ id, name, period, revision, state, isCovered, controls }) => ({
      name,
      period,
      revision,
      isCovered,
      isDelivered: state === 'delivered' && !inFlux.includes(period),
      canBeResent: cycles.every(
        (cycle) => bookingsIn(cycle, period).length === 0 || (cycle.present && cycle.planYear === year),
      ),
      people:
        (controls.elections?.paid ?? controls.employees) -
        (takenBack.find((file) => file.id === id)?.people ?? 0),
    })),
    people,
    peopleInAll: statement.people.length,
    recordsOf: (person) => records.get(person)!,
    holdsMoreElsewhere: (person) =>
      withSurplus.some((other) => other !== person && other.employeeId === person.employeeId),
  });
  // A take-back from a later file may have been meant for this very shortfall, which only a later statement can show.
  const since = await tx.query<{ id: string }>(
    'select distinct employee_id as id from fsa.rejected where file_id = any ($1)',
    [statement.files.filter(({ isCovered }) => !isCovered).map(({ id }) => id)],
  );
  const takenBackSince = new Set(since.map(({ id }) => id));
  const causes = found.causes
    .filter(({ person }) => isWanted(person))
    .map((cause) =>
      cause.person.ids.some((id) => takenBackSince.has(id))
        ? { ...cause, takeBack: [], doubt: 'changed-since' as const }
        : cause,
    );
  return { ...found, causes };
}

/** Take back these employees' records of one file. */
export interface RecordsToTakeBack {
  period: string;
  revision: number;
  vendor: Vendor;
  employeeIds: string[];
}

export function recordsToTakeBack({ program, files }: Compared, { causes }: Causes): RecordsToTakeBack[] {
  const records = causes.flatMap(({ takeBack }) => takeBack);
  return files.flatMap(({ period, revision }, at) => {
    const employeeIds = records.flatMap(({ file, employeeId }) => (file === at ? employeeId : [])).toSorted();
    return employeeIds.length > 0 ? [{ period, revision, vendor: VENDORS[program].id, employeeIds }] : [];
  });
}

export const voidsFor = ({ period, revision, vendor, employeeIds }: RecordsToTakeBack): Remedy[] =>
  Array.from({ length: Math.ceil(employeeIds.length / MOST_IN_A_COMMAND) }, (_, at) => ({
    when: `If ${vendor.toUpperCase()} confirms that it has not posted this money and will not`,
    request: 'void',
    ask: {
      period,
      revision,
      only: vendor,
      employees: employeeIds.slice(at * MOST_IN_A_COMMAND, (at + 1) * MOST_IN_A_COMMAND),
    },
  }));
