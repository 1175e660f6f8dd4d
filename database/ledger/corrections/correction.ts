import type { RecordTypeRule } from '../../../payroll/plans.js';
import type { RequestEvent } from '../../../payroll/recovery/witness.js';
import type { Done } from '../../audit.js';
import type { Queryable } from '../../connection.js';

/** What a correction did. */
export interface Corrected extends Done {
  /** What a restored database must learn of it. */
  event?: RequestEvent;
}

/** One kind of request. `Request` is what is asked, and `Kind` names its entry in the journal. */
export interface Correction<
  Request,
  Kind extends RequestEvent['kind'],
  Result extends Corrected = Corrected,
> {
  /** Its name in the audit table and the journal. */
  action: Kind;
  subject(request: Request): string;
  /** For a request that a running workflow would undo: refuses it, or names the period whose runs must end first. */
  endsRuns?(db: Queryable, request: Request): Promise<string>;
  /** Refuses by throwing an `InputError`. The caller holds the ledger lock. */
  act(tx: Queryable, request: Request, rule: RecordTypeRule): Promise<Result>;
  /** Brings back what it did, after a restore. Throws `NeedsPayroll`; or is false if no payroll would let it. */
  restore(tx: Queryable, event: RequestEvent & { kind: Kind }, rule: RecordTypeRule): Promise<boolean>;
}
