// A SHPS record has no employee ID. These find it.
import type { Program } from '../../interface/types.js';
import { registerLine } from '../../payroll/carried-elections.js';
import { nameAndBirth, type CarriedEmployee } from '../../payroll/recovery/read-back.js';
import type { Queryable } from '../../database/connection.js';
import { createBlob } from '../../database/outbox/blobs.js';
import type { Snapshot } from '../sealing/revisions.js';

/** Gives each record that lacks an ID the first one, after the record before it, that has or had its SSN. */
export async function identifyEmployees(
  tx: Queryable,
  employees: CarriedEmployee[],
  sameRun: CarriedEmployee[],
): Promise<void> {
  if (employees.every(({ employeeId }) => employeeId)) return;
  const group = (pairs: [key: string, employeeId: string][]): Map<string, string[]> => {
    const groups = new Map<string, string[]>();
    for (const [key, employeeId] of pairs)
      groups.set(key, [...(groups.get(key) ?? []), employeeId].toSorted());
    return groups;
  };
  const bySsn = async (sql: string): Promise<Map<string, string[]>> =>
    group((await tx.query<{ ssn: string; id: string }>(sql)).map(({ ssn, id }) => [ssn, id]));
  const inOtherFile = group(sameRun.map(({ ssn, employeeId = '' }) => [ssn, employeeId]));
  const inPayroll = await bySsn('select rtrim(ssn) as ssn, rtrim(employee_id) as id from pps.pppvzpay_pay');
  const inLedger = await bySsn('select distinct ssn, employee_id as id from fsa.entry where ssn is not null');
  const people = await tx.query<{
    id: string;
    last: string | null;
    first: string | null;
    born: string | null;
  }>(
    'select rtrim(employee_id) as id, last_name as last, first_name as first, birth_date as born from pps.pppvzper_per',
  );
  const byName = group(
    people.map(({ id, last, first, born }) => [nameAndBirth(last ?? '', first ?? '', born ?? ''), id]),
  );

  let previous = '';
  for (const employee of employees) {
    const namesakes = byName.get(employee.nameAndBirth);
    const candidates = [inOtherFile, inPayroll, inLedger].flatMap((source) => source.get(employee.ssn) ?? []);
    if (namesakes?.length === 1) candidates.push(...namesakes);
    employee.employeeId ??= candidates.find((id) => id > previous) ?? candidates[0];
    previous = employee.employeeId ?? previous;
  }
}

/** Stores the register of a file's elections, as writing the file would have. Returns its blob. */
export async function storeRegister(
  tx: Queryable,
  snapshot: Pick<Snapshot, 'id' | 'spec'>,
  program: Program,
  employees: CarriedEmployee[],
): Promise<number> {
  const blob = await createBlob(tx, snapshot.id);
  for (let at = 0; at < employees.length; at += 5000) {
    const lines = employees
      .slice(at, at + 5000)
      .map(({ employeeId, accounts }) =>
        employeeId ? registerLine(program, snapshot.spec, { employeeId, accounts }) : '',
      );
    await blob.write(Buffer.from(lines.join('')));
  }
  await blob.finish();
  return blob.id;
}
