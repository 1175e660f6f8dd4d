// Finds the people of a vendor's list in its file. SSNs become employee IDs here, so that none reaches Temporal or a query.
import type { Queryable } from '../database/connection.js';
import { readCheckedFile } from '../database/outbox/files.js';
import { LAST_FOUR, readList, unreadableList, type ListedPerson } from '../exports/vendor/list.js';
import type { Program } from '../interface/types.js';
import { entriesOf, rejectedFrom } from '../ledger/amounts/entries.js';
import { bookingsIn } from '../ledger/amounts/owed.js';
import { CURRENT_SSNS } from '../ledger/amounts/ssns.js';
import { listCycles } from '../ledger/cycles/stored-cycles.js';
import type { Snapshot } from '../ledger/sealing/revisions.js';
import { filesOf, type VendorFile } from '../ledger/sealing/vendor-files.js';
import { InputError } from '../payroll/errors.js';
import { readVendorFile } from '../payroll/files/read-file.js';
import { gtnsOf, VENDORS } from '../payroll/plans.js';
import { firstFew } from '../payroll/wording/forecast-words.js';

interface Person {
  id: string;
  ssn: string | null;
}

/** Those whose money the file carried, even if it has been taken back since. */
async function paidBy(db: Queryable, file: VendorFile, period: string): Promise<Person[]> {
  const bookings = (await listCycles(db)).flatMap((cycle) => bookingsIn(cycle, period));
  const hasMoney = gtnsOf(file.program).map((gtn) => `sum(cents_${gtn}) <> 0`);
  return db.query(`
    select employee_id as id, ssn from (${entriesOf(bookings)} union all ${rejectedFrom([file])}) entries
    group by 1, 2 having ${hasMoney.join(' or ')}`);
}

/** The SSNs and IDs of all who have a record in the file. The ledger has only those with money. */
async function keysIn(db: Queryable, file: VendorFile): Promise<Set<string | null | undefined>> {
  const keys = new Set<string | null | undefined>();
  if (file.purgedAt) return keys;
  for await (const { ssn } of (await readVendorFile(readCheckedFile(db, file))).records) keys.add(ssn);
  const everyone = await db.query<Person>(`select employee_id as id, ssn from (${CURRENT_SSNS}) ids`);
  for (const { id } of everyone.filter(({ ssn }) => keys.has(ssn))) keys.add(id);
  return keys;
}

/** Those on the list whose money one vendor's file carried, and what was passed over. */
export async function employeesListedIn(
  path: string,
  db: Queryable,
  { id: snapshotId, period }: Snapshot,
  program: Program,
): Promise<{ employees: string[]; notes: string[] }> {
  const file = (await filesOf(db, snapshotId)).find((other) => other.program === program);
  if (!file) throw new InputError(`${period} has no file for ${VENDORS[program].name}.`);
  const paid = await paidBy(db, file, period);
  const ids = new Set(paid.map(({ id }) => id));
  const bySsn = new Map<string | null, string[]>();
  for (const { id, ssn } of paid) bySsn.set(ssn, [...(bySsn.get(ssn) ?? []), id]);
  const { name, people, notes } = await readList(path, (word) => ids.has(word));

  // The last four digits of one person's SSN may be another's whole ID.
  const endings = new Set(
    paid.flatMap(({ id, ssn }) => (ssn && !id.endsWith(ssn.slice(-4)) ? ssn.slice(-4) : [])),
  );
  const areShort = people.every(({ mayBeLastFour }) => mayBeLastFour);
  const isLastFour = ({ key }: ListedPerson): boolean => areShort && endings.has(key.slice(-4));

  const employees: string[] = [];
  const unpaid: string[] = [];
  const problems: string[] = [];
  let inFile: Awaited<ReturnType<typeof keysIn>> | undefined;
  for (const person of people) {
    const { line, key, isSsn, mayBeLastFour } = person;
    const refuse = (cause: string): number => problems.push(`${name}, line ${line}: ${cause}`);
    const [asId, asSsn] = [!isSsn && ids.has(key) ? [key] : [], bySsn.get(key) ?? []];
    if (isLastFour(person)) refuse(LAST_FOUR);
    else if (asId.length > 0 && asSsn.some((id) => id !== key))
      refuse(
        "it is one employee's ID and another's SSN; write an SSN with its dashes, or give the ID with --employee",
      );
    else if (asId.length + asSsn.length > 0) employees.push(...asId, ...asSsn);
    else if ((inFile ??= await keysIn(db, file)).has(key)) unpaid.push(String(line));
    else if (mayBeLastFour && areShort) refuse(LAST_FOUR);
    else refuse(`it is nobody in ${file.name}; check the period and the vendor`);
  }
  if (problems.length > 0) throw unreadableList(problems);
  const lines = `line${unpaid.length > 1 ? 's' : ''} ${firstFew(unpaid).join(', ')}`;
  if (unpaid.length > 0)
    notes.push(
      `${file.name} has no money of the ${unpaid.length > 1 ? 'people' : 'person'} on ${lines}, so there is none to take back.`,
    );
  return { employees, notes };
}
