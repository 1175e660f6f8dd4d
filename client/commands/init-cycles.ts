import { previewCutOver } from '../../database/ledger/corrections/cut-over.js';
import type { CutOverReport } from '../../database/ledger/corrections/cut-over.js';
import { cycleName } from '../../payroll/cycles.js';
import { GTN_NAMES, GTNS } from '../../payroll/plans.js';
import { counted } from '../../payroll/wording/counted.js';
import { dollars } from '../../payroll/wording/money.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { dateArgument } from '../arguments.js';
import { requireYesOnTerminal } from '../confirmation.js';
import { withDatabase } from '../connections.js';
import { paragraphs, table } from '../format/text.js';
import { correctHere } from '../own-requests.js';
import { say } from '../terminal.js';
import type { Result } from '../terminal.js';

const GIVEN_BACK = 'Given back, to be sent';

const amountsTable = (title: string, cycles: CutOverReport['cycles']): string[] =>
  table(
    [title, 'Check date', ...GTNS.map((gtn) => GTN_NAMES[gtn])],
    cycles.map((cycle) => [
      cycleName(cycle),
      cycle.checkDate,
      ...GTNS.map((gtn) => dollars(cycle.centsByGtn[gtn])),
    ]),
  );

export function initCycles(
  env: Environment,
  flags: { before: string; update?: boolean; yes?: boolean },
): Promise<Result> {
  const before = dateArgument('--before', flags.before);
  return withDatabase(env, async ({ db, rules }) => {
    let report = await previewCutOver(db, before, rules.recordTypes);
    if (flags.update) {
      if (report.givenBack.length > 0) {
        say(paragraphs(amountsTable(GIVEN_BACK, report.givenBack)));
        await requireYesOnTerminal(
          flags,
          'If the mainframe sent these, they will be paid twice. Give them back?',
          'Answer yes only if the vendors do not have them.',
        );
      }
      ({ report } = await correctHere(env, { db, rules }, 'cutOver', { before }, 'sent by the mainframe'));
    }
    const counts = [
      ['Read from ppppir', report.cyclesRead],
      [
        `Paid before ${before}: ${report.updated ? 'marked' : 'to be marked'} processed`,
        report.markedProcessed,
      ],
      ['Paid on or after it: left as they are', report.paidOnOrAfter],
      ['Already in the ledger: left as they are', report.alreadyInLedger],
    ];
    return {
      json: report,
      text: paragraphs(
        table(
          ['PPOTRRRR audit counts', 'Cycles'],
          counts.map((row) => row.map(String)),
        ),
        amountsTable('Pay cycle', report.cycles),
        amountsTable(GIVEN_BACK, report.givenBack),
        [
          report.updated
            ? `${counted(report.markedProcessed, 'cycle')} booked as already sent.`
            : 'Nothing was changed. Add --update to make these changes.',
          ...(report.givenBack.length > 0
            ? [
                "A cycle that is given back goes with the next run. If the mainframe did send it, use the earlier cut-over's date.",
              ]
            : []),
        ],
      ),
    };
  });
}
