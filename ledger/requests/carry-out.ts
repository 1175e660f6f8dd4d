// The one way in which any request changes anything: survey, compare the ticket, count the signatures, decide, and
// only then act outside.
import {
  earlierOutcome,
  latestChange,
  unlessRefused,
  writeAudit,
  type Requester,
} from '../../database/audit.js';
import type { Database, Queryable } from '../../database/connection.js';
import { writeJournal } from '../../database/journal.js';
import {
  signatureOf,
  signaturesRequired,
  tidySignatures,
  type Signature,
} from '../../database/signatures.js';
import { atOneInstant, withLedgerLock } from '../../database/transactions.js';
import {
  forgetDecision,
  isAbandoned,
  listUnfinished,
  recordDecision,
  recordStall,
  releaseClaim,
  type Decision,
} from '../../database/unfinished.js';
import type { Outcome, RequestPlan } from '../../interface/types.js';
import { campusTime } from '../../payroll/dates.js';
import { InputError } from '../../payroll/errors.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import { formOf, type Ask, type RequestName } from '../../payroll/requests/forms.js';
import {
  changedParts,
  moneyLines,
  planLine,
  staleTicketLine,
  TICKET_PARTS,
} from '../../payroll/requests/plan-words.js';
import { advised, refusal } from '../../payroll/requests/remedies.js';
import { whoOf } from '../../payroll/wording/placeholders.js';
import { payrollOf } from '../amounts/deductions.js';
import { digestOf } from '../amounts/digest.js';
import { journaledCorrection, keepCorrection, type NewPart } from '../cycles/corrections.js';
import { cycleAmong, listCycles } from '../cycles/stored-cycles.js';
import { registerCycles } from '../cycles/transitions.js';
import { viewLedger } from '../open-items/open-items.js';
import { recordedRuns } from '../sealing/runs.js';
import type { Applied, Leaves, Outside } from './entry.js';
import { forgetLapsed, propose, remediesForProposal, useUp } from './proposals.js';
import { entryOf, planRequest, type Planned } from './table.js';

export interface Setting {
  db: Database;
  rules: { recordTypes: RecordTypeRule };
  outside: Outside;
}

export interface Submission<Name extends RequestName> {
  name: Name;
  ask: Ask<Name>;
  /** With one, only the plan that has it is applied. Without, the plan as it then stands. */
  ticket?: string;
}

const refused = ({ message }: InputError): Outcome => ({ accepted: false, period: null, outcome: message });

function keepRefusal(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}

/** A sentence about who last changed what a plan rests on, or nothing. */
async function whatCameBetween(...about: Parameters<typeof latestChange>): Promise<string> {
  const last = await latestChange(...about);
  if (!last) return '';
  const who = `${whoOf(last)} at ${campusTime(new Date(last.at))}`;
  return last.action === 'load'
    ? ` Payroll was last loaded by ${who}.`
    : ` The last decision about it was by ${who}: "${last.outcome}"`;
}

async function planFor<Name extends RequestName>(
  tx: Queryable,
  rule: RecordTypeRule,
  { name, ask, ticket }: Submission<Name>,
): Promise<Planned<Name>> {
  const planned = await planRequest(await viewLedger(tx, rule), name, ask).catch(async (error: unknown) => {
    if (ticket === undefined || !(error instanceof InputError)) throw error;
    throw new InputError(error.message + (await whatCameBetween(tx, formOf(name).subject(ask), [], false)));
  });
  const { plan } = planned;
  if (ticket === undefined || ticket === plan.ticket) return planned;
  const mayBeALoad = !changedParts(ticket, plan).includes(TICKET_PARTS.length - 1);
  throw new InputError(
    staleTicketLine(ticket, plan, await whatCameBetween(tx, plan.subject, plan.cycles, mayBeALoad)),
  );
}

/** Keeps the amounts that the plan showed, which are all that a later seal will let through. Returns the ID. */
async function leaveCorrection(
  tx: Queryable,
  rule: RecordTypeRule,
  { kind, amounts, isBound, state }: Leaves,
  { subject, cents, employeeCount }: RequestPlan,
  by: Requester,
): Promise<string> {
  // A replica's cycle has no row of ours until something registers it.
  await registerCycles(tx);
  const known = await listCycles(tx);
  const parts: NewPart[] = [];
  for (const { cycle, year, entries } of amounts) {
    const payrollDigest = isBound ? (await digestOf(tx, payrollOf(cycle, rule))).digest : null;
    parts.push({
      cycle: cycleAmong(known, cycle),
      year: isBound ? year : null,
      entries,
      payrollDigest,
      isBound,
    });
  }
  return keepCorrection(tx, { kind, subject, state, cents, employeeCount, requestedBy: whoOf(by) }, parts);
}

/** The plan as it stands, read at one instant. It changes nothing, and refuses by throwing an `InputError`. */
export const dryRun = <Name extends RequestName>(
  { db, rules }: Omit<Setting, 'outside'>,
  submission: Submission<Name>,
): Promise<Planned<Name>> => atOneInstant(db, 'read', (tx) => planFor(tx, rules.recordTypes, submission));

type Decided = Pick<Decision, 'request' | 'ask' | 'requester'>;

const auditEntryOf = ({ request, ask, requester }: Decided) => ({
  ...requester,
  action: entryOf(request).action,
  subject: formOf(request).subject(ask),
});

/** Journals what was done, and audits it if the request has its outcome. */
async function record(
  tx: Queryable,
  decided: Decided & Pick<Decision, 'subject' | 'plan'>,
  { event, outcome, wakes, correction }: Applied,
  said: string[] = [],
): Promise<Outcome | undefined> {
  const { subject, plan, requester } = decided;
  if (event)
    await writeJournal(tx, {
      ...event,
      correction: correction === undefined ? undefined : await journaledCorrection(tx, correction),
      about: subject,
      key: requester.key,
      logins: requester.logins,
      at: new Date().toISOString(),
    });
  if (outcome === undefined) return undefined;
  const named = correction ? [`It is correction ${correction}.`] : [];
  const words = [outcome, ...(plan ? moneyLines(plan) : []), ...said, ...named].join(' ');
  const answer = {
    accepted: true,
    period: wakes ?? null,
    outcome: words,
    plan: plan ?? undefined,
    correction,
  };
  await writeAudit(tx, auditEntryOf(decided), answer);
  return answer;
}

const loginsOf = (signature?: Signature): string[] => (signature ? [signature.login] : []);

/** Returns the logins on whose word the plan goes ahead; or, with too few, the outcome of a request that only proposes. */
async function countSignatures(
  tx: Queryable,
  rule: RecordTypeRule,
  { request, ask, requester }: Decided,
  plan: RequestPlan,
  signature?: Signature,
): Promise<string[] | Outcome> {
  const required = formOf(request).needsOnePerson?.(ask) ? 1 : await signaturesRequired(tx);
  if (required === 1) return loginsOf(signature);
  await forgetLapsed(await viewLedger(tx, rule));
  const { ticket } = plan;
  const logins = signature?.ticket === ticket || signature?.writesLedger ? loginsOf(signature) : [];
  const proposed = await propose(tx, { request, ticket, ask, requestedBy: requester.requestedBy, logins });
  if (proposed.logins.length >= required || signature?.writesLedger) {
    await useUp(tx, proposed);
    return proposed.logins;
  }
  const signed =
    proposed.logins.length > 0
      ? `only ${proposed.logins.join(' and ')} has signed`
      : 'a signal or an update cannot sign';
  const cause = `Proposed, and not carried out: it needs two signatures, and ${signed}. ${planLine(plan)}`;
  return {
    accepted: false,
    proposed: true,
    period: null,
    outcome: advised(cause, ...remediesForProposal(proposed, plan)),
    plan,
  };
}

/** Does what is left of a decision. Anyone may call it again, and it returns the outcome if that was not known before. */
export async function finish(
  { db, rules, outside }: Setting,
  decision: Decision,
): Promise<Outcome | undefined> {
  let outcome: Outcome | undefined;
  if (decision.claims) {
    const claim = entryOf(decision.request).claim!(decision.ask)!;
    const said = await claim.act(outside, decision).catch(keepRefusal);
    outcome = await withLedgerLock(db, async (tx) => {
      if (!(said instanceof InputError))
        return (await releaseClaim(tx, decision))
          ? record(tx, decision, await claim.conclude(tx, decision, rules.recordTypes), said)
          : undefined;
      if (await recordStall(tx, decision, said.message))
        await writeAudit(tx, auditEntryOf(decision), refused(said));
      return refused(said);
    });
    if (said instanceof InputError) return outcome;
  }
  // What a waiting run shows may have been changed by the decision, so each looks again.
  const waiting = (await recordedRuns(db)).flatMap(({ period, stoppedBy }) => (stoppedBy ? [period] : []));
  for (const subject of new Set([...(decision.wakes ? [decision.wakes] : []), ...waiting]))
    await outside.wake(subject);
  await forgetDecision(db, decision);
  return outcome;
}

/**
 * Carries a request out at most once, and audits it. A request whose key is known only finishes what the first left.
 * Its login comes from the signature with that key, and from nowhere else.
 */
export async function carryOut<Name extends RequestName>(
  setting: Setting,
  submission: Submission<Name>,
  requester: Omit<Requester, 'logins'>,
): Promise<Outcome> {
  const { db, rules, outside } = setting;
  const { name: request, ask, ticket } = submission;
  const signedBy = (logins: string[]): Decided => ({ request, ask, requester: { ...requester, logins } });
  const signed = { key: requester.key, request, ask };
  const claim = entryOf(request).claim?.(ask);

  async function earlier(tx: Queryable): Promise<{ outcome?: Outcome; decision?: Decision } | undefined> {
    if (requester.key === undefined) return undefined;
    const outcome = await earlierOutcome(tx, requester.key);
    const decision = (await listUnfinished(tx)).find(
      (other) => other.requester.key === requester.key && !other.problem,
    );
    return (outcome ?? decision) && { outcome, decision };
  }

  async function apply(tx: Queryable): Promise<{ outcome?: Outcome; decision?: Decision }> {
    if (obstacle) throw obstacle;
    const { survey, plan } = await planFor(tx, rules.recordTypes, submission);
    if (survey.cautions?.length && ticket === undefined)
      throw new InputError(
        `Nothing was changed. ${planLine(plan)} If you still mean it, ask again with ticket ${plan.ticket}.`,
      );
    const signature = await signatureOf(tx, { ...signed, ticket: plan.ticket });
    const own = signedBy(loginsOf(signature));
    const counted = await countSignatures(tx, rules.recordTypes, own, plan, signature);
    if (!Array.isArray(counted)) {
      await writeAudit(tx, auditEntryOf(own), counted);
      return { outcome: counted };
    }
    const decided = signedBy(counted);
    const leaves = survey.leaves?.(ticket !== undefined);
    const correction =
      leaves && (await leaveCorrection(tx, rules.recordTypes, leaves, plan, decided.requester));
    const applied: Applied = { correction, ...(await survey.apply({ ...decided.requester, correction })) };
    const whole = { ...decided, subject: plan.subject, plan };
    const rest = { claims: claim !== undefined, wakes: applied.wakes ?? null, problem: null };
    return {
      outcome: await record(tx, whole, applied),
      decision:
        rest.claims || rest.wakes || applied.event
          ? await recordDecision(tx, { ...whole, ...rest })
          : undefined,
    };
  }

  const obstacle =
    claim?.lookFirst && !(await earlier(db))
      ? await dryRun(setting, submission)
          .then(() => claim.lookFirst?.(outside, ask))
          .then(() => undefined, keepRefusal)
      : undefined;
  const { outcome, decision } = await withLedgerLock(db, async (tx) => {
    const done = (await earlier(tx)) ?? (await unlessRefused(tx, () => apply(tx)));
    await tidySignatures(tx, requester.key);
    if (!(done instanceof InputError)) return done;
    await writeAudit(tx, auditEntryOf(signedBy(loginsOf(await signatureOf(tx, signed)))), refused(done));
    return { outcome: refused(done) };
  });
  const concluded = decision && (await finish(setting, decision));
  return (
    outcome ??
    concluded ??
    (await earlierOutcome(db, requester.key)) ??
    refused(
      refusal('Another request took its place.', { when: 'To see where things stand', errand: 'status' }),
    )
  );
}

/** Finishes the decisions of a command or a worker that died. */
export async function finishAbandoned(setting: Setting, now = new Date()): Promise<void> {
  for (const decision of await listUnfinished(setting.db))
    if (!decision.problem && isAbandoned(decision, now)) await finish(setting, decision);
}
