// A plan year's elections. Payroll holds only the latest, so an earlier year's come from its files' registers.
import type { Cents, IsoDate, Plan, Program } from '../../interface/types.js';
import { registerLine } from '../../payroll/carried-elections.js';
import type { Account } from '../../payroll/participant.js';
import { PLANS } from '../../payroll/plans.js';
import { RegisterCursor } from '../../payroll/register-cursor.js';
import type { Queryable } from '../../database/connection.js';
import { readBlob } from '../../database/outbox/blobs.js';

export interface Election {
  cents: Cents;
  effectiveDate: IsoDate;
}

export interface ElectionQuestion {
  employeeId: string;
  plan: Plan;
  /** What payroll shows today, for whichever year. */
  inPayroll: Election | undefined;
}

export interface ElectionFinder {
  /** A file has been sealed for the year. */
  hasFiles: boolean;
  /** IDs must not fall, from call to call too. */
  find(questions: ElectionQuestion[]): Promise<(Election | undefined)[]>;
}

/** Null if a register's cell says that there is no election; undefined if it does not know. */
function electionIn(cell: string | undefined): Election | null | undefined {
  if (cell === '') return null;
  const [cents, effectiveDate] = cell?.split(',') ?? [];
  return effectiveDate === undefined ? undefined : { cents: Number(cents), effectiveDate };
}

/** Payroll's election, if a file that was made now would register it as this year's. */
function ofThatYear(
  program: Program,
  year: number,
  { plan, inPayroll }: ElectionQuestion,
): Election | undefined {
  if (!inPayroll) return undefined;
  const { cents: annual, effectiveDate } = inPayroll;
  const account: Account = {
    elected: true,
    annual,
    effectiveDate,
    terminationDate: '',
    active: false,
    amount: 0,
  };
  const accounts = { health: account, dependentCare: account };
  const line = registerLine(program, { year, to: `${year}-12-31` }, { employeeId: '', accounts });
  return electionIn(line.split('\t')[1 + PLANS.indexOf(plan)]) ?? undefined;
}

/** Without `looksBack`, only payroll is asked. */
export async function electionFinder(
  tx: Queryable,
  program: Program,
  year: number,
  looksBack: boolean,
): Promise<ElectionFinder> {
  const files = await tx.query<{ register: number | null; isOver: boolean }>(
    `select f.elections_blob as register, exists (select from fsa.snapshot where state = 'live' and period >= $3) as "isOver"
     from fsa.file f join fsa.snapshot s on s.id = f.snapshot_id
     where s.state = 'live' and f.program = $1 and s.details #> '{spec,year}' = $2 order by s.sealed_at desc`,
    [program, year, `${year + 1}-01`],
  );
  const registers = files.flatMap(({ register }) =>
    looksBack && register !== null ? [new RegisterCursor(readBlob(tx, register))] : [],
  );
  // Once the next year has begun, an amount may have changed under its old date, so the files are asked first.
  const isOver = files[0]?.isOver ?? false;

  return {
    hasFiles: files.length > 0,
    async find(questions) {
      const found = questions.map((question) => ofThatYear(program, year, question));
      let sought = [...questions.entries()].filter(([at]) => isOver || !found[at]);
      for (const register of registers) {
        const lines = await register.cellsOf(sought.map(([, { employeeId }]) => employeeId));
        sought = sought.filter(([at, { plan }], line) => {
          const election = electionIn(lines[line]?.[PLANS.indexOf(plan)]);
          if (election !== undefined) found[at] = election ?? undefined;
          return election === undefined;
        });
      }
      return found;
    },
  };
}
