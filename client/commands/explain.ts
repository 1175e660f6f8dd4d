import type { Cents, Gtn } from '../../interface/types.js';
import { InputError } from '../../payroll/errors.js';
import { parseYear } from '../../payroll/reporting-year.js';
import { counted } from '../../payroll/wording/counted.js';
import { earlierDifferences } from '../../reports/audit-facts.js';
import { findByName, wordsOf, type NamedEmployee } from '../../reports/employee-names.js';
import { explainEmployee, type Explanation } from '../../reports/explain.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { employeeArgument } from '../arguments.js';
import { withDatabase, type Connected } from '../connections.js';
import { explanationText } from '../format/explanation.js';
import { paragraphs, table } from '../format/text-layout.js';
import type { Result } from '../terminal.js';

/** By plan year and plan: what the vendor has, what sealed files are still to bring it, and what no file carries. */
function totalsOf(amounts: Explanation[]) {
  const totals = new Map<
    string,
    { year: number; gtn: Gtn; withVendorCents: Cents; inTransitCents: Cents; owedCents: Cents }
  >();
  function account(year: number, gtn: Gtn) {
    const found = totals.get(`${year}${gtn}`) ?? {
      year,
      gtn,
      withVendorCents: 0,
      inTransitCents: 0,
      owedCents: 0,
    };
    totals.set(`${year}${gtn}`, found);
    return found;
  }
  for (const { gtn, planYear, carriedBy, owedCents } of amounts) {
    for (const { year, cents, file, state } of carriedBy)
      account(year, gtn)[file && state !== 'delivered' ? 'inTransitCents' : 'withVendorCents'] += cents;
    if (owedCents) account(planYear, gtn).owedCents += owedCents;
  }
  return [...totals.values()].toSorted((a, b) => a.year - b.year);
}

export interface ExplainFlags {
  name?: string;
  year?: string;
}

const MOST_MATCHES = 50;

async function explainByName(connected: Connected, name: string, year?: number): Promise<Result> {
  const words = wordsOf(name);
  if (words.length === 0) throw new InputError('Give --name a part of a name, such as Plain or "Ada Pl".');
  const all = await findByName(connected.db, words);
  const [first, second] = all;
  if (!first) throw new InputError('No employee in payroll has such a name. Try a shorter part of it.');
  if (!second) return explainOne(connected, first.employeeId, year, first);
  const matches = all.slice(0, MOST_MATCHES);
  return {
    json: { matchCount: all.length, matches },
    text: paragraphs(
      table(
        ['Employee', 'Name', 'Department'],
        matches.map((match) => [match.employeeId, match.name, match.department]),
      ),
      [
        `${counted(all.length, 'employee')} match${all.length > matches.length ? `, and the first ${matches.length} are shown` : ''}. Give more of the name, or use fsa explain ID.`,
      ],
    ),
  };
}

export function explain(env: Environment, id: string | undefined, flags: ExplainFlags = {}): Promise<Result> {
  if ((id === undefined) === (flags.name === undefined))
    throw new InputError('Give an employee ID such as 000050001, or --name TEXT, and not both.');
  const year = flags.year === undefined ? undefined : parseYear(flags.year);
  const employeeId = id === undefined ? undefined : employeeArgument(id);
  return withDatabase(env, (connected) =>
    employeeId === undefined
      ? explainByName(connected, flags.name ?? '', year)
      : explainOne(connected, employeeId, year),
  );
}

async function explainOne(
  { db, rules }: Connected,
  employeeId: string,
  year?: number,
  match?: NamedEmployee,
): Promise<Result> {
  const story = await explainEmployee(db, employeeId, rules, year);
  const { known, plans, accountChecks, amounts, openItems, takenBack, statements, balances } = story;
  // The ID is not repeated, in case an SSN was typed by mistake.
  if (!known)
    throw new InputError(
      'Neither payroll nor the ledger knows that employee. Give an employee ID such as 000050001, or find one with --name.',
    );
  const earlier = (await earlierDifferences(db)).filter(
    ({ employees, planYears }) => employees.includes(employeeId) && planYears.includes(year ?? planYears[0]!),
  );
  const totals = totalsOf(amounts).filter((total) => total.year === (year ?? total.year));
  const newId = plans.find((plan) => plan.employeeId !== employeeId)?.employeeId;
  const hasNone = amounts.length === 0 && plans.every(({ deductedCents }) => deductedCents === 0);
  return {
    json: {
      employeeId,
      plans,
      accountChecks,
      amounts,
      totals,
      openItems,
      takenBack,
      statements,
      balances,
      ...(match && { matchCount: 1, matches: [match] }),
    },
    text: explanationText(
      [
        `Employee ${employeeId}${match ? ` (${match.name})` : ''}${hasNone ? ` has no FSA deductions${year ? ` for ${year}` : ''}.` : ''}`,
        ...(newId ? [`This person's ID is now ${newId}. The first table counts both.`] : []),
      ],
      story,
      earlier,
    ),
  };
}
