import type { PlanTotals, Program } from '../../interface/types.js';
import { FsaError, problemList } from '../errors.js';
import type { Period } from '../periods.js';
import { fileName, PLANS, VENDORS, zeroTotals } from '../plans.js';
import { trailerValues } from '../ppp466.js';
import type { Framing } from '../records/framing.js';
import { shpsHeader, shpsTrailer } from '../records/shps.js';
import { RecordWriter } from '../records/writer.js';
import type { AccountingLine } from './accounting.js';
import { addToTotals, readVendorFile } from './read-file.js';
import type { FileFindings } from './read-file.js';
import { findingRepeats } from './repeats.js';
import { SsnRegister } from './ssn-register.js';
import type { Form } from './unwrap.js';

export interface CampusFiles {
  campus: string;
  /** The one vendor that the campus is said to have. The other's file may then be missing or empty. */
  only?: Program;
  /** Undefined if the campus has no such file. */
  open(program: Program): AsyncIterable<Buffer> | undefined;
}

export interface MergedFile {
  name: string;
  records: number;
  employees: number;
  totals: PlanTotals;
}

export interface Consolidation {
  files: MergedFile[];
  accounting: AccountingLine[];
  /** The same for CONEXIS. Its DANR and UCOP divisions name no location, so they count with their campus's first. */
  conexisAccounting: AccountingLine[];
  warnings: string[];
  /** The files that arrived in another form than the programs write. */
  forms: { campus: string; file: string; forms: Form[] }[];
}

export interface MergeRequest {
  period: Period;
  /** In the order wanted. */
  campuses: CampusFiles[];
  framing: Framing;
  write(program: Program, bytes: Buffer): Promise<void>;
}

const RECORDS_PER_WRITE = 1000;

export const oneVendorAdvice = (campus: string, program: Program): string =>
  `if it has no vendor but ${VENDORS[program].name}, add ${campus}:${VENDORS[program].name.toLowerCase()} to --expect`;

/** Checks and merges in one pass. If it throws, the caller must discard what was written. */
export async function consolidate(request: MergeRequest): Promise<Consolidation> {
  const { period, campuses } = request;
  const problems: string[] = [];
  const forms: Consolidation['forms'] = [];
  const shpsEmployees = new Map<string, number>();
  const ssns = new SsnRegister();
  /** Which campus sent each location, and the location's totals with each vendor. */
  const locations = new Map<string, { campuses: Set<string>; totals: Record<Program, PlanTotals> }>();
  const unplaced = new Map(campuses.map(({ campus }) => [campus, zeroTotals()]));

  async function merge(program: Program): Promise<MergedFile> {
    const merged = { name: fileName(program, period), employees: 0, totals: zeroTotals() };
    const writer = new RecordWriter(request.framing, (_fault, field) =>
      problems.push(`the merged ${field.name} does not fit the SHPS trailer`),
    );

    /** Returns the file's faults. */
    async function append(files: CampusFiles): Promise<string[]> {
      const { campus, only } = files;
      const bytes = files.open(program);
      if (!bytes) return [];
      const { findings, records } = findingRepeats(await readVendorFile(bytes));
      let place: PlanTotals | undefined;
      for await (const record of records) {
        if (findings.format.program !== program) break;
        if (record.type === 'header' || record.type === 'trailer') continue;
        writer.copy(record.raw);
        addToTotals(merged.totals, record);
        if (record.annual && record.ssn) ssns.add(record.ssn, campus);
        if (record.location) {
          const location = locations.get(record.location) ?? {
            campuses: new Set(),
            totals: { ppp466: zeroTotals(), ppp467: zeroTotals() },
          };
          locations.set(record.location, location);
          location.campuses.add(campus);
        }
        // Only an employee's first record names the location.
        if (record.annual)
          place = locations.get(record.location ?? '')?.totals[program] ?? unplaced.get(files.campus);
        if (place) addToTotals(place, record);
        if (writer.records % RECORDS_PER_WRITE === 0) await request.write(program, writer.take());
      }
      merged.employees += findings.employees;
      if (findings.forms.length > 0) forms.push({ campus, file: merged.name, forms: findings.forms });
      if (program === 'ppp466') shpsEmployees.set(campus, findings.employees);

      const isEmpty = findings.records + findings.problemCount === 0;
      if (isEmpty && only !== undefined && only !== program) return [];
      // With no header or trailer, an empty CONEXIS file looks the same as a transfer that failed.
      if (isEmpty && program === 'ppp467' && (shpsEmployees.get(campus) ?? 0) > 0)
        return [
          `it is empty, although the campus's SHPS file has employees; ${oneVendorAdvice(campus, 'ppp466')}`,
        ];
      return faultsOf(findings, program, period);
    }

    if (program === 'ppp466') writer.write(shpsHeader, { FROM_DATE: period.from, TO_DATE: period.to });
    for (const files of campuses) {
      const faults = await append(files).catch((error: unknown) => {
        if (error instanceof FsaError) return [error.message];
        throw error;
      });
      problems.push(...faults.map((fault) => `campus ${files.campus}, ${merged.name}: ${fault}`));
    }
    if (program === 'ppp466') writer.write(shpsTrailer, trailerValues(writer.records + 1, merged.totals));
    await request.write(program, writer.take());
    return { ...merged, records: writer.records };
  }

  const files = [await merge('ppp466'), await merge('ppp467')];
  for (const [location, senders] of locations) {
    if (senders.campuses.size > 1)
      problems.push(
        `location ${location} arrives twice, from campuses ${[...senders.campuses].join(' and ')}`,
      );
  }
  if (problems.length > 0)
    throw problemList('Nothing was written. Have these campuses send their files again:', problems);

  const inOrder = [...locations].toSorted(([a], [b]) => Number(a) - Number(b));
  for (const [campus, rest] of unplaced) {
    const totals = inOrder.find(([, location]) => location.campuses.has(campus))?.[1].totals.ppp467;
    if (!totals) continue;
    for (const plan of PLANS) {
      totals[plan].annualCents += rest[plan].annualCents;
      totals[plan].activityCents += rest[plan].activityCents;
    }
  }
  const linesOf = (program: Program): AccountingLine[] =>
    inOrder.map(([location, { totals }]) => ({
      location,
      from: period.from,
      to: period.to,
      totals: totals[program],
    }));
  const located = new Set([...locations.values()].flatMap((location) => [...location.campuses]));
  const unlocated = campuses.filter(({ campus }) => !located.has(campus));
  return {
    files,
    forms,
    accounting: linesOf('ppp466'),
    conexisAccounting: linesOf('ppp467'),
    warnings: [
      ...ssns.sharedBetweenCampuses(),
      ...unlocated.map(
        ({ campus }) =>
          `The files of campus ${campus} name no location, so it has no Benefits Accounting line.`,
      ),
    ],
  };
}

function faultsOf(findings: FileFindings, program: Program, period: Period): string[] {
  if (findings.format.program !== program) return [`it is empty, or not a ${VENDORS[program].name} file`];
  if (findings.problemCount > 0) return findings.problems.slice(0, 10);
  if (program === 'ppp466' && (findings.from !== period.from || findings.to !== period.to)) {
    return [
      `the header dates are ${findings.from} to ${findings.to}, expected ${period.from} to ${period.to}`,
    ];
  }
  return [];
}
