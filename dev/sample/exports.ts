// The invented people of `fsa dev --sample`, as payroll and a vendor would export them.
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Cents, Gtn, Plan } from '../../interface/types.js';
import { addDays, monthOf, yearOf } from '../../payroll/dates.js';
import { TABLES } from '../../exports/tables/tables.js';
import { VENDORS } from '../../payroll/plans.js';
import { plainAmount } from '../../payroll/wording/money.js';
import type { SampleCycle, SampleCalendar, SampleRun } from './plan.js';

interface Person {
  n: number;
  id: string;
  ssn: string;
  department: string;
  paid: SampleCycle['code'];
  accounts: { plan: Plan; gtn: Gtn; election: Cents; perCheck: Cents }[];
}

type Rows = Record<string, (string | number)[][]>;

export const SAMPLE_PEOPLE = 300;
const FIRST_NAMES = 'Ada Bo Carmen Dev Elif Farid Grace Hiro Ines Jun Kwame Lena Mateo'.split(' ');
const NAME_STARTS = 'Alder Birch Cedar Elm Fern Hazel Larch Maple Oak Rowan Thorn'.split(' ');
const NAME_ENDS = 'brook by croft dale field gate holt'.split(' ');
const DEPARTMENTS = ['000100', '000200', '000300', '000400', '000500', '000600', '000700'];
const LEFT_OUT = DEPARTMENTS.at(-1);

/** Whose year has something to look into. All are paid monthly, so it shows from the year's first cycle. */
const [OVER_LIMIT, OVER_ELECTION, TERMINATED] = [4, 8, 10];
/** One of each pay schedule, since either may be paid in the period that was corrected. */
const CORRECTED = [1, 2];
const CORRECTION: Cents = 2500;
const REJECTED = [13, 14, 16, 17];

function personOf(n: number): Person {
  const paid = n % 2 === 0 ? 'MO' : 'SM';
  const { gtn } = VENDORS[n % 3 === 0 ? 'ppp466' : 'ppp467'];
  const account = (plan: Plan, dollars: number): Person['accounts'][number] => ({
    plan,
    gtn: gtn[plan],
    // One election was typed without its last two digits.
    election: n === OVER_ELECTION ? dollars : 100 * dollars,
    perCheck: (100 * dollars) / (paid === 'MO' ? 12 : 24),
  });
  return {
    n,
    id: String(100_000_000 + n),
    // No SSN has 00 in the middle.
    ssn: `00100${String(n).padStart(4, '0')}`,
    department: DEPARTMENTS[n % DEPARTMENTS.length]!,
    paid,
    accounts: [
      account('health', 300 + 60 * ((n * 7) % 36)),
      ...(n % 4 < 2 ? [account('dependentCare', n === OVER_LIMIT ? 12_000 : 1200 + 120 * (n % 31))] : []),
    ],
  };
}

const PEOPLE = Array.from({ length: SAMPLE_PEOPLE }, (_, at) => personOf(at + 1));
const pick = (words: string[], n: number): string => words[n % words.length]!;

const cyclesOf = (runs: SampleRun[]): SampleCycle[] => runs.flatMap(({ cycles }) => cycles);

function peopleRows({ year, runs, held }: SampleCalendar): Rows {
  const lastMonthly = cyclesOf(runs.filter((run) => run !== held)).findLast(
    ({ code, checkDate }) => code === 'MO' && yearOf(checkDate) === year,
  )!;
  const each = (cells: (person: Person) => (string | number)[]): Rows[string] =>
    PEOPLE.map((person) => [person.id, ...cells(person)]);
  return {
    pppccr: [['01']],
    ppphme: DEPARTMENTS.map((department) => [department, '']),
    pppper: each(({ n, department }) => [
      pick(FIRST_NAMES, n),
      '',
      pick(NAME_STARTS, n) + pick(NAME_ENDS, n),
      addDays(`${year - 60}-01-01`, 37 * n),
      addDays(`${year - 9}-01-01`, 7 * n),
      n % 5 < 2 ? 'M' : 'F',
      department,
    ]),
    ppppay: each(({ n, ssn }) => [ssn, `${n} Example Way`, '', 'Berkeley', 'CA', '94704', '']),
    pppben: each(({ n }) => [
      n === TERMINATED ? addDays(lastMonthly.beginDate, -1) : '',
      '',
      'KN',
      'D1',
      'VI',
      'TX',
      'C',
    ]),
    ppppcm: each(({ paid }) => [paid]),
  };
}

/** A cycle's deductions, as payroll has them when it exports for `run`. */
function deductionsIn(plan: SampleCalendar, run: SampleRun, cycle: SampleCycle) {
  const isCorrected = cycle === plan.previous.cycles[0] && run.runDate >= plan.held.runDate;
  return PEOPLE.filter(({ paid }) => paid === cycle.code).flatMap((person) =>
    person.accounts.map((account, at) => ({
      person,
      account,
      cents: account.perCheck - (isCorrected && at === 0 && CORRECTED.includes(person.n) ? CORRECTION : 0),
    })),
  );
}

/** What each account has had deducted in a year, up to and including `run`. */
function yearToDate(plan: SampleCalendar, run: SampleRun, year: number): Map<object, Cents> {
  const sums = new Map<object, Cents>();
  const soFar = [...plan.mainframe, ...plan.runs.slice(0, plan.runs.indexOf(run) + 1)];
  for (const cycle of [...cyclesOf(soFar), ...(soFar.includes(plan.held) ? plan.ahead : [])]) {
    if (yearOf(cycle.checkDate) !== year) continue;
    for (const { account, cents } of deductionsIn(plan, run, cycle))
      sums.set(account, (sums.get(account) ?? 0) + cents);
  }
  return sums;
}

/**
 * Payroll's export for a run, by table. The first also has the people, and the mainframe's cycles. The held run's has
 * the corrected cycle, and lacks a department's deductions.
 */
export function exportFor(plan: SampleCalendar, run: SampleRun, { isWhole = run !== plan.held } = {}): Rows {
  const year = yearOf(run.period.to);
  // Open enrollment has replaced the elections by December.
  const electedFor = monthOf(run.period.to) === 12 ? year + 1 : year;
  const balances = yearToDate(plan, run, year);
  const isFirst = run === plan.runs[0];
  const cycles = [
    ...(isFirst ? cyclesOf(plan.mainframe) : []),
    ...(run === plan.held ? [plan.previous.cycles[0]!, ...plan.ahead] : []),
    ...run.cycles,
  ];
  const accounts = PEOPLE.flatMap(({ id, accounts: own }) => own.map((account) => ({ id, account })));
  return {
    ...(isFirst ? peopleRows(plan) : {}),
    pppbrs: accounts.map(({ id, account }) => [id, account.gtn, `${electedFor}-01-01`]),
    pppdbl: accounts.flatMap(({ id, account }) => [
      [id, account.gtn, 'U', plainAmount(account.election)],
      [id, account.gtn, 'Y', plainAmount(balances.get(account) ?? 0)],
    ]),
    ppppir: cycles.map(({ endDate, code, checkDate, beginDate }) => [endDate, code, checkDate, beginDate]),
    pppdrc: cycles.flatMap((cycle) =>
      deductionsIn(plan, run, cycle)
        .filter(({ person }) => isWhole || person.department !== LEFT_OUT || !run.cycles.includes(cycle))
        .map(({ person, account, cents }) => [
          cycle.endDate,
          cycle.code,
          person.id,
          '70',
          account.gtn,
          plainAmount(cents),
          '',
          '',
        ]),
    ),
  };
}

const csvOf = (rows: Rows[string]): string => rows.map((cells) => `${cells.join(',')}\n`).join('');

export async function writeExport(folder: string, tables: Rows): Promise<void> {
  await mkdir(folder, { recursive: true });
  for (const { name, columns } of TABLES) {
    const rows = tables[name];
    if (rows)
      await writeFile(
        path.join(folder, `${name}.csv`),
        csvOf([columns.map((column) => column.name), ...rows]),
      );
  }
}

const wasRejected = ({ previous }: SampleCalendar, { n, paid }: Person): boolean =>
  REJECTED.includes(n) && previous.cycles.some(({ code }) => code === paid);

/** CONEXIS's notice of the records of `previous` that it did not post. */
export const rejectionNotice = (plan: SampleCalendar): string =>
  csvOf([
    ['SSN', 'Reason'],
    ...PEOPLE.filter((person) => wasRejected(plan, person)).map(({ ssn }) => [ssn, 'Address not valid']),
  ]);

/** What CONEXIS holds after `previous`, of which it did not post a few people's records. */
export function statementOf(plan: SampleCalendar): string {
  const { previous } = plan;
  const year = previous.period.reportingYear;
  const sent = yearToDate(plan, previous, year);
  const rows = PEOPLE.flatMap((person) => {
    const { ssn, accounts } = person;
    const isRejected = wasRejected(plan, person);
    return accounts
      .filter((account) => account.gtn === VENDORS.ppp467.gtn[account.plan])
      .map((account) => [
        ssn,
        account.plan === 'health' ? 'health' : 'dependent care',
        year,
        plainAmount((sent.get(account) ?? 0) - (isRejected ? account.perCheck : 0)),
      ]);
  });
  return csvOf([['ssn', 'plan', 'plan_year', 'contributions'], ...rows]);
}
