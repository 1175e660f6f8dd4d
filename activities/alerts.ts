// Alerts are worked out from the database, not from events. One that could not be sent is therefore sent by
// the next check, and a period that nobody started is noticed too. They are the list of concerns, and the good news.
import { claimAlert, recordAlertSent, releaseAlert } from '../database/alerts-sent.js';
import type { DeliveryReport, Message } from '../interface/types.js';
import { entryOf } from '../ledger/requests/table.js';
import { kindOfMessage, messageLine, SAMPLE_SIZE } from '../payroll/messages.js';
import { formOf, REQUEST_NAMES } from '../payroll/requests/forms.js';
import { tieOutLines } from '../payroll/review/balance-rules.js';
import { folded } from '../payroll/wording/concern-words.js';
import { counted } from '../payroll/wording/counted.js';
import { firstFew } from '../payroll/wording/forecast-words.js';
import { dollars } from '../payroll/wording/money.js';
import { whoOf } from '../payroll/wording/placeholders.js';
import type { Deployment, ListedConcern } from '../reports/concerns/kind.js';
import { KINDS, withStanding, type CampusStanding } from '../reports/concerns/list.js';
import type { Campus } from './campus.js';
import { post } from './webhook.js';

export interface Alert {
  /** An alert is sent once for each key. */
  key: string;
  /** The period, other file or open item. */
  subject: string;
  text: string;
}

const DAY_MS = 86_400_000;

/** An effect is a line of its cause's alert, unless that is sent only once a week. */
function foldAlerts(concerns: ListedConcern[]): ListedConcern[] {
  const daily = new Set(concerns.filter(({ item, alert }) => alert && !item).map(({ id }) => id));
  const effects = concerns.filter(({ causedBy = '' }) => daily.has(causedBy));
  return concerns
    .filter((concern) => !effects.includes(concern))
    .map((cause) => {
      const own = effects.filter(({ causedBy }) => causedBy === cause.id);
      if (own.length === 0) return cause;
      // A due date that comes near, or passes, is news.
      const news = own.flatMap(({ kind, alert }) => (kind === 'overdue' && alert ? [alert.key] : []));
      const { sentence, lines } = folded([cause, ...own])[0]!;
      return {
        ...cause,
        alert: { key: [cause.alert!.key, ...news].join('+'), text: [sentence, ...lines].join('\n') },
      };
    });
}

export function alertsAbout(all: ListedConcern[]): Alert[] {
  const concerns = foldAlerts(all);
  const keys = new Set(concerns.flatMap(({ alert }) => alert?.key ?? []));
  return [...keys].map((key) => {
    const group = concerns.filter(({ alert }) => alert?.key === key);
    const { kind, subject } = group[0]!;
    const lines = [
      KINDS[kind]!.alertHeading?.(group),
      ...firstFew(
        group.map(({ alert }) => alert!.text),
        SAMPLE_SIZE,
      ),
      'fsa status shows what to do.',
    ];
    return { key, subject, text: lines.filter(Boolean).join('\n') };
  });
}

const warningLine = (warning: Message): string =>
  `${kindOfMessage(warning) === 'hold' ? 'Approved' : 'Warning'}: ${messageLine(warning)}`;

function deliveries({ periods, others, now }: CampusStanding): Alert[] {
  const isRecent = ({ deliveredAt }: DeliveryReport): boolean =>
    deliveredAt !== null && now.getTime() - Date.parse(deliveredAt) < DAY_MS;
  return [
    ...periods
      .filter(({ state, files }) => state === 'delivered' && files.some(isRecent))
      .map(({ period, revision, verdict, warnings, notices, tieOut, files }) => ({
        key: `delivered/${period}/${revision}`,
        subject: period,
        text: [
          `${period} is delivered (revision ${revision}).${verdict.level === 'good' ? '' : ` ${verdict.text}`}`,
          ...files.map(
            ({ name, employees, totals: { health, dependentCare } }) =>
              `${name}: ${counted(employees, 'employee')}, health ${dollars(health.activityCents)}, dependent care ${dollars(dependentCare.activityCents)}`,
          ),
          ...tieOutLines({ tieOut }),
          ...new Set([...warnings, ...notices].map(warningLine)),
        ].join('\n'),
      })),
    ...others.files.filter(isRecent).map(({ subject, version, records }) => ({
      key: `delivered/${subject}/${version}`,
      subject,
      text: `${subject} is delivered: ${counted(records, 'record')}.`,
    })),
  ];
}

/** The reason is free text, and stays out. */
async function announcedRequests({ view, now }: CampusStanding): Promise<Alert[]> {
  const actions = REQUEST_NAMES.filter((name) => formOf(name).isAnnounced).map(
    (name) => entryOf(name).action,
  );
  const done = await view.tx.query<{
    id: number;
    subject: string;
    outcome: string;
    requestedBy: string;
    logins: string[] | null;
  }>(
    'select id, subject, outcome, requested_by as "requestedBy", logins from fsa.audit where accepted and action = any ($1) and at > $2 order by id',
    [actions, new Date(now.getTime() - DAY_MS)],
  );
  return done.map(({ id, subject, outcome, ...by }) => ({
    subject,
    key: `request/${id}`,
    text: `${outcome}\nAsked for by ${whoOf(by)}.`,
  }));
}

/** Returns how many were sent. */
async function send({ id, db, webhookUrl = '' }: Campus, alerts: Alert[]): Promise<number> {
  let count = 0;
  for (const { key, text } of alerts) {
    if (!(await claimAlert(db, key))) continue;
    if (!(await post(webhookUrl, `FSA campus ${id}: ${text}`))) {
      await releaseAlert(db, key);
      break;
    }
    await recordAlertSent(db, key);
    count++;
  }
  return count;
}

/** Sends what is due, about one period, other file or open item, or about all. Returns how many were sent. */
export async function sendAlerts(campus: Campus, { period: only }: { period?: string }): Promise<number> {
  if (!campus.webhookUrl) return 0;
  const reading = only
    ? { deployment: {}, depth: 'after a run' as const }
    : { deployment: await campus.describeDeployment() };
  const alerts = await withStanding(campus.db, campus, reading, async (standing) => [
    ...deliveries(standing),
    ...(await announcedRequests(standing)),
    ...alertsAbout(standing.concerns.filter(({ kind }) => !only || !KINDS[kind]!.isSlow)),
  ]);
  return send(
    campus,
    alerts.filter(({ subject }) => subject === (only ?? subject)),
  );
}

export async function alertOnDeployment(campus: Campus, deployment: Deployment): Promise<void> {
  if (!campus.webhookUrl) return;
  const concerns = await withStanding(
    campus.db,
    campus,
    { deployment, depth: 'quick' },
    (standing) => standing.concerns,
  );
  await send(campus, alertsAbout(concerns.filter(({ kind }) => KINDS[kind]!.stopsRuns)));
}
