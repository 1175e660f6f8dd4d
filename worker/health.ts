import { setTimeout as sleep } from 'node:timers/promises';
import { FsaError, safeMessage } from '../payroll/errors.js';
import { pollsAreFailing } from '../runtime/polls.js';
import type { Settings } from '../runtime/settings.js';
import { assertAdmitted, connectTemporal, type Temporal } from '../runtime/temporal.js';

/** A check has passed if its promise resolves. */
export type HealthCheck = () => Promise<unknown>;

const CHECK_TIMEOUT_MS = 3000;

/** Why the check failed, in words that are safe to send. Undefined if it passed. */
export function failureOf(check: HealthCheck): Promise<string | undefined> {
  return Promise.race([
    check().then(() => undefined, safeMessage),
    sleep(CHECK_TIMEOUT_MS, 'It does not answer. Run fsa doctor.', { ref: false }),
  ]);
}

export function assertPollsWork(temporal: Temporal | undefined): void {
  if (temporal && pollsAreFailing(temporal.taskQueue))
    throw new FsaError(
      "Its polls for work fail. See the worker's log. Check that its key may poll, and that any proxy before Temporal passes polls on.",
    );
}

/** A worker that is waiting to start has no connection yet, so it tries one. */
export async function assertTemporalAnswers(
  temporal: Temporal | undefined,
  settings: Settings,
): Promise<void> {
  if (!temporal) return (await connectTemporal(settings, { useProxy: false })).close();
  await assertAdmitted(temporal, settings.temporal);
}
