// Holding a draft for review. A hold's ticket is that of the plan to send the draft.
import type { Approval, Message, PayCycle, Program } from '../../interface/types.js';
import { yearOf } from '../../payroll/dates.js';
import { findingsIn, message } from '../../payroll/messages.js';
import { parsePeriod } from '../../payroll/periods.js';
import { gtnsOf, PLANS, type RecordTypeRule } from '../../payroll/plans.js';
import type { ReviewPolicy } from '../../payroll/review/facts.js';
import { review } from '../../payroll/review/review.js';
import { missingCycles } from '../../payroll/review/rhythm.js';
import type { Requester } from '../../database/audit.js';
import { queryOne, type Database, type Queryable } from '../../database/connection.js';
import { signaturesRequired } from '../../database/signatures.js';
import { atOneInstant } from '../../database/transactions.js';
import { entriesOf, onlyGtns } from '../amounts/entries.js';
import { planOf, type Moved, type SurveyFacts } from '../amounts/tickets.js';
import { movedBy, owedNow } from './draft.js';
import { namedHoldBacks } from './named-hold-backs.js';
import { fileFigures } from './review-facts.js';
import { findSnapshot, liveRevision, replacementOf, type Snapshot } from './revisions.js';
import { filesOf } from './vendor-files.js';

/** What a held run was asked for and what it found, which with payroll gives its plan. */
export interface Held {
  revision: number;
  year: number;
  includePriorYear?: boolean;
  vendors?: Program[];
  holdBack: string[];
  /** Those whom the run left out, named or not. */
  heldBack: string[];
  /** The findings, and each file's head count and totals. The run date is left out, so tomorrow's rebuild is the same. */
  shown: string;
}

export interface Hold {
  period: string;
  ticket: string;
  /** Both are null for a hold of an earlier release whose draft was gone at the upgrade. */
  digest: string | null;
  asked: Held | null;
}

/** `FSA-413 (560.00 in 7 accounts); FSA-402` */
export function findingsOf({ shown }: Held): string {
  const [findings] = JSON.parse(shown) as [[code: string, detail: string][]];
  return findings.map(([code, detail]) => (detail ? `${code} (${detail})` : code)).join('; ');
}

const rawPlanOf = (period: string, held: Held, amounts: Moved[], named: string[]): SurveyFacts => ({
  subject: period,
  summary: `${period} would be approved, and its files sent. It is held by ${findingsOf(held)}.`,
  amounts,
  cycles: amounts.map(({ cycle }) => cycle as PayCycle),
  terms: [held.revision, held.year, held.heldBack.toSorted(), named.toSorted(), held.shown],
});

/** The plan of a draft, from what it has stored. */
export async function holdFor(
  db: Queryable,
  draft: Snapshot,
  findings: Message[],
): Promise<{ digest: string; asked: Held }> {
  const { id, period, revision, spec, heldBack } = draft;
  const own = (await filesOf(db, id)).filter(({ state }) => state === 'draft');
  const bookings = await db.query<PayCycle & { id: number }>(
    `select b.id, c.code, c.end_date as "endDate", b.check_date as "checkDate"
     from fsa.booking b join fsa.cycle c on c.id = b.cycle_id where b.snapshot_id = $1 order by c.end_date, c.code`,
    [id],
  );
  const figures = own.map(({ controls: { employees, totals } }) => [
    employees,
    PLANS.map((plan) => [totals[plan].activityCents, totals[plan].annualCents]),
  ]);
  const asked = {
    revision,
    year: spec.year,
    vendors: draft.vendors,
    // An earlier release's draft does not say what it was asked for.
    ...(draft.asked ?? {
      holdBack: heldBack,
      includePriorYear: bookings.some(({ checkDate }) => yearOf(checkDate) < spec.year),
    }),
    heldBack,
    shown: JSON.stringify([findingsIn(findings).map(({ code, detail }) => [code, detail]), figures]),
  };
  const gtns = own.flatMap(({ program }) => gtnsOf(program));
  const amounts = bookings.map((cycle) => ({
    year: spec.year,
    cycle,
    entries: onlyGtns(entriesOf([cycle.id]), gtns),
  }));
  return {
    asked,
    digest: (await planOf(db, 'approve', rawPlanOf(period, asked, amounts, asked.holdBack))).ticket,
  };
}

/** The same plan from payroll as it is now. It has the hold's digest unless something has changed. */
export async function heldPlanNow(
  tx: Queryable,
  period: string,
  held: Held,
  rule: RecordTypeRule,
): Promise<SurveyFacts> {
  const live = await liveRevision(tx, period);
  const replacement = live && (await replacementOf(tx, live));
  const owed = await owedNow(tx, period, rule, { ...held, holdBack: held.heldBack }, replacement);
  return rawPlanOf(period, held, movedBy(owed), (await namedHoldBacks(tx, period, held)).holdBack);
}

/** A run is no request, and one person can start it with options that move money to another plan year. */
async function unsignedYear(db: Queryable, { period, spec, asked }: Snapshot): Promise<Message[]> {
  if ((await signaturesRequired(db)) === 1) return [];
  const live = await liveRevision(db, period);
  const usual = live
    ? ((await replacementOf(db, live))?.year ?? live.spec.year)
    : parsePeriod(period).reportingYear;
  return [
    ...(spec.year === usual ? [] : [`plan year ${spec.year}, in place of ${usual}`]),
    ...(asked?.includePriorYear && !live ? ['cycles paid in an earlier year are included'] : []),
  ].map((detail) => message('yearNeedsSignatures', detail));
}

/** Reviews a draft whose files are written. Returns what holds it, if anything does. */
export async function reviewDraft(
  db: Database,
  snapshotId: string,
  policy: ReviewPolicy,
): Promise<{ findings: Message[]; ticket: string } | undefined> {
  const snapshot = await findSnapshot(db, snapshotId);
  if (snapshot?.state !== 'draft' || !snapshot.facts) return undefined;
  const { period, facts, spec } = snapshot;
  const files = await filesOf(db, snapshotId);
  const findings = review(
    {
      ...facts,
      files: files.map(({ program, controls }) => fileFigures(period, spec.year, { ...controls, program })),
    },
    policy,
  );
  findings.push(...(await unsignedYear(db, snapshot)));

  const holding = findingsIn(findings);
  let hold: Approval | undefined;
  if (holding.length > 0) {
    const { digest, asked } = await atOneInstant(db, 'read', (tx) => holdFor(tx, snapshot, findings));
    hold = await queryOne<Approval>(
      db,
      `insert into fsa.hold (period, ticket, digest, asked, workflow_id)
       values ($1, coalesce((select min(ticket) from fsa.hold where (period, digest) = ($1, $2)), $2), $2, $3, $4)
       on conflict (period, ticket) do update set shown_at = now(), asked = $3, workflow_id = $4
       returning ticket, approved_at as at, approved_by as by, coalesce(approved_logins, '{}') as logins, reason`,
      [period, digest, asked, facts.workflowId],
    );
  }
  const approval = hold?.at ? hold : undefined;
  const missing = facts.replacing ? [] : missingCycles(parsePeriod(period), facts.history);
  await db.query(`update fsa.snapshot set details = details || $2 where id = $1 and state = 'draft'`, [
    snapshotId,
    { findings, approval, missingCycles: missing },
  ]);
  return hold && !approval ? { findings: holding, ticket: hold.ticket } : undefined;
}

/** The one that was shown last. */
export async function latestHold(db: Queryable, period: string): Promise<Hold | undefined> {
  const select =
    'select period, ticket, digest, asked from fsa.hold where period = $1 order by shown_at desc limit 1';
  return (await db.query<Hold>(select, [period]))[0];
}

/** False if it was approved already. */
export async function approveHold(
  tx: Queryable,
  { period, ticket }: Hold,
  { requestedBy, logins, reason }: Requester,
): Promise<boolean> {
  const approved = await tx.query(
    `update fsa.hold set approved_at = now(), approved_by = $3, reason = $4, approved_logins = $5
     where (period, ticket) = ($1, $2) and approved_at is null returning true`,
    [period, ticket, requestedBy, reason, logins],
  );
  return approved.length > 0;
}
