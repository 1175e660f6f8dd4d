// What one entry of the request table has.
import type { Requester } from '../../database/audit.js';
import type { Queryable } from '../../database/connection.js';
import type { Decision } from '../../database/unfinished.js';
import type { CorrectionKind } from '../../interface/types.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { RequestEvent } from '../../payroll/recovery/journal-events.js';
import type { Ask, RequestName } from '../../payroll/requests/forms.js';
import type { SurveyFacts } from '../amounts/tickets.js';
import type { CycleAmount } from '../cycles/stored-cycles.js';
import type { LedgerView } from '../open-items/item.js';

export interface Applier extends Requester {
  /** The ID of the correction that the plan leaves, if it leaves one. */
  correction?: string;
}

/** The correction that a plan leaves for a later run. */
export interface Leaves {
  kind: CorrectionKind;
  /** What it adds to its cycles' pending amounts. */
  amounts: CycleAmount[];
  /** Only those amounts may go. Otherwise whatever the cycles come to may. */
  isBound: boolean;
  /** It takes effect when its claim is concluded. */
  state?: 'decided';
}

export interface Applied {
  /** Absent if the request is not done until it is concluded. */
  outcome?: string;
  /** What a restored database must learn of it. */
  event?: RequestEvent;
  /** The correction that it left, if that is not the one which its applier was given. */
  correction?: string;
  /** The period or file whose workflow must look again. */
  wakes?: string;
}

/** What a survey finds: the plan, and the way to apply exactly that. */
export interface Survey extends SurveyFacts {
  /** For a request whose ticket is not the plan's digest. It may refuse. */
  ticket?(digest: string): string;
  /** It may go ahead although an unfinished request claims its subject, and then takes that one's place. */
  takesOver?: boolean;
  leaves?(hasTicket: boolean): Leaves | undefined;
  /** In the survey's own transaction, which holds the ledger lock. It may still refuse. */
  apply(by: Applier): Promise<Applied>;
}

/** What lies outside the database. */
export interface Outside {
  /** Makes the workflows of a period or a file look again. */
  wake(subject: string): Promise<unknown>;
  /** Cancels a period's workflows, and waits until they have ended. */
  endRuns(period: string): Promise<void>;
  /** Refuses if the drop may hold one of a period's files and we cannot show it to be ours. It changes nothing. */
  checkDrop(period: string): Promise<void>;
  /** Takes the files that a void's plan names off the drop. Returns what there is to say. */
  clearDrop(decision: Decision): Promise<string[]>;
}

/** For a request that must act outside before it is done. Its decision claims the subject until then. */
export interface Claim<Name extends RequestName> {
  /** Looks before the decision, so that a request which cannot be finished is refused whole. */
  lookFirst?(outside: Outside, ask: Ask<Name>): Promise<void>;
  /** It may be repeated. An `InputError` leaves the decision waiting for a person. */
  act(outside: Outside, decision: Decision<Name>): Promise<string[]>;
  /** Under the ledger lock, once. */
  conclude(tx: Queryable, decision: Decision<Name>, rule: RecordTypeRule): Promise<Applied>;
}

export interface Entry<Name extends RequestName, Kind extends RequestEvent['kind'] = never> {
  /** Its name in the audit table. */
  action: string;
  /** It only reads, and refuses by throwing an `InputError`. */
  survey(view: LedgerView, ask: Ask<Name>): Promise<Survey>;
  claim?(ask: Ask<Name>): Claim<Name> | undefined;
  /**
   * For each kind of event that it journals, brings back what it did after a restore. Each throws `NeedsPayroll`; or
   * is false if no payroll would let it.
   */
  restore?: {
    [K in Kind]: (tx: Queryable, event: RequestEvent & { kind: K }, rule: RecordTypeRule) => Promise<boolean>;
  };
}
