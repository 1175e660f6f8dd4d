import { planPurge } from '../../database/ledger/corrections/purge.js';
import type { PurgeScope } from '../../database/ledger/corrections/purge.js';
import { atOneInstant } from '../../database/transactions.js';
import { cycleName, payCycleOf } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { cycleCodeArgument, dateArgument, reasonArgument } from '../arguments.js';
import { requireYes } from '../confirmation.js';
import { withDatabase } from '../connections.js';
import { paragraphs, table } from '../format/text.js';
import { correctHere } from '../own-requests.js';
import { say } from '../terminal.js';
import type { Result } from '../terminal.js';

function scopeOf({ before, cycle }: { before?: string; cycle?: string[] }): PurgeScope {
  if (before !== undefined && !cycle) return { before: dateArgument('--before', before) };
  const [code, endDate, extra] = cycle ?? [];
  if (before !== undefined || !code || !endDate || extra)
    throw new InputError('Give --before DATE or --cycle CODE END_DATE, and not both.');
  return { cycle: { code: cycleCodeArgument(code), endDate: dateArgument('The end date', endDate) } };
}

export function purgeCommand(
  env: Environment,
  flags: { before?: string; cycle?: string[]; reason: string; yes?: boolean },
): Promise<Result> {
  const scope = scopeOf(flags);
  const reason = reasonArgument(flags.reason);
  return withDatabase(env, async ({ db, rules }) => {
    const plan = await atOneInstant(db, 'read', (tx) => planPurge(tx, scope, rules.recordTypes));
    if (plan.cycles.length + plan.files.length === 0)
      return { json: { cycles: [], files: [] }, text: 'There is nothing that old to purge.' };
    say(
      paragraphs(
        table(
          ['Pay cycle to delete', 'Check date'],
          plan.cycles.map((cycle) => [cycleName(cycle), cycle.checkDate]),
        ),
        table(
          ['File whose bytes go', 'Revision'],
          plan.files.map(({ name, version }) => [name, String(version)]),
        ),
      ),
    );
    await requireYes(flags, 'This cannot be undone. Delete them?', 'Answer yes, or pass --yes.');

    const { outcome, cycles, files } = await correctHere(env, { db, rules }, 'purge', scope, reason);
    return {
      json: {
        outcome,
        cycles: cycles.map(payCycleOf),
        files: files.map(({ name, version }) => ({ name, revision: version })),
      },
      text: outcome,
    };
  });
}
