import { setTimeout as sleep } from 'node:timers/promises';
import type { Queryable } from '../../database/connection.js';
import { submittedFiles } from '../../database/outbox/submit.js';
import { mayWriteLedger } from '../../database/signatures.js';
import { catchUp } from '../../ledger/recovery/catch-up.js';
import { planRecovery } from '../../ledger/recovery/recovery-plan.js';
import { findUnknown, type Unknown } from '../../ledger/recovery/unknown-files.js';
import { liveRevision } from '../../ledger/sealing/revisions.js';
import type { FileRules } from '../../ledger/sealing/run-plan.js';
import { recordedRuns } from '../../ledger/sealing/runs.js';
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { fileName, otherProgram, vendorsOf } from '../../payroll/plans.js';
import { eventLine } from '../../payroll/recovery/journal-events.js';
import { isSameDatabase } from '../../payroll/recovery/witness-record.js';
import { counted } from '../../payroll/wording/counted.js';
import { listPeriods } from '../../reports/overview.js';
import { reconcile } from '../../reports/reconcile.js';
import { askWitness, objectionOf, tellWitness } from '../../runtime/ask-witness.js';
import { signalRuns, wakeRun, wakeSender } from '../../runtime/period-workflows.js';
import type { Environment } from '../../runtime/setting-reader.js';
import type { Temporal } from '../../runtime/temporal.js';
import { reasonArgument } from '../arguments.js';
import { requireYes } from '../confirmation.js';
import { withBothUnchecked, type Connected } from '../connections.js';
import { copiesIn } from '../copies.js';
import { openItemLines } from '../format/concern-lines.js';
import { block, paragraphs } from '../format/text-layout.js';
import { operatorName, say, type Result } from '../terminal.js';

const WITNESS_MAY_BE_OLD =
  "If Temporal was restored or lost too, it cannot know what came later. Then give --from a folder with UCOP's copies of every file since the backup.";

/** The runs that wait for a recovery, and the deliveries that it has left unfinished. */
async function wakeAll({ db, calendar }: Connected, temporal: Temporal): Promise<void> {
  for (const { period, state, revision } of await listPeriods(db, new Date(), calendar.decemberRunDay))
    if (state !== 'delivered' && state !== 'void' && revision !== null) await wakeRun(temporal, db, period);
  for (const period of new Set((await recordedRuns(db)).map((run) => run.period)))
    await signalRuns(temporal, db, period);
  for (const { subject } of await submittedFiles(db, `f.state not in ('delivered', 'withdrawn')`))
    await wakeSender(temporal, subject);
}

/** A period of which only one file is in the folder, and of which this database has none. */
async function missingPartners(db: Queryable, { periods }: Unknown, rules: FileRules): Promise<string[]> {
  const names: string[] = [];
  for (const [copy, another] of periods)
    if (
      copy &&
      !another &&
      vendorsOf(rules).includes(otherProgram(copy.program)) &&
      !(await liveRevision(db, copy.period.id))
    )
      names.push(fileName(otherProgram(copy.program), copy.period));
  return names;
}

export function recoverCommand(
  env: Environment,
  flags: { from?: string; reason: string; yes?: boolean },
): Promise<Result> {
  const reason = reasonArgument(flags.reason);
  return withBothUnchecked(env, async (connected) => {
    const { db, rules, temporal } = connected;
    const testimony = await askWitness(temporal, db);
    const { record, forgotten } = testimony;
    const events = forgotten.map(({ event }) => event);
    const seals = events.filter((event) => event.kind === 'seal');
    const { findCopy, copies = [] } = flags.from === undefined ? {} : await copiesIn(flags.from);
    const unknown = await findUnknown(db, copies, seals);
    const objects = record && objectionOf(testimony);
    if (!objects && unknown.periods.length + unknown.arrived.length === 0) {
      const found = record
        ? "This is the campus's database, and it has all that the witness remembers."
        : 'Temporal has no record for this campus. The first worker starts one from its database.';
      const compared = `It knows ${copies.length === 0 ? 'of no vendor file in that folder, which has none' : `all ${counted(copies.length, 'vendor file')} in that folder`}.`;
      const text = `${found} ${findCopy ? compared : WITNESS_MAY_BE_OLD}`;
      return { json: { recovered: false, forgotten: [], notRepeated: [], openItems: [] }, text };
    }

    const lines = [
      ...events.filter((event) => event.kind !== 'file' || event.state !== 'publishing').map(eventLine),
      ...[...unknown.periods.flat(), ...unknown.arrived].map(({ name }) => `that UCOP has ${name}`),
    ];
    say(
      paragraphs(
        lines.length > 0
          ? block('This database has forgotten', [...new Set(lines)])
          : ['This database has forgotten nothing.'],
      ),
    );
    if (!(await mayWriteLedger(db)))
      throw new InputError(
        "Nothing was changed. Only the worker's or the owner's role can recover, so ask the engineer.",
      );
    const plan = objects ? await planRecovery(db, record, forgotten, findCopy) : undefined;
    const toResend = [...(plan?.takenAsUnsent ?? []), ...(await missingPartners(db, unknown, rules))];
    if (toResend.length > 0)
      say(
        `\nThere is no copy of ${toResend.join(' or ')}, so it will be sent again. Make sure that UCOP never had it.`,
      );
    await requireYes(flags, {
      text:
        !record || isSameDatabase(record.database, testimony.database)
          ? 'Book these as they happened?'
          : "From now on only this database will serve the campus. Is it the campus's real one?",
      otherwise: 'Answer yes, or pass --yes. Never do so on a copy that is for rehearsal.',
    });

    const request = { subject: `campus ${temporal.campus}`, requestedBy: operatorName(), reason };
    const {
      lines: done,
      notRepeated,
      knowsRecord,
      refusal,
    } = await catchUp(db, { plan, copies }, rules, request);
    if (knowsRecord) {
      await tellWitness(temporal, db, testimony, true);
      // A note shows in the history only once the witness has finished any task that it had.
      for (let looks = 0; looks < 60 && objectionOf(await askWitness(temporal, db)); looks++)
        await sleep(250);
    }
    if (refusal) throw refusal;
    await wakeAll(connected, temporal);

    const { openItems } = await reconcile(db, rules.recordTypes);
    const toRun: string[] = [];
    for (const period of new Set(seals.map((seal) => seal.period)))
      if (!(await liveRevision(db, period))) toRun.push(period);
    const unknownFiles = unknown.periods.flat().map(({ name }) => name);
    return {
      json: { recovered: true, forgotten: events, notRepeated, periodsToRun: toRun, openItems, unknownFiles },
      text: paragraphs(
        done,
        toRun.map(
          (period) =>
            `UCOP has no file of ${period}. Its money goes with fsa run ${period}, or with the next run.`,
        ),
        events.flatMap((event) =>
          event.kind === 'purge'
            ? [`${cycleName(event.cycle)} was once purged as a mistake. Do not load that export again.`]
            : [],
        ),
        unknownFiles.length > 0
          ? [
              'No record is left of any cut-over, void or settlement since the backup. Repeat those that you have not.',
            ]
          : [],
        openItemLines(openItems),
        [
          'Payroll here may be as old as the backup. Load its latest exports before you reprocess anything.',
          "Vendors' statements that were compared since the backup are lost. Compare them again.",
        ],
      ),
    };
  });
}
