// Compares a vendor's statement with what was sent. It writes only temporary tables and one audit entry.
import type { Cents, Plan, Program, Vendor, Way } from '../interface/types.js';
import { InputError } from '../payroll/errors.js';
import { problemAt } from '../exports/tables/problems.js';
import type { Period } from '../payroll/periods.js';
import { PLAN_NAMES, PLANS, VENDORS, type RecordTypeRule } from '../payroll/plans.js';
import {
  filesInDoubt,
  judgeDifferences,
  likeliestCover,
  type Carried,
  type Doubt,
  type Evidence,
  type SentFile,
  type Verdict,
} from '../payroll/rejections.js';
import { wayOf, type Remedy } from '../payroll/requests/remedies.js';
import { unreadableStatement, type StatementFile } from '../exports/vendor/statement.js';
import { counted } from '../payroll/wording/counted.js';
import { writeAudit } from '../database/audit.js';
import type { Database, Transaction } from '../database/connection.js';
import { openBooks } from '../ledger/open-items/open-items.js';
import { withTickets } from '../ledger/requests/table.js';
import { atOneInstant } from '../database/transactions.js';
import {
  copyStatement,
  countAccounts,
  differingPeople,
  matchAccounts,
  repeatedRows,
  type LedgerView,
  type PlanCounts,
} from './statement-accounts.js';
import { ledgerThrough, type LedgerThrough } from './statement-ledger.js';
import { STATEMENT_ACTION, statementOutcome, type StatementResult } from './statement-record.js';

/** The differences of this many people are listed, and the rest only counted, so that memory stays flat. */
const MOST_LISTED = 5000;

export interface StatementRequest {
  /** With a `year`, only that plan year is compared. */
  file: StatementFile;
  program: Program;
  through: Period;
  requestedBy: string;
}

export interface StatementDifference {
  employeeId: string;
  plan: Plan;
  planYear: number;
  /** All that the vendor should hold. */
  sentCents: Cents;
  /** Null if the statement lacks the account. */
  statementCents: Cents | null;
  /** The statement less what was sent. */
  differenceCents: Cents;
  /** Each file whose record alone would explain it, or else several that do together. */
  files: string[];
  /** Null if a remedy covers it. */
  doubt: Doubt | null;
}

/** Take back these employees' records of one file. */
export interface StatementRemedy {
  period: string;
  revision: number;
  vendor: Vendor;
  employeeIds: string[];
}

export interface StatementComparison extends StatementResult {
  otherAccounts: number;
  /** Files that the vendor may not have had yet. */
  filesInDoubt: string[];
  differences: StatementDifference[];
  remedies: StatementRemedy[];
  /** Those of the remedies that can be carried out now, each with its ticket. */
  endWith: Way[];
  notes: string[];
}

type Explanation = Pick<StatementComparison, 'seemsThrough' | 'filesInDoubt' | 'differences' | 'remedies'>;

const total = (counts: PlanCounts[], name: Exclude<keyof PlanCounts, 'plan'>): number =>
  counts.reduce((sum, count) => sum + count[name], 0);

function differencesOf({ person, explainedBy, doubt }: Verdict, files: SentFile[]): StatementDifference[] {
  return PLANS.map((plan) => ({
    employeeId: person.employeeId,
    plan,
    planYear: person.year,
    sentCents: person.expected[plan],
    statementCents: person.stated[plan],
    differenceCents: (person.stated[plan] ?? 0) - person.expected[plan],
    files: [...new Set(explainedBy.map(({ file }) => files[file]!.name))],
    doubt: doubt ?? null,
  })).filter(({ differenceCents }) => differenceCents !== 0);
}

const plansLeftOut = ({ stated }: LedgerView, year: number): Plan[] =>
  PLANS.filter((plan) => !stated.some((some) => some.year === year && some.plans.includes(plan)));

async function explainDifferences(
  tx: Transaction,
  view: LedgerView & LedgerThrough,
  counts: PlanCounts[],
): Promise<Explanation> {
  if (total(counts, 'differing') === 0)
    return { seemsThrough: null, filesInDoubt: [], differences: [], remedies: [] };
  const { files: fared, ...found } = await differingPeople(tx, view, MOST_LISTED);
  const files = view.files.map((file, at) => ({ ...file, ...fared.find((other) => other.file === at) }));
  // A void takes back both plans, so none is offered for a record with money in a plan that was not compared.
  const partlySeen = new Set<Carried>();
  for (const person of found.people)
    for (const plan of plansLeftOut(view, person.year)) {
      for (const record of person.carried.filter((other) => other[plan] !== 0))
        partlySeen.add(Object.assign(record, { [plan]: 0 }));
      person.carried = person.carried.filter((record) => PLANS.some((other) => record[other] !== 0));
    }
  const evidence: Evidence = {
    ...found,
    files,
    covered: view.covered,
    hasPlan: (year, plan) =>
      counts.some((count) => count.year === year && count.plan === plan && count.listed > 0),
  };
  const cover = likeliestCover(evidence);
  const verdicts = judgeDifferences(evidence, cover !== view.covered).map((verdict): Verdict =>
    verdict.takeBack.some((record) => partlySeen.has(record))
      ? { ...verdict, takeBack: [], doubt: 'not-listed' }
      : verdict,
  );
  const records = verdicts.flatMap(({ takeBack }) => takeBack);
  return {
    seemsThrough: cover === view.covered ? null : { period: files[cover - 1]?.period ?? null },
    filesInDoubt: cover === view.covered ? filesInDoubt(evidence).map(({ name }) => name) : [],
    differences: verdicts.flatMap((verdict) => differencesOf(verdict, files)),
    remedies: files
      .map(({ period, revision }, at) => ({
        period,
        revision,
        vendor: VENDORS[view.program].id,
        employeeIds: records
          .filter(({ file }) => file === at)
          .map(({ employeeId }) => employeeId)
          .toSorted(),
      }))
      .filter(({ employeeIds }) => employeeIds.length > 0),
  };
}

const takingBack = ({ period, revision, vendor, employeeIds }: StatementRemedy): Remedy => ({
  when: `If ${vendor.toUpperCase()} confirms that it has not posted this money and will not, take it back so that the next run sends it`,
  request: 'void',
  ask: { period, revision, only: vendor, employees: employeeIds },
});

async function compare(
  tx: Transaction,
  request: StatementRequest,
  rule: RecordTypeRule,
): Promise<StatementComparison> {
  const { program, through } = request;
  const ledger = await ledgerThrough(tx, program, through, rule);
  const { key, sha256, parts, notes, years: stated } = await copyStatement(tx, request.file);
  const asked = stated.map(({ year }) => year).filter((year) => year === (request.file.year ?? year));
  const firstYear = ledger.bookings.reduce((first, { year }) => Math.min(first, year), Infinity);
  const years = asked.filter((year) => year >= firstYear);
  const view = {
    ...ledger,
    program,
    key,
    years,
    stated,
    bookings: ledger.bookings.filter(({ year }) => years.includes(year)),
    outside: ledger.outside.filter(({ year }) => years.includes(year)),
  };
  await matchAccounts(tx, view);

  const repeats = (await repeatedRows(tx, view)).map(({ part, line, firstPart, firstLine }) =>
    problemAt(
      parts[part]!,
      line,
      undefined,
      `it repeats the account of line ${firstLine}${firstPart === part ? '' : ` of ${parts[firstPart]}`}; keep one row, with the year's contributions from this campus`,
    ),
  );
  if (repeats.length > 0) throw unreadableStatement(repeats);

  const all = await countAccounts(tx);
  const planYears = years.filter((year) => all.some((count) => count.year === year && count.listed > 0));
  const counts = all.filter(({ year }) => planYears.includes(year));
  const [found, funded] = [total(counts, 'found'), total(counts, 'funded')];
  if (found * 10 < funded || found === 0)
    throw new InputError(
      `Nothing was compared, because the statement has ${found === 0 ? 'none of our accounts' : `only ${found.toLocaleString('en-US')} of our ${counted(funded, 'account')}`} with ${VENDORS[program].name}. ` +
        `Check --vendor, that it is this campus's and of the right plan year, and that its ${key} column holds ${key === 'ssn' ? 'SSNs' : 'employee IDs'}.`,
    );
  for (const year of asked.filter((other) => !planYears.includes(other)))
    notes.push(`Its rows for ${year} were not compared, since none is of an account that the ledger has.`);
  for (const year of planYears)
    for (const plan of plansLeftOut(view, year))
      notes.push(
        `${PLAN_NAMES[plan]} was not compared for ${year}, since the statement has no such account.`,
      );

  const explanation = await explainDifferences(tx, { ...view, years: planYears }, counts);
  // One take-back puts any other ticket for the same person out of date. The oldest file is the first to be offered.
  const first = explanation.remedies.filter(({ employeeIds }, at, remedies) =>
    remedies.slice(0, at).every((other) => !other.employeeIds.some((id) => employeeIds.includes(id))),
  );
  if (first.length < explanation.remedies.length)
    notes.push(
      'Some people have several records to take back. Compare this statement again after these, for the rest.',
    );
  const wanted = first.map(takingBack);
  const endWith = wanted.length > 0 ? await withTickets(await openBooks(tx, rule), wanted) : [];
  if (endWith.length < wanted.length)
    notes.push('Some records cannot be taken back as things stand. A dry run of that void says why.');

  return {
    vendor: VENDORS[program].id,
    through: through.id,
    sha256,
    planYears,
    accounts: total(counts, 'accounts'),
    otherAccounts: total(all, 'others'),
    differing: total(counts, 'differing'),
    grossCents: total(counts, 'grossCents'),
    ...explanation,
    endWith: endWith.map(wayOf),
    notes,
  };
}

export function compareStatement(
  db: Database,
  request: StatementRequest,
  rule: RecordTypeRule,
): Promise<StatementComparison> {
  return atOneInstant(db, 'write', async (tx) => {
    const comparison = await compare(tx, request, rule);
    await writeAudit(
      tx,
      {
        action: STATEMENT_ACTION,
        subject: VENDORS[request.program].name,
        requestedBy: request.requestedBy,
        reason: '',
      },
      {
        accepted: true,
        period: comparison.through,
        outcome: statementOutcome(comparison),
      },
    );
    return comparison;
  });
}
