// Reads an export of the mainframe's own PPPSHP table.
import { cycleName } from '../../payroll/cycles.js';
import { problemList } from '../../payroll/errors.js';
import { glanceAt, headerIn, isEmpty } from '../tables/glance.js';
import { MAX_PROBLEMS, problemAt } from '../tables/problems.js';
import { cleanRows } from '../tables/table-file.js';
import { PPPSHP } from '../tables/tables.js';
import type { MainframeCycle } from '../../payroll/hand-over.js';
import { filesIn } from './disk-files.js';
import { openTable, problemWith, type ReadingOptions } from './folder.js';
import { sourcesIn, type Source } from './sources.js';

/** It may be in any form that a load reads, under any name. */
export async function readMainframeTable(
  path: string,
  options: ReadingOptions = {},
): Promise<MainframeCycle[]> {
  const refusal = (problems: string[]): Error =>
    problemList(
      `Nothing was changed. The file must be an export of PPPSHP, with the columns ${PPPSHP.columns.map(({ name }) => name).join(', ')}:`,
      problems.slice(0, MAX_PROBLEMS).map((problem) => problem.replace(/\p{Cc}/gu, ' ')),
    );
  const [file] = await filesIn(path).catch(() => []);
  if (file?.path !== path) throw refusal([`${path} is not a file`]);

  const cycles = new Map<string, MainframeCycle>();
  const problems: string[] = [];
  async function read(source: Source): Promise<void> {
    for await (const block of cleanRows(await openTable(PPPSHP, source, options))) {
      problems.push(...block.problems);
      for (const [at, [endDate = '', code = '', checkDate = '', , indicator]] of block.rows.entries()) {
        const name = cycleName({ code, endDate });
        const fault = cycles.has(name)
          ? `${name} stands twice; keep one row`
          : !/^[YN]$/.test(indicator ?? '') && 'expected Y or N';
        if (fault) problems.push(problemAt(source.name, block.lines[at], 'shp_file_indicator', fault));
        cycles.set(name, { code, endDate, checkDate, sent: indicator === 'Y' });
      }
    }
  }
  try {
    const parts = (await sourcesIn(file)).filter((part, _at, all) => all.length === 1 || !part.passedOver);
    for (const part of parts) {
      const glance = parts.length > 1 && (await glanceAt(part.content));
      // Beside it, a workbook may hold payroll's tables. Any other sheet may be the rest of this one.
      if (!glance || headerIn(glance, PPPSHP) || !(isEmpty(glance) || part.namedFor.length > 0))
        await read(part);
    }
  } catch (error) {
    problems.push(problemWith(file.name, error));
  }
  if (problems.length > 0) throw refusal(problems);
  return [...cycles.values()];
}
