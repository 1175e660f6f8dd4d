// What an operator can send a run.
import { patched, setDefaultSignalHandler, setHandler, uuid4, workflowInfo } from '@temporalio/workflow';
import type { RetryRequest } from '../interface/types.js';
import { check, MAX_HELD_BACK } from '../payroll/requests/fields.js';
import { activity, signalCounter } from './activities.js';
import { handleFileSignals, withAnswer } from './file-signals.js';
import { approveInput, retryInput } from './inputs.js';
import { approveSignal, retrySignal, statusQuery } from './interface.js';
import type { Run } from './run-state.js';

export function handleSignals(run: Run): void {
  const { wake } = run;
  const [nextRetry, nextApproval] = [signalCounter('retry'), signalCounter('approve')];
  const answer = (signal: string, text: string): void =>
    run.update({ answers: withAnswer(run.status.answers, signal, text) });

  /** As a run kept its hold-backs before 1.3.0. Only a history of that time comes here. */
  function holdBackInState({ holdBack: named = [], requestedBy }: RetryRequest): void {
    const holdBack = [...new Set([...run.status.holdBack, ...named])];
    if (holdBack.length > MAX_HELD_BACK || run.status.step === 'deliver')
      return answer('retry', 'Nobody was held back.');
    run.update({ holdBack, heldBy: requestedBy });
    answer('retry', 'Looking again.');
    wake();
  }

  async function retry(given: unknown): Promise<void> {
    const sent = nextRetry();
    const checked = check(retryInput, given);
    if (checked.problem !== undefined) return answer('retry', checked.problem);
    const request = checked.value ?? {};
    const names = Boolean(request.holdBack?.length || request.release?.length);
    const hasNewField = 'release' in request || 'reason' in request;
    if ((names || hasNewField) && !patched('hold-back-request'))
      return hasNewField ? undefined : holdBackInState(request);
    if (!names) {
      answer('retry', 'Looking again.');
      return wake();
    }
    // A Reset presents old signals again, in their old order.
    const arrival = `${workflowInfo().firstExecutionRunId}/${++run.holdBackSignals}`;
    const { period } = run.status.request;
    const { accepted, outcome } = await activity('Hold back or release employees').holdBackEmployees({
      ...request,
      period,
      arrival,
      sent,
    });
    answer('retry', outcome);
    if (accepted) {
      run.update({ step: 'starting' });
      wake();
    }
  }

  async function approve(given: unknown): Promise<void> {
    const sent = nextApproval();
    const checked = check(approveInput, given);
    if (checked.problem !== undefined) return answer('approve', checked.problem);
    const request = { ...checked.value, period: run.status.request.period, key: uuid4(), sent };
    const { accepted, outcome } = await activity('Record the approval').approveRun(request);
    answer('approve', outcome);
    if (accepted) {
      run.update({ step: 'starting' });
      wake();
    }
  }

  setHandler(approveSignal, approve, {
    description: 'Let a held run go. Current Details has the input, under User Metadata.',
  });
  setHandler(statusQuery, () => run.status, {
    description: 'The step, files, totals, and what holds the run',
  });
  setHandler(retrySignal, retry, {
    description:
      'Look again now. It needs no input. To hold employees back or release them, see Current Details, under User Metadata.',
  });
  handleFileSignals(answer, wake);
  setDefaultSignalHandler((name) =>
    answer(name, 'Ignored. A run takes the signals retry, approve, confirm and resend.'),
  );
}
