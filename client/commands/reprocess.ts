import { randomUUID } from 'node:crypto';
import { compareCycle } from '../../database/ledger/owed.js';
import { previewReplacement } from '../../database/reports/preview.js';
import { requireCycle, requireRevision } from '../../database/ledger/corrections.js';
import type { Outcome } from '../../database/audit.js';
import { atOneInstant } from '../../database/transactions.js';
import { FsaError, InputError } from '../../payroll/errors.js';
import { dollars, signedDollars } from '../../payroll/money.js';
import { parsePeriod } from '../../payroll/periods.js';
import { fileName, GTN_NAMES, PROGRAMS } from '../../payroll/plans.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { ensureDesk, isPolled } from '../../runtime/temporal.js';
import type { Temporal } from '../../runtime/temporal.js';
import { reprocessCycleUpdate } from '../../workflows/interface.js';
import type { ReprocessRequest } from '../../workflows/interface.js';
import { cycleCodeArgument, dateArgument, reasonArgument } from '../arguments.js';
import { withBoth } from '../connections.js';
import { followRun } from '../follow-run.js';
import { paragraphs, table } from '../format/text.js';
import { ask, operatorName, say } from '../terminal.js';
import type { Result } from '../terminal.js';
import { startOrJoin } from './run.js';

const ANSWER_TIMEOUT_MS = 60_000;

async function askDesk(temporal: Temporal, request: ReprocessRequest): Promise<Outcome> {
  if (!(await isPolled(temporal)))
    throw new FsaError(
      `No worker serves ${temporal.taskQueue}, so nothing was asked. Start one with fsa worker.`,
    );
  const desk = await ensureDesk(temporal);
  const args: [ReprocessRequest] = [{ ...request, requestedBy: operatorName(), requestId: randomUUID() }];
  const answer = await temporal.client
    .withDeadline(Date.now() + ANSWER_TIMEOUT_MS, () => desk.executeUpdate(reprocessCycleUpdate, { args }))
    .catch(() => {
      throw new FsaError(
        'The desk did not answer. It may still carry out the request, so see fsa status. Asking again is safe.',
      );
    });
  if (!answer.accepted) throw new InputError(answer.outcome);
  return answer;
}

export function reprocess(
  env: Environment,
  code: string,
  endDate: string,
  flags: { reason: string; sendInFull?: boolean },
): Promise<Result> {
  const key = { code: cycleCodeArgument(code), endDate: dateArgument('The end date', endDate) };
  const reason = reasonArgument(flags.reason);
  return withBoth(env, async ({ db, rules, temporal }) => {
    const plans = await atOneInstant(db, 'read', async (tx) => {
      const cycle = await requireCycle(tx, key);
      return cycle.present ? compareCycle(tx, cycle, rules.recordTypes) : [];
    });
    const rows = plans.map(({ gtn, payrollCents, ledgerCents, employeesDiffering }) => [
      GTN_NAMES[gtn],
      dollars(payrollCents),
      dollars(ledgerCents),
      signedDollars(payrollCents - ledgerCents),
      String(employeesDiffering),
    ]);
    if (rows.length > 0)
      say(paragraphs(table(['Plan', 'In payroll', 'Already sent', 'Difference', 'Employees'], rows)));

    const { accepted, outcome } = await askDesk(temporal, {
      cycleCode: key.code,
      cycleEndDate: key.endDate,
      reason,
      sendInFull: flags.sendInFull,
    });
    return { json: { accepted, outcome, cycle: key, plans }, text: outcome };
  });
}

export function replace(
  env: Environment,
  periodText: string,
  flags: { reason: string; runDate?: string; yes?: boolean },
): Promise<Result> {
  const period = parsePeriod(periodText);
  const reason = reasonArgument(flags.reason);
  const runDate = flags.runDate === undefined ? undefined : dateArgument('--run-date', flags.runDate);
  return withBoth(env, async ({ db, rules, temporal }) => {
    const { revision } = await requireRevision(db, period.id);
    const plans = await previewReplacement(db, period.id, rules.recordTypes);
    const rows = plans.map(({ gtn, beforeCents, afterCents }) => [
      GTN_NAMES[gtn],
      dollars(beforeCents),
      dollars(afterCents),
      signedDollars(afterCents - beforeCents),
    ]);
    say(paragraphs(table(['Plan', `Revision ${revision}`, `Revision ${revision + 1}`, 'Change'], rows)));

    const names = PROGRAMS.map((program) => fileName(program, period)).join(' and ');
    const question = `\nIf a vendor has loaded the earlier file, its deductions will be paid twice.\nHas UCOP discarded both ${names}? Type yes: `;
    if (!flags.yes && !/^y(es)?$/i.test(await ask(question))) {
      throw new InputError(
        'Nothing was changed. Answer yes, or pass --yes, once UCOP has discarded both. If the vendors have them, use fsa reprocess.',
      );
    }

    say((await askDesk(temporal, { period: period.id, replaceRevision: revision, reason, runDate })).outcome);
    const { handle } = await startOrJoin(temporal, { period: period.id });
    return followRun(
      temporal,
      db,
      handle,
      (result) => `${period.id} is delivered as revision ${result.revision}.`,
    );
  });
}
