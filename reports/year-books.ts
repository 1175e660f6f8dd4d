// The books of a plan year: one set of figures, read at one instant. docs/books.md says what each means.
import type { AuditEntry } from '../database/audit.js';
import { queryOne, type Database, type Queryable } from '../database/connection.js';
import { atOneInstant } from '../database/transactions.js';
import type {
  Cents,
  FileState,
  Gtn,
  GtnAmounts,
  IsoDate,
  OpenItem,
  PayCycle,
  Plan,
  TieOut,
} from '../interface/types.js';
import {
  bookedPostings,
  outsideLedger,
  VENDOR_PLANS,
  whereabouts,
  yearsOf,
  type Posting,
} from '../ledger/accounts/postings.js';
import { yearAccounts } from '../ledger/accounts/year-accounts.js';
import { payrollOf } from '../ledger/amounts/deductions.js';
import {
  allOf,
  entriesOf,
  figuresOf,
  negated,
  sumByEmployee,
  tally,
  totalsOf,
} from '../ledger/amounts/entries.js';
import { readLocation } from '../ledger/amounts/location.js';
import { bookingsOf, outstandingEntries } from '../ledger/amounts/owed.js';
import { listCycles, type Cycle } from '../ledger/cycles/stored-cycles.js';
import type { LedgerView } from '../ledger/open-items/item.js';
import { findOpenItems, viewLedger } from '../ledger/open-items/open-items.js';
import { mayBeOwed, pendingEntries } from '../ledger/open-items/owed-items.js';
import { offeredItems } from '../ledger/requests/table.js';
import { sealedRevisions, type Snapshot } from '../ledger/sealing/revisions.js';
import type { FileRules } from '../ledger/sealing/run-plan.js';
import { recordedRuns } from '../ledger/sealing/runs.js';
import { liveFiles } from '../ledger/sealing/vendor-files.js';
import type { AccountCheck, VendorPlan, Whereabouts, YearAccount } from '../payroll/account-checks.js';
import { payCycleOf } from '../payroll/cycles.js';
import { yearOf } from '../payroll/dates.js';
import { InputError } from '../payroll/errors.js';
import { limitsOf, type Limits } from '../payroll/limits.js';
import { sumOf, VENDORS, type RecordTypeRule } from '../payroll/plans.js';
import { forYear } from '../payroll/review/balance-rules.js';
import { namesById } from './employee-names.js';
import { monthEnds, type MonthEnd } from './month-ends.js';
import { takenBack } from './taken-back.js';
import { auditTrailOfYear } from './year-audit.js';

export interface YearTotal extends VendorPlan, Whereabouts {
  accounts: number;
  electionCents: Cents;
}

export interface YearMonth extends VendorPlan, Whereabouts {
  /** Of the check date, as `2009-01`. */
  month: string;
}

export interface YearCycle extends PayCycle, VendorPlan, Whereabouts {
  /** Those whose files carried any of the cycle, for this vendor and plan. */
  periods: string[];
}

export interface YearFile {
  name: string;
  period: string;
  revision: number;
  vendor: string;
  state: FileState;
  runDate: IsoDate;
  deliveredAt: string | null;
  employees: number;
  records: number;
  centsByPlan: Record<Plan, Cents>;
  /** The part of that which the vendor rejected, and which no longer counts as sent. */
  takenBackByPlan: Record<Plan, Cents>;
  bytes: number;
  sha256: string;
}

export interface YearBooks {
  year: number;
  location: string;
  readAt: string;
  limits: Limits;
  tieOut: TieOut;
  /** The year's latest run that could compare the balances. Payroll keeps only one year's. */
  lastTie: { period: string; tieOut: TieOut } | null;
  /** The first and the last check date that the figures cover. */
  checks: { from: IsoDate; to: IsoDate } | null;
  /** Sent for this year though paid in another, or the reverse, because an operator asked. */
  bookedElsewhere: (PayCycle & { planYear: number })[];
  /** Marked as processed, and never loaded here. No figure includes them. */
  notLoaded: PayCycle[];
  /** What the vendors should hold besides, from cycles that were never loaded. No other figure includes it. */
  acceptedGapCents: Cents;
  totals: YearTotal[];
  accounts: YearAccount[];
  months: YearMonth[];
  monthEnds: MonthEnd[];
  payCycles: YearCycle[];
  files: YearFile[];
  openItems: OpenItem[];
  accountChecks: AccountCheck[];
  audit: AuditEntry[];
  /** The periods whose runs are held. */
  heldRuns: string[];
  /** By item, every employee whom it concerns. */
  itemEmployees: Record<string, string[]>;
  /** By employee ID, and only on request. */
  names?: Map<string, string>;
}

/** What the ledger has, what payroll has beyond that, and the part of it that ordinary runs will send. */
export function postingsOf(view: LedgerView, year: number): Posting[] {
  const isOurs = (cycle: Cycle): boolean => cycle.planYear === year;
  return [
    ...bookedPostings(view.cycles, year),
    ...view.cycles
      .filter((cycle) => isOurs(cycle) && mayBeOwed(view, cycle))
      .map((cycle): Posting => ({
        cycle,
        entries: outstandingEntries(cycle, view.rule),
        addsTo: ['deducted'],
      })),
    ...pendingEntries(view)
      .filter(({ cycle }) => isOurs(cycle))
      .map((pending): Posting => ({ ...pending, addsTo: ['pending'] })),
  ];
}

/** No trigger sees a replica change, so the year's sent cycles are compared with payroll afresh. */
async function openAfresh(tx: Queryable, rule: RecordTypeRule, year: number): Promise<LedgerView> {
  const changed = new Set<Cycle['id']>();
  for (const cycle of await listCycles(tx)) {
    if (cycle.planYear !== year || cycle.standing !== 'sent' || cycle.mayDiffer) continue;
    const difference = sumByEmployee(allOf([payrollOf(cycle, rule), negated(entriesOf(bookingsOf(cycle)))]));
    if ((await figuresOf(tx, difference)).employees > 0) changed.add(cycle.id);
  }
  return viewLedger(tx, rule, (cycle) => cycle.mayDiffer || changed.has(cycle.id));
}

type AddedPosting = Posting & { cents: GtnAmounts };

const byPlan = (postings: AddedPosting[]): (VendorPlan & Whereabouts)[] =>
  VENDOR_PLANS.map((plan) => ({
    ...plan,
    ...whereabouts((column) =>
      postings
        .filter(({ addsTo }) => addsTo.includes(column))
        .reduce((sum, { cents }) => sum + cents[plan.gtn], 0),
    ),
  }));

const hasMoney = (row: Whereabouts): boolean => Object.values(addedUp([row])).some((cents) => cents !== 0);

function monthsOf(postings: AddedPosting[]): YearMonth[] {
  const monthOf = ({ cycle }: Posting): string => cycle.checkDate.slice(0, 7);
  return [...new Set(postings.map(monthOf))]
    .toSorted()
    .flatMap((month) =>
      byPlan(postings.filter((posting) => monthOf(posting) === month)).map((row) => ({ month, ...row })),
    );
}

function payCyclesOf(postings: AddedPosting[], year: number): YearCycle[] {
  return [...new Set(postings.map(({ cycle }) => cycle))]
    .toSorted((a, b) => a.checkDate.localeCompare(b.checkDate))
    .flatMap((cycle) => {
      const own = postings.filter((posting) => posting.cycle === cycle);
      const periodsOf = (gtn: Gtn): string[] =>
        own.flatMap(
          ({ booking, cents }) => (booking?.year === year && cents[gtn] !== 0 && booking.period) || [],
        );
      return byPlan(own)
        .filter(hasMoney)
        .map((row) => ({ ...payCycleOf(cycle), ...row, periods: periodsOf(row.gtn) }));
    });
}

export function addedUp(rows: Whereabouts[]): Whereabouts {
  const sum = whereabouts(() => 0);
  const names = Object.keys(sum) as (keyof Whereabouts)[];
  for (const row of rows) for (const name of names) sum[name] += row[name];
  return sum;
}

function totalOf(plan: VendorPlan, accounts: YearAccount[], months: YearMonth[]): YearTotal[] {
  const own = accounts.filter(({ gtn }) => gtn === plan.gtn);
  if (own.length === 0 && !months.some(({ gtn }) => gtn === plan.gtn)) return [];
  return [
    {
      ...plan,
      accounts: own.filter(({ employeeId }) => employeeId !== '').length,
      electionCents: own.reduce((sum, { electionCents }) => sum + (electionCents ?? 0), 0),
      ...addedUp(own),
    },
  ];
}

async function filesOfYear(tx: Queryable, revisions: Snapshot[]): Promise<YearFile[]> {
  const rejected = await takenBack(tx);
  return (await liveFiles(tx)).flatMap(
    ({ snapshotId, name, period, revision, program, state, deliveredAt, controls }) => {
      const runDate = revisions.find(({ id }) => id === snapshotId)?.spec.runDate;
      if (!runDate) return [];
      const { employees, records, totals, bytes, sha256 } = controls;
      const centsByPlan = {
        health: totals.health.activityCents,
        dependentCare: totals.dependentCare.activityCents,
      };
      const vendor = VENDORS[program].name;
      return [
        {
          name,
          period,
          revision,
          vendor,
          state,
          runDate,
          deliveredAt,
          employees,
          records,
          centsByPlan,
          takenBackByPlan: rejected.find(({ file }) => file === name)?.centsByPlan ?? {
            health: 0,
            dependentCare: 0,
          },
          bytes,
          sha256,
        },
      ];
    },
  );
}

export function readYearBooks(
  db: Database,
  year: number,
  rules: FileRules,
  withNames = false,
): Promise<YearBooks> {
  return atOneInstant(db, 'read', async (tx) => {
    const view = await openAfresh(tx, rules.recordTypes, year);
    const revisions = await sealedRevisions(tx);
    const years = new Set([
      ...view.cycles.flatMap((cycle) => [...yearsOf(cycle), yearOf(cycle.checkDate)]),
      ...revisions.map(({ spec }) => spec.year),
    ]);
    if (!years.has(year))
      throw new InputError(
        `Plan year ${year} has no pay cycle and no file. ${
          years.size > 0
            ? `There are books for ${[...years].toSorted((a, b) => a - b).join(', ')}.`
            : 'Load payroll first.'
        }`,
      );

    const isOurs = (cycle: Cycle): boolean => yearsOf(cycle).includes(year);
    const isNotLoaded = ({ standing, booked }: Cycle): boolean => standing === 'purged' && !booked;
    const postings = postingsOf(view, year).filter(({ cycle }) => !isNotLoaded(cycle));
    const limits = limitsOf(year, rules.limits);
    const { accounts, accountChecks } = await yearAccounts(tx, { year, postings, limits });
    const added: AddedPosting[] = [];
    for (const posting of postings) added.push({ ...posting, cents: await totalsOf(tx, posting.entries) });
    const everyMonth = monthsOf(added);
    const withMoney = everyMonth.filter(hasMoney);
    const totals = VENDOR_PLANS.flatMap((plan) => totalOf(plan, accounts, withMoney));
    const files = await filesOfYear(
      tx,
      revisions.filter(({ spec }) => spec.year === year),
    );
    const listed = (await findOpenItems(view)).filter(({ item, found }) =>
      found.cycles.length > 0
        ? found.year === year || found.cycles.some(isOurs)
        : files.some(({ name }) => name === item.subject) || (found.year ?? yearOf(item.since)) === year,
    );
    const openItems = await offeredItems(view, listed);
    const itemEmployees: YearBooks['itemEmployees'] = {};
    for (const { item, found } of listed) {
      const { employeeCount: all, employeeIds } = item;
      itemEmployees[item.id] =
        all === employeeIds.length
          ? employeeIds
          : (found.tally?.(undefined, all) ?? (await tally(tx, found.entries, all))).employeeIds;
    }
    const tied = revisions.findLast(({ tieOut }) => tieOut?.year === year && tieOut.accounts > 0);
    const [from, ...later] = postings.map(({ cycle }) => cycle.checkDate).toSorted();

    return {
      year,
      location: await readLocation(tx),
      readAt: (await queryOne<{ now: string }>(tx, 'select now()')).now,
      limits,
      tieOut: forYear((await view.tie()).tieOut, year),
      lastTie: tied ? { period: tied.period, tieOut: tied.tieOut! } : null,
      checks: from ? { from, to: later.at(-1) ?? from } : null,
      bookedElsewhere: view.cycles.flatMap((cycle) => {
        const paidYear = yearOf(cycle.checkDate);
        const asked = cycle.bookings.find(
          (booking) =>
            booking.paidYear === paidYear &&
            booking.year !== paidYear &&
            [booking.year, paidYear].includes(year),
        );
        return asked ? [{ ...payCycleOf(cycle), planYear: asked.year }] : [];
      }),
      notLoaded: view.cycles.filter((cycle) => isOurs(cycle) && isNotLoaded(cycle)).map(payCycleOf),
      acceptedGapCents: sumOf(await totalsOf(tx, (await outsideLedger(tx, view.cycles, year)).opening)),
      totals,
      accounts,
      months: everyMonth.filter(
        (row) =>
          totals.some(({ gtn }) => gtn === row.gtn) && withMoney.some(({ month }) => month === row.month),
      ),
      monthEnds: await monthEnds(tx, year, totals, added, revisions),
      payCycles: payCyclesOf(added, year),
      heldRuns: [
        ...new Set((await recordedRuns(tx)).flatMap(({ period, stoppedBy }) => (stoppedBy ? [period] : []))),
      ].toSorted(),
      itemEmployees,
      files,
      openItems,
      accountChecks,
      audit: await auditTrailOfYear(tx, year, view.cycles, revisions),
      names: withNames ? await namesById(tx) : undefined,
    };
  });
}
