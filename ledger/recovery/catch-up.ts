// All of a recovery that happens in the database.
import { InputError, problemList } from '../../payroll/errors.js';
import { auditedOrThrow, type Requester } from '../../database/audit.js';
import type { Database } from '../../database/connection.js';
import type { FileRules } from '../sealing/run-plan.js';
import type { RecoveryChanges } from './recovery-plan.js';
import { recover } from './recover.js';
import { bookUnknown, findUnknown, type Copy } from './unknown-files.js';

export interface Evidence {
  /** Absent unless the witness objects to this database. */
  plan?: RecoveryChanges;
  copies: Copy[];
}

export interface CaughtUp {
  lines: string[];
  notRepeated: string[];
  /** The database has all that the witness knows. */
  knowsRecord: boolean;
  /** Why it is not finished, and how to go on. */
  refusal?: InputError;
}

/** Reading UCOP's copies can leave the transaction idle for a while. */
const IDLE_SECONDS = 600;

export async function catchUp(
  db: Database,
  { plan, copies }: Evidence,
  rules: FileRules,
  request: Requester & { subject: string },
): Promise<CaughtUp> {
  const entry = { ...request, action: 'recover' };
  const recovered =
    plan && (await auditedOrThrow(db, entry, (tx) => recover(tx, plan, rules.recordTypes), IDLE_SECONDS));
  const { outcome, notRepeated = [], needs = [] } = recovered ?? {};
  const lines = outcome ? [outcome] : [];
  if (needs.length > 0) {
    const heading = `${outcome} What is booked so far is kept. Load these, recover again, and load the latest exports at the end:`;
    return { lines, notRepeated, knowsRecord: false, refusal: problemList(heading, needs) };
  }

  const { periods, arrived } = await findUnknown(db, copies);
  if (periods.length + arrived.length === 0) return { lines, notRepeated, knowsRecord: true };
  const unknown = await auditedOrThrow(db, entry, (tx) => bookUnknown(tx, copies, rules), IDLE_SECONDS);
  lines.push(unknown.outcome);
  const refusal = unknown.refusal
    ? problemList(
        `${lines.join(' ')} What is booked so far is kept. Put right what applies, and recover again:`,
        [
          'Load the exports as payroll had them when that period ran.',
          'Repeat any cut-over, void or settlement that was made between the backup and that run.',
          "If the file is the mainframe's or another campus's, or the vendor never loaded it, take it out of the folder.",
        ],
      )
    : undefined;
  return { lines, notRepeated, knowsRecord: true, refusal };
}
