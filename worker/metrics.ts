import { setTimeout as sleep } from 'node:timers/promises';
import { ApplicationFailure } from '@temporalio/common';
import type { ActivityInterceptorsFactory } from '@temporalio/worker';
import type { Logger } from 'pino';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Campus } from '../activities/campus.js';
import { failedPosts } from '../activities/webhook.js';
import { inBackground } from '../database/in-background.js';
import { NOT_DONE } from '../payroll/errors.js';
import { VENDORS, vendorsOf } from '../payroll/plans.js';
import type { Deployment, ListedConcern } from '../reports/concerns/kind.js';
import { KINDS, withStanding } from '../reports/concerns/list.js';

export interface Metrics {
  contentType: string;
  render(): Promise<string>;
  /** Times and logs each attempt at a step. */
  observeSteps: ActivityInterceptorsFactory;
}

/** A scrape waits this long for the slow kinds of concern. After that it reports them as they were last found. */
const SLOW_WAIT_MS = 5000;

export function createMetrics(campus: Campus, logger: Logger): Metrics {
  const { id, db } = campus;
  const registry = new Registry();
  registry.setDefaultLabels({ campus: id });
  collectDefaultMetrics({ register: registry });
  const registers = [registry];
  const gauge = (name: string, help: string, labelNames: string[] = []): Gauge =>
    new Gauge({ name, help, labelNames, registers });

  const databaseUp = gauge('fsa_database_up', 'Whether the other fsa gauges could be refreshed');
  const lastDelivery = gauge(
    'fsa_last_delivery_timestamp_seconds',
    'When a file last reached the drop; 0 if none has',
    ['vendor'],
  );
  const waiting = gauge('fsa_periods_waiting', 'Periods that wait for an operator');
  const late = gauge('fsa_periods_late', 'Periods past their due date and not delivered');
  const filesWaiting = gauge('fsa_files_waiting', 'Other interface files that wait for an operator');
  const filesLate = gauge(
    'fsa_files_late',
    'Watched deadlines of other interface files that have passed unmet',
  );
  const openItems = gauge(
    'fsa_open_items',
    'Amounts that are not where payroll says, and that no ordinary run will put right',
  );
  const openCents = gauge('fsa_open_items_cents', 'Their size in all, with none cancelling another');
  const concernCount = gauge('fsa_concerns', 'What needs a person, as fsa status lists it', ['kind']);
  const concernCents = gauge('fsa_concerns_cents', 'The money at stake in them', ['kind']);
  new Counter({
    name: 'fsa_alert_failures_total',
    help: 'Alerts that the webhook did not take from this worker',
    registers,
    collect() {
      this.reset();
      this.inc(failedPosts());
    },
  });
  const steps = new Histogram({
    name: 'fsa_step_duration_seconds',
    help: 'Attempts at each step on this worker',
    labelNames: ['step', 'outcome'],
    buckets: [0.1, 1, 10, 60, 600],
    registers,
  });

  function count(concerns: ListedConcern[], isSlow: boolean): void {
    for (const [kind, entry] of Object.entries(KINDS)) {
      if (Boolean(entry.isSlow) !== isSlow) continue;
      const own = concerns.filter((concern) => concern.kind === kind);
      const cents = own.reduce((sum, concern) => sum + concern.cents, 0);
      concernCount.set({ kind }, own.length);
      concernCents.set({ kind }, cents);
      if (kind === 'open-item') {
        openItems.set(own.length);
        openCents.set(cents);
      }
    }
  }

  // On a large ledger they take seconds to find, so they get at most a fiftieth of the time.
  let slowDueAt = 0;
  async function refreshSlow(deployment: Deployment): Promise<void> {
    const begun = Date.now();
    if (begun < slowDueAt) return;
    slowDueAt = Infinity;
    await withStanding(db, campus, { deployment }, ({ concerns }) => count(concerns, true)).finally(() => {
      const taken = Date.now() - begun;
      slowDueAt = taken < 2000 ? 0 : begun + 50 * taken;
    });
  }

  // Read from the database, so that the gauges survive a restart and every worker gives the same answer.
  async function refresh(): Promise<void> {
    const unanswered: Deployment = { unreachable: 'Temporal does not answer.' };
    const deployment = await Promise.race([
      campus.describeDeployment().catch(() => unanswered),
      sleep(SLOW_WAIT_MS, unanswered, { ref: false }),
    ]);
    await withStanding(db, campus, { deployment, depth: 'quick' }, ({ periods, others, concerns }) => {
      for (const program of vendorsOf(campus.rules)) {
        const files = periods.flatMap((period) => period.files).filter((file) => file.program === program);
        lastDelivery.set(
          { vendor: VENDORS[program].name },
          Math.max(0, ...files.map(({ deliveredAt }) => (deliveredAt ? Date.parse(deliveredAt) / 1000 : 0))),
        );
      }
      waiting.set(periods.filter(({ state }) => state === 'waiting').length);
      late.set(periods.filter((period) => period.late).length);
      filesWaiting.set(others.files.filter(({ needsOperator }) => needsOperator).length);
      filesLate.set(others.deadlines.filter((deadline) => deadline.late).length);
      count(concerns, false);
    });
    await Promise.race([
      inBackground(refreshSlow(deployment)),
      sleep(SLOW_WAIT_MS, undefined, { ref: false }),
    ]);
  }

  return {
    contentType: registry.contentType,
    async render() {
      databaseUp.set(
        await refresh().then(
          () => 1,
          () => 0,
        ),
      );
      return registry.metrics();
    },
    observeSteps: ({ info }) => ({
      inbound: {
        async execute(input, next) {
          const stop = steps.startTimer({ step: info.activityType });
          const result = await next(input).catch((error: unknown) => {
            // The SDK logs a failure. A held run or a refused request is none.
            stop({
              outcome: error instanceof ApplicationFailure && error.type === NOT_DONE ? 'done' : 'failed',
            });
            throw error;
          });
          const seconds = Number(stop({ outcome: 'done' }).toFixed(3));
          logger.info(
            {
              step: info.activityType,
              workflowId: info.workflowExecution?.workflowId,
              attempt: info.attempt,
              seconds,
            },
            'Step done',
          );
          return result;
        },
      },
    }),
  };
}
