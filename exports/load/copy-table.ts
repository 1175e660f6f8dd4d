import type { CycleKey } from '../../interface/types.js';
import { counted } from '../../payroll/wording/counted.js';
import { cycleName } from '../../payroll/cycles.js';
import { MAX_PROBLEMS, problemAt } from '../tables/problems.js';
import { cleanRows, type CleanBlock, type TableFile } from '../tables/table-file.js';
import { queryOne, type Transaction } from '../../database/connection.js';
import { DatabaseFault } from '../../database/faults-explained.js';

/** What one load has gathered so far. */
export interface LoadState {
  problems: string[];
  /** Named by ppppir.csv. Undefined while that file is unread or has problems. */
  cycles?: CycleKey[];
  allowEmpty: boolean;
}

const UNIQUE_VIOLATION = '23505';
const asCopyText = (rows: (string | number)[][]): string =>
  rows.map((cells) => `${cells.join('\t')}\n`).join('');

/** The part of a table that a load replaces: all of it, or one cycle's rows. */
interface Replaced {
  cycle?: CycleKey;
  rowsBefore: number;
  rows: number;
}

/** Replaces a table, or its part for the load's cycles, with a file's rows. */
export async function copyTable(
  tx: Transaction,
  file: TableFile,
  load: LoadState,
  onBytes: (count: number) => void,
): Promise<{ rows: number; rowsBefore: number }> {
  const { table } = file;
  const earlierProblems = load.problems.length;
  const byCycle = table.name === 'ppppir' || table.name === 'pppdrc';
  const parts: Replaced[] = [];
  for (const cycle of byCycle ? (load.cycles ?? []) : [undefined])
    parts.push({ cycle, rowsBefore: await clear(tx, table.name, cycle), rows: 0 });

  function count(block: CleanBlock): void {
    if (!byCycle) parts[0]!.rows += block.rows.length;
    else if (load.cycles) countByCycle(file.name, block, parts);
  }
  async function* copyText(): AsyncGenerator<string> {
    for await (const block of cleanRows(file, onBytes)) {
      count(block);
      load.problems.push(...block.problems);
      if (load.problems.length >= MAX_PROBLEMS) return;
      if (block.rows.length > 0 && (!byCycle || load.cycles)) yield asCopyText(block.rows);
    }
  }

  await tx.query('savepoint before_copy');
  try {
    await tx.copyIn(
      `copy pps.${table.name} (${table.columns.map((column) => column.name).join(', ')}) from stdin (null '')`,
      copyText(),
    );
  } catch (error) {
    if (!(error instanceof DatabaseFault && error.sqlState === UNIQUE_VIOLATION)) throw error;
    await tx.query('rollback to before_copy');
    load.problems.push(...(await repeatedKeys(tx, file)));
  }

  if (load.problems.length === earlierProblems && !load.allowEmpty) {
    const emptied = parts.filter(({ rows, rowsBefore }) => rows === 0 && rowsBefore > 0);
    load.problems.push(...emptied.map((part) => wipeProblem(file, part)));
  }
  return {
    rows: parts.reduce((sum, { rows }) => sum + rows, 0),
    rowsBefore: parts.reduce((sum, { rowsBefore }) => sum + rowsBefore, 0),
  };
}

function wipeProblem({ name, table }: TableFile, { cycle, rowsBefore }: Replaced): string {
  const wipe = `so it would wipe those in ${table.name} (${counted(rowsBefore, 'row')})`;
  return cycle
    ? `${name}: it has no rows for ${cycleName(cycle)}, ${wipe}; export that cycle's deductions too, or take it out of ppppir to keep them. Only if payroll has none for it any more, add --allow-empty: what was sent for it can then be taken back`
    : `${name}: it has no rows, ${wipe}; if that is meant, add --allow-empty`;
}

/**
 * Returns how many rows it removed. It uses DELETE, because TRUNCATE would empty the table even for a snapshot
 * that is already being taken.
 */
async function clear(tx: Transaction, table: string, cycle?: CycleKey): Promise<number> {
  const rows = `from pps.${table} ${cycle ? 'where pay_cycle_end_date = $1 and pay_cycle_code = $2' : ''}`;
  const scope = cycle ? [cycle.endDate, cycle.code] : [];
  const { count } = await queryOne<{ count: number }>(tx, `select count(*) ${rows}`, scope);
  await tx.query(`delete ${rows}`, scope);
  return count;
}

/** The cycles of ppppir, each once; undefined if the file has problems, which copying it will report. */
export async function namedCycles(file: TableFile): Promise<CycleKey[] | undefined> {
  const cycles = new Map<string, CycleKey>();
  for await (const { rows, problems } of cleanRows(file)) {
    if (problems.length > 0) return undefined;
    for (const [endDate = '', code = ''] of rows) cycles.set(cycleName({ code, endDate }), { code, endDate });
  }
  return [...cycles.values()];
}

/** A deduction outside the load's cycles would be added to the old rows instead of replacing them. */
function countByCycle(fileName: string, { rows, lines, problems }: CleanBlock, parts: Replaced[]): void {
  let part: Replaced | undefined;
  rows.forEach(([endDate, code], index) => {
    const above = rows[index - 1];
    const startsRun = above === undefined || above[0] !== endDate || above[1] !== code;
    if (startsRun) part = parts.find(({ cycle }) => cycle?.endDate === endDate && cycle?.code === code);
    if (part) part.rows++;
    // One complaint covers a run of rows for the same cycle.
    else if (startsRun && problems.length < MAX_PROBLEMS)
      problems.push(
        problemAt(
          fileName,
          lines[index],
          'pay_cycle_end_date',
          'ppppir.csv does not name this cycle; add it there, or remove its deductions',
        ),
      );
  });
}

/** PostgreSQL reports only the first repeat and no line of ours, so the keys go in again with their lines. */
async function repeatedKeys(tx: Transaction, file: TableFile): Promise<string[]> {
  const { key, columns } = file.table;
  const isKey = columns.map(({ name }) => key.includes(name));
  async function* keys(): AsyncGenerator<string> {
    for await (const { rows, lines } of cleanRows(file)) {
      yield asCopyText(
        rows.map((cells, index) => [lines[index]!, cells.filter((_, at) => isKey[at]).join(' ')]),
      );
    }
  }
  await tx.query('create temporary table load_keys (line integer, key text collate "C")');
  await tx.copyIn('copy load_keys from stdin', keys());
  const repeats = await tx.query<{ line: number; first: number }>(
    `select * from (select line, min(line) over (partition by key) as first from load_keys) keyed
     where line > first order by line limit ${MAX_PROBLEMS}`,
  );
  await tx.query('drop table load_keys');
  return repeats.map(({ line, first }) =>
    key.length > 0
      ? problemAt(file.name, line, key.join(' + '), `it repeats the key of line ${first}; keep one`)
      : problemAt(file.name, line, columns[0]?.name, 'a campus has one location code; keep one row'),
  );
}
