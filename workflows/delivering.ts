import { isCancellation } from '@temporalio/workflow';
import type { Delivery } from '../activities/delivery/deliver.js';
import type { FileReport, PeriodReport } from '../interface/types.js';
import { activity, causeOf, sendAlerts } from './activities.js';
import { backoff, historyIsLong } from './run-state.js';
import type { Run } from './run-state.js';

/** Quick retries belong to the activity. After these, the run shows the problem and backs off itself. */
const QUICK_ATTEMPTS = 3;

export async function deliverFiles(run: Run, sealed: PeriodReport): Promise<void> {
  run.update({ step: 'deliver', report: sealed, holdBack: [] });
  await Promise.all(sealed.files.map((file) => deliver(run, sealed, file)));
}

/** Keeps at one file for as long as it takes, whatever happens to the other. */
async function deliver(run: Run, { period, revision }: PeriodReport, sealed: FileReport): Promise<void> {
  const { name, program } = sealed;
  const others = (): string[] => run.status.sending.filter((other) => other !== name);

  for (let tries = 0, latest = sealed; latest.state !== 'delivered' && !historyIsLong(); tries++) {
    const operator = run.listenForOperator();
    run.update({ sending: [...others(), name] });
    const { file, trouble } = await activity(`Deliver ${name}`, QUICK_ATTEMPTS)
      .deliverFile({ period, revision, program })
      .catch((error: unknown): Delivery => {
        if (isCancellation(error)) throw error;
        return { file: { ...latest, problem: causeOf(error), needsOperator: false }, trouble: 'passing' };
      });
    const over = !file || file.state === 'delivered' || file.state === 'withdrawn';
    if (!over) await sendAlerts(period);

    latest = file ?? latest;
    const { report } = run.status;
    run.update({
      report: report && {
        ...report,
        files: report.files.map((shown) => (shown.name === name ? latest : shown)),
      },
    });
    if (over || !operator.wasWoken()) run.update({ sending: others() });
    if (over) return;
    await operator.sleep(secondsUntilNextTry(trouble, tries));
  }
  run.update({ sending: others() });
}

function secondsUntilNextTry(trouble: Delivery['trouble'], tries: number): number | undefined {
  if (trouble === 'login') return undefined;
  if (trouble === 'setup') return 3600;
  // A lasting fault is tried now and then. A file that awaits an answer is only looked up in the database.
  return backoff(tries, 5, trouble === 'passing' ? 300 : 1800);
}
