// What an operator can send a run.
import { setDefaultSignalHandler, setHandler, uuid4 } from '@temporalio/workflow';
import { activity } from './activities.js';
import { approveInput, check, fileAnswerInput, MAX_HELD_BACK, retryInput } from './inputs.js';
import { approveSignal, confirmSignal, resendSignal, retrySignal, statusQuery } from './interface.js';
import type { Run } from './run-state.js';
import { escaped, verbatim } from './ui/markdown.js';

const ANSWERS_SHOWN = 10;

export function handleSignals(run: Run, wake: () => void): void {
  const answer = (signal: string, text: string): void =>
    run.update({
      answers: [...run.status.answers, `${verbatim(signal.slice(0, 40))}: ${escaped(text)}`].slice(
        -ANSWERS_SHOWN,
      ),
    });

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

  const decide =
    (action: 'confirm' | 'resend') =>
    async (given: unknown): Promise<void> => {
      const checked = check(fileAnswerInput, given);
      if (checked.problem !== undefined) return answer(action, checked.problem);
      const decision = { reason: '', ...checked.value, action, key: uuid4() };
      const { accepted, outcome } = await activity(`Record the ${action} of ${decision.file}`).answerFile(
        decision,
      );
      answer(action, outcome);
      if (accepted) wake();
    };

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
  setHandler(confirmSignal, decide('confirm'), {
    description: 'UCOP has the file. Current Details has the input, under User Metadata.',
  });
  setHandler(resendSignal, decide('resend'), {
    description: 'UCOP does not have the file. Current Details has the input, under User Metadata.',
  });
  setDefaultSignalHandler((name) =>
    answer(name, 'Ignored. A run takes the signals retry, approve, confirm and resend.'),
  );
}
