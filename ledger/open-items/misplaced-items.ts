// Money that the vendor has, in another account than payroll says. Settling it books the move that the vendor made.
import { literal, type Queryable } from '../../database/connection.js';
import { cycleName } from '../../payroll/cycles.js';
import { yearOf } from '../../payroll/dates.js';
import {
  asSsnEntries,
  entriesOf,
  ENTRY_COLUMNS,
  figuresOf,
  inBookings,
  isOneOf,
  negated,
  perGtn,
} from '../amounts/entries.js';
import { bookingsOf } from '../amounts/owed.js';
import { CURRENT_SSNS, hasNewSsns } from '../amounts/ssns.js';
import { book } from '../cycles/bookings.js';
import type { Cycle, LiveBooking } from '../cycles/stored-cycles.js';
import { moneyMoved } from '../cycles/transitions.js';
import type { FoundItem, LedgerView } from './item.js';

function sentIn(bookings: LiveBooking[]): string {
  const [first, ...later] = [...new Set(bookings.flatMap(({ period }) => period ?? []))].toSorted();
  if (!first) return 'in no file of ours';
  return later.length === 0 ? `in ${first}` : `from ${first} to ${later.at(-1)}`;
}

/** Books the entries that match `where` out of their accounts, and into those that `to` gives. Its `ssn` is SQL. */
async function bookMove(
  tx: Queryable,
  snapshotId: string,
  cycle: Cycle,
  from: LiveBooking[],
  where: string,
  to: { ssn?: string; year?: number },
): Promise<void> {
  for (const booking of from) {
    const moved = entriesOf([booking.id], where);
    if ((await figuresOf(tx, moved)).employees === 0) continue;
    const arrival = to.year ? { year: to.year, paidYear: to.year } : booking;
    await book(tx, snapshotId, cycle, booking, negated(moved));
    await book(
      tx,
      snapshotId,
      cycle,
      arrival,
      asSsnEntries`select ${ENTRY_COLUMNS}, ${to.ssn ?? 'ssn'} as ssn from (${moved}) moved`,
    );
  }
  await moneyMoved(tx, cycle);
}

/** We do not know whether a vendor moves an account by itself when its SSN changes, so no file ever reverses this. */
export async function formerSsnItems({ tx, cycles }: LedgerView): Promise<FoundItem[]> {
  const live = inBookings(cycles.flatMap(bookingsOf));
  // A replica's SSNs change with no load, and fsa.ssn_changed learns of that only at the next run.
  const isUpToDate = !(await hasNewSsns(tx));
  if (isUpToDate && (await tx.query('select from fsa.ssn_changed limit 1')).length === 0) return [];
  const whose = isUpToDate
    ? 'select employee_id, ssn from fsa.last_ssn join fsa.ssn_changed using (employee_id)'
    : CURRENT_SSNS;
  // Grouping tells the planner that an ID has one row. Otherwise it hashes the whole ledger, and not the people.
  const oneEach = `select employee_id, min(ssn) as ssn from (${whose}) ids group by 1`;
  // An SSN must not stand in a statement, which the server may log. So an account is known by one of its entries.
  const accounts = await tx.query<{
    employeeId: string;
    anEntry: string;
    year: number;
    bookingIds: number[];
  }>(
    `with astray as materialized (
       select e.ctid as place, e.* from fsa.entry e join (${oneEach}) ids using (employee_id) where e.ssn <> ids.ssn
     )
     select e.employee_id as "employeeId", min(e.place)::text as "anEntry", b.year, array_agg(distinct b.id) as "bookingIds"
     from astray e join fsa.booking b on b.id = e.booking_id where ${live}
     group by e.employee_id, e.ssn, b.year having ${perGtn((gtn) => `sum(cents_${gtn}) <> 0`, ' or ')} order by 1, 3`,
  );
  return accounts.map(({ employeeId, anEntry, year, bookingIds }) => {
    const concerned = ({ bookings }: Cycle): LiveBooking[] =>
      bookings.filter(({ id }) => bookingIds.includes(id));
    const own = cycles.filter((cycle) => concerned(cycle).length > 0);
    const where = `${isOneOf([employeeId])} and ssn = (select ssn from fsa.entry where ctid = ${literal(anEntry)})`;
    const current = `(select ssn from fsa.last_ssn where ${isOneOf([employeeId])})`;
    return {
      key: `ssn/${employeeId}/${year}/${Math.min(...bookingIds)}`,
      kind: 'former-ssn',
      subject: employeeId,
      what: `${year} money went to another SSN than payroll has now, ${sentIn(own.flatMap(concerned))}`,
      since: own.map(({ checkDate }) => checkDate).toSorted()[0]!,
      year,
      entries: entriesOf(bookingIds, where),
      cycles: own,
      endWith: [{ when: "If payroll's SSN is now the wrong one, load the right one", errand: 'load' }],
      settle: {
        when: 'If it is right, ask the vendor to move the money to it. Once they have',
        async book(writer, snapshotId) {
          for (const cycle of own)
            await bookMove(writer, snapshotId, cycle, concerned(cycle), where, { ssn: current });
        },
      },
    };
  });
}

export function otherYearItems({ cycles }: LedgerView): FoundItem[] {
  return cycles.flatMap((cycle) => {
    const year = yearOf(cycle.checkDate);
    const left = cycle.bookings.filter((booking) => booking.year !== year && booking.paidYear !== year);
    return [...new Set(left.map((booking) => booking.year))].map((booked): FoundItem => {
      const bookings = left.filter((booking) => booking.year === booked);
      return {
        key: `year/${cycleName(cycle)}/${booked}`,
        kind: 'other-year',
        subject: cycleName(cycle),
        what: `sent for ${booked}, but its check date is now ${cycle.checkDate}`,
        since: cycle.checkDate,
        year: booked,
        entries: entriesOf(bookingsOf({ bookings })),
        cycles: [cycle],
        endWith: [{ when: 'If the check date is wrong, load the right one', errand: 'load' }],
        settle: {
          when: `If it is right, ask the vendors to move the money to ${year}. Once they have`,
          book: (writer, snapshotId) => bookMove(writer, snapshotId, cycle, bookings, 'true', { year }),
        },
      };
    });
  });
}
