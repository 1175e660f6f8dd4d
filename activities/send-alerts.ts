import { claimAlert, recordAlertSent, releaseAlert } from '../database/alerts.js';
import { listOtherFiles } from '../database/reports/other-files.js';
import { listPeriods } from '../database/reports/overview.js';
import { alertsFor, alertsOnTheEve, otherFileAlerts, weeklyAlerts } from './alerts.js';
import type { Step } from './step.js';
import { post } from './webhook.js';

/** Sends what is due, about one period or other file, or about all. Returns how many were sent. */
export async function sendAlerts(
  { id, db, rules, send, webhookUrl, decemberRunDay }: Step,
  only: { period?: string },
): Promise<number> {
  if (!webhookUrl) return 0;
  const now = new Date();
  const periods = (await listPeriods(db, now, decemberRunDay)).filter(
    ({ period }) => period === (only.period ?? period),
  );
  const alerts = periods.flatMap((period) => alertsFor(period, now));
  if (!only.period)
    alerts.push(
      ...(await alertsOnTheEve(db, now, decemberRunDay)),
      ...(await weeklyAlerts(db, now, rules.recordTypes)),
    );
  const others = otherFileAlerts(await listOtherFiles(db, now, send.watch), now);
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
