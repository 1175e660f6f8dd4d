import type { CutOverReport } from '../../ledger/requests/cut-over-survey.js';
import { readMainframeTable } from '../../exports/load/mainframe-table.js';
import type { PayCycle } from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { parsePeriod } from '../../payroll/periods.js';
import { GTN_NAMES, GTNS } from '../../payroll/plans.js';
import { counted } from '../../payroll/wording/counted.js';
import { dollars } from '../../payroll/wording/money.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { dateArgument, readingOptions, type FormFlags } from '../arguments.js';
import { withDatabase, withWitnessIfAny } from '../connections.js';
import { block, paragraphs, table, wrapped } from '../format/text-layout.js';
import { request } from '../requesting.js';
import { askLine, type Result } from '../terminal.js';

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

const named = (heading: string, cycles: PayCycle[]): string[] =>
  block(heading, cycles.length > 0 ? wrapped(cycles.map(cycleName).join(', '), 76) : []);

function doubtsOf({
  unsure,
  askedFor,
  sentNotLoaded,
  unsentNotLoaded,
  contradicted,
  notAccountedFor,
  lastPeriod,
  lastPeriodIsGuess,
  seemsOutOfDate,
}: CutOverReport): string[][] {
  return [
    named(
      'The mainframe may have sent these too, since it sends a cycle before its payday.\nA run that takes one is held. To be sure, use --from with its PPPSHP table:',
      unsure,
    ),
    named('Left to be sent, because an operator has asked for that:', askedFor),
    sentNotLoaded.length > 0
      ? wrapped(
          `The mainframe also sent ${counted(sentNotLoaded.length, 'cycle')} that payroll here does not have. No run will take those. If you load one, repeat this command to book it.`,
        )
      : [],
    named('The mainframe has not sent these, and they are not loaded here. Load them:', unsentNotLoaded),
    named(
      'This table seems older than one that was booked before. It has N for these, which stay booked as sent.\n' +
        `Only if the vendors do not have them, give them back by adding --before ${contradicted.map(({ checkDate }) => checkDate).toSorted()[0]}:`,
      contradicted,
    ),
    named(
      `The table does not have these as Y, although the mainframe's last run should have taken them.\nExport all of it, after that run. Until then, a run that takes one is held:`,
      notAccountedFor,
    ),
    wrapped(
      !lastPeriod
        ? ''
        : seemsOutOfDate
          ? "This table seems older than one that was booked before, so the mainframe's last period stays as it was. Export it again."
          : lastPeriodIsGuess
            ? `By this table, the mainframe's last run was ${lastPeriod}. That is only a guess, since the table has no dates of runs. Ask its operators, and give --last-period.`
            : `The mainframe's last run was ${lastPeriod}, as you say.`,
    ).filter(Boolean),
  ];
}

async function lastPeriodOf({
  from,
  lastPeriod,
}: {
  from?: string;
  lastPeriod?: string;
}): Promise<string | undefined> {
  if (from === undefined && lastPeriod !== undefined) throw new InputError('--last-period goes with --from.');
  const shouldAsk = from !== undefined && lastPeriod === undefined && process.stdin.isTTY;
  const text = shouldAsk
    ? await askLine(
        'Which period did the mainframe run last, such as 2026-10-S2? Leave it blank for a guess: ',
      )
    : lastPeriod;
  return text ? parsePeriod(text).id : undefined;
}

export async function initCycles(
  env: Environment,
  flags: {
    before?: string;
    from?: string;
    update?: boolean;
    yes?: boolean;
    ticket?: string;
    lastPeriod?: string;
  } & FormFlags,
): Promise<Result> {
  if (flags.before === undefined && flags.from === undefined)
    throw new InputError("Give --from FILE, an export of the mainframe's PPPSHP, or else --before DATE.");
  const date = flags.before === undefined ? undefined : dateArgument('--before', flags.before);
  const before = flags.from === undefined ? date : undefined;
  const ask = {
    before: date,
    table: flags.from === undefined ? undefined : await readMainframeTable(flags.from, readingOptions(flags)),
    lastPeriod: await lastPeriodOf(flags),
  };
  const asking = { ...flags, dryRun: !flags.update, reason: 'sent by the mainframe' };
  return (flags.update ? withWitnessIfAny : withDatabase)(env, async (connected) => {
    const requested = await request(connected, 'cutOver', ask, asking, {
      isLocal: true,
      details: ({ survey }) => [amountsTable(GIVEN_BACK, survey.report.givenBack)],
      question: ({ survey }) =>
        survey.report.givenBack.length === 0
          ? undefined
          : {
              text: 'If the mainframe sent these, they will be paid twice. Give them back?',
              otherwise: 'Answer yes, or pass --yes, only if the vendors do not have them.',
              onlyOnTerminal: before !== undefined,
            },
    });
    const { planned, isDone } = requested;
    if (flags.update && !isDone) return requested;
    const { plan } = planned;
    const report = { ...planned.survey.report, updated: isDone };
    const counts = [
      ['Read from ppppir', report.cyclesRead],
      [
        `${before ? `Paid before ${before}` : 'Sent by the mainframe'}: ${report.updated ? 'marked' : 'to be marked'} processed`,
        report.markedProcessed,
      ],
      [`${before ? 'Paid on or after it' : 'Not sent by it'}: left as they are`, report.paidOnOrAfter],
      ['Already in the ledger: left as they are', report.alreadyInLedger],
    ];
    return {
      json: { ...report, plan, ticket: plan.ticket },
      text: paragraphs(
        table(
          ['Pay cycles', 'Count'],
          counts.map((row) => row.map(String)),
        ),
        amountsTable('Pay cycle', report.cycles),
        amountsTable(GIVEN_BACK, report.givenBack),
        ...doubtsOf(report),
        [
          report.updated
            ? `${counted(report.markedProcessed, 'cycle')} booked as already sent.`
            : `Nothing was changed. Add ${ask.lastPeriod && !flags.lastPeriod ? `--last-period ${ask.lastPeriod} ` : ''}--update --ticket ${plan.ticket} to make exactly these changes.`,
          ...(report.givenBack.length > 0
            ? [
                'A cycle that is given back goes with the next run. If the mainframe did send it, book it again with a current export of its PPPSHP.',
              ]
            : []),
        ],
      ),
    };
  });
}
