import { auditTrail } from '../../database/audit.js';
import { listCycles } from '../../database/ledger/cycles/cycles.js';
import { listOpenItems } from '../../database/ledger/open-items/open-items.js';
import { changedSinceProcessed } from '../../database/ledger/sealing/run-plan.js';
import { listOtherFiles } from '../../database/reports/other-files.js';
import type { OtherFiles } from '../../database/reports/other-files.js';
import { listPeriods } from '../../database/reports/overview.js';
import type { PeriodStatus } from '../../database/reports/overview.js';
import { atOneInstant } from '../../database/transactions.js';
import type { DeliveryReport } from '../../interface/types.js';
import { cycleName, isUnknownToLedger, payCycleOf } from '../../payroll/cycles.js';
import { campusTime } from '../../payroll/dates.js';
import { problemsOf } from '../../payroll/messages.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { readSettings } from '../../runtime/settings.js';
import { adviceForHold, withoutRepeats } from '../../workflows/ui/advice.js';
import { adviceForFile } from '../../workflows/ui/file-advice.js';
import { withDatabase } from '../connections.js';
import { auditRows } from '../format/comparison.js';
import { openItemLines } from '../format/open-items.js';
import { adviceLines, block, fitted, messageLines, paragraphs, table } from '../format/text.js';
import { readinessLines, readinessOf } from '../readiness.js';
import type { Result } from '../terminal.js';

const LATEST_PERIODS = 12;
const LATEST_REQUESTS = 5;
/** They would crowd out the corrections. */
const ROUTINE = ['load', 'run', 'send'];

function attention({ period, state, late, stoppedBy, reviewTicket, files }: PeriodStatus): string[] {
  if (state === 'delivered' || state === 'void') return problemsOf(files);
  const steps = reviewTicket
    ? adviceForHold(period, reviewTicket)
    : withoutRepeats(files.flatMap((file) => adviceForFile(period, file)));
  const when = stoppedBy
    ? 'To list every employee concerned, and the ways on'
    : state === 'not run'
      ? 'To run it'
      : 'To follow the run, or to finish it if it was terminated';
  return block(`${period} is ${state}${late ? ', and late' : ''}`, [
    ...new Set(stoppedBy?.split('\n')),
    ...problemsOf(files),
    ...adviceLines(steps.length > 0 ? steps : [{ when, command: `fsa run ${period}` }]),
  ]);
}

const delivery = ({ state, deliveredAt }: DeliveryReport): string =>
  deliveredAt ? campusTime(new Date(deliveredAt)) : state;

const requestLine = ([when, who, request, why, outcome]: string[]): string =>
  `${when} ${who}: ${request}${why && ` (${why})`}. ${outcome}`;

function otherFileLines({ files, deadlines }: OtherFiles, all = false): string[][] {
  const shown = files.filter(
    (file) => all || file.state !== 'delivered' || file === files.findLast(({ kind }) => kind === file.kind),
  );
  return [
    table(
      ['Other file', 'Records', 'Delivered'],
      shown.map((file) => [file.subject, String(file.records), delivery(file)]),
    ),
    ...shown.map((file) => [...problemsOf([file]), ...adviceLines(adviceForFile(file.subject, file))]),
    table(
      ['Still to deliver', 'Due (Pacific)', ''],
      deadlines.map(({ subject, dueAt, late }) => [subject, dueAt, late ? 'LATE' : '']),
    ),
  ];
}

function waitsFor({
  present,
  sentElsewhere,
  planYear,
}: {
  present: boolean;
  sentElsewhere: boolean;
  planYear: number;
}): string {
  return present && !sentElsewhere ? `a run of plan year ${planYear}` : 'no run: see its open item';
}

export function status(env: Environment, flags: { all?: boolean }): Promise<Result> {
  return withDatabase(env, async (connected) => {
    const { db, rules, calendar } = connected;
    const readiness = await readinessOf(env, connected);
    return atOneInstant(db, 'read', async (tx) => {
      const periods = await listPeriods(tx, new Date(), calendar.decemberRunDay);
      const cycles = await listCycles(tx);
      const unprocessedCycles = cycles
        .filter(({ processed }) => !processed)
        .map((cycle) => ({
          planYear: cycle.planYear,
          ...payCycleOf(cycle),
          present: cycle.present,
          sentElsewhere: isUnknownToLedger(cycle),
        }));
      const messages = await changedSinceProcessed(tx, cycles, rules.recordTypes);
      const openItems = await listOpenItems(tx, rules.recordTypes);
      const requests = await auditTrail(
        tx,
        flags.all ? null : LATEST_REQUESTS,
        undefined,
        flags.all ? [] : ROUTINE,
      );
      const others = await listOtherFiles(tx, new Date(), readSettings(env, ['send']).send.watch);

      const shown = periods.filter(
        ({ state }, at) => flags.all || state !== 'delivered' || at >= periods.length - LATEST_PERIODS,
      );
      const rows = shown.flatMap(({ period, state, late, revision, dueDate, files: [first, second] }) => [
        [
          period,
          late ? `${state}, LATE` : state,
          String(revision ?? ''),
          dueDate,
          first?.name ?? '',
          first ? delivery(first) : '',
        ],
        ...(second ? [['', '', '', '', second.name, delivery(second)]] : []),
      ]);
      const hidden =
        shown.length < periods.length
          ? [`Add --all for the ${periods.length - shown.length} earlier periods.`]
          : [];
      return {
        json: {
          ...readiness,
          periods,
          unprocessedCycles,
          messages,
          requests,
          openItems,
          otherFiles: others.files,
          deadlines: others.deadlines,
        },
        text: fitted(
          paragraphs(
            readinessLines(readiness),
            rows.length > 0
              ? [...table(['Period', 'State', 'Rev', 'Due', 'File', 'Delivered'], rows), ...hidden]
              : ['No period has been run.'],
            ...shown.map(attention),
            unprocessedCycles.length > 0
              ? table(
                  ['Unprocessed cycle', 'Check date', 'Goes with'],
                  unprocessedCycles.map((cycle) => [cycleName(cycle), cycle.checkDate, waitsFor(cycle)]),
                )
              : ['No unprocessed cycles.'],
            messageLines(messages),
            ...otherFileLines(others, flags.all),
            openItemLines(openItems),
            block("Operators' requests", auditRows(requests).map(requestLine)),
          ),
        ),
      };
    });
  });
}
