// The request table. Commands, signals, updates and recovery all go through it, and name no single entry.
import type { Queryable } from '../../database/connection.js';
import { claimOn } from '../../database/unfinished.js';
import type { OpenItem, RequestPlan } from '../../interface/types.js';
import { InputError } from '../../payroll/errors.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { RequestEvent } from '../../payroll/recovery/journal-events.js';
import { formOf, type Ask, type RequestName } from '../../payroll/requests/forms.js';
import { refusal, wayOf, type Remedy } from '../../payroll/requests/remedies.js';
import { planOf } from '../amounts/tickets.js';
import type { LedgerView, ListedItem } from '../open-items/item.js';
import { viewLedger } from '../open-items/open-items.js';
import { approving } from './approve.js';
import { cancelling } from './cancel.js';
import { cuttingOver } from './cut-over.js';
import type { Entry, Survey } from './entry.js';
import { confirming, resending } from './file-answers.js';
import { holdingBack } from './hold-back.js';
import { purging } from './purge.js';
import { replacing } from './replace.js';
import { reprocessing } from './reprocess.js';
import { sending } from './send.js';
import { settling } from './settle.js';
import { voiding } from './void.js';
import { withdrawing } from './withdraw.js';

const ENTRIES = {
  approve: approving,
  holdBack: holdingBack,
  confirm: confirming,
  resend: resending,
  reprocess: reprocessing,
  replace: replacing,
  cancel: cancelling,
  withdraw: withdrawing,
  void: voiding,
  settle: settling,
  purge: purging,
  cutOver: cuttingOver,
  send: sending,
} satisfies { [Name in RequestName]: Entry<Name> };

export const entryOf = <Name extends RequestName>(name: Name): Entry<Name> => ENTRIES[name] as never;

export type SurveyOf<Name extends RequestName> = Awaited<ReturnType<(typeof ENTRIES)[Name]['survey']>>;

export interface Planned<Name extends RequestName> {
  survey: SurveyOf<Name> & Survey;
  plan: RequestPlan;
}

/** What a request would do now. It only reads, and refuses by throwing an `InputError`. */
export async function planRequest<Name extends RequestName>(
  view: LedgerView,
  name: Name,
  ask: Ask<Name>,
): Promise<Planned<Name>> {
  const survey = await entryOf(name).survey(view, ask);
  const claim = survey.takesOver ? undefined : await claimOn(view.tx, survey.subject);
  if (claim)
    throw refusal(`Nothing was changed, because the ${claim.request} of ${claim.subject} is not finished.`, {
      when: 'To see how to finish it',
      errand: 'status',
    });
  const plan = await planOf(view.tx, name, survey);
  return {
    survey: survey as Planned<Name>['survey'],
    plan: { ...plan, ticket: survey.ticket?.(plan.ticket) ?? plan.ticket },
  };
}

/** Gives each request among the remedies its ticket, and leaves out any that would be refused or has a caution. */
export async function withTickets(view: LedgerView, remedies: Remedy[]): Promise<Remedy[]> {
  const offered: Remedy[] = [];
  for (const remedy of remedies) {
    try {
      const isReady =
        !('request' in remedy) || remedy.ticket !== undefined || formOf(remedy.request).isHarmless;
      const planned = isReady ? undefined : await planRequest(view, remedy.request, remedy.ask);
      // A ticket would let it past a caution that nobody has seen.
      if (planned?.survey.cautions?.length && !planned.survey.takesOver) continue;
      offered.push(planned ? ({ ...remedy, ticket: planned.plan.ticket } as Remedy) : remedy);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return offered;
}

/** Open items as people are shown them: each with the ways to end it. */
export async function offeredItems(view: LedgerView, listed: ListedItem[]): Promise<OpenItem[]> {
  const items: OpenItem[] = [];
  for (const { item, remedies } of listed)
    items.push({ ...item, endWith: (await withTickets(view, remedies)).map(wayOf) });
  return items;
}

export async function listOpenItems(tx: Queryable, rule: RecordTypeRule): Promise<OpenItem[]> {
  const view = await viewLedger(tx, rule);
  return offeredItems(view, await view.items());
}

type Restore = (tx: Queryable, event: RequestEvent, rule: RecordTypeRule) => Promise<boolean>;

/** Brings back what a request did. False if that cannot be done. The caller holds the ledger lock. */
export function restoreRequest(tx: Queryable, event: RequestEvent, rule: RecordTypeRule): Promise<boolean> {
  const all = Object.values(ENTRIES).flatMap(({ restore = {} }) => Object.entries<Restore>(restore));
  return all.find(([kind]) => kind === event.kind)![1](tx, event, rule);
}
