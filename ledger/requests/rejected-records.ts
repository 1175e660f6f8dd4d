// A vendor rejected some people's records and posted the rest. Their entries leave the ledger, so the one rule sends
// them with the next run. The stored file stays as it was delivered, and the drop is not touched.
import { literal, type Queryable } from '../../database/connection.js';
import type { Program } from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { gtnsOf, VENDORS, type RecordTypeRule } from '../../payroll/plans.js';
import type { RequestEvent } from '../../payroll/recovery/journal-events.js';
import { refusal } from '../../payroll/requests/remedies.js';
import { counted } from '../../payroll/wording/counted.js';
import { firstFew } from '../../payroll/wording/forecast-words.js';
import {
  allOf,
  asSsnEntries,
  entriesWhere,
  ENTRY_COLUMNS,
  figuresOf,
  HAS_MONEY,
  isOneOf,
  negated,
  rowsOf,
  sumByEmployee,
  tally,
} from '../amounts/entries.js';
import { bookingsIn } from '../amounts/owed.js';
import { withOtherIds } from '../amounts/ssns.js';
import type { Moved } from '../amounts/tickets.js';
import { addEntries } from '../cycles/bookings.js';
import { restoreCorrection, type Correction } from '../cycles/corrections.js';
import { carriedBy, listCycles, type Cycle, type CycleAmount } from '../cycles/stored-cycles.js';
import { cyclesReopened } from '../cycles/transitions.js';
import { whoSendsEach, type LedgerView } from '../open-items/item.js';
import { differencesIn, mayBeOwed } from '../open-items/owed-items.js';
import { replacementOf, type Snapshot } from '../sealing/revisions.js';
import { filesOf, liveFileNamed, type VendorFile } from '../sealing/vendor-files.js';
import { cautionOfGuess, cautionOfHeld } from '../statements/held-by-vendors.js';
import type { Survey } from './entry.js';
import { settledSince } from './settled-since.js';

const TO_STATUS = { when: 'To see where it stands', errand: 'status' } as const;

/** The cycles on which the file has money for these employees. */
async function cyclesCarrying(
  tx: Queryable,
  cycles: Cycle[],
  file: VendorFile,
  employees: string[],
): Promise<ReturnType<typeof carriedBy>> {
  const parts = [];
  for (const part of carriedBy(cycles, file.period, gtnsOf(file.program))) {
    const entries = entriesWhere(part.entries, isOneOf(employees));
    if ((await figuresOf(tx, entries)).employees > 0)
      parts.push({ ...part, year: part.cycle.planYear, entries });
  }
  const purged = parts.map(({ cycle }) => cycle).find(({ present }) => !present);
  if (purged)
    throw new InputError(
      `No run could send ${cycleName(purged)}, which payroll no longer has. Load it again first.`,
    );
  return parts;
}

/** The employees for whom they come to any money. */
async function carriedFor(tx: Queryable, amounts: Moved[]): Promise<string[]> {
  const sums = sumByEmployee(allOf(amounts.map(({ entries }) => entries)));
  return (await rowsOf(tx, entriesWhere(sums, HAS_MONEY))).map((row) => row.employee_id);
}

/** Sets an entry with the other sign against each record, and keeps what the file carried for them. */
async function takeBack(
  tx: Queryable,
  file: VendorFile,
  records: CycleAmount[],
  correction: string,
  rule: RecordTypeRule,
): Promise<void> {
  for (const { cycle, entries } of records) {
    await tx.query(
      `insert into fsa.rejected (file_id, correction_id, cycle_id, ${ENTRY_COLUMNS}, ssn)
       select ${file.id}, ${literal(correction)}, ${cycle.id}, ${ENTRY_COLUMNS}, ssn from (${entries}) entries`,
    );
    await addEntries(tx, bookingsIn(cycle, file.period)[0]!, negated(entries));
  }
  await cyclesReopened(
    tx,
    records.map(({ cycle }) => cycle),
    rule,
  );
}

/** Undoes a take-back. The file's revision may have changed since, if the other vendor's file was replaced. */
export async function putRecordsBack(tx: Queryable, { id, subject }: Correction): Promise<void> {
  const own = `fsa.rejected where correction_id = ${literal(id)}`;
  for (const cycle of await listCycles(tx))
    for (const booking of cycle.corrections.some(({ correction }) => correction === id)
      ? bookingsIn(cycle, subject)
      : [])
      await addEntries(
        tx,
        booking,
        asSsnEntries`select ${ENTRY_COLUMNS}, ssn from ${own} and cycle_id = ${cycle.id!}`,
      );
  await tx.query(`delete from ${own}`);
}

export async function surveyRejected(
  view: LedgerView,
  live: Snapshot,
  program: Program,
  named: string[],
): Promise<Survey> {
  const { tx, rule, cycles } = view;
  const { period } = live;
  const employees = [...new Set(named)].toSorted();
  const file = (await filesOf(tx, live.id)).find((other) => other.program === program);
  if (!file) throw new InputError(`${period} has no file for ${VENDORS[program].name}.`);
  const replacement = await replacementOf(tx, live);
  if (replacement && program === (replacement.only ?? program))
    throw refusal(`${period} is being replaced. Finish or cancel that first.`, TO_STATUS);
  if (file.state !== 'delivered')
    throw refusal(`${file.name} is not delivered, so no vendor can have rejected its records.`, TO_STATUS);

  const amounts = await cyclesCarrying(tx, cycles, file, employees);
  const carried = await carriedFor(tx, amounts);
  const places =
    employees.length === carried.length
      ? []
      : named.flatMap((id, at) => (carried.includes(id) ? [] : String(at + 1)));
  // They are given by their places, in case an SSN was typed for an ID.
  if (places.length > 0)
    throw new InputError(
      `Nothing was taken back, because ${file.name} carried no money for number ${firstFew(places).join(', ')} of those employees, or it has been taken back already. Check the period and the IDs.`,
    );
  const own = amounts.map(({ cycle }) => cycle);
  const ids = await withOtherIds(tx, employees);
  const settled = await settledSince(view, period, gtnsOf(program), ids);
  if (settled.length > 0)
    throw new InputError(
      `Nothing was taken back, because the money of ${firstFew(settled).join(', ')} in ${file.name} has been settled since, which cannot be undone. If the vendor lacks it after all, ask it to post that by hand.`,
    );
  const { year } = live.spec;

  const otherIds = ids.filter((id) => !employees.includes(id));
  const unnamed = await carriedFor(tx, await cyclesCarrying(tx, cycles, file, otherIds));
  const besides = (
    await differencesIn(
      view,
      own.filter((cycle) => mayBeOwed(view, cycle)),
    )
  ).map(
    ({ line }) =>
      ` This does not ask for ${line}. That holds the run, until the right export is loaded or the cycle is reprocessed.`,
  );
  const said = (are: string): string =>
    `The records of ${counted(employees.length, 'employee')} in ${file.name} ${are} taken back. ${whoSendsEach(view, amounts, year, 'their money')}${besides.join('')}`;
  return {
    subject: period,
    summary: said('would be'),
    amounts,
    cycles: own,
    files: [file],
    cautions: [
      ...(await cautionOfHeld(tx, await view.statements(), amounts)),
      ...(await cautionOfGuess(tx, await view.statements(), file, year, ids)),
      ...(unnamed.length > 0
        ? [
            `The file also carried money under the same SSN for ${firstFew(unnamed).join(', ')}, which would still count as sent. If the vendor rejected that too, name both, or somebody is paid twice or short.`,
          ]
        : []),
    ],
    // A long list comes as several commands, and none may put the next out of date.
    unaffectedBy: 'rejected',
    leaves: () => ({ kind: 'take-back', amounts, isBound: true }),
    async apply({ correction }) {
      await takeBack(tx, file, amounts, correction!, rule);
      return {
        event: { kind: 'rejected', period, name: file.name, version: file.version, employees },
        outcome: said('are'),
      };
    },
  };
}

/** If the file is not booked now, either a later revision books it without them, or it was discarded since. */
export async function restoreRejected(
  tx: Queryable,
  event: RequestEvent & { kind: 'rejected' },
  rule: RecordTypeRule,
): Promise<boolean> {
  const file = await liveFileNamed(tx, event.name);
  if (file?.version !== event.version) return true;
  const cycles = await listCycles(tx);
  const recordsOf = (ids: string[]): Promise<CycleAmount[]> => cyclesCarrying(tx, cycles, file, ids);
  // A SHPS record has no ID, so it may have been booked again under a later ID of the same person.
  const found = await carriedFor(tx, await recordsOf(event.employees));
  const others = await withOtherIds(
    tx,
    event.employees.filter((id) => !found.includes(id)),
  );
  const records = await recordsOf([...found, ...others]);
  const { cents, employeeCount } = await tally(tx, allOf(records.map(({ entries }) => entries)));
  const isAsPlanned = event.correction
    ? cents === event.correction.cents
    : employeeCount >= event.employees.length;
  if (!isAsPlanned) return false;
  const parts = records.map((record) => ({ ...record, isBound: true }));
  const id = await restoreCorrection(
    tx,
    event.correction,
    { kind: 'take-back', subject: file.period },
    parts,
  );
  await takeBack(tx, file, records, id, rule);
  return true;
}
