import type { CycleKey } from '../../interface/types.js';
import { MAX_PROBLEMS, problemAt } from '../../payroll/exports/problems.js';
import { cleanRows } from '../../payroll/exports/table-file.js';
import type { CleanBlock, TableFile } from '../../payroll/exports/table-file.js';
import type { Transaction } from '../connection.js';
import { DatabaseFault } from '../errors.js';

/** What one load has gathered so far. */
export interface LoadState {
  problems: string[];
  /** Named by ppppir.csv. Undefined while that file is unread or has problems. */
  cycles?: CycleKey[];
  allowEmpty: boolean;
  onBytes(count: number): void;
}

const UNIQUE_VIOLATION = '23505';
const asCopyText = (rows: (string | number)[][]): string =>
  rows.map((cells) => `${cells.join('\t')}\n`).join('');

/** Replaces a table, or its part for the load's cycles, with a file's rows. Returns how many there are. */
export async function copyTable(tx: Transaction, file: TableFile, load: LoadState): Promise<number> {
  const { table } = file;
  const name = file.name;
  const earlierProblems = load.problems.length;
  let rows = 0;

  let check = (_block: CleanBlock): void => {};
  if (table.name === 'ppppir') load.cycles = await namedCycles(file);
  if (table.name === 'pppdrc' && load.cycles) check = cycleCheck(name, load.cycles);

  async function* copyText(): AsyncGenerator<string> {
    for await (const block of cleanRows(file, (count) => load.onBytes(count))) {
      check(block);
      load.problems.push(...block.problems);
      if (load.problems.length >= MAX_PROBLEMS) return;
      rows += block.rows.length;
      if (block.rows.length > 0) yield asCopyText(block.rows);
    }
  }

  const hadRows = await clear(tx, table.name, load.cycles ?? []);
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

  const sound = load.problems.length === earlierProblems;
  if (table.name === 'ppppir' && !sound) load.cycles = undefined;
  if (sound && rows === 0 && hadRows && !load.allowEmpty) {
    load.problems.push(
      problemAt(
        name,
        undefined,
        undefined,
        `it has no rows, so it would wipe those in ${table.name}; if that is meant, add --allow-empty`,
      ),
    );
  }
  return rows;
}

/** DELETE, because TRUNCATE would empty the table even for a snapshot that is already being taken. */
async function clear(tx: Transaction, table: string, cycles: CycleKey[]): Promise<boolean> {
  const byCycle = table === 'ppppir' || table === 'pppdrc';
  const scopes = byCycle ? cycles.map(({ endDate, code }) => [endDate, code]) : [[]];
  const rows = `from pps.${table} ${byCycle ? 'where pay_cycle_end_date = $1 and pay_cycle_code = $2' : ''}`;
  let hadRows = false;
  for (const scope of scopes) {
    hadRows ||= (await tx.query(`select ${rows} limit 1`, scope)).length > 0;
    await tx.query(`delete ${rows}`, scope);
  }
  return hadRows;
}

async function namedCycles(file: TableFile): Promise<CycleKey[]> {
  const cycles: CycleKey[] = [];
  for await (const { rows } of cleanRows(file))
    for (const [endDate = '', code = ''] of rows) cycles.push({ code, endDate });
  return cycles;
}

/** A deduction outside the load's cycles would be added to the old rows instead of replacing them. */
function cycleCheck(fileName: string, cycles: CycleKey[]): (block: CleanBlock) => void {
  const named = new Set(cycles.map(({ code, endDate }) => `${code} ${endDate}`));
  return ({ rows, lines, problems }) => {
    rows.forEach(([endDate, code], index) => {
      const above = rows[index - 1];
      // One complaint covers a run of rows for the same cycle.
      if ((above?.[0] === endDate && above?.[1] === code) || named.has(`${code} ${endDate}`)) return;
      if (problems.length >= MAX_PROBLEMS) return;
      problems.push(
        problemAt(
          fileName,
          lines[index],
          'pay_cycle_end_date',
          'ppppir.csv does not name this cycle; add it there, or remove its deductions',
        ),
      );
    });
  };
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
