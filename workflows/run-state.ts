// A run's status, and the signals that an operator can send it.
import {
  condition,
  getExternalWorkflowHandle,
  isCancellation,
  setCurrentDetails,
  setDefaultSignalHandler,
  setHandler,
  uuid4,
  workflowInfo,
} from '@temporalio/workflow';
import { check, fileAnswerInput, MAX_HELD_BACK, retryInput } from './inputs.js';
import { confirmSignal, handOverSignal, resendSignal, retrySignal, statusQuery } from './interface.js';
import type { RunRequest, RunStatus } from './interface.js';
import { escaped, verbatim } from './ui/markdown.js';
import { runDetails } from './ui/run-details.js';
import { step } from './activities.js';

export interface Run {
  status: Readonly<RunStatus>;
  /** How often an operator has asked the run to look again. Note it before a step, and pass it to `pause`. */
  wakeUps: number;
  update(changes: Partial<RunStatus>): void;
  /** Waits for an operator's signal, or for `seconds` if given. */
  pause(wakeUpsSeen: number, seconds?: number): Promise<void>;
}

const ANSWERS_SHOWN = 10;

export const historyIsLong = (): boolean => workflowInfo().continueAsNewSuggested;

/** Doubles from `first` up to `most`. */
export const backoff = (tries: number, first: number, most: number): number =>
  Math.min(first * 2 ** tries, most);

export function trackRun(request: RunRequest, holdBack: string[]): Run {
  let handedOver = false;
  const run: Run = {
    status: { request, step: 'starting', holdBack, stops: [], sending: [], answers: [] },
    wakeUps: 0,
    update(changes) {
      run.status = { ...run.status, ...changes };
      setCurrentDetails(runDetails(run.status));
    },
    async pause(wakeUpsSeen, seconds) {
      if (!handedOver) {
        handedOver = true;
        await handOver();
      }
      const woken = (): boolean => run.wakeUps !== wakeUpsSeen || historyIsLong();
      await (seconds === undefined
        ? condition(woken)
        : condition(woken, seconds * 1000, { summary: 'Look again' }));
    },
  };
  run.update({});
  listen(run);
  return run;
}

/** A scheduled run that has to wait must not hold up the next period. */
async function handOver(): Promise<void> {
  const { parent } = workflowInfo();
  if (!parent) return;
  try {
    await getExternalWorkflowHandle(parent.workflowId, parent.runId).signal(handOverSignal);
  } catch (error) {
    if (isCancellation(error)) throw error; // otherwise the parent has already ended
  }
}

function listen(run: Run): void {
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
    answer('retry', 'Looking again.');
    run.wakeUps++;
  }

  const decide =
    (action: 'confirm' | 'resend') =>
    async (given: unknown): Promise<void> => {
      const checked = check(fileAnswerInput, given);
      if (checked.problem !== undefined) return answer(action, checked.problem);
      const decision = { reason: '', ...checked.value, action, key: uuid4() };
      const { accepted, outcome } = await step(`Record the ${action} of ${decision.file}`).answerFile(
        decision,
      );
      answer(action, outcome);
      if (accepted) run.wakeUps++;
    };

  setHandler(statusQuery, () => run.status, { description: 'The step, files, totals and stopping messages' });
  setHandler(retrySignal, retry, {
    description: `Look again now. No input, or employees to leave for a later run: ${retryInput.example}`,
  });
  setHandler(confirmSignal, decide('confirm'), {
    description: `UCOP has the file: ${fileAnswerInput.example}`,
  });
  setHandler(resendSignal, decide('resend'), {
    description: `UCOP does not have the file: ${fileAnswerInput.example}`,
  });
  setDefaultSignalHandler((name) =>
    answer(name, 'Ignored. A run takes the signals retry, confirm and resend.'),
  );
}
