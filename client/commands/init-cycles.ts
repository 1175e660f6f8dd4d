import { cutOver } from '../../database/ledger/cut-over.js';
import { cycleName } from '../../payroll/cycles.js';
import { dollars } from '../../payroll/money.js';
import { GTN_NAMES, GTNS } from '../../payroll/plans.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { dateArgument } from '../arguments.js';
import { withDatabase } from '../connections.js';
import { paragraphs, table } from '../format/text.js';
import { operatorName } from '../terminal.js';
import type { Result } from '../terminal.js';

export function initCycles(env: Environment, flags: { before: string; update?: boolean }): Promise<Result> {
  const before = dateArgument('--before', flags.before);
  return withDatabase(env, async ({ db, rules }) => {
    const report = await cutOver(db, {
      before,
      update: flags.update ?? false,
      recordTypes: rules.recordTypes,
      requestedBy: operatorName(),
    });
    const counts = [
      ['Read from ppppir', report.cyclesRead],
      [
        `Paid before ${before}: ${report.updated ? 'marked' : 'to be marked'} processed`,
        report.markedProcessed,
      ],
      ['Paid on or after it: left as they are', report.paidOnOrAfter],
      ['Already in the ledger: left as they are', report.alreadyInLedger],
    ];
    const cycles = report.cycles.map((cycle) => [
      cycleName(cycle),
      cycle.checkDate,
      ...GTNS.map((gtn) => dollars(cycle.centsByGtn[gtn])),
    ]);
    return {
      json: report,
      text: paragraphs(
        table(
          ['PPOTRRRR audit counts', 'Cycles'],
          counts.map((row) => row.map(String)),
        ),
        table(['Pay cycle', 'Check date', ...GTNS.map((gtn) => GTN_NAMES[gtn])], cycles),
        [
          report.updated
            ? 'These amounts are booked as already sent.'
            : 'Nothing was changed. Add --update to book these amounts as already sent.',
        ],
      ),
    };
  });
}
