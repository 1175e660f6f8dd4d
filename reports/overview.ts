import type { FileReport, IsoDate, Message, TieOut } from '../interface/types.js';
import { addDays, campusDate } from '../payroll/dates.js';
import { wasMainframes } from '../payroll/hand-over.js';
import { parsePeriod, periodScheduledBy } from '../payroll/periods.js';
import type { Queryable } from '../database/connection.js';
import { readHandOver } from '../ledger/cycles/stored-hand-over.js';
import { sealedRevisions } from '../ledger/sealing/revisions.js';
import { recordedRuns } from '../ledger/sealing/runs.js';
import { liveFiles } from '../ledger/sealing/vendor-files.js';
import { listUnfinished } from '../database/unfinished.js';
import { fileReport, reviewOf } from './period-report.js';

export interface PeriodStatus {
  period: string;
  /** `waiting` needs an operator. */
  state: 'not run' | 'building' | 'delivering' | 'waiting' | 'delivered' | 'void';
  /** Null until the period is sealed. */
  revision: number | null;
  /** The last revision of a period that is void. */
  voided: number | null;
  dueDate: IsoDate;
  late: boolean;
  /** What stops the files from being built. */
  stoppedBy: string | null;
  /** Set if those are findings, which an approval lets go. */
  reviewTicket: string | null;
  /** Those of the sealed revision, with its findings. */
  warnings: Message[];
  notices: Message[];
  /** How many employees the sealed revision left out. */
  heldBack: number;
  tieOut: TieOut | null;
  files: FileReport[];
}

/** Every period that has been started, or that the schedule should have started since the cut-over or the first worker. */
export async function listPeriods(db: Queryable, now: Date, decemberRunDay: number): Promise<PeriodStatus[]> {
  const today = campusDate(now);
  const [files, runs] = [await liveFiles(db), await recordedRuns(db)];
  const replaced = await db.query<{ period: string; replaces: number }>(
    'select period, replaces from fsa.replacement',
  );
  const claims = (await listUnfinished(db))
    .filter((decision) => decision.claims)
    .map(({ subject }) => subject);
  const sealed = await sealedRevisions(db);
  const [campus] = await db.query<{ since: string }>('select since from fsa.campus');

  const periods = new Set([...sealed, ...runs].map(({ period }) => period));
  const handOver = await readHandOver(db);
  const since = [campus && campusDate(new Date(campus.since)), handOver.oursFrom]
    .flatMap((day) => day ?? [])
    .toSorted()[0];
  if (since) {
    const before = periodScheduledBy(since, decemberRunDay).id;
    for (let day = since; day <= today; day = addDays(day, 1)) {
      const period = periodScheduledBy(day, decemberRunDay);
      if (period.id !== before && !wasMainframes(period, handOver)) periods.add(period.id);
    }
  }

  return [...periods].toSorted().map((period) => {
    const own = files.filter((file) => file.period === period);
    const ownRuns = runs.filter((run) => run.period === period);
    const live = sealed.find((snapshot) => snapshot.period === period && snapshot.state === 'live');
    const revision = own[0]?.revision ?? null;
    const building =
      revision === null ||
      (ownRuns.some((run) => run.stoppedBy) && claims.includes(period)) ||
      replaced.some((r) => r.period === period && r.replaces === revision);
    const stoppedBy = (building && ownRuns.find((run) => run.stoppedBy)?.stoppedBy) || null;

    let state: PeriodStatus['state'];
    if (stoppedBy || own.some((file) => file.needsOperator)) state = 'waiting';
    else if (!live && ownRuns.length === 0 && sealed.some((snapshot) => snapshot.period === period))
      state = 'void';
    else if (building) state = revision === null && ownRuns.length === 0 ? 'not run' : 'building';
    else state = own.every((file) => file.state === 'delivered') ? 'delivered' : 'delivering';

    const { dueDate } = parsePeriod(period);
    const messages = [
      ...(live?.messages ?? []),
      ...(live ? reviewOf(live, own, sealed).findings : []),
      ...own.flatMap(({ controls }) => controls.messages),
    ];
    return {
      period,
      state,
      revision,
      voided: state === 'void' ? sealed.findLast((snapshot) => snapshot.period === period)!.revision : null,
      dueDate,
      late: state !== 'delivered' && state !== 'void' && today > dueDate,
      stoppedBy,
      reviewTicket: (stoppedBy && ownRuns.find((run) => run.stoppedBy)?.reviewTicket) || null,
      warnings: messages.filter(({ severity }) => severity !== 'notice'),
      notices: messages.filter(({ severity }) => severity === 'notice'),
      heldBack: live?.heldBack.length ?? 0,
      tieOut: live?.tieOut ?? null,
      files: own.map(fileReport),
    };
  });
}
