// What a load assumed, passed over or has doubts about.
import type { CycleKey } from '../../interface/types.js';
import { sameCycle } from '../../payroll/cycles.js';
import type { TableFile } from '../tables/table-file.js';
import { counted } from '../../payroll/wording/counted.js';
import { queryOne, type Queryable } from '../../database/connection.js';
import { IS_FSA_GTN } from '../../ledger/amounts/deductions.js';

/** Fewer people than this, or than this share of them, may well all be named Na. */
const FEWEST_DOUBTFUL = 3;
const DOUBTFUL_SHARE = 0.02;

export function notesOnFile(
  { table, name, content, observed }: TableFile,
  rows: number,
  encoding?: string,
): string[] {
  const notes: string[] = [];
  if ('encoding' in content && content.encoding === 'windows-1252' && encoding !== content.encoding)
    notes.push(`${name} was read as Windows-1252. For another code page, give --encoding.`);
  if (observed.hadNoHeader)
    notes.push(
      `${name} has no header and was read as ${table.columns.map((column) => column.name).join(', ')}.`,
    );
  if (observed.lacksRowCount)
    notes.push(
      `${name} ends without a row count, so it may be cut short. Check that the query gave ${counted(rows, 'row')}.`,
    );
  if (observed.assumedEscapes)
    notes.push(
      `${name} was read as PostgreSQL's COPY writes it, with \\n for a line break and \\\\ for a backslash. If its backslashes are plain text, export it as CSV and load again.`,
    );
  for (const found of observed.repeats ?? [])
    notes.push(
      `Warning: in ${name}, ${found}, and each row counts. If rows were copied twice, export it again and load again.`,
    );
  if (observed.cents) notes.push(`${name} has no decimal points, so its amounts were read as cents.`);
  if (observed.dates === 'shown day first') notes.push(`${name} has day-first dates.`);
  if (observed.dates === 'assumed month first')
    notes.push(
      `${name} does not show its date order and was read month first. If that is wrong, load again with --date-order dmy.`,
    );
  for (const [column, count] of observed.doubtfulWords) {
    if (count >= Math.max(FEWEST_DOUBTFUL, DOUBTFUL_SHARE * rows))
      notes.push(
        `Warning: in ${counted(count, 'row')} of ${name}, ${column} is a word that tools also write for "no value", and was loaded as written. If it means that here, export those cells blank and load again.`,
      );
  }
  return notes;
}

export async function notesOnElections(tx: Queryable, name: string): Promise<string[]> {
  const { blank } = await queryOne<{ blank: number }>(
    tx,
    `select count(*) as blank from pps.pppdbl where gtn_amt is null and gtn_ind = 'U' and gtn_number ${IS_FSA_GTN}`,
  );
  if (blank === 0) return [];
  return [
    `Warning: ${name} has ${counted(blank, 'annual election')} with a blank gtn_amt, which the vendors would get as 0.00. If payroll has the amounts, export them and load again.`,
  ];
}

export function notesOnLocation(before: string, now: string): string[] {
  if (before === '' || now === '' || now === before) return [];
  return [
    `Warning: this load changed the location code from ${before} to ${now}, and the next files will carry ${now}. If these are another campus's exports, load your own again.`,
  ];
}

export function notesOnPurged(purged: CycleKey[], loaded: CycleKey[]): string[] {
  const again = purged.filter((cycle) => loaded.some((other) => sameCycle(cycle, other)));
  if (again.length === 0) return [];
  return [
    `This load brought back ${counted(again.length, 'pay cycle')} that had been purged. What was sent is not sent again. If that was not meant, leave them out of the export, and purge again.`,
  ];
}
