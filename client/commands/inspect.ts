// Reading vendor files. Neither command needs a setting or a service.
import { counted } from '../../payroll/counted.js';
import { InputError } from '../../payroll/errors.js';
import { diffFiles } from '../../payroll/files/diff-files.js';
import type { Difference } from '../../payroll/files/diff-files.js';
import { readVendorFile } from '../../payroll/files/read-file.js';
import type { FileFindings, FileRecord, OpenFile } from '../../payroll/files/read-file.js';
import { showRecord } from '../../payroll/files/show-record.js';
import { fullEmployeeId } from '../../payroll/participant.js';
import { VENDORS } from '../../payroll/plans.js';
import { block, paragraphs, table, totalsTable } from '../format/text.js';
import { about, readLocalFile } from '../local-files.js';
import { EXIT } from '../terminal.js';
import type { Result } from '../terminal.js';

const MOST_RECORDS_SHOWN = 10_000;

const openFile = (file: string): Promise<OpenFile> => readVendorFile(readLocalFile(file)).catch(about(file));

const framingOf = ({ format }: FileFindings): string =>
  `${format.encoding.toUpperCase()}, ${format.lineEnding === 'none' ? 'no line ends' : format.lineEnding.toUpperCase()}`;

function problemLines(file: string, { problems, problemCount }: FileFindings): string[] {
  const more = problemCount > problems.length ? [`and ${problemCount - problems.length} more`] : [];
  return block(`${file} has ${counted(problemCount, 'problem')}`, [...problems, ...more]);
}

export interface InspectFlags {
  record?: string[];
  employee?: string[];
  reveal?: boolean;
}

function chooser({ record = [], employee = [] }: InspectFlags): (record: FileRecord) => boolean {
  const ranges = record
    .flatMap((list) => list.split(','))
    .map((range) => {
      const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(range.trim()) ?? [];
      if (!first) throw new InputError('--record takes record numbers such as 2 or 2-5,9.');
      return [Number(first), Number(last)] as const;
    });
  const ids = employee.map(fullEmployeeId);
  return ({ number, employeeId = '' }) =>
    ids.includes(employeeId) || ranges.some(([first, last]) => number >= first && number <= last);
}

export async function inspect(_env: unknown, file: string, flags: InspectFlags): Promise<Result> {
  const chosen = chooser(flags);
  const { findings, records } = await openFile(file);
  if (flags.employee && findings.format.program === 'ppp466')
    throw new InputError('A SHPS file holds no employee IDs. Choose its records with --record.');
  const shown = [];
  for await (const record of records) {
    if (!chosen(record)) continue;
    if (shown.length === MOST_RECORDS_SHOWN)
      throw new InputError(`Choose at most ${counted(MOST_RECORDS_SHOWN, 'record')}.`);
    shown.push({
      number: record.number,
      type: record.type,
      fields: showRecord(record, flags.reveal ?? false),
    });
  }

  const vendor = VENDORS[findings.format.program].name;
  const types = Object.entries(findings.recordTypes).map(
    ([type, count]) => `${count} ${/^\d/.test(type) ? `of action ${type}` : type}`,
  );
  return {
    json: { vendor, ...findings, shown },
    exitCode: findings.problemCount > 0 ? EXIT.failed : EXIT.done,
    text: paragraphs(
      [
        findings.records === 0
          ? `${file} is empty, as a CONEXIS file with no employees is.`
          : `${file}: ${vendor} file (${framingOf(findings)})${findings.from ? `, ${findings.from} to ${findings.to}` : ''}`,
        `${counted(findings.employees, 'employee')}, ${counted(findings.records, 'record')}${types.length > 0 ? `: ${types.join(', ')}` : ''}`,
      ],
      totalsTable(findings.totals),
      ...shown.map(({ number, type, fields }) =>
        block(
          `Record ${number} (${type})`,
          Object.entries(fields).map(([name, value]) => `${name.padEnd(22)} ${value}`),
        ),
      ),
      (flags.record ?? flags.employee) && shown.length === 0 ? ['No sound record matches.'] : [],
      findings.problemCount > 0 ? problemLines(file, findings) : ['No problems found.'],
    ),
  };
}

function differenceRows({ employee = '', type, recordA, recordB, fields }: Difference): string[][] {
  const where = [employee, type, `${recordA ?? '-'}/${recordB ?? '-'}`];
  if (fields.length === 0)
    return [[...where, '(whole record)', recordA ? 'present' : 'missing', recordB ? 'present' : 'missing']];
  return fields.map(({ name, a, b }) => [...where, name, a || '(blank)', b || '(blank)']);
}

export async function diff(
  _env: unknown,
  fileA: string,
  fileB: string,
  flags: { reveal?: boolean; limit: number },
): Promise<Result> {
  const [a, b] = [await openFile(fileA), await openFile(fileB)];
  const differences: Difference[] = [];
  let count = 0;
  for await (const difference of diffFiles(a, b, flags.reveal ?? false))
    if (count++ < flags.limit) differences.push(difference);

  const same = count + a.findings.problemCount + b.findings.problemCount === 0;
  const [framingA, framingB] = [framingOf(a.findings), framingOf(b.findings)];
  return {
    json: { same, differenceCount: count, differences, a: a.findings, b: b.findings },
    exitCode: same ? EXIT.done : EXIT.failed,
    text: paragraphs(
      table(['Employee', 'Record', 'Numbers', 'Field', 'A', 'B'], differences.flatMap(differenceRows)),
      problemLines(fileA, a.findings),
      problemLines(fileB, b.findings),
      [
        same
          ? `The files hold the same ${counted(a.findings.records, 'record')}.`
          : `${counted(count, 'record')} of those that could be read ${count === 1 ? 'differs' : 'differ'}.`,
        ...(count > differences.length
          ? [`The first ${differences.length} are shown. Raise --limit for more.`]
          : []),
        ...(framingA === framingB ? [] : [`The framing differs: A is ${framingA}; B is ${framingB}.`]),
      ],
    ),
  };
}
