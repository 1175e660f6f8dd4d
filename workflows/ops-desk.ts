import {
  allHandlersFinished,
  condition,
  continueAsNew,
  currentUpdateInfo,
  defineSignal,
  defineUpdate,
  isCancellation,
  setCurrentDetails,
  setDefaultSignalHandler,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import type { DeskRequests, Outcome } from '../interface/types.js';
import { campusTime } from '../payroll/dates.js';
import { activity, causeOf, sendAlerts } from './activities.js';
import { DESK_SERVICES } from './desk-inputs.js';
import { check } from './inputs.js';
import { deskDetails } from './ui/desk-details.js';
import { escaped, verbatim } from './ui/markdown.js';
import { historyIsLong } from './waiting.js';

/** What the desk hands on when its history has grown long. */
interface Carried {
  signals: number;
  answers: string[];
}

const ANSWERS_SHOWN = 20;
const ALERT_CHECK_MS = 15 * 60_000;

/** A request that fails must fail neither the desk nor the requests behind it. */
function asRefusal(error: unknown): Outcome {
  if (isCancellation(error)) throw error;
  return { accepted: false, outcome: causeOf(error) };
}

/** Takes requests for corrections, one at a time, and watches the due dates. It runs for ever. */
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

  async function serve<Name extends keyof DeskRequests>(
    name: Name,
    given: unknown,
    arrival: string,
  ): Promise<Outcome> {
    const service = DESK_SERVICES[name];
    const checked = check(service, given);
    if (checked.problem !== undefined) return show(name, { accepted: false, outcome: checked.problem });
    const request = checked.value;
    const subject = service.subject(request);
    const turn = queue.then(() => activity(subject).reprocess({ name, request, arrival })).catch(asRefusal);
    queue = turn;
    return show(`${subject} for ${verbatim(request.reason)}`, await turn);
  }

  // A Reset presents old requests again, in their old order and with their old update IDs.
  const { firstExecutionRunId } = workflowInfo();
  const names = Object.keys(DESK_SERVICES) as (keyof DeskRequests)[];
  for (const name of names) {
    const description = `To ${DESK_SERVICES[name].purpose}. The input is under User Metadata, Current Details.`;
    setHandler(
      defineSignal<[unknown]>(name),
      async (given) => {
        await serve(name, given, `${firstExecutionRunId}/${++signals}`);
      },
      { description },
    );
    setHandler(
      defineUpdate<Outcome, [unknown]>(name),
      (given) => serve(name, given, `update/${currentUpdateInfo()?.id}`),
      { description },
    );
  }
  setDefaultSignalHandler(
    (name) =>
      void show(verbatim(name.slice(0, 40)), {
        accepted: false,
        outcome: `The desk takes only the signals ${names.join(', ')}.`,
      }),
  );
  setCurrentDetails(deskDetails(answers));

  while (!(await condition(historyIsLong, ALERT_CHECK_MS, { summary: 'Next check of the due dates' })))
    await sendAlerts();
  await condition(allHandlersFinished);
  return continueAsNew<typeof opsDesk>({ signals, answers });
}
