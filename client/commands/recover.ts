import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { auditedOrThrow } from '../../database/audit.js';
import { planRecovery } from '../../database/ledger/recovery/plan.js';
import type { FindCopy } from '../../database/ledger/recovery/plan.js';
import { recover } from '../../database/ledger/recovery/recover.js';
import { liveRevision } from '../../database/ledger/sealing/revisions.js';
import { recordedRuns } from '../../database/ledger/sealing/runs.js';
import { submittedFiles } from '../../database/outbox/submit.js';
import { listPeriods } from '../../database/reports/overview.js';
import { reconcile } from '../../database/reports/reconcile.js';
import { errorCode, InputError } from '../../payroll/errors.js';
import { sha256Of } from '../../payroll/files/sha256.js';
import { eventLine } from '../../payroll/recovery/witness.js';
import { signalRuns, wakeRun, wakeSender } from '../../runtime/runs.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { askWitness, objectionOf, tellWitness } from '../../runtime/witness.js';
import { reasonArgument } from '../arguments.js';
import { requireYes } from '../confirmation.js';
import { withBothUnchecked } from '../connections.js';
import { openItemLines } from '../format/open-items.js';
import { block, paragraphs } from '../format/text.js';
import { about, readLocalFile } from '../local-files.js';
import { operatorName, say } from '../terminal.js';
import type { Result } from '../terminal.js';

/** A copy may be in any folder below, and have more after its name. Only its hash decides that it is the one. */
async function copiesIn(folder: string): Promise<FindCopy> {
  const entries = await readdir(folder, { recursive: true }).catch((error: unknown) => {
    throw new InputError(
      `Cannot read ${folder} (${errorCode(error)}). Give --from the folder that holds UCOP's copies.`,
    );
  });
  return async (name, sha256) => {
    const namesakes = entries
      .filter((entry) => path.basename(entry).toUpperCase().startsWith(name))
      .map((entry) => path.join(folder, entry));
    for (const file of namesakes)
      if ((await sha256Of(readLocalFile(file)).catch(about(file))) === sha256)
        return () => readLocalFile(file);
    if (namesakes.length > 0)
      say(
        `${name} is in ${folder}, but not with the bytes that were sent. It must be copied in binary mode.`,
      );
    return undefined;
  };
}

export function recoverCommand(
  env: Environment,
  flags: { from?: string; reason: string; yes?: boolean },
): Promise<Result> {
  const reason = reasonArgument(flags.reason);
  return withBothUnchecked(env, async ({ db, rules, calendar, temporal }) => {
    const testimony = await askWitness(temporal, db);
    const { record, forgotten } = testimony;
    if (!record || !objectionOf(testimony)) {
      const text = record
        ? "This is the campus's database, and it has forgotten nothing."
        : 'Temporal has no record for this campus, so there is nothing to compare. The first worker starts one from its database. If that was restored too, see docs/recovery.md.';
      return { json: { recovered: false, forgotten: [], notRepeated: [], openItems: [] }, text };
    }

    const lines = forgotten
      .filter(({ event }) => event.kind !== 'file' || event.state !== 'publishing')
      .map(({ event }) => eventLine(event));
    say(
      paragraphs(
        lines.length > 0
          ? block('This database has forgotten', lines)
          : ['This database has forgotten nothing.'],
      ),
    );
    const plan = await planRecovery(
      db,
      record,
      forgotten,
      flags.from === undefined ? undefined : await copiesIn(flags.from),
    );
    if (plan.takenAsUnsent.length > 0)
      say(
        `\nThere is no copy of ${plan.takenAsUnsent.join(' or ')}, so it will be sent again. Make sure that UCOP never had it.`,
      );
    await requireYes(
      flags,
      record.database === testimony.database
        ? 'Book these as they happened?'
        : "From now on only this database will serve the campus. Is it the campus's real one?",
      'Answer yes, or pass --yes. Never do so on a copy that is for rehearsal.',
    );

    const request = {
      action: 'recover',
      subject: `campus ${temporal.campus}`,
      requestedBy: operatorName(),
      reason,
    };
    const { outcome, notRepeated } = await auditedOrThrow(
      db,
      request,
      (tx) => recover(tx, plan, rules.recordTypes),
      600,
    );
    await tellWitness(temporal, db, testimony, true);
    // A note shows in the history only once the witness has finished any task that it had.
    for (let looks = 0; looks < 60 && objectionOf(await askWitness(temporal, db)); looks++) await sleep(250);

    const unfinished = (await listPeriods(db, new Date(), calendar.decemberRunDay)).filter(
      ({ state }) => state !== 'delivered' && state !== 'void',
    );
    for (const { period, revision } of unfinished) if (revision !== null) await wakeRun(temporal, db, period);
    for (const period of new Set((await recordedRuns(db)).map((run) => run.period)))
      await signalRuns(temporal, db, period);
    for (const { subject } of await submittedFiles(db, `f.state not in ('delivered', 'withdrawn')`))
      await wakeSender(temporal, subject);
    const unbooked = forgotten.flatMap(({ event }) => (event.kind === 'seal' ? [event.period] : []));
    const { openItems } = await reconcile(db, rules.recordTypes);
    const toRun: string[] = [];
    for (const period of new Set(unbooked)) if (!(await liveRevision(db, period))) toRun.push(period);
    return {
      json: {
        recovered: true,
        forgotten: forgotten.map(({ event }) => event),
        notRepeated,
        periodsToRun: toRun,
        openItems,
      },
      text: paragraphs(
        [outcome],
        toRun.map(
          (period) =>
            `UCOP has no file of ${period}. Its money goes with fsa run ${period}, or with the next run.`,
        ),
        openItemLines(openItems),
        openItems.some(({ kind }) => kind === 'difference')
          ? [
              'Payroll here may be as old as the backup. Load its latest exports before you reprocess anything.',
            ]
          : [],
      ),
    };
  });
}
