import { writeAudit } from '../database/audit.js';
import type { Queryable } from '../database/connection.js';
import { DatabaseFault } from '../database/faults-explained.js';
import { operatorName, say } from './terminal.js';

/** A standby or a read-only database, and a role that may only read. */
const CANNOT_WRITE = ['25006', '42501'];

/**
 * Audits that names or SSNs are being written to disk. Call it last inside `writeFiles`, so that a failure leaves no
 * file. Where the database can only be read, the files are written all the same, and the operator is told.
 */
export async function auditDisclosure(
  db: Queryable,
  action: string,
  about: string | { planYear: number },
  outcome: string,
): Promise<void> {
  const [subject, facts] =
    typeof about === 'string'
      ? [about, {}]
      : [`plan year ${about.planYear}`, { planYears: [about.planYear] }];
  try {
    await writeAudit(
      db,
      { action, subject, requestedBy: operatorName(), reason: '' },
      { accepted: true, outcome },
      facts,
    );
  } catch (error) {
    if (!(error instanceof DatabaseFault && CANNOT_WRITE.includes(error.sqlState ?? ''))) throw error;
    say('This login cannot write to the database, so the audit table has no entry for these files.');
  }
}
