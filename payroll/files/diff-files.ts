import { InputError } from '../errors.js';
import { VENDORS } from '../plans.js';
import { fieldLabel, rawField } from '../records/layout.js';
import type { FileRecord, OpenFile } from './read-file.js';
import { maskSsn, showField } from './show-record.js';

export interface Difference {
  /** The employee ID for CONEXIS; the SSN for SHPS, whose records have no ID. */
  employee?: string;
  type: string;
  /** Record numbers. One is missing if only the other file has the record. */
  recordA?: number;
  recordB?: number;
  fields: { name: string; a: string; b: string }[];
}

/** A CONEXIS employee can have a 67 record for each plan. */
function matchKey({ type, employeeId, ssn, values }: FileRecord): string {
  return `${type}/${employeeId ?? ssn ?? ''}/${type === '67' && values.PLAN_NAME1 ? 'health' : ''}`;
}

function compare(
  record: FileRecord,
  a: FileRecord | undefined,
  b: FileRecord | undefined,
  reveal: boolean,
): Difference {
  const fields =
    a && b
      ? a.layout.fields
          .filter((field) => rawField(a.raw, field) !== rawField(b.raw, field))
          .map((field) => {
            const [shownA, shownB] = [showField(a, field, reveal), showField(b, field, reveal)];
            // Equal amounts can be spelled two ways; show the spelling then.
            const spelling = shownA === shownB && typeof a.values[field.name] === 'number';
            const name = field.kind.fixed ? fieldLabel(field) : field.name;
            return spelling
              ? { name, a: rawField(a.raw, field), b: rawField(b.raw, field) }
              : { name, a: shownA, b: shownB };
          })
      : [];
  const employee = record.employeeId ?? (record.ssn && !reveal ? maskSsn(record.ssn) : record.ssn);
  return { employee, type: record.type, recordA: a?.number, recordB: b?.number, fields };
}

/**
 * Pairs the records of two files by employee, whatever their order or framing. The files are read in step
 * and only records still lacking a partner are kept, so files in the same order need little memory.
 */
export async function* diffFiles(
  fileA: OpenFile,
  fileB: OpenFile,
  reveal: boolean,
): AsyncGenerator<Difference> {
  const [vendorA, vendorB] = [fileA, fileB].map(({ findings }) => VENDORS[findings.format.program].name);
  if (vendorA !== vendorB)
    throw new InputError(
      `The first is a ${vendorA} file and the second a ${vendorB} file. Give two for one vendor.`,
    );

  const sideA = { records: fileA.records, unpaired: new Map<string, FileRecord[]>() };
  const sideB = { records: fileB.records, unpaired: new Map<string, FileRecord[]>() };
  let reading = true;
  while (reading) {
    reading = false;
    for (const [side, other] of [
      [sideA, sideB],
      [sideB, sideA],
    ] as const) {
      const next = await side.records.next();
      if (next.done) continue;
      reading = true;
      const record = next.value;
      const key = matchKey(record);
      const partners = other.unpaired.get(key);
      const partner = partners?.shift();
      if (partners?.length === 0) other.unpaired.delete(key);
      if (!partner) side.unpaired.set(key, [...(side.unpaired.get(key) ?? []), record]);
      else if (partner.raw !== record.raw)
        yield side === sideA
          ? compare(record, record, partner, reveal)
          : compare(record, partner, record, reveal);
    }
  }
  for (const record of [...sideA.unpaired.values()].flat()) yield compare(record, record, undefined, reveal);
  for (const record of [...sideB.unpaired.values()].flat()) yield compare(record, undefined, record, reveal);
}
