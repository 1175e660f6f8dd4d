// A vendor's list of rejected people. Its SSNs are turned into employee IDs here, so that none reaches Temporal or a query.
import type { Queryable } from '../database/connection.js';
import { entriesOf } from '../ledger/amounts/entries.js';
import { bookingsIn } from '../ledger/amounts/owed.js';
import { listCycles } from '../ledger/cycles/stored-cycles.js';
import { problemList } from '../payroll/errors.js';
import { detectEncoding, readText } from '../exports/tables/decode.js';
import { fullEmployeeId } from '../payroll/participant.js';
import { firstFew } from '../payroll/wording/forecast-words.js';
import { readLocalFile } from './local-files.js';

/** One employee ID or SSN on each line, under any heading. */
export async function employeesListedIn(path: string, db: Queryable, period: string): Promise<string[]> {
  let text = '';
  const read = (): AsyncIterable<Buffer> => readLocalFile(path);
  for await (const piece of readText(read(), await detectEncoding(read))) text += piece;

  const bookings = (await listCycles(db)).flatMap((cycle) => bookingsIn(cycle, period));
  const carried = await db.query<{ id: string; ssn: string | null }>(
    `select distinct employee_id as id, ssn from (${entriesOf(bookings)}) entries`,
  );
  const ids = new Set(carried.map(({ id }) => id));
  const bySsn = new Map<string | null, string[]>();
  for (const { id, ssn } of carried) bySsn.set(ssn, [...(bySsn.get(ssn) ?? []), id]);

  const listed: string[] = [];
  const problems: string[] = [];
  for (const [at, line] of text.split(/\r\n?|\n/).entries()) {
    const value = line.replace(/^[\s"'=]+|[\s"',;]+$/g, '').toUpperCase();
    if (value === '' || (listed.length + problems.length === 0 && !/\d/.test(value))) continue;
    const isSsn = /^\d{3}[- ]\d\d[- ]\d{4}$/.test(value);
    const key = fullEmployeeId(isSsn ? value.replace(/\D/g, '') : value);
    const [asId, asSsn] = [!isSsn && ids.has(key) ? [key] : [], bySsn.get(key) ?? []];
    if (!/^[0-9A-Z]{1,9}$/.test(key))
      problems.push(`line ${at + 1} is not one employee ID or SSN; keep only that column`);
    else if (asId.length + asSsn.length === 0)
      problems.push(`line ${at + 1} is nobody whom the files of ${period} carried; check the period`);
    else if (asId.length > 0 && asSsn.some((id) => id !== key))
      problems.push(`line ${at + 1} is one employee's ID and another's SSN; write an SSN with its dashes`);
    else listed.push(...asId, ...asSsn);
  }
  if (problems.length > 0) throw problemList('Nothing was taken back. Correct the list:', firstFew(problems));
  return listed;
}
