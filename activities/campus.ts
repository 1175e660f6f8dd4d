import type { Database } from '../database/connection.js';
import type { FileRules } from '../database/ledger/run-plan.js';
import type { DropSettings } from './sftp/session.js';

/** One campus's connections and settings, as the worker hands them to the activities. */
export interface Campus {
  id: string;
  db: Database;
  rules: FileRules;
  drop: DropSettings;
  decemberRunDay: number;
  webhookUrl: string | undefined;
  /** Makes the period's run look at the database again, starting one if need be. */
  wakeRun(period: string): Promise<unknown>;
}
