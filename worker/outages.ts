// Every other alert needs Temporal to start it and the database to record it. These need neither.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { post } from '../activities/webhook.js';
import { claimAlert, recordAlertSent, releaseAlert } from '../database/alerts-sent.js';
import type { Queryable } from '../database/connection.js';
import { campusDate } from '../payroll/dates.js';
import type { Settings } from '../runtime/settings.js';
import { failureOf, type HealthCheck } from './health.js';

export const OUTAGE_CHECK_MS = 30_000;
/** Five minutes, which outlasts a restart or a failover. */
const CHECKS_BEFORE_ALERT = 10;
/** This many checks take a day. */
const CHECKS_BEFORE_REMINDER = 2880;

/** Returns the way to stop. */
export function alertOnOutages(
  { campus, service: { webhookUrl } }: Settings,
  health: { database: HealthCheck; temporal: HealthCheck },
  logger: Logger,
  everyMs: number,
): () => void {
  async function send(text: string): Promise<boolean> {
    const sent = webhookUrl === undefined || (await post(webhookUrl, `FSA campus ${campus}: ${text}`));
    logger.warn(sent ? text : `The webhook did not take this alert. It will be sent again: ${text}`);
    return sent;
  }
  const stopped = new AbortController();
  void announceOutages('the database', health.database, send, { everyMs, signal: stopped.signal });
  void announceOutages('Temporal', health.temporal, send, { everyMs, signal: stopped.signal });
  return () => stopped.abort();
}

/**
 * For a worker that is about to exit on a fault. It is started again every few seconds, so the database, if it
 * answers, keeps this to one alert a day.
 */
export async function alertOnExit(
  { campus, service: { webhookUrl } }: Settings,
  db: Queryable,
  reason: string,
): Promise<void> {
  const key = `worker-exit/${campusDate(new Date())}`;
  if (webhookUrl === undefined || !(await claimAlert(db, key).catch(() => true))) return;
  const text = `A worker has exited. Until it starts again, it runs nothing and sends no other alert.\n${reason}`;
  const sent = await post(webhookUrl, `FSA campus ${campus}: ${text}`);
  await (sent ? recordAlertSent(db, key) : releaseAlert(db, key)).catch(() => {});
}

/** Says when `part` has been failing for a while, daily after that, and when it is back. `send` is true if it did. */
export async function announceOutages(
  part: string,
  check: HealthCheck,
  send: (text: string) => Promise<boolean>,
  { everyMs, signal }: { everyMs: number; signal: AbortSignal },
): Promise<void> {
  let failures = 0;
  let nextAlertAt = CHECKS_BEFORE_ALERT;
  let announced = false;

  while (await sleep(everyMs, true, { signal }).catch(() => false)) {
    const failure = await failureOf(check);
    if (signal.aborted) return;
    if (failure === undefined) {
      failures = 0;
      nextAlertAt = CHECKS_BEFORE_ALERT;
      if (announced) announced = !(await send(`A worker can use ${part} again.`));
      continue;
    }
    failures++;
    if (failures < nextAlertAt) continue;
    if (await send(`A worker cannot use ${part}, so it runs nothing and sends no other alert.\n${failure}`)) {
      announced = true;
      nextAlertAt = failures + CHECKS_BEFORE_REMINDER;
    }
  }
}
