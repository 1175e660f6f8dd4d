import { alertsAbout, sendAlerts } from '../../activities/alerts.js';
import { withStanding } from '../../reports/concerns/list.js';
import { ALL_SETTINGS, readSettings } from '../../runtime/settings.js';
import { campusOf } from '../../worker/open-campus.js';

/** The alerts that these kinds of concern would raise at a time. */
export async function alertsAt(db, now, kinds, env = {}) {
  const settings = readSettings(env, ['rules', 'review', 'calendar', 'send']);
  const concerns = await withStanding(
    db,
    settings,
    { deployment: {}, now: new Date(now) },
    (standing) => standing.concerns,
  );
  return alertsAbout(concerns.filter(({ kind }) => kinds.includes(kind))).map(({ text }) => text);
}

/** What the desk does every 15 minutes; or, with a period, what its run does. */
export const checkAlerts = (campus, webhook, only = {}) =>
  sendAlerts(
    campusOf(
      readSettings({ ...campus.env, FSA_ALERT_WEBHOOK_URL: webhook.url }, ALL_SETTINGS),
      campus.db,
      campus,
    ),
    only,
  );
