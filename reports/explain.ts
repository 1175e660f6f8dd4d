import type { Database } from '../database/connection.js';
import { atOneInstant } from '../database/transactions.js';
import type { Cents, CycleKey, Gtn, OpenItem, PayCycle, TieOut } from '../interface/types.js';
import { yearsOf } from '../ledger/accounts/postings.js';
import { yearAccounts } from '../ledger/accounts/year-accounts.js';
import { IS_FSA_GTN, recordTypeTaken, SOURCE_COUNTS } from '../ledger/amounts/deductions.js';
import { entriesWhere, isOneOf, rowsOf, totalsOf } from '../ledger/amounts/entries.js';
import { BALANCES } from '../ledger/amounts/gaps.js';
import { differenceEntries } from '../ledger/amounts/owed.js';
import type { LedgerView } from '../ledger/open-items/item.js';
import { findOpenItems, viewLedger } from '../ledger/open-items/open-items.js';
import { offeredItems } from '../ledger/requests/table.js';
import type { FileRules } from '../ledger/sealing/run-plan.js';
import type { AccountCheck, YearAccount } from '../payroll/account-checks.js';
import { sameCycle } from '../payroll/cycles.js';
import { campusDate, yearOf } from '../payroll/dates.js';
import { limitsOf } from '../payroll/limits.js';
import { GTNS } from '../payroll/plans.js';
import { statedAccounts, type StatedAccount } from './stated-accounts.js';
import { takenBack, type TakenBack } from './taken-back.js';
import { postingsOf } from './year-books.js';

interface DeductionRow extends CycleKey {
  gtn: Gtn;
  cents: Cents;
  recordType: string;
  source: string;
  typeTaken: boolean;
  sourceCounts: boolean;
}

interface SentBy {
  cents: Cents;
  /** Null for an amount that was booked at the cut-over, or settled. */
  file: string | null;
  revision: number;
  state: string | null;
  deliveredAt: string | null;
  year: number;
  /** The open item that was settled. */
  settles: string | null;
}

export interface Explanation extends PayCycle {
  gtn: Gtn;
  planYear: number;
  cycleState: 'processed' | 'unprocessed' | 'purged';
  deductions: { cents: Cents; counted: boolean; why: string }[];
  carriedBy: SentBy[];
  /** Null for a purged cycle. */
  owedCents: Cents | null;
}

/** Payroll's year-to-date balance, beside the deductions of that year's known cycles. */
export interface Balance {
  gtn: Gtn;
  year: number | null;
  balanceCents: Cents;
  deductedCents: Cents;
}

const SOURCES: Record<string, string> = {
  '': 'a regular deduction',
  D: 'source D, taken from a suspended balance',
  R: 'source R, suspended as a receivable',
  P: 'source P, a prepayment',
};

function why({ recordType, source, typeTaken, sourceCounts }: DeductionRow): string {
  if (!typeTaken) return `record type ${recordType} is left out`;
  if (sourceCounts) return SOURCES[source] ?? `source ${source}`;
  return source === 'P'
    ? 'source P with transaction type R, a refunded prepayment'
    : `source ${source} is not blank, D, R or P`;
}

const total = (amounts: { cents: Cents }[]): Cents => amounts.reduce((sum, { cents }) => sum + cents, 0);

/** An account, and what payroll has still to deduct of its election. */
export interface PlanStanding extends YearAccount {
  year: number;
  leftCents: Cents | null;
}

interface Standings {
  plans: PlanStanding[];
  accountChecks: (AccountCheck & { year: number })[];
}

/** As the books have them. After open enrollment, payroll has an election for a year that has no cycle yet. */
async function standingsOf(
  view: LedgerView,
  employeeId: string,
  rules: FileRules,
  only?: number,
): Promise<Standings> {
  const elected = await view.tx.query<{ year: number }>(
    `select extract(year from ded_eff_date + interval '1 month')::int as year from pps.pppvzbrs_brs
     where employee_id = $1 and benrate_gtn ${IS_FSA_GTN} and ded_eff_date between '1905-01-01' and '2079-01-01'`,
    [employeeId],
  );
  const known = view.cycles.flatMap(yearsOf);
  const coming = elected.map(({ year }) => year).filter((year) => known.every((other) => year > other));
  const years = only ? [only] : [...new Set([...known, ...coming])].toSorted((a, b) => b - a);

  const standings: Standings = { plans: [], accountChecks: [] };
  for (const year of years) {
    const wanted = {
      year,
      employeeId,
      postings: postingsOf(view, year),
      limits: limitsOf(year, rules.limits),
    };
    const { accounts, accountChecks } = await yearAccounts(view.tx, wanted);
    for (const account of accounts) {
      const { electionCents, deductedCents, terminationDate } = account;
      // An earlier year's termination date may outlast a new election.
      const hasLeft =
        terminationDate !== null &&
        yearOf(terminationDate) === year &&
        terminationDate <= campusDate(new Date());
      const leftCents = electionCents === null ? null : hasLeft ? 0 : electionCents - deductedCents;
      standings.plans.push({ year, ...account, leftCents });
    }
    standings.accountChecks.push(...accountChecks.map((check) => ({ year, ...check })));
  }
  return standings;
}

export interface EmployeeStory extends Standings {
  known: boolean;
  amounts: Explanation[];
  openItems: OpenItem[];
  takenBack: TakenBack[];
  statements: StatedAccount[];
  balances: Balance[];
  tieOut: TieOut;
}

/** An employee's FSA deductions by cycle and GTN: whether each counts, and which files carried the money. */
export function explainEmployee(
  db: Database,
  employeeId: string,
  rules: FileRules,
  onlyYear?: number,
): Promise<EmployeeStory> {
  const rule = rules.recordTypes;
  return atOneInstant(db, 'read', async (tx) => {
    const rows = await tx.query<DeductionRow>(
      `select rtrim(pay_cycle_code) as code, pay_cycle_end_date as "endDate", gtn_number as gtn, (gtn_amt * 100)::bigint as cents,
              record_type as "recordType", coalesce(trim(ded_source_code), '') as source,
              ${recordTypeTaken(rule)} as "typeTaken", ${SOURCE_COUNTS} as "sourceCounts"
       from pps.pppvzdrc_drc where employee_id = $1 and gtn_number ${IS_FSA_GTN}`,
      [employeeId],
    );
    const ledger = await tx.query<SentBy & CycleKey & { gtn: Gtn }>(
      `select cycle_code as code, cycle_end_date as "endDate", gtn, cents, l.revision, f.name as file, f.state,
              f.delivered_at as "deliveredAt", l.year, l.settles
       from fsa.ledger l
       left join fsa.snapshot s on s.period = l.period and s.state = 'live'
       left join fsa.file f on f.snapshot_id = s.id and f.program = case when gtn in ('338', '335') then 'ppp466' else 'ppp467' end
       where employee_id = $1 and cents <> 0 order by s.sealed_at nulls first`,
      [employeeId],
    );

    const amounts: Explanation[] = [];
    const view = await viewLedger(tx, rule);
    for (const cycle of view.cycles) {
      for (const gtn of GTNS) {
        const here = (row: CycleKey & { gtn: Gtn }): boolean => row.gtn === gtn && sameCycle(row, cycle);
        const deductions = rows
          .filter(here)
          .map((row) => ({ cents: row.cents, counted: row.typeTaken && row.sourceCounts, why: why(row) }));
        const carriedBy = ledger
          .filter(here)
          .map(({ cents, file, revision, state, deliveredAt, year, settles }) => ({
            cents,
            file,
            revision,
            state,
            deliveredAt,
            year,
            settles,
          }));
        if (deductions.length + carriedBy.length === 0) continue;
        const { code, endDate, checkDate, planYear, present, processed } = cycle;
        // After a change of ID, some of the money may stand under the other one.
        const agrees = total(deductions.filter(({ counted }) => counted)) === total(carriedBy);
        const owed = entriesWhere(differenceEntries(cycle, rule), isOneOf([employeeId]));
        const owedCents = !present ? null : agrees ? 0 : (await totalsOf(tx, owed))[gtn];
        const cycleState = !present ? 'purged' : processed ? 'processed' : 'unprocessed';
        amounts.push({
          code,
          endDate,
          checkDate,
          planYear,
          gtn,
          cycleState,
          deductions,
          carriedBy,
          owedCents,
        });
      }
    }
    const isWanted = (year: number | null): boolean => onlyYear === undefined || year === onlyYear;
    const people = await tx.query('select from pps.pppvzper_per where employee_id = $1', [employeeId]);
    const own = (await findOpenItems(view, employeeId)).filter(({ item, found }) =>
      found.year !== undefined
        ? isWanted(found.year)
        : found.cycles.length > 0
          ? found.cycles.flatMap(yearsOf).some(isWanted)
          : isWanted(yearOf(item.since)),
    );
    const openItems = await offeredItems(view, own);
    const { tieOut } = await view.tie();
    const [balance] = await rowsOf(tx, entriesWhere(BALANCES, isOneOf([employeeId])));
    const balances = GTNS.flatMap((gtn) => {
      const cents = balance?.[`cents_${gtn}`] ?? null;
      const own = amounts.filter((amount) => amount.gtn === gtn && yearOf(amount.checkDate) === tieOut.year);
      const deductedCents = total(
        own.flatMap((amount): { cents: Cents }[] =>
          amount.cycleState === 'purged'
            ? amount.carriedBy
            : amount.deductions.filter(({ counted }) => counted),
        ),
      );
      return cents === null || !isWanted(tieOut.year)
        ? []
        : [{ gtn, year: tieOut.year, balanceCents: cents, deductedCents }];
    });
    return {
      known: people.length + amounts.length > 0,
      ...(await standingsOf(view, employeeId, rules, onlyYear)),
      amounts: amounts.filter(
        ({ planYear, carriedBy }) => isWanted(planYear) || carriedBy.some(({ year }) => isWanted(year)),
      ),
      openItems,
      statements: (await statedAccounts(view, employeeId)).filter(({ planYear }) => isWanted(planYear)),
      takenBack: (await takenBack(tx, employeeId)).filter(({ year }) => isWanted(year)),
      balances,
      tieOut,
    };
  });
}
