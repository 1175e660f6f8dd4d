import { requireRevision } from '../../database/ledger/corrections.js';
import { previewReplacement } from '../../database/reports/preview.js';
import { InputError } from '../../payroll/errors.js';
import { dollars, signedDollars } from '../../payroll/money.js';
import { parsePeriod } from '../../payroll/periods.js';
import { fileName, GTN_NAMES, PROGRAMS } from '../../payroll/plans.js';
import { startOrJoin } from '../../runtime/runs.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { dateArgument, reasonArgument } from '../arguments.js';
import { withBoth } from '../connections.js';
import { askDesk } from '../desk.js';
import { followRun } from '../follow-run.js';
import { paragraphs, table } from '../format/text.js';
import { ask, say } from '../terminal.js';
import type { Result } from '../terminal.js';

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

    say(
      (
        await askDesk(temporal, 'reprocessCycle', {
          period: period.id,
          replaceRevision: revision,
          reason,
          runDate,
        })
      ).outcome,
    );
    const { handle } = await startOrJoin(temporal, { period: period.id });
    return followRun(
      temporal,
      db,
      handle,
      (result) => `${period.id} is delivered as revision ${result.revision}.`,
    );
  });
}
