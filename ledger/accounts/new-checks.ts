// The account checks that a run is the first to see. It looks at what the vendors will hold once they have its files.
import type { Message, TieOut } from '../../interface/types.js';
import { CHECK_KINDS, type AccountCheck } from '../../payroll/account-checks.js';
import { carriesElections } from '../../payroll/carried-elections.js';
import { limitsOf, plansWithUnknownLimit, type OwnLimits } from '../../payroll/limits.js';
import { message, type MessageName } from '../../payroll/messages.js';
import { PLAN_NAMES, PLANS } from '../../payroll/plans.js';
import type { FileSpec } from '../../payroll/vendor-program.js';
import type { Queryable } from '../../database/connection.js';
import type { Entries } from '../amounts/entries.js';
import { listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { bookedPostings, type Posting } from './postings.js';
import { accountPages } from './year-accounts.js';

type CheckKey = Pick<AccountCheck, 'employeeId' | 'plan' | 'kind'>;

const WARNINGS: Record<AccountCheck['kind'], MessageName> = {
  'over-limit': 'overLimit',
  'over-election': 'overElection',
  'after-termination': 'afterTermination',
  'below-zero': 'belowZero',
};

const COLUMNS = 'unnest($3::text[], $4::text[], $5::text[]) as found (employee_id, plan, kind)';
const columnsOf = (checks: CheckKey[]): string[][] =>
  (['employeeId', 'plan', 'kind'] as const).map((name) => checks.map((check) => check[name]));

/** A period that is replaced or void no longer speaks for itself, so its warnings are given again. */
function notYetWarnedOf(
  tx: Queryable,
  period: string,
  year: number,
  checks: CheckKey[],
): Promise<CheckKey[]> {
  return tx.query(
    `select distinct employee_id as "employeeId", plan, kind from ${COLUMNS}
     where not exists (
       select from fsa.account_check told join fsa.snapshot s on s.id = told.snapshot_id
       where s.state = 'live' and s.period <> $1 and told.year = $2
         and (told.employee_id, told.plan, told.kind) = (found.employee_id collate "C", found.plan, found.kind))
     order by 1`,
    [period, year, ...columnsOf(checks)],
  );
}

/** For a draft, whose entries are what its files carry. Only reads. */
export async function newAccountChecks(
  tx: Queryable,
  period: string,
  { spec, cycles: carried }: { spec: FileSpec; cycles: { cycle: Cycle; entries: Entries }[] },
  tieOut: TieOut,
  ownLimits?: OwnLimits,
): Promise<{ checks: CheckKey[]; messages: Message[] }> {
  const { year } = spec;
  const limits = limitsOf(year, ownLimits);
  const ofOtherPeriods = (await listCycles(tx)).map((cycle) => ({
    ...cycle,
    bookings: cycle.bookings.filter((booking) => booking.period !== period),
  }));
  const postings = [
    ...bookedPostings(ofOtherPeriods, year).filter(({ addsTo }) => addsTo.includes('deducted')),
    ...carried,
  ].map(({ cycle, entries }): Posting => ({ cycle, entries, addsTo: ['deducted'] }));

  const found: CheckKey[] = [];
  // From December on, payroll may hold next year's elections, and so cannot tell who is a suspect.
  for await (const { accountChecks } of accountPages(tx, {
    year,
    postings,
    limits,
    onlySuspects: !carriesElections(spec),
    balancesAreTied: tieOut.verdict === 'tied',
  }))
    for (const { employeeId, plan, kind } of accountChecks) found.push({ employeeId, plan, kind });
  const checks = found.length > 0 ? await notYetWarnedOf(tx, period, year, found) : [];

  const warnings = CHECK_KINDS.flatMap((kind) =>
    PLANS.flatMap((plan) => {
      const own = checks.filter((check) => check.kind === kind && check.plan === plan);
      return own.length > 0
        ? [
            message(
              WARNINGS[kind],
              PLAN_NAMES[plan],
              own.map(({ employeeId }) => employeeId),
            ),
          ]
        : [];
    }),
  );
  const unknown = plansWithUnknownLimit(limits).map((plan) =>
    message('limitUnknown', `${PLAN_NAMES[plan]}, ${year}`),
  );
  return { checks, messages: [...warnings, ...unknown] };
}

/** Stores them with a draft. They count once the draft is sealed. */
export async function keepAccountChecks(
  tx: Queryable,
  snapshotId: string,
  year: number,
  checks: CheckKey[],
): Promise<void> {
  if (checks.length === 0) return;
  await tx.query(
    `insert into fsa.account_check (snapshot_id, year, employee_id, plan, kind) select $1, $2, found.* from ${COLUMNS}`,
    [snapshotId, year, ...columnsOf(checks)],
  );
}
