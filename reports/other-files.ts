// Where the other interface files stand.
import type { DeliveryReport } from '../interface/types.js';
import { campusTime } from '../payroll/dates.js';
import { unmetDeadlines, type Deadline, type Watch } from '../payroll/other-files/deadlines.js';
import type { NamedFile } from '../payroll/other-files/interface-files.js';
import type { Queryable } from '../database/connection.js';
import { listCycles } from '../ledger/cycles/stored-cycles.js';
import { deliveryReport } from '../database/outbox/files.js';
import { submittedFiles } from '../database/outbox/submit.js';

export interface OtherFiles {
  files: (DeliveryReport & NamedFile & { version: number })[];
  deadlines: Deadline[];
}

export async function listOtherFiles(db: Queryable, now: Date, watch: Watch): Promise<OtherFiles> {
  const stored = await submittedFiles(db, `f.state <> 'withdrawn'`);
  const latest = [...new Map(stored.map((file) => [file.subject, file])).values()];
  const files = latest.map((file) => ({
    ...deliveryReport(file),
    kind: file.kind,
    date: file.date,
    subject: file.subject,
    version: file.version,
  }));
  const [campus] = await db.query<{ since: string }>('select since from fsa.campus');
  if (!campus || watch.kinds.length === 0) return { files, deadlines: [] };
  const times = { now: campusTime(now), since: campusTime(new Date(campus.since)) };
  return {
    files,
    deadlines: unmetDeadlines(
      watch,
      times,
      files.filter(({ state }) => state === 'delivered'),
      await listCycles(db),
    ),
  };
}
