// Payroll holds one election for each plan, and open enrollment overwrites it before the old year's last files are
// made. So each file keeps a register of the elections that it carried, and those last files report from it.
//
// A register has a line for each employee: the ID, then a cell for each plan, apart by tabs. A cell is
// `annual,effective,terminated`, or empty for no election, or `?` if payroll no longer showed this year's.
import type { Plan, Program } from '../interface/types.js';
import type { Account, Participant } from './participant.js';
import { PLANS } from './plans.js';
import type { FileSpec } from './program.js';

const UNKNOWN = '?';

/** By employee ID, the cells of the latest register that knew. */
export type CarriedElections = Map<string, string>;

export const carriesElections = ({ year, runDate, to }: FileSpec): boolean =>
  [runDate, to].some((date) => date >= `${year}-12-01`);

/** SHPS starts dependent care on its effective date, and every other coverage starts the month after. */
function isForLaterYear(program: Program, plan: Plan, { effectiveDate }: Account, year: number): boolean {
  const startsAtOnce = program === 'ppp466' && plan === 'dependentCare';
  return effectiveDate >= `${year}-12-${startsAtOnce ? '31' : '01'}`;
}

export function registerLine(
  program: Program,
  { year, to }: Pick<FileSpec, 'year' | 'to'>,
  { employeeId, accounts }: Pick<Participant, 'employeeId' | 'accounts'>,
): string {
  let line = employeeId;
  for (const plan of PLANS) {
    const account = accounts[plan];
    // From November on, a missing election may have been cleared by open enrollment.
    if (!account.elected || account.annual === 0) line += to < `${year}-11` ? '\t' : `\t${UNKNOWN}`;
    else if (isForLaterYear(program, plan, account, year)) line += `\t${UNKNOWN}`;
    else line += `\t${account.annual},${account.effectiveDate},${account.terminationDate}`;
  }
  return `${line}\n`;
}

/** Adds a page of a later register. */
export function addRegister(carried: CarriedElections, page: string): void {
  for (const line of page.split('\n')) {
    const tab = line.indexOf('\t');
    if (tab < 0) continue;
    const employeeId = line.slice(0, tab);
    const earlier = carried.get(employeeId);
    let cells = line.slice(tab + 1);
    if (cells === earlier) continue;
    if (earlier !== undefined && cells.includes(UNKNOWN))
      cells = cells
        .split('\t')
        .map((cell, at) => (cell === UNKNOWN ? earlier.split('\t')[at] : cell))
        .join('\t');
    // A slice would keep its whole page in memory.
    carried.set(employeeId, Buffer.from(cells).toString());
  }
}

/** Puts this plan year's elections back. True if the employee had one to put back. */
export function restoreElections(
  program: Program,
  year: number,
  person: Participant,
  carried: CarriedElections,
): boolean {
  const cells = carried.get(person.employeeId)?.split('\t') ?? [];
  const yearEnd = `${year}-12-31`;
  let restored = false;
  for (const [at, plan] of PLANS.entries()) {
    const account = person.accounts[plan];
    if (account.elected && account.annual !== 0 && !isForLaterYear(program, plan, account, year)) continue;
    const [annual, effectiveDate, terminated = ''] = cells[at]?.split(',') ?? [];
    if (effectiveDate !== undefined) {
      const endsThisYear = account.terminationDate !== '' && account.terminationDate <= yearEnd;
      Object.assign(account, {
        elected: true,
        annual: Number(annual),
        effectiveDate,
        terminationDate: endsThisYear ? account.terminationDate : terminated,
      });
      restored = true;
    } else if (account.effectiveDate >= yearEnd) {
      // They join the plan next year.
      Object.assign(account, { elected: false, annual: 0, effectiveDate: '', terminationDate: '' });
    }
  }
  return restored;
}
