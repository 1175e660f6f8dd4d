import { claimAlert, recordAlertSent, releaseAlert } from '../database/alerts.js';
import { listOtherFiles } from '../database/reports/other-files.js';
import { listPeriods } from '../database/reports/overview.js';
import { sumUpNeverRan } from '../payroll/wording/late-periods.js';
import {
  alertsFor,
  alertsOnTheEve,
  neverRanAlert,
  otherFileAlerts,
  requestAlerts,
  weeklyAlerts,
} from './alerts.js';
import type { Step } from './step.js';
import { post } from './webhook.js';

/** Sends what is due, about one period, other file or open item, or about all. Returns how many were sent. */
export async function sendAlerts(
  { id, db, rules, review, send, webhookUrl, decemberRunDay }: Step,
  only: { period?: string },
): Promise<number> {
  if (!webhookUrl) return 0;
  const now = new Date();
  const periods = (await listPeriods(db, now, decemberRunDay)).filter(
    ({ period }) => period === (only.period ?? period),
  );
  const { listed, neverRan } = sumUpNeverRan(periods);
  const alerts = listed.flatMap((period) => alertsFor(period, now));
  if (neverRan) alerts.push(neverRanAlert(neverRan, now));
  if (!only.period)
    alerts.push(
      ...(await alertsOnTheEve(db, now, decemberRunDay, { rules, review })),
      ...(await weeklyAlerts(db, now, rules.recordTypes)),
    );
  const others = [
    ...otherFileAlerts(await listOtherFiles(db, now, send.watch), now),
    ...(await requestAlerts(db, now)),
  ];
  alerts.push(...others.filter(({ subject }) => subject === (only.period ?? subject)));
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
