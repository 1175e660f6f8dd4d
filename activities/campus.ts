import type { Deployment } from '../reports/concerns/kind.js';
import type { Database } from '../database/connection.js';
import type { FileRules } from '../ledger/sealing/run-plan.js';
import type { Calendar } from '../payroll/coming-runs.js';
import type { Watch } from '../payroll/other-files/deadlines.js';
import type { ReviewPolicy } from '../payroll/review/facts.js';
import type { DropSettings } from './sftp/drop-session.js';

/** Which event of a workflow's history brought a request: an update, or the nth signal of a name. */
export type Sent = { updateId: string } | { signal: string; nth: number };

/** One campus's connections and settings, as the worker hands them to the activities. */
export interface Campus {
  id: string;
  db: Database;
  rules: FileRules;
  review: { policy: ReviewPolicy; autoHoldBack: number };
  send: { watch: Watch; folders: Record<string, string | undefined> };
  drop: DropSettings;
  calendar: Calendar;
  webhookUrl: string | undefined;
  /** Throws `WrongDatabase` if the witness objects. Otherwise the witness has all that the database has. */
  consultWitness(): Promise<void>;
  /** Makes the workflows of a period or a file look at the database again, unless the one that asks is among them. */
  wake(subject: string, askedBy?: string): Promise<unknown>;
  /** Cancels the period's workflows, and waits until they have ended. */
  endRuns: (period: string) => Promise<void>;
  /** Whether that is why this workflow was cancelled. */
  wasEndedByDesk(workflowId: string, runId?: string): Promise<boolean>;
  /** The identity that the event gives for its sender. */
  senderOf(sent: Sent, workflowId: string, runId?: string): Promise<string | undefined>;
  describeDeployment(): Promise<Deployment>;
}
