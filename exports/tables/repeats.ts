// Equal deductions are separate ones, so no key shows that an export holds its rows twice. Their share does.
import { cycleName } from '../../payroll/cycles.js';
import { GTNS } from '../../payroll/plans.js';
import { UnreadableFile } from './problems.js';

/** A cycle with more distinct rows is judged by a sample, so that memory does not grow with the file. */
const LARGEST_SAMPLE = 1024;
/** One employee's two plans may both be deducted twice. */
const FEWEST_REFUSED = 3;
const REFUSED_SHARE = 0.5;
const FEWEST_DOUBTFUL = 2;
const DOUBTFUL_SHARE = 0.02;

const FSA_GTNS = new Set<string>(GTNS);

/** A cycle's rows whose hash is below a limit. Equal rows are all in it, or all out, whatever their order. */
interface Sample {
  limit: number;
  byHash: Map<number, { line: number; repeatedOn?: number }>;
}

/** FNV-1a, with a last step that spreads the final characters over all 30 bits. */
function hashOf(row: string[]): number {
  let hash = 0x811c9dc5;
  for (let column = 2; column < row.length; column++) {
    const cell = row[column]!;
    for (let at = 0; at < cell.length; at++) hash = Math.imul(hash ^ cell.charCodeAt(at), 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  }
  return hash >>> 2;
}

/** Watches the FSA deductions among the clean rows of `pppdrc`, cycle by cycle. */
export class RepeatedDeductions {
  private readonly samples = new Map<string, Sample>();

  see(rows: string[][], lines: number[]): void {
    let above: string[] | undefined;
    let sample: Sample | undefined;
    rows.forEach((row, index) => {
      if (!FSA_GTNS.has(row[4]!)) return;
      if (!sample || row[0] !== above?.[0] || row[1] !== above?.[1]) sample = this.sampleOf(row);
      above = row;
      const hash = hashOf(row);
      if (hash >= sample.limit) return;
      const earlier = sample.byHash.get(hash);
      if (earlier) earlier.repeatedOn ??= lines[index];
      else sample.byHash.set(hash, { line: lines[index]! });
      if (sample.byHash.size <= LARGEST_SAMPLE) return;
      sample.limit /= 2;
      for (const kept of sample.byHash.keys()) if (kept >= sample.limit) sample.byHash.delete(kept);
    });
  }

  private sampleOf([endDate = '', code = '']: string[]): Sample {
    const cycle = cycleName({ code, endDate });
    if (!this.samples.has(cycle)) this.samples.set(cycle, { limit: 2 ** 30, byHash: new Map() });
    return this.samples.get(cycle)!;
  }

  /** Refuses a cycle that is mostly repeats. Describes each other one that has more than a few. */
  judge(): string[] {
    return [...this.samples].flatMap(([cycle, { byHash }]) => {
      const repeated = [...byHash.values()].filter(({ repeatedOn }) => repeatedOn !== undefined);
      const share = repeated.length / byHash.size;
      const [first] = repeated;
      if (!first || share < DOUBTFUL_SHARE || (repeated.length < FEWEST_DOUBTFUL && share < 1)) return [];
      const found = `about ${Math.round(100 * share)}% of the FSA deductions of ${cycle} appear more than once (line ${first.repeatedOn} repeats line ${first.line})`;
      if (repeated.length < FEWEST_REFUSED || share < REFUSED_SHARE) return [found];
      throw new UnreadableFile(
        `${found}, as if the file held two exports; export it again into a new file. Only if payroll did deduct each of them, replace equal rows with one row for their sum`,
      );
    });
  }
}
