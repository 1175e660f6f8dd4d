import {
  allHandlersFinished,
  condition,
  continueAsNew,
  currentUpdateInfo,
  setCurrentDetails,
  setDefaultSignalHandler,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import type { Outcome } from '../interface/types.js';
import { campusTime } from '../payroll/dates.js';
import { activity, sendAlerts } from './activities.js';
import { check, reprocessInput } from './inputs.js';
import { reprocessCycleSignal, reprocessCycleUpdate } from './interface.js';
import { historyIsLong } from './run-state.js';
import { escaped, section, verbatim } from './ui/markdown.js';

/** What the desk hands on when its history has grown long. */
interface Carried {
  signals: number;
  answers: string[];
}

const ANSWERS_SHOWN = 20;
const ALERT_CHECK_MS = 15 * 60_000;
const USAGE = `Send a cycle's difference with the next files: ${reprocessInput.example}. Add "replaceRevision":1 to rebuild at once the period that carried it.`;

/** Takes requests to reprocess a cycle, one at a time, and watches the due dates. It runs for ever. */
export async function opsDesk(carried?: Carried): Promise<never> {
  let signals = Number(carried?.signals) || 0;
  let answers = Array.isArray(carried?.answers) ? carried.answers : [];
  let queue: Promise<unknown> = Promise.resolve();

  function show(subject: string, outcome: Outcome): Outcome {
    const line = `${campusTime(new Date())}, ${subject}: **${outcome.accepted ? 'accepted' : 'refused'}**. ${escaped(outcome.outcome)}`;
    answers = [line, ...answers].slice(0, ANSWERS_SHOWN);
    setCurrentDetails(deskDetails(answers));
    return outcome;
  }

  async function reprocess(given: unknown, arrival: string): Promise<Outcome> {
    const checked = check(reprocessInput, given);
    if (checked.problem !== undefined)
      return show('reprocessCycle', { accepted: false, outcome: checked.problem });
    const request = checked.value;
    const subject = `${request.replaceRevision ? 'Replace' : 'Adjust'} ${request.period ?? `${request.cycleCode} ${request.cycleEndDate}`}`;
    const turn = queue.then(() => activity(subject).reprocess({ request, arrival }));
    queue = turn;
    return show(`${subject} for ${verbatim(request.reason)}`, await turn);
  }

  // A Reset presents old requests again, in their old order and with their old update IDs.
  const { firstExecutionRunId } = workflowInfo();
  setHandler(
    reprocessCycleSignal,
    async (given) => {
      await reprocess(given, `${firstExecutionRunId}/${++signals}`);
    },
    { description: USAGE },
  );
  setHandler(reprocessCycleUpdate, (given) => reprocess(given, `update/${currentUpdateInfo()?.id}`), {
    description: USAGE,
  });
  setDefaultSignalHandler(
    (name) =>
      void show(verbatim(name.slice(0, 40)), {
        accepted: false,
        outcome: 'The desk takes only the signal reprocessCycle.',
      }),
  );
  setCurrentDetails(deskDetails(answers));

  while (!(await condition(historyIsLong, ALERT_CHECK_MS, { summary: 'Next check of the due dates' })))
    await sendAlerts();
  await condition(allHandlersFinished);
  return continueAsNew<typeof opsDesk>({ signals, answers });
}

function deskDetails(answers: string[]): string {
  const usage = [
    `To send a corrected cycle's difference with the next files, send the signal ${verbatim('reprocessCycle')} with ${verbatim(reprocessInput.example)}`,
    `If UCOP has discarded the files that carried the cycle, add ${verbatim('"replaceRevision":1')} to rebuild them at once`,
    `Add ${verbatim('"requestedBy":"your login"')} for the audit trail`,
  ];
  return `**Operations desk**${section('Requests, newest first (campus time)', answers)}${section('How to ask', usage)}`;
}
