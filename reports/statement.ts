// Compares a vendor's statement with what was sent, and keeps its figures. It changes nothing in the ledger.
import { writeAudit } from '../database/audit.js';
import { queryOne, type Database, type Queryable, type Transaction } from '../database/connection.js';
import { atOneInstant } from '../database/transactions.js';
import type { Statement, StatementFile } from '../exports/vendor/statement.js';
import type { Cents, Plan, Program, Way } from '../interface/types.js';
import { readHandOver } from '../ledger/cycles/stored-hand-over.js';
import type { LedgerView } from '../ledger/open-items/item.js';
import { viewLedger } from '../ledger/open-items/open-items.js';
import { withTickets } from '../ledger/requests/table.js';
import { latestRevisionNumber } from '../ledger/sealing/revisions.js';
import {
  causesOf,
  recordsToTakeBack,
  voidsFor,
  type RecordsToTakeBack,
} from '../ledger/statements/causes.js';
import { compareKept, compareWith, ledgerThrough, type Compared } from '../ledger/statements/differences.js';
import { keepStatements, keptStatements, type StatedYear } from '../ledger/statements/kept.js';
import { InputError } from '../payroll/errors.js';
import { byRunOrder, runDayOf, type Period } from '../payroll/periods.js';
import { PLAN_NAMES, PLANS, VENDORS, type RecordTypeRule } from '../payroll/plans.js';
import { differenceOf, type Causes, type WhyNoVoid } from '../payroll/rejections.js';
import { wayOf } from '../payroll/requests/remedies.js';
import { counted } from '../payroll/wording/counted.js';
import { statementLine, whoDiffers, type StatementResult } from '../payroll/wording/statement-words.js';
import { STATEMENT_ACTION } from './audit-facts.js';
import { copyStatement, givenRows, storeAccounts, type AccountCounts } from './statement-accounts.js';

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
  /** Each file whose record could explain it, alone or with others. */
  files: string[];
  /** Null if a remedy covers it. */
  doubt: WhyNoVoid | null;
}

export interface StatementComparison extends StatementResult {
  /** False if this login may not keep a statement. */
  isKept: boolean;
  otherAccounts: number;
  /** Files that the vendor may not have had yet. */
  filesInDoubt: string[];
  differences: StatementDifference[];
  remedies: RecordsToTakeBack[];
  /** Those of the remedies that can be carried out now, each with its ticket. */
  endWith: Way[];
  notes: string[];
}

export const listedDifferences = ({ year }: Compared, { causes }: Causes): StatementDifference[] =>
  causes.flatMap(({ person, files, doubt = null }) =>
    PLANS.map((plan) => ({
      employeeId: person.employeeId,
      plan,
      planYear: year,
      sentCents: person.expected[plan],
      statementCents: person.stated[plan],
      differenceCents: differenceOf(person, plan),
      files,
      doubt,
    })).filter(({ differenceCents }) => differenceCents !== 0),
  );

async function requireKnownPeriod(tx: Queryable, through: Period): Promise<void> {
  if (
    (await latestRevisionNumber(tx, through.id)) > 0 ||
    (await readHandOver(tx)).table?.through === runDayOf(through)
  )
    return;
  throw new InputError(
    `${through.id} has not run here, and is not the mainframe's last period, so what had been sent by then is unknown. Check --through, or wait for a later statement.`,
  );
}

/** Its plan years that have any account of ours, each against the ledger. Refuses one that cannot be this campus's. */
async function compareYears({ tx, cycles }: LedgerView, request: StatementRequest, read: Statement) {
  const { program, through, file } = request;
  const { firstSeen } = await queryOne<{ firstSeen: string }>(
    tx,
    `select least(min(first_seen), now()) as "firstSeen" from fsa.statement where (sha256, through) = ($1, $2)`,
    [read.sha256, through.id],
  );
  const firstYear = Math.min(...cycles.flatMap(({ bookings }) => bookings.map(({ year }) => year)));
  const years: (Compared & { counts: AccountCounts })[] = [];
  let otherAccounts = 0;
  for (const { year, plans } of read.years.filter((its) => its.year >= firstYear)) {
    const bySsn = read.key === 'ssn';
    const isCompared = year === (file.year ?? year);
    const given = {
      program,
      year,
      plans,
      through: through.id,
      bySsn,
      isCompared,
      firstSeen,
      rows: givenRows(read, year),
    };
    const ledger = await ledgerThrough(tx, cycles, given);
    const { accounts, rows, counts } = await storeAccounts(tx, read, given, ledger.accounts);
    otherAccounts += isCompared ? counts.others : 0;
    if (counts.listed === 0) continue;
    years.push({ ...(await compareWith(tx, { ...given, rows }, { ...ledger, accounts })), counts });
  }
  const total = (name: keyof AccountCounts): number =>
    years.reduce((sum, { isCompared, counts }) => sum + (isCompared ? counts[name] : 0), 0);
  const [found, funded] = [total('found'), total('funded')];
  if (found * 10 < funded || found === 0)
    throw new InputError(
      `Nothing was compared, because the statement has ${found === 0 ? 'none of our accounts' : `only ${found.toLocaleString('en-US')} of our ${counted(funded, 'account')}`} with ${VENDORS[program].name}. ` +
        `Check --vendor, that it is this campus's and of the right plan year, and that its ${read.key} column holds ${read.key === 'ssn' ? 'SSNs' : 'employee IDs'}.`,
    );
  return { years, accounts: total('accounts'), otherAccounts };
}

function notesOn({ file, through }: StatementRequest, read: Statement, compared: Compared[]): string[] {
  const asked = read.years.map(({ year }) => year).filter((year) => year === (file.year ?? year));
  const settled = compared.flatMap((year) => year.settled);

  return [
    ...read.notes,
    ...asked
      .filter((year) => !compared.some((other) => other.year === year))
      .map(
        (year) => `Its rows for ${year} were not compared, since none is of an account that the ledger has.`,
      ),
    ...compared.flatMap(({ year, plans }) =>
      PLANS.filter((plan) => !plans.includes(plan)).map(
        (plan) =>
          `${PLAN_NAMES[plan]} was not compared for ${year}, since the statement has no such account.`,
      ),
    ),
    ...compared
      .flatMap(({ files }) => files)
      .filter(({ period, isCovered }) => !isCovered && byRunOrder(period, through.id) <= 0)
      .map(
        ({ name }) =>
          `${name} was made after this statement was first compared, so it was left out. A later statement will show it.`,
      ),
    ...(settled.length > 0
      ? [
          `Settled, and so not listed: the differences of ${counted(settled.length, 'employee')}. ${whoDiffers(settled)}`,
        ]
      : []),
  ];
}

async function compare(
  tx: Transaction,
  request: StatementRequest,
  rule: RecordTypeRule,
): Promise<StatementComparison> {
  const { program, through } = request;
  await requireKnownPeriod(tx, through);
  const read = await copyStatement(tx, request.file);
  const view = await viewLedger(tx, rule);
  const { years, accounts, otherAccounts } = await compareYears(view, request, read);
  const isKept = await keepStatements(tx, read.sha256, years);
  const compared = years.filter(({ isCompared }) => isCompared);
  const notes = notesOn(request, read, compared);

  // What this one has just become need not be compared again.
  const kept = await keptStatements(tx);
  const isThis = (stated: StatedYear, year: Compared): boolean =>
    isKept &&
    stated.program === program &&
    stated.year === year.year &&
    stated.firstSeen === year.firstSeen &&
    stated.plans.length === year.plans.length;
  const inForce = years.filter((year) => kept.some((stated) => isThis(stated, year)));
  const others = await compareKept(
    tx,
    view.cycles,
    kept.filter((stated) => stated.program === program && !inForce.some((year) => isThis(stated, year))),
  );
  view.statements = () => Promise.resolve([...inForce, ...others]);
  if (!isKept)
    notes.push(
      'Nothing was kept, since this login can only read. A difference will not be listed as an item.',
    );
  else if (compared.some((year) => !inForce.includes(year)))
    notes.push('A statement through a later period is kept, and goes on counting in place of this one.');

  const explained = [];
  for (const year of compared) {
    const causes = await causesOf(view, year, [
      ...years,
      ...others.filter((other) => other.year !== year.year),
    ]);
    explained.push({
      ...causes,
      differences: listedDifferences(year, causes),
      remedies: recordsToTakeBack(year, causes),
    });
  }
  const remedies = explained.flatMap((year) => year.remedies);
  const wanted = remedies.flatMap(voidsFor);
  const endWith = (await withTickets(view, wanted)).map(wayOf);
  if (endWith.length < wanted.length)
    notes.push('Some records cannot be taken back as things stand. A dry run of that void says why.');
  const amounts = compared.flatMap(({ people }) =>
    people.flatMap((person) => PLANS.map((plan) => Math.abs(differenceOf(person, plan)))),
  );
  const [period] = explained.flatMap(({ seemsThrough }) =>
    seemsThrough === undefined ? [] : [seemsThrough],
  );
  return {
    vendor: VENDORS[program].id,
    through: through.id,
    sha256: read.sha256,
    planYears: compared.map(({ year }) => year),
    isKept,
    accounts,
    otherAccounts,
    differing: amounts.filter(Boolean).length,
    grossCents: amounts.reduce((sum, cents) => sum + cents, 0),
    seemsThrough: period === undefined ? null : { period },
    filesInDoubt: explained.flatMap(({ filesInDoubt }) => filesInDoubt),
    differences: explained.flatMap(({ differences }) => differences),
    remedies,
    endWith,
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
    const { vendor, through, sha256, planYears, accounts, differing, grossCents, seemsThrough, isKept } =
      comparison;
    const statement = {
      vendor,
      through,
      sha256,
      planYears,
      accounts,
      differing,
      grossCents,
      seemsThrough,
      isKept,
    };
    const { mayAudit } = await queryOne<{ mayAudit: boolean }>(
      tx,
      `select has_any_column_privilege('fsa.audit', 'insert') as "mayAudit"`,
    );
    if (mayAudit)
      await writeAudit(
        tx,
        {
          action: STATEMENT_ACTION,
          subject: VENDORS[request.program].name,
          requestedBy: request.requestedBy,
          reason: '',
        },
        { accepted: true, period: through, outcome: `${statementLine(statement)} SHA-256 ${sha256}.` },
        { statement },
      );
    return comparison;
  });
}
