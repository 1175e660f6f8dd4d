// Alerts are worked out from the database, not from events. One that could not be sent is therefore sent by
// the next check, and a period that nobody started is noticed too.
import { createHash } from 'node:crypto';
import { wasSent } from '../database/alerts.js';
import type { Database, Queryable } from '../database/connection.js';
import { listOpenItems } from '../database/ledger/open-items/open-items.js';
import { campusHistory } from '../database/ledger/sealing/review-facts.js';
import { liveRevision } from '../database/ledger/sealing/revisions.js';
import type { OtherFiles } from '../database/reports/other-files.js';
import type { PeriodStatus } from '../database/reports/overview.js';
import { atOneInstant } from '../database/transactions.js';
import type { Message } from '../interface/types.js';
import { counted } from '../payroll/wording/counted.js';
import { addDays, campusDate, campusTime } from '../payroll/dates.js';
import { employeeList, messageLine, problemsOf, SAMPLE_SIZE } from '../payroll/messages.js';
import { dollars } from '../payroll/wording/money.js';
import { itemLine, itemsSummary } from '../payroll/wording/open-items.js';
import { parsePeriod, periodScheduledBy } from '../payroll/periods.js';
import type { RecordTypeRule } from '../payroll/plans.js';
import { missingCycleLine } from '../payroll/review/cycle-rules.js';
import { missingCycles } from '../payroll/review/rhythm.js';
import { onOrAfter } from '../payroll/working-days.js';

export interface Alert {
  /** An alert is sent once for each key. */
  key: string;
  text: string;
}

const DAY_MS = 86_400_000;

const warningLine = (warning: Message): string =>
  `${warning.severity === 'finding' ? 'Approved' : 'Warning'}: ${messageLine(warning)}`;

export function alertsFor(
  { period, state, revision, dueDate, late, stoppedBy, warnings, files }: PeriodStatus,
  now: Date,
): Alert[] {
  if (state === 'void') return [];
  if (state === 'delivered') {
    if (!files.some(({ deliveredAt }) => deliveredAt && now.getTime() - Date.parse(deliveredAt) < DAY_MS))
      return [];
    const lines = files.map(
      ({ name, employees, totals: { health, dependentCare } }) =>
        `${name}: ${counted(employees, 'employee')}, health ${dollars(health.activityCents)}, dependent care ${dollars(dependentCare.activityCents)}`,
    );
    return [
      {
        key: `delivered/${period}/${revision}`,
        text: [
          `${period} is delivered (revision ${revision}).`,
          ...lines,
          ...new Set(warnings.map(warningLine)),
          ...problemsOf(files),
        ].join('\n'),
      },
    ];
  }

  const time = campusTime(now);
  const today = time.slice(0, 10);
  const problems = [...(stoppedBy ? [stoppedBy] : []), ...problemsOf(files)];
  const alert = (key: string, headline: string, lines: string[]): Alert => ({
    key,
    text: [`${period} ${headline}`, ...lines, 'fsa status shows what to do.'].join('\n'),
  });

  const waitingFor = (subject: string, problem: string): Alert =>
    alert(
      `waiting/${period}/${today}/${createHash('sha256')
        .update(subject + problem)
        .digest('hex')}`,
      `is waiting for an operator, and is due ${dueDate}.`,
      [problem],
    );
  const alerts = files
    .filter((file) => file.needsOperator)
    .map((file) => waitingFor(String(file.ticket), `${file.name}: ${file.problem}`));
  if (stoppedBy) alerts.push(waitingFor('stop', stoppedBy));

  if (late)
    alerts.push(
      alert(
        `late/${period}/${today}`,
        `is late: it was due ${dueDate} and is not delivered (${state}).`,
        problems,
      ),
    );
  else if (time >= `${addDays(dueDate, -1)} 15:00`) {
    alerts.push(
      alert(
        `due/${period}/${today}`,
        `is due ${today === dueDate ? 'today' : 'tomorrow'} and is not delivered (${state}).`,
        problems,
      ),
    );
  }
  return alerts;
}

/** On the day before a scheduled run, from 07:00, while there is still time to load what it will miss. */
export async function alertsOnTheEve(db: Queryable, now: Date, decemberRunDay: number): Promise<Alert[]> {
  const today = campusDate(now);
  const { id: period } = periodScheduledBy(addDays(today, 1), decemberRunDay);
  if (period === periodScheduledBy(today, decemberRunDay).id || campusTime(now) < `${today} 07:00`) return [];
  if (await liveRevision(db, period)) return [];
  const cycles = missingCycles(parsePeriod(period), await campusHistory(db))
    .filter(({ mayBeEmpty }) => !mayBeEmpty)
    .map(missingCycleLine);
  if (cycles.length === 0) return [];
  const text = [
    `${period} runs tomorrow, and these pay cycles are due and not loaded:`,
    ...cycles,
    'Load them with fsa load.',
  ];
  return [{ key: `not-loaded/${period}`, text: text.join('\n') }];
}

/** Open items, once a week from Monday 07:00. Late files have alerts of their own. */
export async function weeklyAlerts(db: Database, now: Date, rule: RecordTypeRule): Promise<Alert[]> {
  const key = `open-items/${onOrAfter(addDays(campusDate(new Date(now.getTime() - 7 * 3_600_000)), -6), 1)}`;
  if (await wasSent(db, key)) return [];
  const items = (await atOneInstant(db, 'read', (tx) => listOpenItems(tx, rule))).filter(
    ({ kind }) => kind !== 'undelivered',
  );
  if (items.length === 0) return [];
  const lines = items
    .slice(0, SAMPLE_SIZE)
    .map((item) => `${itemLine(item)}${item.employeeCount > 0 ? ` Employees: ${employeeList(item)}.` : ''}`);
  return [
    { key, text: [`${itemsSummary(items)}.`, ...lines, 'fsa reconcile shows how to end each.'].join('\n') },
  ];
}

/** Deadlines are those of the watched kinds. Any file that was sent is announced, and so is its waiting. */
export function otherFileAlerts(
  { files, deadlines }: OtherFiles,
  now: Date,
): (Alert & { subject: string })[] {
  const today = campusDate(now);
  const aboutFiles = files.flatMap(
    ({ subject, version, records, ticket, problem, needsOperator, deliveredAt }) => {
      if (needsOperator)
        return [
          {
            subject,
            key: `waiting/${subject}/${today}/${ticket}`,
            text: `${subject} is waiting for an operator.\n${problem}\nfsa status shows what to do.`,
          },
        ];
      const justDelivered = deliveredAt && now.getTime() - Date.parse(deliveredAt) < DAY_MS;
      return justDelivered
        ? [
            {
              subject,
              key: `delivered/${subject}/${version}`,
              text: `${subject} is delivered: ${counted(records, 'record')}.`,
            },
          ]
        : [];
    },
  );
  // A deadline in the morning is for work of the night before, so only one at the day's end gets a reminder.
  const isNear = (dueAt: string): boolean =>
    dueAt === `${today} 23:59` && campusTime(now) >= `${today} 07:00`;
  const aboutDeadlines = deadlines
    .filter(({ dueAt, late }) => late || isNear(dueAt))
    .map(({ subject, dueAt, late }) => ({
      subject,
      key: `${late ? 'late' : 'due'}/${subject}/${today}`,
      text: `${subject} ${late ? `is late: it was due ${dueAt}` : 'is due today'} and is not delivered. Use fsa send.`,
    }));
  return [...aboutFiles, ...aboutDeadlines];
}
