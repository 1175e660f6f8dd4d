import { requireVoidable } from '../../database/ledger/corrections/void.js';
import { bookedCycles, requireRevision } from '../../database/ledger/sealing/revisions.js';
import { filesOf } from '../../database/ledger/sealing/vendor-files.js';
import { cycleName } from '../../payroll/cycles.js';
import { parsePeriod } from '../../payroll/periods.js';
import { GTN_NAMES, GTNS } from '../../payroll/plans.js';
import { dollars } from '../../payroll/wording/money.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { reasonArgument } from '../arguments.js';
import { requireYes } from '../confirmation.js';
import { withBoth } from '../connections.js';
import { askDesk } from '../desk.js';
import { paragraphs, table } from '../format/text.js';
import { say } from '../terminal.js';
import type { Result } from '../terminal.js';

export function voidCommand(
  env: Environment,
  periodText: string,
  flags: { reason: string; yes?: boolean },
): Promise<Result> {
  const period = parsePeriod(periodText).id;
  const reason = reasonArgument(flags.reason);
  return withBoth(env, async ({ db, temporal }) => {
    const { id, revision, spec } = await requireRevision(db, period);
    await requireVoidable(db, period, revision);
    const cycles = await bookedCycles(db, id);
    say(
      paragraphs(
        table(
          ['To be sent again', ...GTNS.map((gtn) => GTN_NAMES[gtn])],
          cycles.map((cycle) => [cycleName(cycle), ...GTNS.map((gtn) => dollars(cycle.centsByGtn[gtn]))]),
        ),
        [
          `The period's money goes with the next run of plan year ${spec.year}. If that year has no run left, it becomes an open item.`,
          'Files of ours that still lie on the drop are removed first.',
        ],
      ),
    );
    const names = (await filesOf(db, id)).map(({ name }) => name).join(' and ');
    await requireYes(
      flags,
      `If a vendor has loaded its file, these deductions will be paid twice.\nHas UCOP discarded both ${names}?`,
      'Answer yes, or pass --yes, once UCOP has discarded both. If only one was rejected, use fsa replace with --only.',
    );
    const { accepted, outcome } = await askDesk({ temporal, db }, 'voidPeriod', { period, revision, reason });
    return { json: { accepted, outcome, period, revision, cycles }, text: outcome };
  });
}
