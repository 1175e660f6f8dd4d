// What an operator can send a run.
import { setDefaultSignalHandler, setHandler, uuid4 } from '@temporalio/workflow';
import { activity } from './activities.js';
import { handleFileSignals, withAnswer } from './file-signals.js';
import { approveInput, check, MAX_HELD_BACK, retryInput } from './inputs.js';
import { approveSignal, retrySignal, statusQuery } from './interface.js';
import type { Run } from './run-state.js';

export function handleSignals(run: Run): void {
  const { wake } = run;
  const answer = (signal: string, text: string): void =>
    run.update({ answers: withAnswer(run.status.answers, signal, text) });

  function retry(given: unknown): void {
    const checked = check(retryInput, given);
    if (checked.problem !== undefined) return answer('retry', checked.problem);
    const holdBack = [...new Set([...run.status.holdBack, ...(checked.value?.holdBack ?? [])])];
    if (holdBack.length > MAX_HELD_BACK)
      return answer('retry', `At most ${MAX_HELD_BACK} employees can be held back.`);
    if (run.status.step === 'deliver' && holdBack.length > 0)
      return answer('retry', 'The files are sealed, so nobody can be held back now.');
    run.update({ holdBack });
    if (checked.value?.holdBack?.length) run.update({ heldBy: checked.value.requestedBy });
    answer('retry', 'Looking again.');
    wake();
  }

  async function approve(given: unknown): Promise<void> {
    const checked = check(approveInput, given);
    if (checked.problem !== undefined) return answer('approve', checked.problem);
    const request = { ...checked.value, period: run.status.request.period, key: uuid4() };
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
  setHandler(statusQuery, () => run.status, { description: 'The step, files, totals and stopping messages' });
  setHandler(retrySignal, retry, {
    description:
      'Look again now. It needs no input. To hold employees back, see Current Details, under User Metadata.',
  });
  handleFileSignals(answer, wake);
  setDefaultSignalHandler((name) =>
    answer(name, 'Ignored. A run takes the signals retry, approve, confirm and resend.'),
  );
}
